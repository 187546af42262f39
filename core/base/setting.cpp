#include "core/base/setting.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

#include <cmath>

namespace chirpscope {
namespace {

std::optional<Interval> parseBand(std::string_view text) {
    const auto colon = text.find(':');
    if (colon == std::string_view::npos) {
        return std::nullopt;
    }
    const auto low = parseNumber(text.substr(0, colon));
    const auto high = parseNumber(text.substr(colon + 1));
    if (!low || !high || *low >= *high) {
        return std::nullopt;
    }
    return Interval{*low, *high};
}

bool accepts(const Setting& setting, std::string_view text) {
    switch (setting.kind) {
    case Setting::Kind::Integer:
    case Setting::Kind::Real: {
        const auto value = parseNumber(text);
        return value && setting.limits.contains(*value) &&
               (setting.kind == Setting::Kind::Real || *value == std::floor(*value));
    }
    case Setting::Kind::Choice:
        return std::ranges::find(setting.choices, text) != setting.choices.end();
    case Setting::Kind::Flag:
        return text == "on" || text == "off";
    case Setting::Kind::Band: {
        const auto band = parseBand(text);
        return band && setting.limits.contains(*band);
    }
    case Setting::Kind::Text:
        break;
    }
    return true;
}

} // namespace

Settings& Settings::set(const Setting& setting, std::string_view text) {
    if (text.empty() || (setting.fallback.empty() && text == setting.emptyWord)) {
        values_.erase(setting.key);
    } else if (accepts(setting, text)) {
        values_[setting.key] = text;
    } else {
        // A number beyond the limits is often in another unit, which the help explains.
        const std::optional<double> number = parseNumber(text);
        const bool needsHelp = setting.kind == Setting::Kind::Real && !setting.unit.empty() &&
                               !setting.help.empty() && number;
        throw SettingError(setting.title + " must be " + acceptedValuesText(setting) + ", not \"" +
                           std::string(text) + "\"." + (needsHelp ? ' ' + setting.help : ""));
    }
    return *this;
}

Settings& Settings::set(const Setting& setting, double value) {
    return set(setting, exactText(value));
}

const std::string& Settings::text(const Setting& setting) const {
    const auto found = values_.find(setting.key);
    return found == values_.end() ? setting.fallback : found->second;
}

std::optional<double> Settings::number(const Setting& setting) const {
    return parseNumber(text(setting));
}

std::optional<Interval> Settings::band(const Setting& setting) const {
    return parseBand(text(setting));
}

std::string acceptedValuesText(const Setting& setting) {
    const std::string limits =
        " from " + exactText(setting.limits.low) + " to " + exactText(setting.limits.high);
    switch (setting.kind) {
    case Setting::Kind::Integer:
        return "a whole number" + limits;
    case Setting::Kind::Real:
        return "a number" + limits;
    case Setting::Kind::Choice: {
        std::string list;
        for (const std::string& choice : setting.choices) {
            list += (list.empty() ? "one of " : ", ") + choice;
        }
        return list;
    }
    case Setting::Kind::Flag:
        return "on or off";
    case Setting::Kind::Band:
        return "LOW:HIGH, with LOW below HIGH and at least " + exactText(setting.limits.low);
    case Setting::Kind::Text:
        break;
    }
    return "text";
}

} // namespace chirpscope
