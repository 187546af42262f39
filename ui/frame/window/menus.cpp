// Which commands stand in which menu. The others are reached by their keys, by a right click, or
// through the search.
#include "ui/frame/window/commands.h"

#include "core/document/event_edits.h"
#include "ui/frame/window/main_window.h"
#include "ui/frame/window/screen_fit.h"

#include <QFileInfo>
#include <QMenuBar>

namespace chirpscope::ui {

void Commands::fill(QMenu& menu, const QStringList& names) const {
    for (const QString& name : names) {
        if (name.isEmpty()) {
            menu.addSeparator();
        } else {
            menu.addAction((*this)[name]);
        }
    }
}

void Commands::fillMenuBar(QMenuBar& bar) {
    QMenu& file = *bar.addMenu(tr("&File"));
    fill(file, {"newProject", "open", "openFolder"});
    QMenu* recent = file.addMenu(tr("Open &Recent"));
    connect(&file, &QMenu::aboutToShow, this, [recent, &files = window_.files()] {
        recent->clear();
        for (const QString& path : FileCommands::recent()) {
            recent->addAction(QFileInfo(path).fileName().replace('&', "&&"), &files,
                              [&files, path] { files.open(path); });
        }
        recent->setEnabled(!recent->isEmpty());
    });
    fill(file, {"demo", "", "addRecordings", "searchMissing", "", "save", "saveAs", "", "import"});
    export_ = file.addMenu(tr("&Export"));
    export_->setToolTipsVisible(true);
    connect(export_, &QMenu::aboutToShow, this, [this, line = export_->addSeparator()] {
        for (QAction* action : pageExports_) {
            action->isEnabled() ? export_->insertAction(line, action)
                                : export_->removeAction(action);
        }
    });
    fill(*export_,
         {"exportMeasurements", "exportEvents", "exportVerdicts", "copyMethods", "", "exportFigure",
          "exportClips", "", "exportTrackSummary", "exportTrackPoints", "exportTrackSounds"});
    fill(file, {"", "quit"});

    fill(*bar.addMenu(tr("&Edit")),
         {"undo", "redo", "", "cut", "copy", "paste", "delete", "", "selectAll", "selectSameLabel",
          "", "label", "note", "editSelected", "", "labels", "attributes", "author"});
    fillViewMenu(*bar.addMenu(tr("&View")));
    fill(*bar.addMenu(tr("&Analyse")), {"detect",
                                        "findSimilar",
                                        "suggestLabels",
                                        "",
                                        "reviewSample",
                                        "compareLabels",
                                        "",
                                        "splitEvents",
                                        "groupEvents",
                                        "",
                                        "traceEvents",
                                        "tracksInFocus",
                                        "tracksInRecording",
                                        "",
                                        "removeNoise",
                                        "removeEchoes",
                                        "showRemoved",
                                        "",
                                        "compare",
                                        "inspectTool",
                                        "batch"});
    fill(*bar.addMenu(tr("&Play")), {"play", "playView", "playOn", "", "slower", "faster", "loop"});
    fill(*bar.addMenu(tr("&Help")), {"search", "manual", "controls", "about"});
    updateEnabled();
}

void Commands::fillViewMenu(QMenu& menu) const {
    fill(menu, {"zoomIn", "zoomOut", "zoomToFocus", "zoomAll", "", "next", "previous",
                "nextRecording", "previousRecording", "", "flipViews"});
    fill(*menu.addMenu(tr("Three &Views")),
         {"viewsAutomatic", "viewsSideBySide", "viewsStacked", "", "pane1", "pane2", "pane3"});
    fill(menu, {"", "logFrequency", "clockAxis", "settings"});
    QMenu& colours = *menu.addMenu(tr("&Colours"));
    for (const std::string& map : display_setting::colourMap.choices) {
        fill(colours, {qs(map)});
    }
    fill(menu, {"lightTheme"});
    QMenu& sizes = *menu.addMenu(tr("Te&xt Size"));
    for (const int percent : textSizePercents) {
        fill(sizes, {QString("textSize%1").arg(percent)});
    }
}

QMenu* Commands::contextMenu(bool onEvent) const {
    const EventList& events = window_.workspace().events;
    auto* menu = new QMenu(&window_);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    if (!onEvent) {
        fill(*menu, {"playView", "paste", "", "zoomAll", "allFrequencies", "findSound", "",
                     "tracksInView", "exportFigure", "", "removeBackground", "settings"});
        return menu;
    }
    if (std::ranges::any_of(events.selectedRows(),
                            [&](int row) { return isUnreviewed(events.at(row)); })) {
        fill(*menu, {"accept", "reject", ""});
    }
    if (*window_.workspace().place != Place::Study) {
        fill(*menu, {"studyEvent"});
    }
    fill(*menu, {"play", "", "label", "note", "editSelected", "fitBox", ""});
    const bool hasElements = std::ranges::any_of(
        events.selectedRows(), [&](int row) { return events.elementCount(row) > 0; });
    fill(*menu, hasElements ? QStringList{"selectElements", "removeElements"}
                            : QStringList{"splitEvents"});
    if (events.selectedRows().size() > 1) {
        fill(*menu, {"groupEvents"});
    }
    fill(*menu, {(*this)["editTrack"]->isEnabled() ? "editTrack" : "traceEvents", "", "findSimilar",
                 "sortByLikeness", "selectSameLabel", "", "copy", "delete"});
    return menu;
}

} // namespace chirpscope::ui
