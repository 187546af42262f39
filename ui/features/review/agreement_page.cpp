// The comparison with a colleague's labels: its tiles, its panel and its commands.
#include "core/base/number_text.h"
#include "core/tables/plain_table.h"
#include "ui/features/review/dispute_grid.h"
#include "ui/features/review/review_parts.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QHeaderView>
#include <QTableWidget>

namespace chirpscope::ui {
namespace {

/// The figures of the agreement, in all and for each label.
class AgreementPanel final : public QWidget {
public:
    explicit AgreementPanel(const DisputeGrid& grid)
        : grid_(grid), title_(new QLabel), figures_(new QLabel), warnings_(faintParagraph()),
          byLabel_(new QTableWidget(0, 5)) {
        title_->setFont(bold(font()));
        figures_->setObjectName("agreementFigures");
        for (QLabel* label : {title_, figures_}) {
            label->setTextFormat(Qt::PlainText);
            label->setWordWrap(true);
        }
        setWarningColour(*warnings_, true);
        byLabel_->setObjectName("agreementByLabel");
        byLabel_->setAccessibleName(tr("Agreement by label"));
        styleAsList(*byLabel_);
        byLabel_->setSortingEnabled(false);
        byLabel_->setEditTriggers(QAbstractItemView::NoEditTriggers);
        byLabel_->setSelectionMode(QAbstractItemView::NoSelection);
        byLabel_->setFocusPolicy(Qt::TabFocus);
        byLabel_->setHorizontalHeaderLabels(
            {tr("Label"), tr("Mine"), tr("Theirs"), tr("Same"), tr("F1")});
        byLabel_->horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
        byLabel_->horizontalHeader()->setSectionResizeMode(0, QHeaderView::Stretch);
        byLabel_->horizontalHeaderItem(0)->setData(Qt::TextAlignmentRole,
                                                   (Qt::AlignLeft | Qt::AlignVCenter).toInt());
        auto* column = new QVBoxLayout(this);
        column->setContentsMargins(6, 6, 8, 4);
        for (QWidget* part :
             std::initializer_list<QWidget*>{title_, figures_, warnings_, byLabel_}) {
            column->addWidget(part);
        }
        connect(&grid, &DisputeGrid::compared, this, [this] { refresh(); });
    }

private:
    void refresh() {
        const Agreement* agreement = grid_.agreement().get();
        if (agreement == nullptr) {
            return;
        }
        const auto shown = [](std::optional<double> value) {
            return value ? qs(fixedText(*value, 2)) : tr("undefined");
        };
        const Agreement::Tally& all = agreement->all;
        title_->setText(tr("Agreement with the labels of %1").arg(grid_.theirName()));
        figures_->setText(
            tr("Same label: %L1\nDifferent label: %L2\nOnly mine: %L3\nOnly theirs: %L4\n\n")
                .arg(all.same)
                .arg(all.pairedA - all.same)
                .arg(all.inA - all.pairedA)
                .arg(all.inB - all.pairedB) +
            tr("Cohen's kappa is %1 on the pairs, and %2 with the lone events.\n\nWith mine as the "
               "reference, "
               "their precision is %3 and their recall %4.")
                .arg(shown(agreement->kappa()), shown(agreement->kappaWithLoneEvents()),
                     shown(all.precision()), shown(all.recall())));
        warnings_->setText(agreement->warnings.join(' '));
        warnings_->setVisible(!agreement->warnings.empty());
        byLabel_->setRowCount(static_cast<int>(agreement->byLabel.size()));
        for (int row = 0; const auto& [label, own] : agreement->byLabel) {
            const QStringList cells{
                label.isEmpty() ? tr("No label") : label.simplified(), QString::number(own.inA),
                QString::number(own.inB), QString::number(own.same),
                shown(2 * static_cast<double>(own.same) / static_cast<double>(own.inA + own.inB))};
            for (int column = 0; column < cells.size(); ++column) {
                auto* item = new QTableWidgetItem(cells[column]);
                item->setData(
                    Qt::TextAlignmentRole,
                    ((column == 0 ? Qt::AlignLeft : Qt::AlignRight) | Qt::AlignVCenter).toInt());
                byLabel_->setItem(row, column, item);
            }
            ++row;
        }
    }

