#include "core/operations/recipe.h"

#include "core/analysis/calls/settings.h"
#include "core/analysis/compare/compare.h"
#include "core/analysis/detect/detect_settings.h"
#include "core/analysis/tracks/settings.h"
#include "core/base/number_text.h"
#include "core/operations/split.h"
#include "core/reports/methods_text.h"
#include "core/reports/timing.h"
#include "core/reports/track_tables.h"

#include <QJsonArray>

namespace chirpscope {
namespace {

constexpr auto subcommandKey = "the subcommand";
/// In the order of Analysis.
const QStringList subcommandNames{"measure", "detect",  "calls", "tracks",
                                  "compare", "summary", "split"};

QString flagOf(const Setting& setting) {
    return QString::fromStdString("--" + setting.key);
}

/// The values that `textOf` gives for `declared`.
template <typename TextOf>
Settings settingsFrom(const SettingList& declared, const TextOf& textOf) {
    Settings values;
    for (const Setting* setting : declared) {
        values.set(*setting, textOf(*setting));
    }
    return values;
}

} // namespace

std::string settingsGroupOf(Analysis analysis) {
    return analysis == Analysis::Measure || analysis == Analysis::Split
               ? "measurement"
               : subcommandNames[static_cast<int>(analysis)].toStdString();
}

Recipe Recipe::of(Analysis analysis, const Settings& values) {
    Recipe recipe{analysis};
    recipe.takeSettings([&](const SettingList& declared) {
        return settingsFrom(declared, [&](const Setting& setting) {
            return values.isSet(setting) ? values.text(setting) : std::string();
        });
    });
    return recipe;
}

void Recipe::takeSettings(const std::function<Settings(const SettingList&)>& valuesOf) {
    if (analysis == Analysis::Detect) {
        settings = valuesOf({&detect_setting::method});
    }
    settings = valuesOf(declared());
}

SettingList Recipe::declared() const {
    SettingList all;
    switch (analysis) {
    case Analysis::Measure:
        all = MeasureOptions::declarations();
        all.push_back(&timingSetting);
        break;
    case Analysis::Detect: {
        const Setting& method = detect_setting::method;
        return DetectSettings::from(Settings().set(method, settings.text(method))).used();
    }
    case Analysis::Calls:
    case Analysis::Tracks:
        all = analysis == Analysis::Calls ? CallSettings::declarations()
                                          : TrackSettings::declarations();
        all.push_back(&removeSetting);
        if (has("--measure")) {
            std::ranges::copy(settingsForMeasuringAlone(), std::back_inserter(all));
        }
        break;
    case Analysis::Compare:
        all = CompareSettings::declarations();
        all.push_back(&removeSetting);
        break;
    case Analysis::Split:
        return {&finenessSetting, &energy_setting::band, &removeSetting};
    case Analysis::Count:
        break;
    }
    return all;
}

void Recipe::check() const {
    switch (analysis) {
    case Analysis::Measure:
        MeasureOptions::from(settings);
        break;
    case Analysis::Detect:
        DetectSettings::from(settings);
        break;
    case Analysis::Calls:
        CallSettings::from(settings);
        break;
    case Analysis::Tracks:
        TrackSettings::from(settings);
        break;
    case Analysis::Compare:
        CompareSettings::from(settings);
        break;
    case Analysis::Count:
    case Analysis::Split:
        break;
    }
}

Recipe& Recipe::set(const QString& flag, const QStringList& values) {
    options.remove(flag);
    if (!values.empty()) {
        options.insert(flag, values);
    }
    return *this;
}

Recipe& Recipe::set(const QString& flag, std::optional<double> number) {
    return set(flag,
               number ? QStringList{QString::fromStdString(exactText(*number))} : QStringList());
}

std::optional<double> Recipe::number(const QString& flag) const {
    return parseNumber(options.value(flag).value(0).toStdString());
}

std::optional<int> Recipe::channel() const {
    const std::optional<double> given = number("--channel");
    return given ? std::optional(static_cast<int>(*given)) : std::nullopt;
}

Interval Recipe::span() const {
    return {number("--start").value_or(0), number("--end").value_or(HUGE_VAL)};
}

QString Recipe::subcommand() const {
    return subcommandNames[static_cast<int>(analysis)];
}

QStringList Recipe::flags() const {
    QStringList words;
    for (auto option = options.begin(); option != options.end(); ++option) {
        for (const QString& value : option.key().startsWith("--") ? *option : QStringList()) {
            // A value that starts with a dash would be taken for a flag if it stood alone.
            words << (value.size() > 1 && value.startsWith('-')
                          ? QStringList{option.key() + '=' + value}
                          : QStringList{option.key(), value});
        }
    }
    for (const Setting* setting : declared()) {
        if (const std::string& text = settings.text(*setting); text != setting->fallback) {
            words << flagOf(*setting) + (setting->kind == Setting::Kind::Flag
                                             ? QString()
                                             : '=' + QString::fromStdString(text));
        }
    }
    return words;
}

Provenance Recipe::provenance(const std::vector<RecordingExtent>& recordings) const {
    Provenance result{declared(), settings};
    for (const QString key : {"channel", "time-expansion", "start", "end"}) {
        if (const std::optional<double> value = number("--" + key)) {
            result.flags.insert(key, *value);
        }
    }
    if (analysis == Analysis::Measure) {
        result.methods = methodsText(MeasureOptions::from(settings), commonSampleRate(recordings));
        if (!settings.flag(timingSetting)) {
            std::erase(result.declared, &timingSetting);
        }
    }
    return result;
}

QJsonObject Recipe::json() const {
    QJsonObject stored{{subcommandKey, subcommand()}};
    for (auto option = options.begin(); option != options.end(); ++option) {
        stored.insert(option.key(), option->size() == 1
                                        ? QJsonValue(option->front())
                                        : QJsonValue(QJsonArray::fromStringList(*option)));
    }
    for (const Setting* setting : declared()) {
        if (const std::string& text = settings.text(*setting); text != setting->fallback) {
            stored.insert(flagOf(*setting), QString::fromStdString(text));
        }
    }
    return stored;
}

Recipe Recipe::from(const QJsonObject& stored) {
    const qsizetype place = subcommandNames.indexOf(stored[subcommandKey].toString());
    if (place < 0) {
        throw Error("These results are of a subcommand that this version of Chirpscope lacks.");
    }
    Recipe recipe{static_cast<Analysis>(place)};
    for (auto entry = stored.begin(); entry != stored.end(); ++entry) {
        recipe.options.insert(entry.key(), entry->toVariant().toStringList());
    }
    recipe.options.remove(subcommandKey);
    recipe.takeSettings([&](const SettingList& declared) {
        return settingsFrom(declared, [&](const Setting& setting) {
            return stored[flagOf(setting)].toString().toStdString();
        });
    });
    for (const Setting* setting : recipe.declared()) {
        recipe.options.remove(flagOf(*setting));
    }
    return recipe;
}

} // namespace chirpscope
