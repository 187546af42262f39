#include "ui/frame/panels/label_check_table.h"

#include "core/base/number_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QHeaderView>

#include <cmath>

namespace chirpscope::ui {

QString thresholdText(std::optional<double> threshold) {
    if (!threshold || std::isinf(*threshold)) {
        return threshold ? QString("∞") : LabelCheckTable::tr("none");
    }
    const double size = std::abs(*threshold);
    return qs(fixedText(*threshold, size > 1 ? 1 : size > 0.99 ? 3 : 2));
}

QString thresholdStory(const LabelCheck& check, const Thresholds& thresholds) {
    const auto tr = [](const char* text) { return LabelCheckTable::tr(text); };
    const auto own = thresholds.byLabel.constFind(check.label);
    if (own != thresholds.byLabel.cend() && own->isSetByHand) {
        return tr("You have set this threshold by hand.");
    }
    const QString percent = QString::number(100 * check.precision, 'g', 3);
    if (check.threshold) {
        return (QStringList{tr("At a score of %1, the chance of being right is %2%.")
                                .arg(thresholdText(check.threshold), percent)} +
                check.warnings)
            .join(' ');
    }
    if (check.judged == 0) {
        return tr("None of these has been judged yet.");
    }
    QString reason = tr("The verdicts alone give no curve yet: %1.").arg(qs(check.fit.reason));
    if (!check.fallback) {
        return reason;
    }
    return reason + ' ' +
           (std::isinf(*check.fallback) ? tr("Only those that you accept are counted.")
                                        : tr("The threshold is provisional."));
}

LabelCheckTable::LabelCheckTable(Workspace& workspace, Form form)
    : QTableWidget(0, ColumnCount), workspace_(workspace), form_(form) {
    setObjectName(form == Form::Brief ? "labelThresholds" : "labelChecks");
    setAccessibleName(tr("Thresholds of the labels"));
    styleAsList(*this);
    setSortingEnabled(false);
    setSelectionMode(SingleSelection);
    setEditTriggers(NoEditTriggers);
    setTabKeyNavigation(false);
    const std::array<std::pair<QString, QString>, ColumnCount> headings{
        {{tr("Label"), tr("The label that was proposed.")},
         {tr("Right"), tr("How many of those that you judged were confirmed under this label.")},
         {tr("Threshold"), tr("Candidates with a lower score are not counted or exported.")},
         {tr("95% interval"), tr("Of the threshold. More verdicts narrow it.")},
         {tr("Candidates"), tr("Those that nobody has judged.")},
         {tr("Over it"), tr("The candidates that reach the threshold.")},
         {tr("Precision"), tr("The share of the candidates over the threshold that is expected to "
                              "be right, by this label's verdicts.")},
         {tr("Remark"), {}}}};
    for (int column = 0; const auto& [title, help] : headings) {
        auto* heading = new QTableWidgetItem(title);
        heading->setToolTip(help.isEmpty() ? QString() : plainToolTip(help));
        heading->setTextAlignment(
            (column == Name || column == Remark ? Qt::AlignLeft : Qt::AlignRight) |
            Qt::AlignVCenter);
        setHorizontalHeaderItem(column, heading);
        const int digits = column == Name ? 28 : column == Right ? 7 : 0;
        setColumnWidth(column++, std::max(digits * fontMetrics().horizontalAdvance('0'),
                                          fontMetrics().horizontalAdvance(title) +
                                              (form == Form::Brief ? 12 : 24)));
    }
    horizontalHeader()->setStretchLastSection(form == Form::Full);
    if (form == Form::Brief) {
        for (const int column : {Bounds, Candidates, Counted, Remark}) {
            hideColumn(column);
        }
        horizontalHeader()->setSectionResizeMode(Name, QHeaderView::Stretch);
        setHorizontalScrollBarPolicy(Qt::ScrollBarAlwaysOff);
        setFocusPolicy(Qt::TabFocus);
    }
    connect(this, &QTableWidget::currentCellChanged, this, [this](int row) {
        if (row >= 0 && row < std::ssize(labels_)) {
            workspace_.checks.chosen.set(labels_[row]);
        }
    });
    workspace.checks.watch(this, [this] { refresh(); });
    workspace.checks.chosen.watch(this, [this] { refresh(); });
}

void LabelCheckTable::showEvent(QShowEvent* event) {
    QTableWidget::showEvent(event);
    refresh();
}

QStringList LabelCheckTable::cellsOf(const LabelCheck& check) const {
    const std::optional<double> threshold = workspace_.checks.thresholdOf(check);
    const std::optional<double> precision = check.precisionOver(threshold);
    return {check.label.isEmpty() ? tr("No label") : check.label.simplified(),
            check.judged == 0 ? QString() : QString("%1/%2").arg(check.right).arg(check.judged),
            thresholdText(threshold),
            check.threshold
                ? tr("%1 to %2")
                      .arg(thresholdText(check.interval.low), thresholdText(check.interval.high))
                : QString(),
            QString("%L1").arg(check.candidates()),
            QString("%L1").arg(check.candidatesOver(threshold)),
            !precision          ? QString()
            : *precision > 0.99 ? QString(">99%")
                                : QString("%1%").arg(std::lround(100 * *precision)),
            thresholdStory(check, workspace_.events.thresholds())};
}

void LabelCheckTable::refresh() {
    constexpr int mostRowsInBrief = 5;
    if (!isVisible()) {
        return;
    }
    const LabelChecks& checks = workspace_.checks;
    const QSignalBlocker quiet(this);
    labels_.clear();
    if (form_ == Form::Brief && checks.all().size() > 1) {
        labels_.emplace_back();
    }
    std::ranges::transform(checks.all(), std::back_inserter(labels_), &LabelCheck::label);
    const auto offset = static_cast<int>(labels_.size() - checks.all().size());
    setRowCount(static_cast<int>(labels_.size()));
    for (int row = 0; row < rowCount(); ++row) {
        const QStringList cells =
            row < offset ? QStringList{tr("All labels")} : cellsOf(checks.all()[row - offset]);
        for (int column = 0; column < ColumnCount; ++column) {
            if (item(row, column) == nullptr) {
                setItem(row, column, new QTableWidgetItem);
                item(row, column)
                    ->setData(Qt::TextAlignmentRole,
                              horizontalHeaderItem(column)->data(Qt::TextAlignmentRole));
            }
            item(row, column)->setText(cells.value(column));
        }
        item(row, Name)->setToolTip(plainToolTip(cells.front()));
        item(row, Remark)->setToolTip(row < offset ? QString() : plainToolTip(cells.back()));
    }
    const auto chosen = std::ranges::find(labels_, *checks.chosen);
    if (const int row = chosen == labels_.end() ? 0 : static_cast<int>(chosen - labels_.begin());
        row != currentRow()) {
        setCurrentCell(row, Name);
    }
    if (form_ == Form::Brief) {
        setFixedHeight(horizontalHeader()->sizeHint().height() + 2 * frameWidth() +
                       std::min(rowCount(), mostRowsInBrief) *
                           verticalHeader()->defaultSectionSize());
    }
}

} // namespace chirpscope::ui
