#include "core/views/gabor/gabor_settings.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

#include <cmath>

namespace chirpscope {

namespace gabor_setting {

const Setting segments{
    .key = "segments",
    .title = "Segments",
    .kind = Setting::Kind::Text,
    .emptyWord = "none",
    .choices = {"auto", "1", "2", "4", "8", "16"},
    .help =
        "With none, each voice gets its own window. Segments have one window for all "
        "frequencies: auto follows the strongest call; 1 gives the best single window; a larger "
        "number gives equal parts; times in seconds, such as 1.2,1.5, give the boundaries."};

const Setting noChirp{
    .key = "no-chirp",
    .title = "Ignore sweeps",
    .kind = Setting::Kind::Flag,
    .fallback = "off",
    .help = "Adapt only the window's length, and do not tilt it along rising or falling calls."};

const Setting norm{
    .key = "norm",
    .title = "Sharpness norm",
    .kind = Setting::Kind::Real,
    .fallback = "2.5",
    .limits = {2.05, 8},
    .place = Setting::Place::Expert,
    .help = "The p of the lp norm that fits the windows of segments. Higher values favour the "
            "loudest sound. Changing it chooses automatic segments."};

// The choices are in the order of LatticeKind, and then comes the picture without a lattice.
const Setting lattice{
    .key = "lattice",
    .title = "Lattice",
    .kind = Setting::Kind::Choice,
    .emptyWord = "none",
    .choices = {"optimal", "rectangular", "rectangular-time", "rectangular-frequency", "smooth"},
    .place = Setting::Place::Expert,
    .help = "Draw the analysis by segments as the cells needed to store the sound: hexagons that "
            "follow the window (optimal), or rectangles that are balanced, finer in time or finer "
            "in frequency; or as a smooth picture."};

const Setting redundancy{
    .key = "redundancy",
    .title = "Redundancy",
    .kind = Setting::Kind::Real,
    .limits = {1.1, 64},
    .choices = {"1.5", "2", "4", "8", "16"},
    .place = Setting::Place::Expert,
    .help = "How many times more cells the lattice has than the sound strictly needs; 4 unless "
            "given. Giving it without a lattice chooses the optimal one."};

} // namespace gabor_setting

SettingList gaborSettings() {
    return {&gabor_setting::segments, &gabor_setting::noChirp, &gabor_setting::norm,
            &gabor_setting::lattice, &gabor_setting::redundancy};
}

namespace gabor {
namespace {

constexpr int mostEqualSegments = 10000;
constexpr std::string_view automaticSegments = "auto";

[[noreturn]] void rejectSegments(std::string_view text) {
    throw SettingError(
        "Segments must be auto, a whole number from 1 to " + std::to_string(mostEqualSegments) +
        ", or times in seconds with commas between them, not \"" + std::string(text) + "\".");
}

std::vector<double> equalParts(std::string_view text, Interval time) {
    const auto count = parseNumber(text);
    if (!count || *count < 1 || *count > mostEqualSegments || *count != std::floor(*count)) {
        rejectSegments(text);
    }
    std::vector<double> times;
    for (int i = 1; i < static_cast<int>(*count); ++i) {
        times.push_back(time.low + time.size() * i / *count);
    }
    return times;
}

std::vector<double> listedTimes(std::string_view text, Interval time) {
    std::vector<double> times;
    for (std::size_t from = 0; from < text.size();) {
        const std::size_t comma = std::min(text.find(',', from), text.size());
        std::string_view word = text.substr(from, comma - from);
        word.remove_prefix(std::min(word.find_first_not_of(' '), word.size()));
        word = word.substr(0, word.find_last_not_of(' ') + 1);
        if (const auto value = parseNumber(word); !value && !word.empty()) {
            rejectSegments(text);
        } else if (value && *value > time.low && *value < time.high) {
            times.push_back(*value);
        }
        from = comma + 1;
    }
    std::ranges::sort(times);
    times.erase(std::unique(times.begin(), times.end()), times.end());
    return times;
}

} // namespace

bool wantsSegments(const Settings& settings) {
    return settings.isSet(gabor_setting::segments) || settings.isSet(gabor_setting::lattice) ||
           settings.isSet(gabor_setting::redundancy) ||
           settings.number(gabor_setting::norm) != Settings().number(gabor_setting::norm);
}

Options resolveOptions(const Settings& settings, Interval timeS) {
    Options options{.criterion = {*settings.number(gabor_setting::norm),
                                  !settings.flag(gabor_setting::noChirp)}};
    if (const std::string& text = settings.text(gabor_setting::segments);
        !text.empty() && text != automaticSegments) {
        const bool isList = text.find_first_of(".,") != std::string::npos;
        options.boundariesS = isList ? listedTimes(text, timeS) : equalParts(text, timeS);
    }
    const auto& names = gabor_setting::lattice.choices;
    const auto name = std::ranges::find(names, settings.text(gabor_setting::lattice));
    const bool named = name < names.end() - 1;
    if (named || settings.isSet(gabor_setting::redundancy)) {
        Lattice& lattice = options.lattice.emplace();
        if (named) {
            lattice.kind = static_cast<LatticeKind>(name - names.begin());
        }
        lattice.redundancy =
            settings.number(gabor_setting::redundancy).value_or(lattice.redundancy);
    }
    options.bySegments = wantsSegments(settings);
    return options;
}

const std::string& latticeName(const std::optional<Lattice>& lattice) {
    const auto& names = gabor_setting::lattice.choices;
    return lattice ? names[static_cast<std::size_t>(lattice->kind)] : names.back();
}

} // namespace gabor
} // namespace chirpscope
