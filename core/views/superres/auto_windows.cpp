#include "core/views/superres/auto_windows.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/views/standard/auto_window.h"
#include "core/views/superres/grain.h"

#include <cmath>
#include <optional>

namespace chirpscope::superres {
namespace {

/// Windows come from one ladder, 1 ms times a power of the square root of 2, so that a small move
/// of the focus usually keeps them, and with them the blocks already fitted.
constexpr double octavesPerRung = 0.5;

// The long window is 4 to 16 times the short one.
constexpr std::size_t leastRungsApart = 4;
constexpr std::size_t mostRungsApart = 8;
/// The pair may stop short of the standard picture's window by this many rungs.
constexpr double mostRungsShort = 0.5;

double rungLength(double rung) {
    return 0.001 * std::exp2(rung * octavesPerRung);
}

double rungOf(double seconds) {
    return std::log2(seconds / 0.001) / octavesPerRung;
}

/// The windows that divide the region into a useful number of cells both ways.
std::vector<double> ladderFor(double sampleRate, const Excerpts& excerpts) {
    const double top = std::floor(rungOf(excerpts.longestWindowS));
    const double bottom = std::max(
        std::ceil(rungOf(leastWindowSamples / sampleRate)),
        std::min(std::ceil(rungOf(6 / excerpts.band.size())), top - double{leastRungsApart}));
    std::vector<double> ladder;
    for (int i = 0; bottom + i <= top; ++i) {
        ladder.push_back(rungLength(bottom + i));
    }
    return ladder;
}

/// Indices into the ladder.
struct Pair {
    std::size_t shortRung = 0;
    std::size_t longRung = 0;
    double score = 0;
};

Pair bestPair(std::size_t rungs, const std::function<double(std::size_t, std::size_t)>& score) {
    std::optional<Pair> best;
    for (std::size_t low = 0; low < rungs; ++low) {
        for (std::size_t high = low + leastRungsApart;
             high <= std::min(low + mostRungsApart, rungs - 1); ++high) {
            if (const double value = score(low, high); !best || value > best->score) {
                best = {low, high, value};
            }
        }
    }
    return *best;
}

double squared(double value) {
    return value * value;
}

/// A pulse train looks like clicks through a short window and like harmonics through a long one.
/// Other sounds only turn less tonal as the window grows. The score is that rise, less a little for
/// a ratio far from 8 and for windows that do not suit the region's shape.
Pair pulseTrainPair(std::span<const Grain> grains, double neutralRung) {
    return bestPair(grains.size(), [&](std::size_t low, std::size_t high) {
        // Contrast peaks where pulses or harmonics are barely resolved, so go a little further.
        const double before = (grains[low].balance() + grains[low + 1].balance()) / 2;
        const double after = (grains[high - 2].balance() + grains[high - 1].balance()) / 2;
        // Strong low harmonics stay tonal under any window, so `before` need not be negative.
        if (before > 0.45 || after < 0.15) {
            return 0.0;
        }
        const double octavesOff =
            (static_cast<double>(low + high) / 2 - neutralRung) * octavesPerRung;
        return after - before - 0.02 * squared(static_cast<double>(high - low) - 6) -
               0.05 * squared(octavesOff);
    });
}

/// For each rung, what is gained by lengthening the window from the first rung to there, when
/// tonal ridges count `tonalWeight` times as much as pulsed ones.
std::vector<double> gainsOfLengthening(std::span<const Grain> grains, double tonalWeight) {
    const auto slope = [weight = std::sqrt(tonalWeight)](const Grain& grain) {
        constexpr double undecided = 0.05;
        const double tonal = grain.tonal * weight;
        const double pulsed = grain.pulsed / weight;
        return (tonal - pulsed) / (tonal + pulsed + undecided);
    };
    std::vector<double> gains(grains.size());
    for (std::size_t i = 1; i < gains.size(); ++i) {
        gains[i] = gains[i - 1] + octavesPerRung * (slope(grains[i - 1]) + slope(grains[i])) / 2;
    }
    return gains;
}

/// The long window grows while a fair part of the sound is still tonal, and the short one shrinks
/// while a fair part is still pulsed. They end close on either side of the best single window for
/// a sweep, and far apart for a mix of tones and clicks.
Pair straddlingPair(std::span<const Grain> grains, double neutralRung) {
    const std::vector<double> shortGains = gainsOfLengthening(grains, 1.0 / 4);
    const std::vector<double> longGains = gainsOfLengthening(grains, 2);
    const auto cost = [neutralRung](std::size_t rung, double offset) {
        return 0.25 * squared((static_cast<double>(rung) - neutralRung - offset) * octavesPerRung);
    };
    return bestPair(grains.size(), [&](std::size_t low, std::size_t high) {
        return shortGains[low] + longGains[high] - cost(low, -2) - cost(high, 2);
    });
}

/// The estimate draws nothing thinner than its own windows do, so they must reach at least as far
/// as the one that the standard picture takes, at `standardRung`. Where they would then lie too far
/// apart, the other window follows.
Pair reaching(Pair pair, double standardRung, std::size_t rungs) {
    const auto rungNear = [rungs](double rung) {
        return static_cast<std::size_t>(std::clamp(rung, 0.0, static_cast<double>(rungs - 1)));
    };
    if (const std::size_t least = rungNear(std::ceil(standardRung - mostRungsShort));
        pair.longRung < least) {
        pair.longRung = least;
        pair.shortRung = std::max(pair.shortRung, least - std::min(least, mostRungsApart));
    }
    if (const std::size_t most = rungNear(std::floor(standardRung + mostRungsShort));
        pair.shortRung > most) {
        pair.shortRung = most;
        pair.longRung = std::min(pair.longRung, most + mostRungsApart);
    }
    return pair;
}

} // namespace

Windows autoWindows(const Signal& signal, const Region& region, const Task& task) {
    const Excerpts excerpts = chooseExcerpts(signal, region, task);
    const std::vector<double> ladder = ladderFor(signal.sampleRate(), excerpts);
    if (ladder.size() <= leastRungsApart) {
        throw Error("The span (" + durationText(region.time.size()) +
                    ") holds too few samples for two windows. Choose a longer span.");
    }
    const std::vector<Grain> grains = measureGrain(signal, excerpts, ladder, task);

    // When the sound has no say: the window whose blur is round in a square picture of the region.
    // A long region is more likely to be zoomed into than to be seen whole, hence the cap.
    const double neutralS =
        std::min(std::sqrt(region.time.size() / region.freq.size()), 128 / excerpts.band.size());
    const double neutralRung = rungOf(neutralS) - rungOf(ladder.front());

    // Calls with no pulses rise by up to about 0.1; hiss in a wide band halves the rise of a voice.
    constexpr double convincingRise = 0.17;
    Pair pair = pulseTrainPair(grains, neutralRung);
    if (pair.score < convincingRise) {
        pair = straddlingPair(grains, neutralRung);
    }
    const double standardS =
        static_cast<double>(autoStft(signal, region, task).windowSize) / signal.sampleRate();
    pair = reaching(pair, rungOf(standardS) - rungOf(ladder.front()), ladder.size());
    return {ladder[pair.shortRung], ladder[pair.longRung]};
}

} // namespace chirpscope::superres
