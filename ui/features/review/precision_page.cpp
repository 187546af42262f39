// The page "Precision" of Results: each label's threshold, and the curve that gives it.
#include "core/operations/calibrate.h"
#include "core/tables/plain_table.h"
#include "ui/features/review/precision_chart.h"
#include "ui/features/review/review_parts.h"
#include "ui/frame/panels/label_check_table.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QSpinBox>

#include <cmath>

namespace chirpscope::ui {
namespace {

class PrecisionPage final : public QWidget {
public:
    explicit PrecisionPage(Workspace& workspace)
        : workspace_(workspace), wanted_(new QSpinBox),
          apply_(new QPushButton(tr("Use These Thresholds"))), remark_(faintParagraph()),
          chart_(new ChartView("precisionChart", tr("Chance of being right against the score"))) {
        wanted_->setObjectName("wantedPrecision");
        wanted_->setAccessibleName(tr("Wanted precision"));
        wanted_->setToolTip(
            plainToolTip(tr("Each threshold lies where a candidate has this chance of being right. "
                            "Those with higher scores have a better one.")));
        wanted_->setRange(1, 99);
        wanted_->setSuffix("%");
        wanted_->setKeyboardTracking(false);
        apply_->setObjectName("useThresholds");
        auto* table = new LabelCheckTable(workspace, LabelCheckTable::Form::Full);
        auto* row = new QHBoxLayout;
        row->setContentsMargins(8, 4, 8, 4);
        row->setSpacing(6);
        row->addWidget(new QLabel(tr("Wanted precision at the threshold")));
        row->addWidget(wanted_);
        row->addWidget(apply_);
        row->addSpacing(8);
        row->addWidget(remark_, 1);
        auto* column = packed<QVBoxLayout>(this);
        column->addLayout(row);
        column->addWidget(chart_, 3);
        column->addWidget(table, 2);
        setFocusProxy(table);
        connect(wanted_, &QSpinBox::valueChanged, this,
                [this](int percent) { workspace_.checks.setPrecision(percent / 100.0); });
        connect(apply_, &QPushButton::clicked, this, [this] { workspace_.checks.follow(); });
        workspace.checks.watch(this, [this] { refresh(); });
        workspace.checks.chosen.watch(this, [this] { refresh(); });
    }

    void exportTable() {
        exportFrom(*this, workspace_, tr("Export the Thresholds"), "thresholds.csv",
                   plainTableFormats(),
                   [checks = workspace_.checks.snapshot()](const QString& path, const Task&) {
                       writePlainTable(path, [&](const TextSink& sink) {
                           sink(thresholdTable(*checks, path));
                       });
                   });
    }

    void exportFigure() {
        if (shown_) {
            exportFrom(*this, workspace_, tr("Export the Precision Curve"), "precision.png",
                       figureFormats(), [chart = shown_](const QString& path, const Task& task) {
                           saveChart(path, *chart, task);
                       });
        }
    }

protected:
    void showEvent(QShowEvent* /*event*/) override { refresh(); }

private:
    void refresh() {
        if (!isVisible()) {
            return;
        }
        const LabelChecks& checks = workspace_.checks;
        const LabelCheck* check = checks.find(*checks.chosen);
        check = check == nullptr && !checks.all().empty() ? &checks.all().front() : check;
        shown_ = check == nullptr
                     ? nullptr
                     : std::make_shared<PrecisionChart>(*check, checks.thresholdOf(*check));
        chart_->setChart(shown_);
        const QSignalBlocker quiet(wanted_);
        wanted_->setValue(static_cast<int>(
            std::lround(100 * wantedPrecision(workspace_.events.thresholds(),
                                              check == nullptr ? QString() : check->source))));
        wanted_->setEnabled(check != nullptr);
        apply_->setVisible(!checks.areInForce());
        const auto unchecked = std::ranges::count_if(checks.all(), [&](const LabelCheck& one) {
            return one.candidates() > 0 && one.verdicts.size() < fewestVerdictsForACurve &&
                   !checks.thresholdOf(one);
        });
        setWarningColour(*remark_, unchecked > 0 || !checks.areInForce());
        remark_->setText(
            check == nullptr ? tr("There are no candidates. Import a classifier's tables or use "
                                  "Find, and then judge a sample in Review.")
            : !checks.areInForce()
                ? tr("The verdicts give other thresholds than those that the project has.")
            : unchecked > 0
                ? tr("Labels with too few verdicts have no threshold, so all their candidates "
                     "count (%1).")
                      .arg(unchecked)
                : tr("Counts and exports leave out the candidates under these thresholds."));
    }

    Workspace& workspace_;
    QSpinBox* wanted_;
    QPushButton* apply_;
    QLabel* remark_;
    ChartView* chart_;
    std::shared_ptr<const Chart> shown_;
};

} // namespace

void addPrecisionPage(MainWindow& window, Commands& commands) {
    const auto tr = [](const char* text) { return Commands::tr(text); };
    auto* page = new PrecisionPage(window.workspace());
    window.pages().add(page, {.key = "precision",
                              .title = tr("Precision"),
                              .places = {Place::Results},
                              .items = Page::Items::Nothing,
                              .hint = tr("Choose a label to see its curve. The band is its 95% "
                                         "interval, and the dots are your verdicts.")});
    commands.add({"precisionPage",
                  tr("Precision and Thresholds"),
                  {},
                  Commands::Needs::Project,
                  tr("Plots each label's chance of being right against the score, and gives its "
                     "threshold for the precision that you want.")},
                 [&window, page] { window.reveal(*page); });
    commands.addPageExport(*page, "exportThresholds", tr("Table of Thresholds…"),
                           [page] { page->exportTable(); });
    commands.addPageExport(*page, "exportPrecision", tr("Figure of the Precision Curve…"),
                           [page] { page->exportFigure(); });
}

} // namespace chirpscope::ui
