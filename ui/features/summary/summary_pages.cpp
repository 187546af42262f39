// The pages "Counts" and "Long-term".

#include "ui/features/features.h"
#include "ui/features/summary/chart_tabs.h"
#include "ui/features/summary/long_term_page.h"
#include "ui/features/summary/summary_page.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QSet>

namespace chirpscope::ui {
namespace {

/// It goes by ids, so that an event stays listed while the user relabels it or rejects others.
EventsModel::Pick pickOf(const Project& project, const std::vector<SurveyedEvent>& events,
                         const QString& title) {
    QHash<std::size_t, QSet<QString>> ids;
    for (const auto& [recording, event] : events) {
        ids[recording].insert(project.recordings[recording].events[event].id);
    }
    return {title, [ids](const EventRef& ref) {
                const auto own = ids.constFind(ref.recording);
                return own != ids.cend() && own->contains(ref.event.id);
            }};
}

} // namespace

void addSummary(MainWindow& window, Commands& commands) {
    Workspace& workspace = window.workspace();
    ProjectModel& project = window.project();
    const auto snapshot = [&] {
        Project now = project.snapshot();
        now.layout["threshold"] = workspace.events.threshold();
        return now;
    };
    auto* feed = new SurveyFeed(workspace.jobs, snapshot, &commands);
    QObject::connect(&workspace.document, &Document::changed, feed, &SurveyFeed::invalidate);
    QObject::connect(&workspace.events, &EventList::thresholdChanged, feed,
                     &SurveyFeed::invalidate);

    auto* summary = new SummaryPage(workspace, *feed);
    auto* longTerm = new LongTermPage(workspace, *feed);
    QObject::connect(longTerm, &LongTermPage::momentChosen, &project,
                     [&](std::size_t recording, double second) {
                         project.showAt(recording, {second, second});
                         workspace.place.set(Place::Annotate);
                     });
    QObject::connect(summary, &SummaryPage::eventsChosen, &window,
                     [&](const std::vector<SurveyedEvent>& events, const QString& title) {
                         window.showEvents(pickOf(workspace.document.project(), events, title));
                     });

    const auto tr = [](const char* text) { return Commands::tr(text); };
    const auto addPage = [&](QWidget* widget, const QString& key, const QString& title,
                             const Commands::Entry& entry) {
        window.pages().add(widget,
                           {.key = key,
                            .title = title,
                            .places = {Place::Results},
                            .items = Page::Items::Nothing,
                            .hint = tr("Export, at the top right, writes what this page shows.")});
        commands.add(entry, [&window, widget] { window.reveal(*widget); });
    };
    addPage(summary, "counts", tr("Counts"),
            {"summaryPage",
             tr("Count the Events"),
             {Qt::SHIFT | Qt::Key_F5},
             Commands::Needs::Project,
             tr("A summary of the whole project by label, site, date or hour. Click a bar to list "
                "its events.")});
    addPage(longTerm, "longTerm", tr("Long-term"),
            {"longTermPage",
             tr("Long-term Spectrogram"),
             {Qt::SHIFT | Qt::Key_F6},
             Commands::Needs::Project,
             tr("All recordings in one picture. Click a moment to open it in Annotate.")});

    commands.addPageExport(*summary, "exportCounts", tr("Table of Counts…"),
                           [summary] { summary->exportTable(); });
    commands.addPageExport(*summary, "exportLabelBars", tr("Bar Chart of the Counts…"),
                           [summary] { summary->exportChart(ChartTabs::ByLabel, "counts.png"); });
    commands.addPageExport(*summary, "exportBars", tr("Chart of Counts by Hour…"),
                           [summary] { summary->exportChart(ChartTabs::ByHour, "by_hour.png"); });
    commands.addPageExport(
        *summary, "exportMap", tr("Chart of Counts by Date and Hour…"),
        [summary] { summary->exportChart(ChartTabs::ByDateAndHour, "by_date_and_hour.png"); });
    commands.addPageExport(*longTerm, "exportLongTerm", tr("Figure of the Long-term Spectrogram…"),
                           [longTerm] { longTerm->exportFigure(); });
}

} // namespace chirpscope::ui
