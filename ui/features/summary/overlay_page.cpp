#include "ui/features/summary/overlay_page.h"

#include "core/operations/event_sounds.h"
#include "core/render/figure_style.h"
#include "core/reports/event_track_table.h"
#include "ui/features/summary/overlay_chart.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QSettings>

namespace chirpscope::ui {
namespace {

/// More lines or panels than these could be neither drawn at once nor told apart.
constexpr std::size_t mostLines = 5000;
constexpr std::size_t mostPanels = 48;

} // namespace

OverlayPage::OverlayPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed)
    : ListedPage(workspace, model, feed, "overlaid_tracks", tr("Overlaid tracks")),
      equalAxes_(new QCheckBox(tr("Equal axes"))), italicNames_(new QCheckBox(tr("Italic names"))) {
    equalAxes_->setChecked(true);
    connect(italicNames_, &QCheckBox::clicked, this,
            [](bool on) { QSettings().setValue(figure_preference::italicNames, on); });
    for (QCheckBox* box : {equalAxes_, italicNames_}) {
        box->setFocusPolicy(Qt::TabFocus);
        connect(box, &QCheckBox::clicked, this, &OverlayPage::refreshSoon);
        controls().addWidget(box);
    }
    controls().addStretch();
    job().title = tr("Tracing the events");
    workspace.measurementSettings.watch(this, [this] { refreshSoon(); });
    view().onClick = [this](QPointF point) {
        emit eventChosen(*chart_->eventAt(view().plot(), point));
    };
}

OverlayPage::Box OverlayPage::boxOf(const PlacedEvent& placed) const {
    const Event& event = placed.event;
    return {model().list().project().recordings[placed.recording].path,
            event.channel,
            event.time.low,
            event.time.high,
            event.lowHz,
            event.highHz};
}

void OverlayPage::refresh() {
    const std::shared_ptr<const PickedEvents> picked = pick({});
    const EnergySettings settings = EnergySettings::from(*workspace().measurementSettings);
    if (std::exchange(settings_, settings) != settings || traced_.size() > 4 * mostLines) {
        traced_.clear();
        job().drop();
    }
    if (picked->values.size() > mostLines) {
        job().drop();
        showChart(nullptr,
                  {tr("At most %L1 tracks can be overlaid, and %L2 events are listed.")
                       .arg(mostLines)
                       .arg(picked->values.size())},
                  tr("Choose some with the filter."));
        return;
    }
    std::vector<PlacedEvent> events;
    std::vector<PlacedEvent> untraced;
    std::vector<Box> boxes;
    for (const auto& [at, values] : picked->values) {
        const auto recording = static_cast<std::size_t>(at.recording);
        events.push_back(
            {recording, model().list().project().recordings[recording].events[at.event]});
        Event& event = events.back().event;
        event.file = model().list().nameOf(recording);
        if (const auto known = traced_.find(boxOf(events.back())); known != traced_.end()) {
            event.track = event.track ? event.track : known->second;
        } else if (!event.track) {
            untraced.push_back(events.back());
            boxes.push_back(boxOf(events.back()));
        }
    }
    if (untraced.empty()) {
        job().drop();
        display(std::move(events), subjectOf(*picked));
    } else if (std::exchange(pending_, boxes) != boxes || !job().isRunning()) {
        showChart(nullptr, {}, tr("Tracing %L1 events…").arg(untraced.size()));
        job().start(
            [project = workspace().document.snapshot(), audio = workspace().audio(), untraced,
             settings](const Task& task) {
                return traceEvents(*project, *audio, untraced, settings, task);
            },
            [this, boxes](const EventResults<Track>& found) {
                for (std::size_t n = 0; const std::optional<Track>& track : found.each) {
                    traced_[boxes[n++]] = track ? EventTrack(*track) : EventTrack();
                }
                if (!found.failures.empty()) {
                    emit workspace().noticed(
                        {Notice::Kind::Warning, found.failures.front(), found.failures.mid(1)});
                }
                refreshSoon();
            });
    }
}

void OverlayPage::display(std::vector<PlacedEvent> events, const QString& subject) {
    QStringList warnings;
    if (const std::size_t without = std::erase_if(events, [](const PlacedEvent& placed) {
            return !placed.event.track.hasFundamental();
        })) {
        warnings << tr("Events in which no tone stands out are left out (%L1).").arg(without);
    }
    std::vector<Event> rows;
    std::ranges::transform(events, std::back_inserter(rows), &PlacedEvent::event);
    setTableWriter([rows](const QString& path) { writeEventTracks(path, rows); });
    italicNames_->setChecked(QSettings().value(figure_preference::italicNames).toBool());
    chart_ = std::make_shared<const OverlayChart>(
        std::move(events), labelColours(),
        OverlayChart::Style{equalAxes_->isChecked(), italicNames_->isChecked()});
    if (chart_->panelCount() > mostPanels) {
        warnings << tr("The figure takes at most %1 labels. Choose some with the filter.")
                        .arg(mostPanels);
    }
    showChart(chart_->panelCount() > 0 && chart_->panelCount() <= mostPanels ? chart_ : nullptr,
              warnings, subject + ' ' + tr("Click a line to study its event."));
}

} // namespace chirpscope::ui
