#include "core/analysis/calls/matching_pursuit.h"

#include "core/analysis/calls/hum.h"
#include "core/analysis/calls/silences.h"
#include "core/analysis/calls/viterbi_paths.h"

#include <cmath>
#include <map>

namespace chirpscope::calling {

namespace {

constexpr int shortestWindow = 64;
constexpr int longestWindow = 1 << 16;
constexpr double longestWindowS = 4;
/// A path ranks by its mean evidence times its duration to this power. At 1, a long path through
/// the wrong window beats short right ones. At 0, lucky fragments beat whole calls.
constexpr double lengthPower = 0.45;
/// Each round seeks new paths among the sinusoids that are left.
constexpr int rounds = 2;
/// The mean evidence is taken over this many extra frames, which lowers the rank of very short
/// paths.
constexpr double rankPrior = 2;
/// Echoes rank lower, so that a call within one keeps its sinusoids.
constexpr double echoRank = 0.3;
/// Windows double in length. Within this range of sizes there is also one between each two, which
/// fits low and faint voices better. Outside the range, that costs more time than it gains.
constexpr Interval finerWindows{512, 8192};

double rankOf(const PathSegment& segment, const Layer& layer) {
    const double frames = segment.path.back().frame - segment.path.front().frame + 1;
    return (segment.isEcho ? echoRank : 1) * evidenceOf(segment.path) / (frames + rankPrior) *
           std::pow(frames * layer.hopS(), lengthPower);
}

class MatchingPursuit {
public:
    MatchingPursuit(const Clip& clip, Interval band, std::span<const Burst> bursts,
                    const Task& task) {
        for (int size = shortestWindow;
             size <= std::min<double>(longestWindow, longestWindowS * clip.rate) &&
             size <= std::ssize(clip.samples);
             size *= 2) {
            layers_.emplace_back(clip, size, band, task);
            if (finerWindows.contains(size)) {
                layers_.emplace_back(clip, size * 3 / 2, band, task);
            }
        }
        found_ = extractHum(clip, band, layers_);
        for (Layer& layer : layers_) {
            takeAcrossSilences(layer, bursts);
        }
    }

    void round(Interval pitch, const Task& task) {
        std::multimap<double, std::pair<const Layer*, PathSegment>, std::greater<>> queue;
        for (const Layer& layer : layers_) {
            for (const Path& path : viterbiPaths(layer, pitch.low, task)) {
                for (PathSegment& segment : segmentsOf(path)) {
                    const double rank = rankOf(segment, layer);
                    queue.emplace(rank, std::pair(&layer, std::move(segment)));
                }
            }
        }
        while (!queue.empty()) {
            task.checkpoint();
            auto entry = queue.extract(queue.begin());
            auto& [layer, whole] = entry.mapped();
            for (Path& path : residualPaths(std::move(whole.path), *layer)) {
                PathSegment segment{std::move(path), whole.isEcho};
                if (const double rank = rankOf(segment, *layer); rank < 0.95 * entry.key()) {
                    queue.emplace(rank, std::pair(layer, std::move(segment)));
                } else if (segment.path[segment.path.size() / 2].candidate.bin * layer->binHz() <=
                           pitch.high) {
                    accept(segment, *layer);
                }
            }
        }
    }

    std::vector<Contour>& found() { return found_; }

private:
    void accept(const PathSegment& segment, const Layer& layer) {
        Contour contour;
        contour.kind = segment.isEcho ? SoundKind::Echo : SoundKind::Call;
        std::vector<Layer::Stroke> strokes;
        std::vector<Partial> partials;
        for (std::size_t i = 0; i < segment.path.size(); ++i) {
            const Step& step = segment.path[i];
            partials.clear();
            sumHarmonics(layer.at(step.frame), step.candidate.bin, &partials);
            if (partials.empty()) {
                continue;
            }
            ContourFrame& frame = contour.frames.emplace_back(frameOf(step, partials, layer));
            frame.roughness = roughnessAt(segment.path, i);
            frame.evidence += i == 0 ? step.cost : 0;
            for (const Partial& partial : partials) {
                strokes.push_back({frame.point.timeS, partial.peak->bin * layer.binHz(),
                                   partial.harmonic * frame.point.rateHzPerS, partial.peak->levelDb,
                                   0.6 * layer.hopS(), layer.binHz()});
            }
        }
        for (Layer& other : layers_) {
            for (const Layer::Stroke& stroke : strokes) {
                other.take(stroke);
            }
        }
        if (contour.frames.size() > 1) {
            found_.push_back(std::move(contour));
        }
    }

    static ContourFrame frameOf(const Step& step, std::span<const Partial> partials,
                                const Layer& layer) {
        ContourFrame frame{
            .point = {.timeS = layer.timeOf(step.frame),
                      .freqHz = step.candidate.bin * layer.binHz(),
                      .rateHzPerS = step.candidate.slope * layer.binHz() / layer.hopS(),
                      .sigmaS = layer.sigmaS()},
            .salience = step.candidate.salience,
            .evidence = step.gain() - step.cost};
        double power = 0;
        double snr = 0;
        double shares = 1e-9;
        for (const Partial& partial : partials) {
            power += std::pow(10, partial.peak->levelDb / 10);
            snr += std::pow(10, partial.peak->snrDb / 10);
            shares += partial.share;
            frame.riseDb += partial.share * partial.peak->riseDb;
            frame.echoDepthDb += partial.share * partial.peak->echoDepthDb;
        }
        frame.point.amplitude = std::sqrt(power);
        frame.point.snrDb = 10 * std::log10(snr);
        frame.riseDb /= shares;
        frame.echoDepthDb /= shares;
        frame.harmonics = partials.back().harmonic;
        return frame;
    }

    std::vector<Layer> layers_;
    std::vector<Contour> found_;
};

} // namespace

std::vector<Contour> matchingPursuit(const Clip& clip, Interval band, Interval pitch,
                                     std::span<const Burst> bursts, const Task& task) {
    MatchingPursuit pursuit(clip, band, bursts, task);
    for (int round = 0; round < rounds; ++round) {
        task.report(0.5 + 0.5 * round / rounds);
        pursuit.round(pitch, task);
    }
    return std::move(pursuit.found());
}

} // namespace chirpscope::calling
