#include "core/analysis/calls/sinusoids.h"

#include "core/dsp/decibels.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <array>
#include <cmath>
#include <numbers>
#include <numeric>
#include <optional>
#include <utility>

namespace chirpscope::calling {

namespace {

/// No window is asked about more cycles than this. More would find fainter steady whistles, at a
/// cost in time.
constexpr int mostBins = 400;
/// Steady noise is read from the quietest frames. A higher share is surer, but takes sounds that
/// fill the clip for noise.
constexpr double quietShare = 0.2;
/// What turns that quantile of Gaussian noise into its mean power.
constexpr float quietToMeanDb = 6.5F;
/// The bins to each side that give a frame's own background: clicks, gusts, hiss and echoes. More
/// are steadier, and fewer follow narrower bands of noise.
constexpr int sideBins = 12;
/// What turns the mean of the lower levels of Gaussian noise into its mean power.
constexpr float lowerToMeanDb = 4.0F;
/// The share of that background which comes from the louder side. Less finds calls beside loud
/// noise, and takes the noise's edge for a call.
constexpr float louderSideShare = 0.6F;
/// A peak counts from this far over its background.
constexpr float leastPeakDb = 4;
/// To save time, a peak that would weigh less than this is left out.
constexpr float leastExcessDb = 0.8F;
/// The most that one peak weighs, so that a loud harmonic does not outvote the others.
constexpr float mostWeight = 30;
/// Peaks this far under a frame's loudest may be the window's own sidelobes.
constexpr float sidelobeDb = 55;
/// Peaks lose weight from this far under a frame's loudest.
constexpr float minorDb = 20;
/// A peak whose energy lies further than this from the frame's middle, in sigmas, belongs to
/// another frame. More draws calls past their ends.
constexpr float mostDelay = 1.2F;
/// The sharpest envelope, against the window's own, that is a tone and not a click.
constexpr float mostSharpness = 3.5F;
/// The steepest chirp, in window widths a sigma. Steeper ones are left to shorter windows.
constexpr float steepest = 4;
/// The slowest that an echo dies away: a reverberation time of 1.2 s.
constexpr double echoDecayDbPerS = 50;
/// The share of the latest frame in a bin's recent mean.
constexpr float pastShare = 0.2F;
/// An echo does not come back once it has died: it is at most this far over that mean.
constexpr float mostEchoOverMeanDb = 12;
/// A found sound takes the peaks within this many bins. More leaves fewer scraps, and takes more of
/// a voice that runs close by.
constexpr double takeBins = 1.5;
/// A peak this much louder than a found sound is not that sound's.
constexpr float louderThanTakenDb = 6;

constexpr auto radiansInABinSigma = static_cast<float>(2 * std::numbers::pi / sigmasInAWindow);

/// The level of the noise beside each bin of one frame, whatever tones stand in it.
class Background {
public:
    explicit Background(int bins)
        : padded_(bins + 2 * sideBins), fives_(bins + 2 * sideBins - 4), shares_(bins),
          lower_(bins) {
        for (int k = 0; k < bins; ++k) {
            shares_[k] = 1 / static_cast<float>(std::min(k, sideBins) + 1 +
                                                std::min(bins - 1 - k, sideBins));
        }
    }

    /// Keeps the lesser of each level and the mean around it. That mean is summed five by five,
    /// which vectorises where a running sum would not.
    void read(std::span<const float> levels) {
        static_assert(2 * sideBins + 1 == 5 * 5);
        std::ranges::copy(levels, padded_.begin() + sideBins);
        for (std::size_t k = 0; k < fives_.size(); ++k) {
            const float* from = &padded_[k];
            fives_[k] = from[0] + from[1] + from[2] + from[3] + from[4];
        }
        for (std::size_t k = 0; k < lower_.size(); ++k) {
            const float* from = &fives_[k];
            const float mean = (from[0] + from[5] + from[10] + from[15] + from[20]) * shares_[k];
            const float level = levels[k];
            lower_[k] = std::min(level, mean);
        }
    }

    float at(int bin) const {
        const float below = meanFrom(bin - sideBins - 1);
        const float above = meanFrom(bin + 2);
        return std::min(below, above) + louderSideShare * std::abs(above - below) + lowerToMeanDb;
    }

private:
    /// Returns the mean of `sideBins` lower levels, or of as many as there are.
    float meanFrom(int first) const {
        const int bins = static_cast<int>(lower_.size());
        if (first >= 0 && first + sideBins <= bins) {
            return std::reduce(&lower_[first], &lower_[first] + sideBins) * (1.0F / sideBins);
        }
        const int begin = std::clamp(first, 0, bins - 1);
        const int end = std::clamp(first + sideBins, begin + 1, bins);
        return std::reduce(lower_.begin() + begin, lower_.begin() + end) /
               static_cast<float>(end - begin);
    }

