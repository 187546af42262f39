#include "core/analysis/calls/pursuit.h"

#include "core/analysis/calls/hum.h"
#include "core/analysis/calls/paths.h"

#include <cmath>
#include <map>

namespace chirpscope::calling {

namespace {

constexpr int shortestWindow = 64;
constexpr int longestWindow = 1 << 16;
constexpr double longestWindowS = 4;
/// A path ranks by its mean score times its duration to this power. At 1 a long path through the
/// wrong window beats short right ones; at 0 lucky scraps beat whole calls.
constexpr double lengthPower = 0.45;
/// Each round seeks new paths among the sinusoids that are left.
constexpr int rounds = 2;
/// The mean score is taken over this many more frames, against paths of very few.
constexpr double rankPrior = 2;
/// Echoes rank lower, so that a call within one keeps its sinusoids.
constexpr double echoRank = 0.3;
/// Windows double in length. Among these sizes there is also one between each two, which fits low
/// and faint voices better. Outside them it costs more time than it gains.
constexpr Interval finerWindows{512, 8192};

double rankOf(const PathPart& part, const Layer& layer) {
    const double frames = part.path.back().frame - part.path.front().frame + 1;
    return (part.isEcho ? echoRank : 1) * evidenceOf(part.path) / (frames + rankPrior) *
           std::pow(frames * layer.hopS(), lengthPower);
}

class Pursuit {
public:
    Pursuit(const Clip& clip, Interval band, const Task& task) {
        for (int size = shortestWindow;
             size <= std::min<double>(longestWindow, longestWindowS * clip.rate) &&
             size <= std::ssize(clip.samples);
             size *= 2) {
            layers_.emplace_back(clip, size, band, task);
            if (finerWindows.contains(size)) {
                layers_.emplace_back(clip, size * 3 / 2, band, task);
            }
        }
        found_ = takeHum(clip, band, layers_);
    }

    void round(Interval pitch, const Task& task) {
        std::multimap<double, std::pair<const Layer*, PathPart>, std::greater<>> queue;
        for (const Layer& layer : layers_) {
            for (const Path& path : pathsThrough(layer, pitch.low, task)) {
                for (PathPart& part : partsOf(path)) {
                    const double rank = rankOf(part, layer);
                    queue.emplace(rank, std::pair(&layer, std::move(part)));
                }
            }
        }
        while (!queue.empty()) {
            task.checkpoint();
            auto entry = queue.extract(queue.begin());
            auto& [layer, whole] = entry.mapped();
            for (Path& path : remainsOf(std::move(whole.path), *layer)) {
                PathPart part{std::move(path), whole.isEcho};
                if (const double rank = rankOf(part, *layer); rank < 0.95 * entry.key()) {
                    queue.emplace(rank, std::pair(layer, std::move(part)));
                } else if (part.path[part.path.size() / 2].comb.bin * layer->binHz() <=
                           pitch.high) {
                    accept(part, *layer);
                }
            }
        }
    }

    std::vector<Contour>& found() { return found_; }

private:
    void accept(const PathPart& part, const Layer& layer) {
        Contour contour;
        contour.kind = part.isEcho ? SoundKind::Echo : SoundKind::Call;
        std::vector<Layer::Stroke> strokes;
        std::vector<Tooth> teeth;
        for (std::size_t i = 0; i < part.path.size(); ++i) {
            const Step& step = part.path[i];
            teeth.clear();
            combAt(layer.at(step.frame), step.comb.bin, &teeth);
            if (teeth.empty()) {
                continue;
            }
            Mark& mark = contour.marks.emplace_back(markOf(step, teeth, layer));
            mark.roughness = roughnessAt(part.path, i);
            mark.evidence += i == 0 ? step.cost : 0;
            for (const Tooth& tooth : teeth) {
                strokes.push_back({mark.point.timeS, tooth.peak->bin * layer.binHz(),
                                   tooth.harmonic * mark.point.rateHzPerS, tooth.peak->levelDb,
                                   0.6 * layer.hopS(), layer.binHz()});
            }
        }
        for (Layer& other : layers_) {
            for (const Layer::Stroke& stroke : strokes) {
                other.take(stroke);
            }
        }
        if (contour.marks.size() > 1) {
            found_.push_back(std::move(contour));
        }
    }

    static Mark markOf(const Step& step, std::span<const Tooth> teeth, const Layer& layer) {
        Mark mark{.point = {.timeS = layer.timeOf(step.frame),
                            .freqHz = step.comb.bin * layer.binHz(),
                            .rateHzPerS = step.comb.slope * layer.binHz() / layer.hopS(),
                            .sigmaS = layer.sigmaS()},
                  .score = step.comb.score,
                  .evidence = step.gain() - step.cost};
        double power = 0;
        double snr = 0;
        double shares = 1e-9;
        for (const Tooth& tooth : teeth) {
            power += std::pow(10, tooth.peak->levelDb / 10);
            snr += std::pow(10, tooth.peak->snrDb / 10);
            shares += tooth.share;
            mark.riseDb += tooth.share * tooth.peak->riseDb;
            mark.shadeDb += tooth.share * tooth.peak->shadeDb;
        }
        mark.point.amplitude = std::sqrt(power);
        mark.point.snrDb = 10 * std::log10(snr);
        mark.riseDb /= shares;
        mark.shadeDb /= shares;
        mark.harmonics = teeth.back().harmonic;
        return mark;
    }

    std::vector<Layer> layers_;
    std::vector<Contour> found_;
};

} // namespace

std::vector<Contour> pursue(const Clip& clip, Interval band, Interval pitch, const Task& task) {
    Pursuit pursuit(clip, band, task);
    for (int round = 0; round < rounds; ++round) {
        task.report(0.5 + 0.5 * round / rounds);
        pursuit.round(pitch, task);
    }
    return std::move(pursuit.found());
}

} // namespace chirpscope::calling
