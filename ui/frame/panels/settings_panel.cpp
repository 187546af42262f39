#include "ui/frame/panels/settings_panel.h"

#include "core/base/number_text.h"
#include "core/views/registry.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QToolButton>

namespace chirpscope::ui {
namespace {

QLabel* makeReadout(const Workspace& workspace, const TileFeed& feed) {
    QLabel* label = faintLabel();
    label->setWordWrap(true);
    QObject::connect(&feed, &TileFeed::pictureChanged, label, [label, &workspace, &feed] {
        if (!feed.picture()) {
            return;
        }
        const Stft& stft = feed.picture()->stft;
        const double rate = workspace.signal()->sampleRate();
        label->setText(SettingsPanel::tr("Main view: window %1 (%2), hop %3, FFT %4 (bins of %5).")
                           .arg(QString::number(stft.windowSize),
                                qs(durationText(static_cast<double>(stft.windowSize) / rate)),
                                QString::number(stft.hop), QString::number(stft.fftSize),
                                qs(frequencyText(stft.frequencies(rate).step))));
    });
    return label;
}

QLayout* makeHeading(const ViewMethod& method, SettingsGroup& values) {
    auto* title = new QLabel(qs(method.title));
    title->setFont(bold(title->font()));
    title->setToolTip(plainToolTip(qs(method.help)));
    QToolButton* reset = iconButton("undo", SettingsPanel::tr("Back to the defaults"));
    QObject::connect(reset, &QToolButton::clicked, &values, [&values] { values.set({}); });
    values.watch(reset, [reset, &values] { reset->setEnabled(*values != Settings()); });
    reset->setEnabled(false);
    auto* row = new QHBoxLayout;
    row->addWidget(title, 1);
    row->addWidget(reset);
    return row;
}

} // namespace

SettingsPanel::SettingsPanel(Workspace& workspace, const TileFeed& mainFeed) {
    setAccessibleName(tr("Spectrogram Settings"));
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->addWidget(faintParagraph(tr("These change only pictures, never a measurement.")));
    for (const ViewMethod& method : viewMethods()) {
        SettingsGroup& values = workspace.settingsOf(method.key);
        // The panes report a conflict in their own picture, so only the main view's has a check.
        auto* form = new SettingsForm(tr("%1 view").arg(translated(method.title)), method.settings,
                                      values, values.check, true);
        form->setObjectName(qs(method.key));
        column->addLayout(makeHeading(method, values));
        column->addWidget(form);
        if (&values == &workspace.spectrogramSettings()) {
            column->addWidget(makeReadout(workspace, mainFeed));
        }
        column->addSpacing(8);
    }
    column->addStretch();
    scrollVertically(*this, content);
}

} // namespace chirpscope::ui
