#include "core/analysis/compare/compare.h"

#include "core/analysis/compare/matchers.h"
#include "core/base/error.h"
#include "core/dsp/statistics.h"

#include <cmath>

namespace chirpscope {

namespace compare_setting {
const Setting method{.key = "method",
                     .title = "Method",
                     .kind = Setting::Kind::Choice,
                     .fallback = "spectrogram",
                     .choices = {"spectrogram", "contour"},
                     .help = "Correlate the spectrograms at their best lag, or warp the contours "
                             "onto each other in time. A contour is the event's track, or else its "
                             "strongest frequency."};
const Setting band{.key = "band",
                   .title = "Band",
                   .kind = Setting::Kind::Band,
                   .unit = "low:high Hz",
                   .emptyWord = "own",
                   .limits = {0, 1e9},
                   .help = "Compare this band, as LOW:HIGH in Hz, in place of each event's own."};
const Setting maxShift{.key = "max-shift-hz",
                       .title = "Pitch tolerance",
                       .unit = "Hz",
                       .fallback = "0",
                       .limits = {0, 1e6},
                       .choices = {"0", "100", "500", "2000", "10000"},
                       .help = "How far one sound may be moved up or down to fit the other."};
} // namespace compare_setting

namespace {

/// Rows in the median sound, and at most in the longest. The time taken grows with their square.
constexpr double usualRows = 16;
constexpr double mostRows = 512;

compare::Layout layoutFor(std::span<const Region> boxes, double maxShiftHz) {
    std::vector<double> durations;
    std::vector<double> bandwidths;
    Interval band{HUGE_VAL, 0};
    for (const Region& box : boxes) {
        if (box.time.size() > 0 && box.freq.size() > 0) {
            durations.push_back(box.time.size());
            bandwidths.push_back(box.freq.size());
            band = {std::min(band.low, box.freq.low), std::max(band.high, box.freq.high)};
        }
    }
    if (durations.empty()) {
        return {};
    }
    const auto usual = medianOf<double>(durations);
    return {band, 2 * std::sqrt(usual / medianOf<double>(bandwidths)),
            std::max(usual / usualRows, std::ranges::max(durations) / mostRows),
            std::min(maxShiftHz, band.size())};
}

/// Which boxes are so much longer or wider than most that a grid for all would not suit the rest.
std::vector<bool> oddOnesAmong(std::span<const Region> boxes) {
    /// The usual band leaves out this share of the low edges, and of the high ones.
    constexpr double rareShare = 0.1;
    std::vector<double> durations;
    std::vector<double> depths;
    std::vector<double> highs;
    for (const Region& box : boxes) {
        if (box.time.size() > 0 && box.freq.size() > 0) {
            durations.push_back(box.time.size());
            depths.push_back(-box.freq.low);
            highs.push_back(box.freq.high);
        }
    }
    std::vector<bool> odd(boxes.size());
    if (durations.size() > 2) {
        const double longest = medianOf<double>(durations) * mostRows / usualRows;
        const Interval usual{-quantileOf<double>(depths, 1 - rareShare),
                             quantileOf<double>(highs, 1 - rareShare)};
        std::transform(boxes.begin(), boxes.end(), odd.begin(), [&](const Region& box) {
            return box.time.size() > longest || !usual.widened(usual.size() / 2).contains(box.freq);
        });
    }
    return odd;
}

template <typename Shape>
std::function<Match(std::size_t, std::size_t)>
readShapes(std::span<const BoxedSound> sounds, std::span<const Region> boxes,
           const compare::Layout& layout, std::vector<char>& blank, const Task& task) {
    std::vector<Shape> shapes(sounds.size());
    parallelFor(sounds.size(), task, [&](std::size_t i) {
        if constexpr (std::is_same_v<Shape, compare::Contour>) {
            if (const auto& known = sounds[i].contour) {
                shapes[i] = Shape(*known, boxes[i].time.low);
            }
        }
        if (shapes[i].empty() && boxes[i].time.size() > 0) {
            const auto signal = sounds[i].open(task.inner());
            const Region box = boxes[i].clippedTo(signal->bounds());
            if (box.time.size() > 0 && box.freq.size() > 0) {
                shapes[i] = Shape(*signal, box, layout, task.inner());
            }
        }
        blank[i] = shapes[i].empty() ? 1 : 0;
    });
    return [shapes = std::move(shapes), layout](std::size_t a, std::size_t b) {
        return shapes[a].match(shapes[b], layout);
    };
}

} // namespace

SettingList CompareSettings::declarations() {
    return {&compare_setting::method, &compare_setting::band, &compare_setting::maxShift};
}

CompareSettings CompareSettings::from(const Settings& settings) {
    return {settings.text(compare_setting::method) == "contour",
            settings.band(compare_setting::band), *settings.number(compare_setting::maxShift)};
}

Stft compare::Layout::stftAt(double sampleRate) const {
    const auto window = std::llround(std::clamp(windowS * sampleRate, 8.0, 65536.0));
    return {static_cast<std::int64_t>(2 * fastFftSize(static_cast<std::size_t>(window + 1) / 2)),
            window, std::clamp<std::int64_t>(std::llround(stepS * sampleRate), 1, window / 2)};
}

void Likeness::checkCount(std::size_t sounds) {
    if (sounds > mostSounds) {
        const auto pairsOf = [](std::size_t count) {
            return std::to_string(count) + " events (" + std::to_string(count * (count - 1) / 2) +
                   " pairs)";
        };
        throw Error("At most " + pairsOf(mostSounds) + " can be compared at once, and these are " +
                    pairsOf(sounds) + ". Take fewer.");
    }
}

Likeness::Likeness(std::size_t sounds) : size_(sounds) {
    checkCount(sounds);
    pairs_.resize(sounds * (sounds - 1) / 2);
}

Match Likeness::at(std::size_t a, std::size_t b) const {
    if (a == b) {
        return {};
    }
    const auto [first, second] = std::minmax(a, b);
    const Match& match = pairs_[second * (second - 1) / 2 + first];
    return a < b ? match : Match{match.similarity, 0 - match.lagS, 0 - match.shiftHz};
}

Comparison::Comparison(std::span<const BoxedSound> sounds, const CompareSettings& settings,
                       const Task& task)
    : blank_(sounds.size()) {
    std::vector<Region> boxes(sounds.size());
    std::ranges::transform(sounds, boxes.begin(), [&](const BoxedSound& sound) {
        return Region{sound.box.time, settings.band.value_or(sound.box.freq)};
    });
    const auto read = [&](std::vector<char>& blank, const Task& own) {
        const compare::Layout layout = layoutFor(boxes, settings.maxShiftHz);
        return settings.byContour ? readShapes<compare::Contour>(sounds, boxes, layout, blank, own)
                                  : readShapes<compare::Picture>(sounds, boxes, layout, blank, own);
    };
    const std::vector<bool> odd = oddOnesAmong(boxes);
    const bool hasOdd = std::ranges::count(odd, true) > 0;
    match_ = read(blank_, task.slice(0, hasOdd ? 0.5 : 1));
    if (hasOdd) {
        for (std::size_t i = 0; i < boxes.size(); ++i) {
            boxes[i] = odd[i] ? Region() : boxes[i];
        }
        std::vector<char> blank(boxes.size());
        auto usual = read(blank, task.slice(0.5, 1));
        match_ = [odd, blank, usual = std::move(usual), any = std::move(match_)](std::size_t a,
                                                                                 std::size_t b) {
            const bool areUsual = !odd[a] && !odd[b] && blank[a] == 0 && blank[b] == 0;
            return areUsual ? usual(a, b) : any(a, b);
        };
    }
}

Match Comparison::match(std::size_t a, std::size_t b) const {
    return isBlank(a) || isBlank(b) ? Match{0} : match_(a, b);
}

Likeness Comparison::allPairs(const Task& task) const {
    Likeness likeness(blank_.size());
    parallelFor(likeness.size(), task, [&](std::size_t done) {
        // Long and short rows take turns, so that progress is even.
        const std::size_t b = done % 2 == 0 ? done / 2 : likeness.size() - 1 - done / 2;
        for (std::size_t a = 0; Match & pair : likeness.before(b)) {
            task.checkpoint();
            pair = match(a++, b);
        }
    });
    return likeness;
}

} // namespace chirpscope
