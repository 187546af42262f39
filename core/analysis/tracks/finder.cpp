#include "core/analysis/tracks/finder.h"

#include "core/analysis/tracks/chirplet.h"
#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/edges.h"
#include "core/analysis/tracks/harmonics.h"
#include "core/analysis/tracks/linking.h"
#include "core/analysis/tracks/reestimation.h"
#include "core/analysis/tracks/ridge_follower.h"
#include "core/analysis/tracks/tonality.h"
#include "core/base/error.h"
#include "core/base/number_text.h"

#include <cmath>
#include <complex>

namespace chirpscope {

namespace {

/// Sound is tracked in blocks of this many samples. Longer blocks waste less on their margins, but
/// need more memory.
constexpr double trackedBlockSamples = 1 << 18;
/// A window that the user fixes may be longer than one that adapts.
constexpr double longestFixedSigmaSamples = 32768;

/// A region, cut into blocks that are tracked one by one.
class Blocks {
public:
    Blocks(const Signal& signal, const Region& region, const TrackSettings& settings)
        : signal_(signal), settings_(settings), region_(region.clippedTo(signal.bounds())) {
        checkSearchedBand(settings.band, signal.bounds().freq.high);
        if (settings.band) {
            region_.freq = region_.freq.clippedTo(*settings.band);
        }
        if (region_.freq.size() <= 0) {
            return;
        }
        const double rate = tracking::Excerpt::rateFor(signal.sampleRate(), region_.freq);
        const double samples = region_.time.size() * rate;
        sigmaS_ = {tracking::sigmaSamples.low / rate,
                   std::min({tracking::sigmaSamples.high / rate, region_.time.size() / 12, 1.0})};
        if (settings.sigmaS) {
            const Interval possible{tracking::sigmaSamples.low / rate,
                                    longestFixedSigmaSamples / rate};
            if (!possible.contains(*settings.sigmaS)) {
                throw SettingError("For this band the window must be from " +
                                   roundedText(possible.low, 3) + " to " +
                                   roundedText(possible.high, 3) + " s.");
            }
            sigmaS_ = {*settings.sigmaS, *settings.sigmaS};
        }
        marginS_ = std::max(6 * sigmaS_.high, 1024 / rate);
        count_ = sigmaS_.size() < 0
                     ? 0
                     : static_cast<std::size_t>(std::ceil(samples / trackedBlockSamples));
    }

    std::size_t count() const { return count_; }
    /// Returns the time at which block `index` starts.
    double seam(std::size_t index) const {
        return std::lerp(region_.time.low, region_.time.high,
                         static_cast<double>(index) / static_cast<double>(count_));
    }
    std::size_t indexAt(double time) const {
        const double share = (region_.time.clamp(time) - region_.time.low) / region_.time.size();
        return std::min(static_cast<std::size_t>(share * static_cast<double>(count_)), count_ - 1);
    }

