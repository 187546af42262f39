#include "core/analysis/learn/survey_sample.h"

#include "core/analysis/learn/augmentation.h"
#include "core/analysis/learn/candidates.h"
#include "core/analysis/learn/logistic.h"
#include "core/analysis/learn/survey_pieces.h"
#include "core/dsp/kernels.h"

#include <map>

namespace chirpscope::learn {
namespace {

/// Sampling stops at this many sounds, which take 72 MB. The pieces that hold boxes may add as
/// many.
constexpr std::size_t mostSampledSounds = 16'000;
/// There are about this many copies, and as many backdrops, but never fewer than the second number
/// for an example.
constexpr std::size_t usualCopies = 400;
constexpr std::size_t fewestCopies = 8;
/// A piece is read with this many of the longest example to each side.
constexpr double pieceMargin = 2;

/// What one piece adds to the sample. Its times are still those of its recording.
struct PieceReading {
    SurveySample part;
    std::vector<DryCopy> copies;
    std::vector<Backdrop> backdrops;
    /// This is the number of sure first-stage candidates, with each counted by its squared score.
    double sureCount = 0;
    bool isRead = false;
};

class PieceReader {
public:
    PieceReader(const TrainingSet& trainingSet, const Finder& finder, const PiecePlan& plan)
        : finder_(finder) {
        std::size_t examples = 0;
        for (const Piece& piece : plan.pieces) {
            examples += piece.examples.size();
        }
        copiesEach_ = std::max(fewestCopies, usualCopies / std::max<std::size_t>(examples, 1));
        backdropsEach_ = usualCopies / plan.pieces.size() + 1;
        for (const Example& example : trainingSet.examples) {
            exampleTimes_[example.signal.get()].push_back(example.box.time);
        }
        for (const Example& rejection : trainingSet.rejected) {
            rejectedTimes_[rejection.signal.get()].push_back(rejection.box.time);
        }
    }

    /// `seed` makes the piece's copies and backdrops the same in every run.
    PieceReading read(const Piece& piece, std::size_t seed, bool needsSounds,
                      const Task& task) const {
        const FrontEnd& frontEnd = finder_.lens;
        const Interval span = piece.time.widened(pieceMargin * frontEnd.longestS);
        const IndexRange rows = frontEnd.rowsOf(*piece.signal).inside(span);
        PieceReading reading;
        if (rows.count <= 0) {
            return reading;
        }
        const BandFeatures features = featuresFor(finder_, *piece.signal, rows, task);
        std::vector<ScoredInterval> segments = segmentsToVerify(finder_, features, task);
        for (const ScoredInterval& winner : nonMaximumSuppression(segments)) {
            const double score =
                piece.time.contains(winner.time.centre()) ? sigmoid(winner.score) : 0;
            reading.sureCount += score * score;
        }
        const std::vector<Interval> examples = timesIn(exampleTimes_, piece.signal, span);
        const std::vector<Interval> rejections = timesIn(rejectedTimes_, piece.signal, span);
        for (const ScoredInterval& segment : segments) {
            task.checkpoint();
            const Interval time = segment.time;
            const auto shared = [time](Interval box) {
                return box.clippedTo(time).size() / time.size();
            };
            if (needsSounds && piece.time.contains(time.centre())) {
                reading.part.sounds.push_back(
                    {time, segment.score, false,
                     std::ranges::any_of(examples, [&](Interval box) { return shared(box) > 0; }),
                     std::ranges::any_of(rejections,
                                         [&](Interval box) { return shared(box) > 0.5; })});
                reading.part.descriptors.push_back(descriptorAt(finder_, features, time));
            }
        }
        const std::vector<Segment> proposed =
            piece.hasBoxes() ? proposeSegments(features, frontEnd, finder_.faintestDb)
                             : std::vector<Segment>();
        std::mt19937 random(static_cast<std::mt19937::result_type>(seed));
        for (const Example& example : piece.examples) {
            reading.part.examples.push_back(boxOf(features, proposed, example));
            for (std::size_t i = 0; i < copiesEach_; ++i) {
                reading.copies.push_back(dryCopyOf(features, frontEnd, example.box, random));
            }
        }
        for (const Example& rejection : piece.rejections) {
            reading.part.rejections.push_back(boxOf(features, proposed, rejection));
        }
        for (std::size_t i = 0; i < backdropsEach_; ++i) {
            const double middle =
                std::uniform_real_distribution(piece.time.low, piece.time.high)(random);
            const Interval time = Interval::around(middle, frontEnd.usualS).movedInto(piece.time);
            reading.backdrops.push_back({Detail::of(features, time), features.wide.background});
        }
        reading.isRead = true;
        return reading;
    }

private:
    using TimesBySignal = std::map<const Signal*, std::vector<Interval>>;

    static std::vector<Interval> timesIn(const TimesBySignal& all, const Signal* signal,
                                         Interval span) {
        std::vector<Interval> times;
        if (const auto own = all.find(signal); own != all.end()) {
            std::ranges::copy_if(own->second, std::back_inserter(times),
                                 [span](Interval time) { return time.overlaps(span); });
        }
        return times;
    }

