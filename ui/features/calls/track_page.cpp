#include "ui/features/calls/track_page.h"

#include "core/analysis/tracks/curve.h"
#include "core/reports/track_tables.h"
#include "ui/features/calls/track_plots.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"

#include <QBoxLayout>
#include <QToolButton>

namespace chirpscope::ui {

namespace {

QLayout* makeButtons(const QString& caption, const Commands& commands, const QStringList& names) {
    auto* row = new QHBoxLayout;
    row->setSpacing(2);
    QLabel* label = faintLabel(caption);
    label->setFixedWidth(label->fontMetrics().horizontalAdvance('0') * 6);
    row->addWidget(label);
    for (const QString& name : names) {
        auto* button = new QToolButton;
        button->setDefaultAction(commands[name]);
        button->setFocusPolicy(Qt::TabFocus);
        button->setSizePolicy(QSizePolicy::Expanding, QSizePolicy::Fixed);
        row->addWidget(button);
    }
    return row;
}

} // namespace

TrackPage::TrackPage(TrackEditor& editor, const Commands& commands)
    : editor_(editor), workspace_(editor.workspace()), count_(new QLabel), plots_(new TrackPlots),
      planeJob_(workspace_.jobs, Lane::Interactive),
      measureJob_(workspace_.jobs, Lane::Foreground) {
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setSpacing(4);
    count_->setObjectName("trackCount");
    count_->setFont(bold(font()));
    count_->setWordWrap(true);
    column->addWidget(count_);
    column->addLayout(makeButtons(tr("Find in"), commands,
                                  {"tracksInFocus", "tracksInEvent", "tracksInRecording"}));
    column->addLayout(makeButtons(tr("Show"), commands, {"showTracksAlone", "showRest"}));
    auto* form = new SettingsForm(
        TrackSettings::declarations(), editor.settings(),
        [](const Settings& next) { TrackSettings::from(next); }, true);
    form->setObjectName("trackSettings");
    QWidget* values = makeValues();
    column->addWidget(disclosure(tr("Settings"), form));
    column->addWidget(form);
    column->addWidget(plots_);
    QToolButton* measured = disclosure(tr("Measurements of the track alone"), values);
    column->addWidget(measured);
    column->addWidget(values);
    measured->click();
    column->addStretch();
    setWidget(content);
    setWidgetResizable(true);
    setFrameShape(QFrame::NoFrame);
    setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
    showCount(0, {});

    for (const auto change : {&TrackList::changed, &TrackList::selectionChanged}) {
        connect(&workspace_.tracks, change, this, &TrackPage::followSelection);
    }
    workspace_.measurementSettings.watch(this, [this] { measure(); });
    workspace_.cursor.watch(this, [this] { followCursor(); });
    editor.mark.watch(this, [this] { followCursor(); });
}

QWidget* TrackPage::makeValues() {
    auto* values = new QWidget;
    auto* grid = packed<QGridLayout>(values);
    grid->setVerticalSpacing(2);
    grid->setColumnStretch(0, 1);
    std::string group;
    for (const Measurement& measurement : measurements()) {
        if (std::exchange(group, measurement.group) != group) {
            grid->addWidget(faintLabel(qs(group)), grid->rowCount(), 0);
        }
        auto* name = new QLabel(qs(
            measurement.title + (measurement.unit.empty() ? "" : " (" + measurement.unit + ")")));
        name->setToolTip(plainToolTip(qs(measurement.help)));
        name->setIndent(8);
        name->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Fixed);
        QLabel* value = values_.emplace_back(new QLabel("–"));
        value->setObjectName(qs("alone_" + measurement.key));
        value->setTextInteractionFlags(Qt::TextSelectableByMouse);
        const int row = grid->rowCount();
        grid->addWidget(name, row, 0);
        grid->addWidget(value, row, 1, Qt::AlignRight);
    }
    return values;
}

void TrackPage::showCount(int tracks, Chorus chorus) {
    const QString counted = tracks == 0   ? tr("No tracks yet")
                            : tracks == 1 ? tr("1 track")
                                          : tr("%1 tracks").arg(tracks);
    count_->setText(chorus.callers < 2
                        ? counted
                        : tr("%1 · at least %2 voices at once").arg(counted).arg(chorus.callers));
    count_->setToolTip(
        chorus.callers < 2
            ? QString()
            : plainToolTip(tr("At %1 s. Harmonics count as one voice, and hum as none. Echoes and "
                              "other species count too: delete their tracks first.")
                               .arg(qs(fixedText(chorus.timeS, 2)))));
}

void TrackPage::showEvent(QShowEvent* /*event*/) {
    followSelection();
}

void TrackPage::followSelection() {
    constexpr std::size_t mostCurves = 24;
    if (isVisible()) {
        plots_->showTracks(workspace_.tracks.selection().size() <= mostCurves
                               ? workspace_.tracks.selected()
                               : std::vector<Track>());
        followCursor();
        measure();
    }
}

void TrackPage::followCursor() {
    const Track* track = editor_.only();
    const auto& cursor = *workspace_.cursor;
    const bool isPointing = cursor && cursor->hertz;
    if (!isVisible() || !workspace_.signal() || (track == nullptr && !isPointing)) {
        planeJob_.drop();
        plots_->clearPlane();
        return;
    }
    const auto show = [this](const ChirpPlane& plane) {
        plots_->showPlane(plane, workspace_.look->colourMap);
    };
    const TrackSettings settings = TrackSettings::from(*editor_.settings());
    const auto& signal = workspace_.signal();
    if (track != nullptr && (!isPointing || track->time().contains(cursor->time))) {
        const double time =
            isPointing ? cursor->time : editor_.mark->value_or(track->time().centre());
        planeJob_.start(
            [=, copy = *track](const Task& task) {
                return planeOnTrack(*signal, copy, time, settings.bend.value_or(0), task);
            },
            show);
    } else {
        // About the Gaussian that the picture's own Hann window is.
        const double sigma = settings.sigmaS.value_or(
            static_cast<double>(workspace_.automatic->windowSize) / 5 / signal->sampleRate());
        planeJob_.start(
            [=, at = *cursor](const Task& task) {
                return planeAt(*signal, at.time, *at.hertz, sigma, task);
            },
            show);
    }
}

void TrackPage::measure() {
    measureJob_.drop();
    for (QLabel* value : values_) {
        value->setText("–");
    }
    if (!isVisible() || editor_.only() == nullptr) {
        return;
    }
    measureJob_.start(
        [signal = workspace_.signal(), tracks = editor_.onChannel(),
         ids = workspace_.tracks.selection(),
         settings = EnergySettings::from(*workspace_.measurementSettings)](const Task& task) {
            return valuesOf(measureAlone(*signal, tracks, ids, settings, task).front());
        },
        [this](const MeasuredValues& measured) {
            for (std::size_t i = 0; i < values_.size(); ++i) {
                values_[i]->setText(valueText(measured[i], measurements()[i].unit,
                                              workspace_.signal()->sampleRate()));
            }
        });
}

} // namespace chirpscope::ui
