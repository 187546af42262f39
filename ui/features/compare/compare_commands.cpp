#include "core/analysis/compare/arrange.h"
#include "core/base/number_text.h"
#include "core/document/event_edits.h"
#include "core/reports/likeness_tables.h"
#include "ui/features/compare/compare_page.h"
#include "ui/features/features.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QAction>

namespace chirpscope::ui {
namespace {

/// Puts what follows from the likeness of the table's events into columns of their own, where it
/// can be sorted, filtered, plotted and exported like any other.
class LikenessColumns final : public QObject {
public:
    LikenessColumns(MainWindow& window, Commands& commands)
        : QObject(&commands), window_(window), commands_(commands), workspace_(window.workspace()),
          job_(workspace_.jobs, Lane::Background, ComparePage::tr("Comparing")) {
        connect(&workspace_.document, &Document::changed, this,
                [this](const DocumentChange& change) {
                    if (change.changesList()) {
                        job_.drop();
                    }
                });
    }

    void sortByLikeness() {
        const std::vector<int> rows = listedRows();
        const auto model = static_cast<std::size_t>(
            std::ranges::find(rows, workspace_.events.currentRow()) - rows.begin());
        if (model == rows.size()) {
            emit workspace_.noticed({Notice::Kind::Warning,
                                     ComparePage::tr("Select one of the table's events first.")});
            return;
        }
        fill(
            ComparePage::tr("sort by likeness"), {likenessColumn}, rows,
            [model](EventsToCompare& source, const Task& task) {
                const Comparison comparison = source.read(task);
                Values values(source.events.size());
                for (std::size_t i = 0; i < values.size(); ++i) {
                    values[i][0] = comparison.match(model, i).similarity;
                }
                return values;
            },
            [this] {
                EventsTable& table = window_.table();
                table.sortByColumn(
                    static_cast<int>(table.events().headings().indexOf(likenessColumn)),
                    Qt::DescendingOrder);
                commands_["reviewPlace"]->trigger();
            });
    }

    void mapByLikeness() {
        fill(
            ComparePage::tr("map by likeness"), {mapAcrossColumn, mapUpColumn}, listedRows(),
            [](EventsToCompare& source, const Task& task) {
                Likeness::checkCount(source.events.size());
                return mapOf(source.read(task.slice(0, 0.1)).allPairs(task.slice(0.1, 0.4)),
                             task.slice(0.4, 1));
            },
            [this] { emit window_.plotRequested(mapAcrossColumn, mapUpColumn); });
    }

private:
    using Values = std::vector<std::array<float, 2>>;

    std::vector<int> listedRows() const {
        std::vector<int> rows = window_.table().events().rowsOfOneLevel();
        std::ranges::sort(rows);
        return rows;
    }

    /// One undo step. Other events lose their earlier values, which would not be comparable.
    void fill(const QString& what, const QStringList& columns, const std::vector<int>& rows,
              const std::function<Values(EventsToCompare&, const Task&)>& compute,
              const std::function<void()>& then) {
        const EventsToCompare source(workspace_, rows);
        job_.start(
            [source, compute](const Task& task) {
                EventsToCompare own = source;
                return compute(own, task);
            },
            [this, what, columns, then, events = source.events](const Values& values) {
                workspace_.document.edit(
                    what, [&](Project& project) { enter(project, columns, events, values); });
                then();
            });
    }

    static void enter(Project& project, const QStringList& columns,
                      const std::vector<ComparedEvent>& events, const Values& values) {
        std::map<std::pair<std::size_t, QString>, std::size_t> places;
        for (std::size_t i = 0; i < events.size(); ++i) {
            places[{events[i].recording, events[i].event.id}] = i;
        }
        for (const QString& column : columns) {
            moveCells(project, column, {});
            if (!project.extraColumns.contains(column)) {
                project.extraColumns << column;
            }
        }
        for (std::size_t index = 0; index < project.recordings.size(); ++index) {
            SharedList<Event>& own = project.recordings[index].events;
            for (std::size_t place = 0; place < own.size(); ++place) {
                const auto found = places.find({index, own[place].id});
                for (qsizetype i = 0; found != places.end() && i < columns.size(); ++i) {
                    own.edit()[place].extras[columns[i]] =
                        qs(fixedText(values[found->second][i], 4));
                }
            }
        }
    }

    MainWindow& window_;
    Commands& commands_;
    Workspace& workspace_;
    Job job_;
};

} // namespace

void addCompare(MainWindow& window, Commands& commands) {
    using Needs = Commands::Needs;
    compareSettingsOf(window.workspace()).declare(CompareSettings::declarations());
    auto* page = new ComparePage(window);
    window.pages().add(
        page, {.key = "compare",
               .title = ComparePage::tr("Compare"),
               .places = {Place::Results},
               .hint = ComparePage::tr(
                   "Compare takes the selected events, or else all that pass the filter.")});
    QObject::connect(page, &ComparePage::playWanted, commands["play"], &QAction::trigger);
    commands.addPageExport(*page, "exportMatrix", ComparePage::tr("Similarities as a Matrix…"),
                           [page] { page->exportTable(true); });
    commands.addPageExport(*page, "exportPairs",
                           ComparePage::tr("Similarities with One Row a Pair…"),
                           [page] { page->exportTable(false); });
    commands.addPageExport(*page, "exportMatrixFigure",
                           ComparePage::tr("Figure of the Similarities…"),
                           [page] { page->exportFigure(); });

    auto* columns = new LikenessColumns(window, commands);
    commands.add(
        {"compare",
         ComparePage::tr("Com&pare Events"),
         {Qt::Key_F10},
         Needs::Events,
         ComparePage::tr(
             "The similarity of every pair, as a matrix, with the events side by side.")},
        [&window, page] {
            page->compare(); // first, since Results may list more events than the user has seen
            window.reveal(*page);
        });
    commands.add(
        {"sortByLikeness", ComparePage::tr("Sort by Li&keness to This"), {}, Needs::Selection},
        [columns] { columns->sortByLikeness(); });
    const QAction* map =
        commands.add({"mapByLikeness",
                      ComparePage::tr("Map the Events by Likeness"),
                      {},
                      Needs::Events,
                      ComparePage::tr("Plots the repertoire, with like events close together.")},
                     [columns] { columns->mapByLikeness(); });
    QObject::connect(page, &ComparePage::mapWanted, map, &QAction::trigger);
}

} // namespace chirpscope::ui