    SurveySample::Box boxOf(const BandFeatures& features, std::span<const Segment> proposed,
                            const Example& box) const {
        constexpr float sameExemplar = 0.98F;
        const Interval time = box.box.time;
        const Patch patch = Patch::of(features, features.rowsOf(time));
        const auto copiesAmong = [&](const std::vector<Exemplar>& exemplars) {
            std::vector<bool> marks(exemplars.size());
            for (std::size_t i = 0; i < marks.size(); ++i) {
                marks[i] = kernels::dot(patch.picture, exemplars[i].look.picture) > sameExemplar;
            }
            return marks;
        };
        LeftOut leftOut;
        leftOut.wanted = copiesAmong(finder_.wanted);
        leftOut.unwanted = copiesAmong(finder_.unwanted);
        double best = logit(leastVerifiedScore);
        for (const Segment& segment : proposed) {
            if (intersectionOverUnion(features.timeOf(segment.rows), time) > 0.5) {
                best = std::max<double>(
                    best, kernels::dot(featureVectorOf(finder_, features, segment, leftOut),
                                       finder_.judgement));
            }
        }
        return {descriptorAt(finder_, features, time), best, static_cast<std::size_t>(box.kind),
                box.wasOffered};
    }

    const Finder& finder_;
    std::size_t copiesEach_;
    std::size_t backdropsEach_;
    TimesBySignal exampleTimes_;
    TimesBySignal rejectedTimes_;
};

template <typename Item>
void append(std::vector<Item>& all, const std::vector<Item>& more) {
    all.insert(all.end(), more.begin(), more.end());
}

/// Joins the readings of the pieces, in the order of the plan.
class SampleBuilder {
public:
    explicit SampleBuilder(const FrontEnd& frontEnd) : frontEnd_(frontEnd) {}

    bool wantsScattered() const { return sample_.sounds.size() < mostSampledSounds; }
    bool wantsSounds() const { return sample_.sounds.size() < 2 * mostSampledSounds; }

    void add(const Piece& piece, PieceReading reading, bool mayBeScattered) {
        const bool isScattered = mayBeScattered && wantsScattered();
        if (!reading.isRead || (!isScattered && !piece.hasBoxes())) {
            return;
        }
        if (wantsSounds()) {
            for (SurveySample::Sound& sound : reading.part.sounds) {
                sound.time = sound.time.shifted(nextS_ - piece.time.low);
                sound.isScattered = isScattered;
            }
            nextS_ += piece.time.size() + 2 * pieceMargin * frontEnd_.longestS;
            append(sample_.sounds, reading.part.sounds);
            append(sample_.descriptors, reading.part.descriptors);
        }
        append(sample_.examples, reading.part.examples);
        append(sample_.rejections, reading.part.rejections);
        append(copies_, reading.copies);
        append(backdrops_, reading.backdrops);
        if (isScattered) {
            scattered_ = {scattered_.count + reading.sureCount,
                          scattered_.seconds + piece.time.size()};
        }
        if (!piece.examples.empty()) {
            // The piece was chosen for one call, so only the others tell of a rate.
            beside_ = {beside_.count + std::max(0.0, reading.sureCount - 1),
                       beside_.seconds + piece.time.size()};
        }
    }

    SurveySample finish(const Task& task) && {
        sample_.surveyRate = scattered_.rate();
        sample_.rateBesideExamples = beside_.rate();
        sample_.copies.resize(copies_.size());
        const std::vector<std::size_t> order = scatteredOrder(backdrops_.size(), backdrops_.size());
        parallelFor(copies_.size(), task, [&](std::size_t i) {
            std::mt19937 random(static_cast<std::mt19937::result_type>(i));
            sample_.copies[i] =
                descriptorOf(mixed(copies_[i], backdrops_[order[i % order.size()]], random),
                             copies_[i].durationS / frontEnd_.usualS);
        });
        return std::move(sample_);
    }

private:
    struct Tally {
        double count = 0;
        double seconds = 0;

        double rate() const { return seconds > 0 ? count / seconds : 0; }
    };

    const FrontEnd& frontEnd_;
    SurveySample sample_;
    std::vector<DryCopy> copies_;
    std::vector<Backdrop> backdrops_;
    double nextS_ = 0;
    Tally scattered_;
    Tally beside_;
};

} // namespace

SurveySample sampleSurvey(const TrainingSet& trainingSet, const Finder& finder, const Task& task) {
    const PiecePlan plan = planPieces(trainingSet, finder.lens);
    const PieceReader reader(trainingSet, finder, plan);
    SampleBuilder builder(finder.lens);
    // A wave may read pieces that the builder turns out not to want. It ignores those, so the size
    // of a wave does not change the sample.
    const std::size_t wave = 4 * std::size_t{task.threads};
    const auto all = static_cast<double>(plan.pieces.size());
    for (std::size_t first = 0; first < plan.pieces.size(); first += wave) {
        std::vector<PieceReading> readings(std::min(wave, plan.pieces.size() - first));
        const Task part = task.slice(static_cast<double>(first) / all,
                                     static_cast<double>(first + readings.size()) / all);
        parallelFor(readings.size(), part, [&](std::size_t i) {
            const Piece& piece = plan.pieces[first + i];
            try {
                if (piece.hasBoxes() || builder.wantsScattered()) {
                    readings[i] =
                        reader.read(piece, first + i, builder.wantsSounds(), task.inner());
                }
            } catch (const Error&) {
                if (!piece.examples.empty()) {
                    throw;
                }
            }
        });
        for (std::size_t i = 0; i < readings.size(); ++i) {
            builder.add(plan.pieces[first + i], std::move(readings[i]),
                        first + i < plan.scatteredCount);
        }
    }
    return std::move(builder).finish(task.slice(1, 1));
}

} // namespace chirpscope::learn