    std::vector<Track> tracksOf(std::size_t index, const Task& task) const {
        const Interval own{seam(index), seam(index + 1)};
        // A search of one block keeps even frames, so that results on short clips can be reproduced
        // from one release to the next.
        const auto framing = count_ == 1 ? tracking::Framing::Even : tracking::Framing::Tied;
        tracking::Excerpt excerpt(
            signal_, {own.widened(marginS_).clippedTo(signal_.bounds().time), region_.freq},
            framing, task);
        std::vector<Track> tracks =
            tracking::relink(excerpt, tracking::followSeeds(excerpt, sigmaS_, settings_, task),
                             settings_.longestGapS);
        std::erase_if(tracks,
                      [&](const Track& track) { return tracking::isPartOfNoise(excerpt, track); });
        tracking::reestimate(excerpt, tracks, task);
        tracking::sharpenEdges(excerpt, tracks, task);
        for (Track& track : tracks) {
            track.points = pointsWithin(track.points, own);
            for (TrackPoint& point : track.points) {
                point.freqHz = region_.freq.clamp(point.freqHz + excerpt.shiftHz());
            }
        }
        std::erase_if(tracks, [](const Track& track) { return track.points.empty(); });
        return tracks;
    }

private:
    const Signal& signal_;
    TrackSettings settings_;
    Region region_;
    Interval sigmaS_;
    double marginS_ = 0;
    std::size_t count_ = 0;
};

std::optional<Track> trackThrough(const Blocks& blocks, const Region& spot, const Task& task) {
    if (blocks.count() == 0) {
        return std::nullopt;
    }
    std::size_t first = blocks.indexAt(spot.time.centre());
    std::size_t end = first + 1;
    std::vector<Track> tracks = blocks.tracksOf(first, task);
    while (!tracks.empty()) {
        Track track =
            std::ranges::min(tracks, {}, [&](const Track& one) { return distanceTo(one, spot); });
        if (distanceTo(track, spot) > 1) {
            break;
        }
        if (first > 0 && track.time().low == blocks.seam(first)) {
            tracks = blocks.tracksOf(first - 1, task);
            tracking::stitch(tracks, {track}, blocks.seam(first--));
        } else if (end < blocks.count() && track.time().high == blocks.seam(end)) {
            tracks = {track};
            tracking::stitch(tracks, blocks.tracksOf(end, task), blocks.seam(end));
            ++end;
        } else {
            return track;
        }
    }
    return std::nullopt;
}

} // namespace

std::vector<Track> findTracks(const Signal& signal, const Region& region,
                              const TrackSettings& settings, const Task& task) {
    const Blocks blocks(signal, region, settings);
    std::vector<std::vector<Track>> found(blocks.count());
    parallelFor(blocks.count(), task, [&](std::size_t index) {
        found[index] = blocks.tracksOf(index, blocks.count() == 1 ? task : task.inner());
    });
    std::vector<Track> tracks;
    std::vector<Track> open;
    for (std::size_t index = 0; index < found.size(); ++index) {
        tracking::stitch(open, std::move(found[index]), blocks.seam(index));
        const auto ended = std::ranges::stable_partition(open, [&](const Track& track) {
            return index + 1 < found.size() && track.time().high == blocks.seam(index + 1);
        });
        std::ranges::move(ended, std::back_inserter(tracks));
        open.erase(ended.begin(), ended.end());
    }
    // Very short tracks are dropped, because cutting at the region's edges leaves stubs of calls
    // that lie outside it.
    std::erase_if(tracks, [&](const Track& track) {
        return track.time().size() <
               std::max(settings.leastDurationS, medianAlong(track.points, &TrackPoint::sigmaS));
    });
    numberByStart(tracks);
    groupHarmonics(tracks);
    return tracks;
}

std::optional<Track> traceTrack(const Signal& signal, const Region& region, const Region& spot,
                                const TrackSettings& settings, const Task& task) {
    if (auto track = trackThrough(Blocks(signal, region, settings), spot, task)) {
        return track;
    }
    // The user has seen a call here, so the second try has lower thresholds.
    TrackSettings eager = settings;
    eager.startSnrDb = std::min(settings.startSnrDb, 11.0);
    eager.keepSnrDb = std::min(settings.keepSnrDb, 5.5);
    eager.rangeDb = std::max(settings.rangeDb, 90.0);
    return trackThrough(Blocks(signal, region, eager), spot, task);
}

double distanceTo(const Track& track, const Region& spot) {
    const auto place = [&](const TrackPoint& point) {
        return std::complex(2 * (point.timeS - spot.time.centre()) / spot.time.size(),
                            2 * (point.freqHz - spot.freq.centre()) / spot.freq.size());
    };
    double least = HUGE_VAL;
    const std::vector<TrackPoint> near = pointsWithin(track.points, spot.time);
    for (std::size_t i = 1; i < near.size(); ++i) {
        const auto start = place(near[i - 1]);
        const auto along = place(near[i]) - start;
        const double share =
            std::clamp(-(start * std::conj(along)).real() / std::norm(along), 0.0, 1.0);
        least = std::min(least, std::abs(start + share * along));
    }
    return least;
}

} // namespace chirpscope
