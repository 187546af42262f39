// The commands that choose the table's columns.
#include "ui/features/annotate/labelling.h"

#include "core/reports/optional_columns.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QDialog>
#include <QDialogButtonBox>
#include <QLineEdit>
#include <QListWidget>

namespace chirpscope::ui {
namespace {

/// The value that switches a group on. Papers most often give ranges at 20 dB under the peak.
const char* valueToMeasure(const Setting& group) {
    return &group == &column_setting::belowPeak ? "20" : "on";
}

/// The groups of optional columns that are not being measured, each with its switch.
auto columnsOnOffer(const Workspace& workspace) {
    using namespace column_setting;
    std::vector<std::pair<const Setting*, std::vector<OptionalColumn>>> groups;
    for (const Setting* group : {&contour, &elements, &belowPeak, &raven, &snr, &tonality}) {
        if (workspace.measurementSettings->text(*group) == group->fallback) {
            groups.emplace_back(group, optionalColumns(MeasureOptions::from(
                                           Settings().set(*group, valueToMeasure(*group)))));
        }
    }
    return groups;
}

/// Shows just the columns of these `keys`, and starts measuring any that need it.
void showOnly(MainWindow& window, const QStringList& keys) {
    Settings settings = *window.workspace().measurementSettings;
    for (const auto& [group, columns] : columnsOnOffer(window.workspace())) {
        if (std::ranges::any_of(columns,
                                [&](const auto& one) { return keys.contains(qs(one.key)); })) {
            settings.set(*group, valueToMeasure(*group));
        }
    }
    window.workspace().measurementSettings.set(settings);
    QStringList hidden = window.table().events().headings();
    hidden.removeIf([&](const QString& key) { return keys.contains(key); });
    window.table().setHiddenHeadings(hidden);
    window.reveal(window.table());
}

void chooseColumns(MainWindow& window) {
    const EventsTable& table = window.table();
    const EventsModel& model = window.table().events();
    QDialog dialog(&window);
    dialog.setWindowTitle(Commands::tr("Columns to Show and Export"));
    auto* list = new QListWidget;
    list->setAccessibleName(Commands::tr("Columns"));
    const auto add = [list](const QString& key, const QString& title, const QString& tip,
                            bool shown) {
        auto* item = new QListWidgetItem(title, list);
        item->setData(Qt::UserRole, key);
        item->setToolTip(tip);
        item->setCheckState(shown ? Qt::Checked : Qt::Unchecked);
    };
    for (int column = 0; column < model.columnCount(); ++column) {
        add(model.heading(column), model.title(column),
            model.headerData(column, Qt::Horizontal, Qt::ToolTipRole).toString(),
            !table.hiddenHeadings().contains(model.heading(column)));
    }
    const double share =
        EnergySettings::from(*window.workspace().measurementSettings).energyFraction;
    for (const auto& [group, columns] : columnsOnOffer(window.workspace())) {
        for (const OptionalColumn& column : columns) {
            add(qs(column.key), columnTitle(column.key, column.group, column.title, share),
                plainToolTip(translated(column.help)), false);
        }
    }
    auto* search = new QLineEdit;
    search->setPlaceholderText(Commands::tr("Find a column"));
    search->setAccessibleName(search->placeholderText());
    QObject::connect(search, &QLineEdit::textChanged, list, [list](const QString& text) {
        for (int row = 0; row < list->count(); ++row) {
            QListWidgetItem& item = *list->item(row);
            item.setHidden(!(item.text() + ' ' + item.data(Qt::UserRole).toString())
                                .contains(text, Qt::CaseInsensitive));
        }
    });
    auto* layout = new QVBoxLayout(&dialog);
    layout->addWidget(search);
    layout->addWidget(list);
    QDialogButtonBox* buttons = okAndCancel(dialog);
    QPushButton* none =
        buttons->addButton(Commands::tr("Untick All Measurements"), QDialogButtonBox::ResetRole);
    QObject::connect(none, &QPushButton::clicked, list,
                     [list, first = model.firstMeasurementColumn()] {
                         for (int row = first; row < list->count(); ++row) {
                             list->item(row)->setCheckState(Qt::Unchecked);
                         }
                     });
    layout->addWidget(buttons);
    dialog.resize(440, 560);
    if (dialog.exec() == QDialog::Accepted) {
        QStringList keys;
        for (int row = 0; row < list->count(); ++row) {
            if (list->item(row)->checkState() == Qt::Checked) {
                keys << list->item(row)->data(Qt::UserRole).toString();
            }
        }
        showOnly(window, keys);
    }
}

} // namespace

void addColumnCommands(MainWindow& window, Commands& commands) {
    constexpr auto project = Commands::Needs::Project;
    const EventsModel& model = window.table().events();
    const auto unmeasured = [&model] {
        return model.headings().first(model.firstMeasurementColumn());
    };
    commands.add({"pinnedColumns",
                  Commands::tr("Only the Values on the &Card"),
                  {},
                  project,
                  Commands::tr("Hides the other measurement columns of the table.")},
                 [&window, &model, unmeasured] {
                     QStringList keys = *window.workspace().pinnedColumns;
                     keys.removeIf([all = model.headings()](const QString& key) {
                         return !all.contains(key);
                     });
                     showOnly(window, unmeasured() + keys);
                 });
    commands.add({"noMeasurements", Commands::tr("&No Measurement Columns"), {}, project},
                 [&window, unmeasured] { showOnly(window, unmeasured()); });
    commands.add({"allColumns", Commands::tr("&All Columns"), {}, project},
                 [&window, &model] { showOnly(window, model.headings()); });

    commands.add({"chooseColumns", Commands::tr("C&hoose Columns…"), {}, project},
                 [&window] { chooseColumns(window); });
}

} // namespace chirpscope::ui
