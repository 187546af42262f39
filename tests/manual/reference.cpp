#include "tests/manual/reference.h"

#include "core/base/number_text.h"
#include "core/reports/optional_columns.h"
#include "tests/manual/manual_text.h"
#include "tests/manual/program_help.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/panels/value_text.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QAction>
#include <QTextDocumentFragment>

#include <set>

namespace chirpscope::test {
namespace {

using Rows = QList<QStringList>;
using ui::qs;

QString code(const QString& text) {
    return text.isEmpty() ? text : '`' + text + '`';
}

QString section(const QString& heading, const QString& body) {
    return "\n## " + heading + "\n\n" + body;
}

QString introductionOf(const QString& page) {
    return manualText(page).section("\n## ", 0, 0);
}

/// Without the columns that are empty in every row.
QString tableOf(Rows rows) {
    for (qsizetype column = rows.front().size() - 1; column >= 0; --column) {
        if (std::all_of(rows.begin() + 1, rows.end(),
                        [&](const QStringList& row) { return row[column].isEmpty(); })) {
            std::ranges::for_each(rows, [&](QStringList& row) { row.removeAt(column); });
        }
    }
    return markdownTable(rows);
}

/// The 38 values, and then all that a setting can add.
std::vector<OptionalColumn> everyColumn() {
    std::vector<OptionalColumn> columns;
    for (const Measurement& value : measurements()) {
        columns.push_back({value.key, value.title, value.unit, value.help,
                           value.ravenNames.empty() ? "" : value.ravenNames.front().name,
                           value.group});
    }
    const std::map<std::string, std::string> numbers{
        {"remove", "noise,echoes"}, {"sensitivity", "-170"}, {"below-peak", "20"}};
    Settings everything;
    for (const Setting* setting : MeasureOptions::declarations()) {
        if (numbers.contains(setting->key)) {
            everything.set(*setting, numbers.at(setting->key));
        }
    }
    for (const Setting* setting : MeasureOptions::columnSettings()) {
        if (setting->kind == Setting::Kind::Flag) {
            everything.set(*setting, "on");
        }
    }
    std::ranges::copy_if(optionalColumns(MeasureOptions::from(everything)),
                         std::back_inserter(columns),
                         [](const auto& column) { return !column.key.starts_with("shift_"); });
    return columns;
}

/// The title and the settings of each form in the window. Measuring leads, as the one most used.
std::vector<std::pair<QString, SettingList>> formsOf(const ui::MainWindow& window) {
    std::vector<std::pair<QString, SettingList>> forms;
    for (const auto* form : window.findChildren<ui::SettingsForm*>()) {
        SettingList& settings = forms.emplace_back(form->accessibleName(), SettingList()).second;
        for (const auto& [setting, field] : form->fields()) {
            settings.push_back(setting);
        }
    }
    std::ranges::sort(forms, {}, [](const auto& form) {
        return std::pair(form.first != "Measuring", form.first);
    });
    return forms;
}

bool standsFor(const Flag& flag, const Setting& setting) {
    return flag.name == "--" + qs(setting.key) && flag.help.startsWith(qs(setting.help));
}

QString presetTable() {
    const auto milliseconds = [](std::optional<double> seconds) {
        return seconds ? qs(roundedText(*seconds * 1000, 3)) : QString();
    };
    Rows rows{{"Preset", "Band (Hz)", "Window of the picture (ms)", "Measuring window (ms)"}};
    for (const ui::Preset& preset : ui::builtInPresets()) {
        if (preset.band) {
            rows.push_back({preset.name,
                            QString("%1 to %2").arg(preset.band->low).arg(preset.band->high),
                            milliseconds(preset.windowS), milliseconds(preset.measuringWindowS)});
        }
    }
    return markdownTable(rows);
}

QString listOf(QStringList words) {
    std::ranges::transform(words, words.begin(), code);
    return words.join(", ");
}

} // namespace

QString measurementsPage() {
    // These groups are named after a setting's value.
    const std::map<std::string, std::string> headings{
        {"At −20 dB", "Ranges below the peak"}, {"Sound pressure, re 20 µPa", "Sound pressure"}};
    const double share = EnergySettings().energyFraction;
    std::map<std::string, Rows> groups;
    for (const OptionalColumn& column : everyColumn()) {
        Rows& rows =
            groups[headings.contains(column.group) ? headings.at(column.group) : column.group];
        if (rows.empty()) {
            rows.push_back({"In the window", "In files", "Unit", "Meaning", "In Raven"});
        }
        rows.push_back({ui::columnTitle(column.key, column.group, column.title, share),
                        code(qs(column.key)), qs(column.unit), qs(column.help),
                        qs(column.ravenName)});
    }
    QString page = manualText("measurements.md");
    for (const auto& [heading, rows] : groups) {
        page = withTable(page, qs(heading), tableOf(rows));
    }
    return page;
}

QString settingsPage(const ui::MainWindow& window) {
    std::vector<Flag> flags;
    for (const ProgramHelp& command : allHelp()) {
        flags.insert(flags.end(), command.flags.begin(), command.flags.end());
    }
    QString page = introductionOf("settings.md") + section("Animal presets", presetTable());
    std::map<const Setting*, QString> firstForms;
    for (const auto& [title, settings] : formsOf(window)) {
        Rows rows{{"Setting", "Flag", "Default", "Meaning"}};
        std::map<QString, QStringList> listedAbove;
        for (const Setting* setting : settings) {
            if (!firstForms.emplace(setting, title).second) {
                listedAbove[firstForms[setting]] << "**" + qs(setting->title) + "**";
                continue;
            }
            const bool isSwitch = setting->kind == Setting::Kind::Flag;
            const bool hasFlag = std::ranges::any_of(
                flags, [&](const Flag& flag) { return standsFor(flag, *setting); });
            const QString unset = isSwitch ? "off" : qs(setting->emptyWord);
            const QString unit = setting->unit.empty() ? "" : " (" + qs(setting->unit) + ")";
            rows.push_back(
                {qs(setting->title) + unit, hasFlag ? code("--" + qs(setting->key)) : "",
                 setting->fallback.empty() ? unset : qs(setting->fallback),
                 qs(setting->help) +
                     (isSwitch ? "" : " It takes " + qs(acceptedValuesText(*setting)) + ".")});
        }
        QStringList parts;
        if (rows.size() > 1) {
            parts << tableOf(rows);
        }
        for (const auto& [form, titles] : listedAbove) {
            parts << QString("This form has these settings, which are described under %1: %2.\n")
                         .arg(form, titles.join(", "));
        }
        page += section(title, parts.join('\n'));
    }
    return page;
}

QString flagsPage(const ui::MainWindow& window) {
    SettingList settings;
    for (const auto& [title, ofForm] : formsOf(window)) {
        settings.insert(settings.end(), ofForm.begin(), ofForm.end());
    }
    const auto rowOf = [](const Flag& flag) {
        return QStringList{code((flag.name + ' ' + flag.placeholder).trimmed()), flag.help};
    };
    std::map<QStringList, int> uses;
    for (const ProgramHelp& command : allHelp()) {
        std::ranges::for_each(command.flags, [&](const Flag& flag) { ++uses[rowOf(flag)]; });
    }

    const QStringList heading{"Flag", "Meaning"};
    std::set<QStringList> shared;
    QString page = introductionOf("flags.md");
    for (const ProgramHelp& command : allHelp()) {
        Rows rows{heading};
        QStringList sharedNames;
        QStringList settingNames;
        for (const Flag& flag : command.flags) {
            if (std::ranges::any_of(settings,
                                    [&](const Setting* s) { return standsFor(flag, *s); })) {
                settingNames << flag.name;
            } else if (uses[rowOf(flag)] > 1 && flag.name != "--output" &&
                       flag.name != "--channel") {
                sharedNames << flag.name;
                shared.insert(rowOf(flag));
            } else {
                rows.push_back(rowOf(flag));
            }
        }
        QString body = command.purpose + ".\n\n" + markdownTable(rows);
        if (!sharedNames.empty()) {
            body +=
                "\nIt takes these [shared flags](#shared-flags): " + listOf(sharedNames) + ".\n";
        }
        if (!settingNames.empty()) {
            body += "\nIt takes these [settings](settings.md): " + listOf(settingNames) + ".\n";
        }
        page += section(command.name, body);
    }
    return page + section("Shared flags",
                          markdownTable(Rows{heading} + Rows(shared.begin(), shared.end())));
}

QString commandsPage(const ui::MainWindow& window) {
    Rows withKeys;
    Rows withoutKeys;
    for (const QAction* action : window.findChild<ui::Commands*>()->all()) {
        QStringList keys;
        for (const QKeySequence& key : action->shortcuts()) {
            keys << code(key.toString());
        }
        const QString title = action->text().remove('&').remove(u'…');
        QString help =
            QTextDocumentFragment::fromHtml(action->toolTip()).toPlainText().simplified();
        help.remove(" (" + action->shortcut().toString(QKeySequence::NativeText) + ")");
        if (!help.endsWith('.')) { // a command with no help has its name for a tooltip
            help.clear();
        }
        (keys.empty() ? withoutKeys : withKeys).push_back({title, keys.join(" or "), help});
    }
    const Rows heading{{"Command", "Key", "What it does"}};
    withoutKeys.removeIf([](const QStringList& row) { return row.back().isEmpty(); });
    return introductionOf("commands.md") +
           section("Commands with a key", tableOf(heading + withKeys)) +
           section("Other commands", tableOf(heading + withoutKeys));
}

} // namespace chirpscope::test