    std::vector<float> padded_;
    std::vector<float> fives_;
    std::vector<float> shares_;
    std::vector<float> lower_;
};

/// Finds the bins of one frame that are peaks over a floor. It has no branch for each bin, which
/// noise would make unpredictable.
class PeakBins {
public:
    /// Bin k counts if it lies from `lowest` to `highest` and reaches floorDb[k].
    PeakBins(std::vector<float> floorDb, int lowest, int highest)
        : floorDb_(std::move(floorDb)), lowest_(lowest), highest_(highest), isPeak_(highest + 1),
          bins_(highest + 2) {}

    std::span<const int> of(std::span<const float> levels, float leastDb) {
        const int end = highest_ + 1;
        for (int k = lowest_; k < end; ++k) {
            const float level = levels[k];
            isPeak_[k] =
                static_cast<int>(level >= floorDb_[k]) & static_cast<int>(level >= leastDb) &
                static_cast<int>(level > levels[k - 1]) & static_cast<int>(level >= levels[k + 1]);
        }
        std::size_t count = 0;
        for (int k = lowest_; k < end; ++k) {
            bins_[count] = k;
            count += isPeak_[k];
        }
        return std::span(bins_).first(count);
    }

private:
    std::vector<float> floorDb_;
    int lowest_;
    int highest_;
    std::vector<int> isPeak_;
    std::vector<int> bins_;
};

/// Returns std::atan2(y, x) to within 2e-5, by the polynomial of Abramowitz and Stegun (4.4.47).
float quickAngle(float y, float x) {
    constexpr float pi = std::numbers::pi_v<float>;
    const float ratio =
        std::min(std::abs(x), std::abs(y)) / std::max({std::abs(x), std::abs(y), 1e-37F});
    const float square = ratio * ratio;
    const float octant =
        ratio * (0.9998660F +
                 square * (-0.3302995F +
                           square * (0.1801410F + square * (-0.0851330F + square * 0.0208351F))));
    const float quadrant = pi / 4 + std::copysign(pi / 4 - octant, std::abs(y) - std::abs(x));
    return std::copysign(pi / 2 - std::copysign(pi / 2 - quadrant, x), y);
}

/// The power that each bin held before the present window.
class Past {
public:
    Past(int bins, double hopS)
        : decay_(static_cast<float>(powerRatio(-echoDecayDbPerS * hopS))),
          held_(bins, leastPastPower), mean_(held_) {
        latest_.fill(held_);
    }

    void add(std::span<const float> powers) {
        std::vector<float>& oldest = latest_[next_];
        const float decay = decay_;
        const float overMean = overMean_;
        for (std::size_t k = 0; k < oldest.size(); ++k) {
            const float power = oldest[k] + leastPastPower;
            const float mean = mean_[k] + pastShare * (power - mean_[k]);
            const float held = held_[k];
            mean_[k] = mean;
            held_[k] = std::min(std::max(held, power) * decay, mean * overMean);
        }
        std::ranges::copy(powers, oldest.begin());
        next_ = (next_ + 1) % latest_.size();
    }

