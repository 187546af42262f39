#include "ui/features/compare/compare_page.h"

#include "core/analysis/compare/arrange.h"
#include "core/base/number_text.h"
#include "core/reports/likeness_tables.h"
#include "ui/features/compare/matrix_chart.h"
#include "ui/features/compare/matrix_view.h"
#include "ui/features/compare/side_by_side.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QPushButton>

namespace chirpscope::ui {

ComparePage::ComparePage(MainWindow& window)
    : window_(window), workspace_(window.workspace()), matrix_(new MatrixView(workspace_)),
      panels_(new SideBySide(workspace_)), verdict_(faintLabel()),
      showAll_(new QPushButton(tr("Show All"))),
      job_(workspace_.jobs, Lane::Background, tr("Comparing")) {
    auto* row = packed<QHBoxLayout>(this);
    row->addWidget(makeControls());
    row->addWidget(matrix_);
    row->addWidget(panels_, 1);
    setFocusProxy(panels_);
    connect(matrix_, &MatrixView::pairChosen, this, &ComparePage::showPair);
    connect(panels_, &SideBySide::clicked, this, &ComparePage::goTo);
    connect(panels_, &SideBySide::doubleClicked, this, &ComparePage::playWanted);
    connect(&workspace_.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.changesList()) {
            job_.drop();
            display({}, {});
        }
    });
    connect(&workspace_, &Workspace::settingsChanged, this, [this] {
        const Recipe recipe = workspace_.recipeOf(Analysis::Compare);
        if (compared_ && recipe != startedWith_) {
            EventsToCompare source = compared_->source;
            source.recipe = recipe;
            start(std::move(source));
        }
    });
    display({}, {});
}

QWidget* ComparePage::makeControls() {
    auto* start = new QPushButton(tr("Compare"));
    start->setObjectName("startComparing");
    setPrimary(*start);
    auto* map = new QPushButton(tr("Map by Likeness"));
    map->setToolTip(tr("Plots the events with like ones close together"));
    connect(map, &QPushButton::clicked, this, &ComparePage::mapWanted);
    connect(start, &QPushButton::clicked, this, &ComparePage::compare);
    connect(showAll_, &QPushButton::clicked, this, &ComparePage::showAll);
    verdict_->setObjectName("compareVerdict");
    verdict_->setWordWrap(true);
    verdict_->setAlignment(Qt::AlignTop);
    verdict_->setSizePolicy(QSizePolicy::Preferred, QSizePolicy::Ignored);

    auto* controls = new QWidget;
    controls->setFixedWidth(36 * fontMetrics().horizontalAdvance('0'));
    auto* buttons = new QHBoxLayout;
    for (QPushButton* button : {start, showAll_}) {
        buttons->addWidget(button);
    }
    auto* column = new QVBoxLayout(controls);
    column->setContentsMargins(8, 6, 4, 0);
    column->addLayout(buttons);
    column->addWidget(new SettingsForm(tr("Compare"), CompareSettings::declarations(),
                                       compareSettingsOf(workspace_), CompareSettings::from, true));
    column->addWidget(map);
    column->addWidget(verdict_, 1);

    return controls;
}

void ComparePage::compare() {
    std::vector<int> rows = workspace_.events.selectedRows();
    if (rows.size() < 2) {
        rows = window_.table().events().rowsOfOneLevel();
    }
    std::ranges::sort(rows);
    if (rows.size() < 2) {
        emit workspace_.noticed({Notice::Kind::Warning, tr("It takes two events to compare.")});
        return;
    }
    start({workspace_, rows});
}

void ComparePage::start(EventsToCompare source) {
    startedWith_ = source.recipe;
    job_.start(
        [source = std::move(source)](const Task& task) {
            Likeness::checkCount(source.events.size());
            auto compared = std::make_shared<Compared>(Compared{source, Likeness(), {}});
            compared->likeness =
                compared->source.read(task.slice(0, 0.3)).allPairs(task.slice(0.3, 1));
            compared->order = clusteredOrder(compared->likeness, task);
            return std::pair(compared, MatrixView::pictureOf(*compared, task));
        },
        [this](std::pair<std::shared_ptr<Compared>, QImage> result) {
            display(std::move(result.first), std::move(result.second));
        });
}

