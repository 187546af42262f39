#include "ui/features/calls/tracing_settings.h"

#include "core/analysis/tracks/settings.h"
#include "core/base/number_text.h"
#include "ui/features/calls/track_editor.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QRadioButton>
#include <QSlider>

namespace chirpscope::ui {
namespace {

/// A slider, because the tracks that it hides come and go as it moves.
QLayout* makeConfidence(const Setting& confidence, SettingsGroup& values) {
    auto* slider = new QSlider(Qt::Horizontal);
    slider->setObjectName("callConfidence");
    slider->setAccessibleName(qs(confidence.title));
    slider->setToolTip(plainToolTip(qs(confidence.help)));
    slider->setRange(0, 100);
    auto* reading = new QLabel;
    const auto follow = [slider, reading, &confidence, &values] {
        const double least = *values->number(confidence);
        const QSignalBlocker quiet(slider);
        slider->setValue(qRound(100 * least));
        reading->setText(qs(fixedText(least, 2)));
    };
    values.watch(slider, follow);
    follow();
    QObject::connect(slider, &QSlider::valueChanged, &values, [&confidence, &values](int percent) {
        values.set(Settings(*values).set(confidence, percent / 100.0));
    });
    auto* row = new QHBoxLayout;
    row->setSpacing(6);
    row->addWidget(new QLabel(TrackEditor::tr("Confidence")));
    row->addWidget(slider);
    row->addWidget(reading);
    return row;
}

} // namespace

QWidget* makeTracingSettings(TrackEditor& editor) {
    const auto tr = [](const char* text) { return TrackEditor::tr(text); };
    auto* whole = new QWidget;
    auto* column = packed<QVBoxLayout>(whole);
    column->setSpacing(4);
    const auto addLevel = [&](TrackLevel level, const QString& name, const QString& title,
                              QWidget* part, const SettingsForm* form) {
        auto* button = new QRadioButton(title);
        button->setObjectName(name);
        button->setFocusPolicy(Qt::TabFocus);
        column->insertWidget(column->count() / 2, button);
        column->addWidget(part);
        const auto choose = [&editor, level] { editor.level.set(level); };
        QObject::connect(button, &QRadioButton::clicked, &editor, choose);
        QObject::connect(form, &SettingsForm::wanted, &editor, choose);
        const auto update = [&editor, level, button, part] {
            button->setChecked(*editor.level == level);
            part->setVisible(*editor.level == level);
        };
        editor.level.watch(button, update);
        update();
    };

    const SettingList declared = CallSettings::declarations();
    editor.callSettings().declare(declared);
    auto* calls = new SettingsForm(tr("Tracing"), {declared.begin() + 1, declared.end()},
                                   editor.callSettings(), nullptr, true);
    calls->setObjectName("callSettings");
    auto* withHarmonics = new QWidget;
    auto* parts = packed<QVBoxLayout>(withHarmonics);
    parts->setSpacing(4);
    parts->addLayout(makeConfidence(*declared.front(), editor.callSettings()));
    parts->addWidget(calls);
    addLevel(TrackLevel::Calls, "wholeCalls", tr("Trace each call with its harmonics"),
             withHarmonics, calls);

    auto* ridges = new SettingsForm(
        tr("Tracing single ridges"), TrackSettings::declarations(), editor.settings(),
        [](const Settings& next) { TrackSettings::from(next); }, true);
    ridges->setObjectName("trackSettings");
    addLevel(TrackLevel::Tracks, "singleTracks", tr("Trace each ridge by itself"), ridges, ridges);
    return whole;
}

} // namespace chirpscope::ui