    float held(int bin) const { return held_[bin]; }
    float mean(int bin) const { return mean_[bin]; }

private:
    static constexpr float leastPastPower = 1e-30F;
    float decay_;
    float overMean_ = static_cast<float>(powerRatio(mostEchoOverMeanDb));
    std::vector<float> held_;
    std::vector<float> mean_;
    /// The latest frames, which overlap the present one too much to count.
    std::array<std::vector<float>, 2> latest_;
    std::size_t next_ = 0;
};

float decibelsOf(float power) {
    return 10 / std::numbers::ln10_v<float> * std::log(power);
}

/// Through a Gaussian window the logarithm of a chirp's spectrum is a complex parabola, so three
/// bins give its frequency, slope, level and place in time. Empty if they are not a tone's.
std::optional<Sinusoid> chirpAt(const Spectra& spectra, int bin) {
    constexpr float nepersInADb = std::numbers::ln10_v<float> / 20;
    const auto step = [&](int from) {
        const auto a = spectra.values()[from];
        const auto b = spectra.values()[from + 1];
        return std::complex(nepersInADb * (spectra.levelsDb()[from + 1] - spectra.levelsDb()[from]),
                            quickAngle(a.imag() * b.real() - a.real() * b.imag(),
                                       -a.real() * b.real() - a.imag() * b.imag()));
    };
    const auto before = step(bin - 1);
    const auto after = step(bin);
    const auto slope = (before + after) / 2.0F;
    const auto bend = after - before;
    const float offset = -slope.real() / bend.real();
    const float delay = -(slope.imag() + bend.imag() * offset) / radiansInABinSigma;
    const float scale = radiansInABinSigma * radiansInABinSigma / std::norm(bend);
    const float sharpness = -bend.real() * scale;
    const float chirp = -bend.imag() * scale;
    const bool isTone =
        std::abs(delay) < mostDelay && sharpness < mostSharpness && std::abs(chirp) < steepest;
    if (!isTone) {
        return std::nullopt;
    }
    const float binsInASigma = chirp / radiansInABinSigma;
    return Sinusoid{.bin = static_cast<float>(bin) + offset - binsInASigma * delay,
                    .slope = binsInASigma * static_cast<float>(sigmasInAWindow / hopsInAWindow),
                    .levelDb = spectra.levelsDb()[bin] + slope.real() * offset / 2 / nepersInADb +
                               decibelsOf(1 + chirp * chirp) / 4};
}

} // namespace

Layer::Layer(const Clip& clip, int size, Interval band, const Task& task)
    : binHz_(clip.rate / size), starts_{0} {
    const int highest = static_cast<int>(
        std::min({band.high / binHz_ + 0.5, static_cast<double>(mostBins), size / 2.0 - 2}));
    const int lowest = std::max(3, static_cast<int>(std::min(band.low / binHz_ + 0.5, 1e6)));
    if (highest < lowest) {
        return;
    }
    const int bins = std::min(size / 2 + 1, highest + sideBins + 2);
    Spectra spectra(clip, size, bins);
    const FrameGrid grid = clip.landmarks.grid(size / hopsInAWindow);
    std::vector<float> noise =
        runningMedian<float>(spectra.quantilesDb(grid, quietShare, 96), sideBins);
    for (float& level : noise) {
        level += quietToMeanDb;
    }
    std::vector<float> floorDb = noise;
    for (float& level : floorDb) {
        level += leastPeakDb + leastExcessDb;
    }
    PeakBins peakBins(std::move(floorDb), lowest, highest);
    Background background(bins);
    Past past(bins, hopS());
    for (const std::int64_t centre : grid.centres) {
        if (frames() % 64 == 0) {
            task.checkpoint();
        }
        timesS_.push_back(clip.timeOf(spectra.moveTo(centre)));
        const auto levels = spectra.levelsDb();
        const auto loudest = static_cast<float>(kernels::extremes(levels.subspan(2)).high);
        const std::span<const int> peaks = peakBins.of(levels, loudest - sidelobeDb);
        if (!peaks.empty()) {
            background.read(levels);
        }
        for (const int k : peaks) {
            const float level = levels[k];
            const float excess = level - std::max(noise[k], background.at(k)) - leastPeakDb;
            if (auto found = excess > leastExcessDb ? chirpAt(spectra, k) : std::nullopt) {
                found->snrDb = level - noise[k];
                found->weight =
                    excess / std::sqrt(1 + excess * excess / (mostWeight * mostWeight)) *
                    std::min(1.0F, (level - loudest + sidelobeDb) / (sidelobeDb - minorDb));
                found->riseDb = std::min(level - decibelsOf(past.mean(k)), 30.0F);
                found->echoDepthDb = std::max(decibelsOf(past.held(k)) - level, -10.0F);
                all_.push_back(*found);
            }
        }
        std::ranges::sort(std::span(all_).subspan(starts_.back()), {}, &Sinusoid::bin);
        starts_.push_back(all_.size());
        past.add(spectra.powers());
    }
}

int Layer::frameFrom(double timeS) const {
    if (timesS_.empty()) {
        return 0;
    }
    // The frames are so nearly even that the guess is seldom more than one away.
    auto frame = static_cast<int>(
        std::clamp<double>((timeS - timesS_.front()) * binHz_ * hopsInAWindow, 0, frames()));
    while (frame > 0 && timeOf(frame - 1) >= timeS) {
        --frame;
    }
    while (frame < frames() && timeOf(frame) < timeS) {
        ++frame;
    }
    return frame;
}

void Layer::takeOver(const Region& place, double levelDb) {
    for (int frame = frameFrom(place.time.low);
         frame < frames() && timeOf(frame) <= place.time.high; ++frame) {
        for (Sinusoid& peak : std::span(all_).subspan(starts_[frame], at(frame).size())) {
            peak.taken =
                peak.taken || (peak.levelDb > levelDb && place.freq.contains(peak.bin * binHz_));
        }
    }
}

void Layer::take(const Stroke& stroke) {
    const double reachS = std::max(stroke.reachS, sigmaS());
    const double reach = std::max(stroke.reachHz / binHz_, 1.0) * takeBins;
    if (stroke.freqHz / binHz_ + reach < 3 || stroke.freqHz / binHz_ - reach > mostBins) {
        return;
    }
    for (int frame = frameFrom(stroke.timeS - reachS);
         frame < frames() && timeOf(frame) <= stroke.timeS + reachS; ++frame) {
        const double offset =
            std::clamp(timeOf(frame) - stroke.timeS, -stroke.reachS, stroke.reachS);
        const double bin = (stroke.freqHz + stroke.rateHzPerS * offset) / binHz_;
        const auto peaks = std::span(all_).subspan(starts_[frame], at(frame).size());
        for (auto peak = std::ranges::lower_bound(peaks, bin - reach, {}, &Sinusoid::bin);
             peak != peaks.end() && peak->bin < bin + reach; ++peak) {
            peak->taken = peak->taken || peak->levelDb < stroke.levelDb + louderThanTakenDb;
        }
    }
}

} // namespace chirpscope::calling