    const DisputeGrid& grid_;
    QLabel* title_;
    QLabel* figures_;
    QLabel* warnings_;
    QTableWidget* byLabel_;
};

QWidget* makeSettlingTools(DisputeGrid& grid) {
    const auto tr = [](const char* text) { return Commands::tr(text); };
    auto* tools = new QWidget;
    auto* row = packed<QHBoxLayout>(tools);
    row->setContentsMargins(4, 1, 0, 1);
    row->setSpacing(4);
    const auto add = [&](const char* name, const QString& text, const QString& help,
                         const std::function<void()>& run) {
        auto* button = new QPushButton(text);
        button->setObjectName(name);
        button->setToolTip(plainToolTip(help));
        button->setFocusPolicy(Qt::TabFocus);
        QObject::connect(button, &QPushButton::clicked, &grid, run);
        row->addWidget(button);
        return button;
    };
    add("keepMine", tr("Keep Mine (M)"),
        tr("Keeps your label, or your event. An event that only they have goes to the rejected "
           "ones."),
        [&grid] { grid.settleSelected(Side::Mine); });
    add("takeTheirs", tr("Take Theirs (T)"),
        tr("Takes their label, or their event. An event that only you have goes to the rejected "
           "ones."),
        [&grid] { grid.settleSelected(Side::Theirs); });
    QPushButton* merge = add(
        "mergeTheRest", tr("Merge the Rest"),
        tr("Adds the events that only they have, and otherwise keeps yours. No event is doubled."),
        [&grid] { grid.mergeTheRest(); });
    add("leaveDisputes", tr("Done (Esc)"),
        tr("Compare with the same file again to go on where you left off."),
        [&grid] { grid.leave(); });
    QLabel* progress = faintLabel();
    progress->setObjectName("settledCount");
    row->addSpacing(8);
    row->addWidget(progress);
    auto* opinions = new QLabel;
    opinions->setTextFormat(Qt::PlainText);
    row->addSpacing(12);
    row->addWidget(opinions);
    QObject::connect(
        grid.selectionModel(), &QItemSelectionModel::currentChanged, opinions, [&grid, opinions] {
            constexpr int mostDigits = 58;
            const QFontMetrics metrics = opinions->fontMetrics();
            opinions->setText(metrics.elidedText(grid.currentText(), Qt::ElideMiddle,
                                                 mostDigits * metrics.horizontalAdvance('0')));
        });
    QObject::connect(&grid, &DisputeGrid::progressed, progress, [&grid, progress, merge] {
        progress->setText(Commands::tr("%L1 of %L2 settled")
                              .arg(grid.disputeCount() - grid.openCount())
                              .arg(grid.disputeCount()));
        merge->setEnabled(grid.openCount() > 0);
    });
    return tools;
}

} // namespace

void addAgreementPage(MainWindow& window, Commands& commands) {
    const auto tr = [](const char* text) { return Commands::tr(text); };
    auto* grid = new DisputeGrid(window);
    auto* panel = new AgreementPanel(*grid);
    window.places().addPanel(panel);
    window.pages().add(
        grid,
        {.key = "disagreements",
         .title = tr("Disagreements"),
         .places = {Place::Review},
         .items = Page::Items::Nothing,
         .hint =
             tr("M keeps your opinion, and T takes theirs. Their boxes are dotted. Space plays."),
         .tools = makeSettlingTools(*grid),
         .isAside = true,
         .panel = panel});
    TableImporter& importer = window.tables().importer();
    QObject::connect(&importer, &TableImporter::broughtToCompare, grid, &DisputeGrid::compareWith);
    commands.add({"compareLabels",
                  tr("Compare with Someone's La&bels…"),
                  {},
                  Commands::Needs::Recording,
                  tr("Shows how a colleague's project or table, or a detector's, agrees with your "
                     "events, and lets you settle or merge the rest.")},
                 [&importer] { importer.chooseTables(TableImporter::Purpose::Compare); });
    commands.add({"disagreements",
                  tr("Go Back to the Disagreements"),
                  {},
                  Commands::Needs::Project,
                  tr("Shows the last comparison with someone's labels again."),
                  [grid] { return grid->agreement() != nullptr; },
                  tr("compare with someone's labels first")},
                 [grid] { grid->bringUp(); });
    const auto addExport = [&](const char* name, const QString& text, const QString& file,
                               QByteArray (*tableOf)(const Agreement&, const QString&)) {
        commands.addPageExport(*grid, name, text, [&window, grid, file, tableOf] {
            exportFrom(*grid, window.workspace(), Commands::tr("Export the Agreement"), file,
                       plainTableFormats(),
                       [agreement = grid->agreement(), tableOf](const QString& path, const Task&) {
                           writePlainTable(path, [&](const TextSink& sink) {
                               sink(tableOf(*agreement, path));
                           });
                       });
        });
    };
    addExport("exportAgreementPairs", tr("Table of the Pairs and Lone Events…"), "agreement.csv",
              agreementTable);
    addExport("exportAgreement", tr("Table of the Agreement by Label…"), "agreement_by_label.csv",
              agreementByLabel);
}

} // namespace chirpscope::ui