void ComparePage::display(std::shared_ptr<const Compared> compared, QImage picture) {
    compared_ = std::move(compared);
    matrix_->display(compared_, std::move(picture));
    matrix_->setVisible(compared_ != nullptr);

    showAll();
}

void ComparePage::showAll() {
    std::vector<SideBySide::Panel> panels;
    if (compared_) {
        std::ranges::transform(compared_->order, std::back_inserter(panels),
                               [](std::size_t index) { return SideBySide::Panel{index}; });
    }
    verdict_->setText(panels.empty()
                          ? QString()
                          : tr("%1 events, like beside like. Click the matrix for a pair: yellow "
                               "is alike. Scroll the pictures for more, and double-click one to "
                               "play it.")
                                .arg(panels.size()));
    panels_->display(compared_, std::move(panels));
    matrix_->forgetPair();
    showAll_->setEnabled(false);
}

void ComparePage::showPair(std::size_t a, std::size_t b) {
    const Match match = compared_->likeness.at(a, b);
    panels_->display(compared_, {{a}, {b, match.lagS}});
    QString text =
        tr("Similarity %1, at a lag of %2 ms.")
            .arg(qs(fixedText(match.similarity, 3)), qs(roundedText(1000 * match.lagS, 2)));
    if (match.shiftHz != 0) {
        text += ' ' + tr("The second is %1 Hz higher.").arg(qs(roundedText(match.shiftHz, 2)));
    }
    verdict_->setText(text);
    showAll_->setEnabled(true);
}

void ComparePage::goTo(std::size_t index) {
    EventList& events = workspace_.events;
    const ComparedEvent& wanted = compared_->source.events[index];
    if (events.rowOf(wanted.recording, 0) == EventList::noRow) {
        events.setListsAll(true);
    }
    events.select(rowNow(wanted, events));
    workspace_.revealCurrentEvent();
}

bool ComparePage::hasCompared() {
    if (!compared_) {
        emit workspace_.succeeded(tr("Press Compare first."));
    }
    return compared_ != nullptr;
}

void ComparePage::exportFigure() {
    if (!hasCompared()) {
        return;
    }
    std::vector<MatrixChart::Stripe> stripes;
    for (const std::size_t index : compared_->order) {
        const QString& label = compared_->source.events[index].event.label;
        stripes.push_back({label, workspace_.labels().colourOf(label)});
    }
    exportFrom(*this, workspace_, tr("Export the Matrix as a Figure"), "matrix.png",
               figureFormats(),
               [stripes, picture = matrix_->picture()](const QString& path, const Task& task) {
                   saveChart(path, MatrixChart(picture, stripes), task);
               });
}

void ComparePage::exportTable(bool asMatrix) {
    if (!hasCompared()) {
        return;
    }
    const std::shared_ptr<const Compared> compared = compared_;
    const EventsToCompare& source = compared->source;
    const QString path = askExportPath(
        window_, asMatrix ? tr("Export the Matrix") : tr("Export the Pairs"), plainTableFormats(),
        exportSuggestion(source.project->recordings[source.events.front().recording].path,
                         asMatrix ? "_matrix.csv" : "_pairs.csv"));
    if (path.isEmpty()) {
        return;
    }
    startExport(*this, workspace_, path, tr("Exported %1").arg(path),
                [compared, path, asMatrix](const Task& task) {
                    const std::vector<SoundName> names = namesOf(compared->source.events);
                    const char separator = separatorFor(path);
                    writePlainTable(path, [&](const TextSink& sink) {
                        if (asMatrix) {
                            writeMatrix(compared->likeness, names, compared->order, separator, task,
                                        sink);
                        } else {
                            writePairs(compared->likeness, names,
                                       compared->source.settings().maxShiftHz > 0,
                                       Removal::from(compared->source.recipe.settings), separator,
                                       task, sink);
                        }
                    });
                });
}

} // namespace chirpscope::ui
