// The pages "Values", "Overlay", "Transitions", "Counts", "History", "Sites" and "Long-term".

#include "core/operations/event_sounds.h"
#include "ui/features/features.h"
#include "ui/features/summary/chart_tabs.h"
#include "ui/features/summary/history_page.h"
#include "ui/features/summary/long_term_page.h"
#include "ui/features/summary/overlay_page.h"
#include "ui/features/summary/sites_page.h"
#include "ui/features/summary/summary_page.h"
#include "ui/features/summary/transitions_page.h"
#include "ui/features/summary/values_page.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QAction>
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

/// Goes to Study, if the event is still there, and gives it the track that was drawn for it.
void study(const PlacedEvent& placed, Workspace& workspace, QAction& trace) {
    const Project& project = workspace.document.project();
    if (placed.recording >= project.recordings.size()) {
        return;
    }
    if (const std::optional<int> place = placesOf({&placed, 1}, project).front()) {
        workspace.events.select(workspace.events.rowOf(placed.recording, *place));
        workspace.place.set(Place::Study);
        workspace.revealCurrentEvent();
        if (!project.recordings[placed.recording].events[*place].track) {
            trace.trigger();
        }
    }
}

/// The pages about the events that the table lists.
void addListedPages(MainWindow& window, Commands& commands, SurveyFeed& feed) {
    const auto tr = [](const char* text) { return Commands::tr(text); };
    Workspace& workspace = window.workspace();
    const auto add = [&](ListedPage* page, const QString& key, const QString& title,
                         const QString& name, const QString& help) {
        window.pages().add(page, {.key = key,
                                  .title = title,
                                  .places = {Place::Results},
                                  .items = Page::Items::Summary,
                                  .hint = tr("The filter chooses the events. Export, at the top "
                                             "right, writes this page's table and figure.")});
        commands.add({key + "Page", name, {}, Commands::Needs::Project, help},
                     [&window, page] { window.reveal(*page); });
        const bool showsTable = key != "overlay";
        if (showsTable) {
            commands.addPageExport(*page, key + "AsShown",
                                   tr("Table of the %1, as Shown…").arg(name),
                                   [page] { page->exportAsShown(); });
        }
        commands.addPageExport(
            *page, key + "Table",
            (showsTable ? tr("Table of the %1, for R…") : tr("Points of the %1…")).arg(name),
            [page] { page->exportTable(); });
        commands.addPageExport(*page, key + "Figure", tr("Figure of the %1…").arg(name),
                               [page] { page->exportFigure(); });
        QObject::connect(page, &ListedPage::eventsChosen, &window,
                         [&](const std::vector<SurveyedEvent>& events, const QString& chosen) {
                             window.showEvents(
                                 pickOf(workspace.document.project(), events, chosen));
                         });
    };
    add(new ValuesPage(workspace, window.table(), feed), "values", tr("Values"),
        tr("Values by Label"),
        tr("The n, mean, standard deviation and median of each value, by label or any column."));
    auto* overlay = new OverlayPage(workspace, window.table().events(), feed);
    add(overlay, "overlay", tr("Overlay"), tr("Overlaid Tracks"),
        tr("The tracks, or contours, of each label laid over each other."));
    QObject::connect(overlay, &OverlayPage::eventChosen, &window,
                     [&workspace, trace = commands["traceEvents"]](const PlacedEvent& placed) {
                         study(placed, workspace, *trace);
                     });
    add(new TransitionsPage(workspace, window.table().events(), feed), "transitions",
        tr("Transitions"), tr("Transitions Between Labels"),
        tr("How often each label follows each other: the syntax of a song, as a matrix."));
}

} // namespace

void addSummary(MainWindow& window, Commands& commands) {
    Workspace& workspace = window.workspace();
    ProjectModel& project = window.project();
    const auto snapshot = [&] { return project.snapshot(); };
    auto* feed = new SurveyFeed(workspace.jobs, snapshot, &commands);
    QObject::connect(&workspace.document, &Document::changed, feed, &SurveyFeed::invalidate);
    QObject::connect(&workspace.events, &EventList::thresholdChanged, feed,
                     &SurveyFeed::invalidate);

    addListedPages(window, commands, *feed);
    auto* summary = new SummaryPage(workspace, window.table().events(), *feed);
    auto* history = new HistoryPage(workspace, window.table().events(), *feed);
    auto* sites = new SitesPage(workspace, *feed);
    auto* longTerm = new LongTermPage(workspace, *feed);
    QObject::connect(longTerm, &LongTermPage::momentChosen, &project,
                     [&](std::size_t recording, double second) {
                         project.showAt(recording, {second, second});
                         workspace.place.set(Place::Annotate);
                     });
    for (const CountPage* page : std::array<CountPage*, 2>{summary, history}) {
        QObject::connect(page, &CountPage::eventsChosen, &window,
                         [&](const std::vector<SurveyedEvent>& events, const QString& title) {
                             window.showEvents(pickOf(workspace.document.project(), events, title));
                         });
    }

    const auto tr = [](const char* text) { return Commands::tr(text); };
    const auto addPage = [&](QWidget* widget, const QString& key, const QString& title,
                             const Commands::Entry& entry) {
        window.pages().add(
            widget, {.key = key,
                     .title = title,
                     .places = {Place::Results},
                     .items = qobject_cast<CountPage*>(widget) != nullptr ? Page::Items::Summary
                                                                          : Page::Items::Nothing,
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
    addPage(
        history, "history", tr("History"),
        {"historyPage",
         tr("Detection History"),
         {Qt::SHIFT | Qt::Key_F7},
         Commands::Needs::Project,
         tr("Whether each label was found at each site on each night, for an occupancy model.")});
    addPage(
        sites, "sites", tr("Sites"),
        {"sitesPage",
         tr("Sites, Time Zones and Clocks"),
         {},
         Commands::Needs::Project,
         tr("The deployments: each site's name, coordinates, time zone and clock correction.")});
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
    commands.addPageExport(*summary, "exportSiteMatrix", tr("Chart That Compares the Sites…"),
                           [summary] { summary->exportChart(ChartTabs::BySite, "by_site.png"); });
    commands.addPageExport(*history, "exportHistory", tr("Table of the Detection History…"),
                           [history] { history->exportTable(); });
    commands.addPageExport(*history, "exportHistoryFigure", tr("Figure of the Detection History…"),
                           [history] { history->exportFigure(); });
    commands.addPageExport(*sites, "exportSites", tr("Table of Sites…"),
                           [sites] { sites->exportTable(); });
    commands.addPageExport(*longTerm, "exportLongTerm", tr("Figure of the Long-term Spectrogram…"),
                           [longTerm] { longTerm->exportFigure(); });
}

} // namespace chirpscope::ui
