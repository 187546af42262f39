#include "core/analysis/learn/trainer.h"

#include "core/analysis/learn/edges.h"
#include "core/analysis/learn/frame_classifier.h"
#include "core/analysis/learn/frame_classifier_fit.h"
#include "core/analysis/learn/logistic.h"
#include "core/analysis/learn/non_maximum_suppression.h"
#include "core/dsp/kernels.h"
#include "core/dsp/statistics.h"

#include <cmath>
#include <utility>

namespace chirpscope::learn {
namespace {

/// At most this many hard negatives are stored as unwanted exemplars, the highest scores first.
constexpr std::size_t mostHardNegatives = 40;
/// The segment classifier is fitted to at most this many samples. Those with the highest score or
/// target are taken first, which leaves out the easy negatives.
constexpr std::size_t mostFittedSamples = 4000;
/// An unlabelled sound needs the first of these scores to count as a possible call, and the second
/// to be stored as a hard negative. A sample needs the third, as its score or its target, to be
/// fitted.
constexpr double leastPossibleCallScore = 0.2;
constexpr double leastHardNegativeScore = 0.02;
constexpr double leastFittedScore = 0.003;
/// A sound is unlabelled if less than this share of it lies in calls.
constexpr double unlabelledShare = 0.1;
/// A sound that is this similar to an example is taken for a call that the user overlooked, even in
/// a stretch that is marked complete.
constexpr double twinSimilarity = 0.8;
/// A sound less similar to the examples than this is no sign that the user skipped calls, however
/// much the examples differ from each other.
constexpr double leastTypical = 0.6;
/// With fewer examples than this, their similarity to each other says little about the calls.
constexpr std::size_t fewestToCompare = 3;
/// This penalty holds the segment classifier near its prior weights. A smaller one follows the
/// examples more closely, and overfits when they are few.
constexpr double segmentL2Penalty = 50;

/// Returns the relative standard deviation of a weight's Gaussian prior. The weights of the patch
/// have no fitted prior, so they are left the freest.
float priorDeviationOf(std::size_t weight) {
    return weight < shapeFeatureCount ? 0.3F : weight < segmentFeatureCount ? 1 : 2;
}

/// An origin says where in the excerpts an exemplar came from.
struct Origin {
    const Excerpt* excerpt;
    Interval time;
};

/// A sample is a segment of an excerpt for which the training set implies a target.
struct Sample {
    const Excerpt* excerpt;
    Segment segment;
    double target;

    Interval time() const { return excerpt->features.timeOf(segment.rows); }
};

class Trainer {
public:
    /// `isPresumed` means that the complete stretches were assumed, and not marked by the user.
    Trainer(const TrainingSet& trainingSet, bool isPresumed, const FrontEnd& frontEnd,
            const SegmentWeights& prior, const Task& task)
        : excerpts_(readExcerpts(trainingSet, frontEnd, task.slice(0, 0.6))),
          isPresumed_(isPresumed), task_(task) {
        finder_.lens = frontEnd;
        finder_.judgement.assign(prior.begin(), prior.end());
        finder_.judgement.resize(FeatureVector().size());
    }

    Finder train() && {
        if (std::ranges::all_of(excerpts_,
                                [](const Excerpt& excerpt) { return excerpt.examples.empty(); })) {
            throw UnsuitedSearch("The examples' recordings are too short to learn from.");
        }
        // At first nothing between the examples is trusted to be free of calls.
        std::vector<std::vector<Interval>> stretches;
        stretches.reserve(excerpts_.size());
        for (Excerpt& excerpt : excerpts_) {
            stretches.push_back(std::exchange(excerpt.complete, {}));
        }
        trainFrameClassifier();
        storeExemplars();
        measureExamples();
        for (std::size_t i = 0; i < excerpts_.size(); ++i) {
            excerpts_[i].complete = std::move(stretches[i]);
        }
        setAsideLikelyCalls();
        trainFrameClassifier();
        measureExamples();
        collectSamples();
        task_.report(0.7);
        mineHardNegatives();
        fitSegmentClassifier();
        task_.report(0.9);
        fitSlack();
        finder_.edges = fitEdgeRule(excerpts_, finder_.lens);
        return std::move(finder_);
    }

private:
    static Exemplar exemplarOf(const Excerpt& excerpt, const Region& box, int kind) {
        const Patch patch = Patch::of(excerpt.features, excerpt.features.rowsOf(box.time));
        return {patch, box.time.size(), box.freq, static_cast<std::size_t>(kind)};
    }

    std::vector<Segment> trainingSegmentsOf(const Excerpt& excerpt) const {
        std::vector<Segment> segments =
            proposeSegments(excerpt.features, finder_.lens, finder_.faintestDb);
        std::erase_if(segments, [&](const Segment& segment) {
            return !excerpt.isTrainedOn(excerpt.features.timeOf(segment.rows));
        });
        return segments;
    }

    void trainFrameClassifier() {
        finder_.presence = fitFrameClassifier(excerpts_, finder_.lens, task_);
        for (Excerpt& excerpt : excerpts_) {
            classifyFrames(excerpt.features, finder_.lens, finder_.presence);
        }
    }

    /// This is a sound in a complete stretch that the user did not label.
    struct UnlabelledSound {
        Excerpt* excerpt;
        Interval time;
        /// This is its similarity to the nearest example.
        double similarity;
    };

    /// Returns the unlabelled sounds that could pass for calls, the most similar first.
    std::vector<UnlabelledSound> unlabelledSounds() {
        std::vector<UnlabelledSound> found;
        for (Excerpt& excerpt : excerpts_) {
            std::vector<ScoredInterval> candidates;
            for (const Segment& segment : trainingSegmentsOf(excerpt)) {
                const Interval time = excerpt.features.timeOf(segment.rows);
                if (excerpt.isComplete(time) && excerpt.shareInCalls(time) < unlabelledShare) {
                    if (const double score = scoreOf({&excerpt, segment, 0});
                        score >= leastPossibleCallScore) {
                        candidates.push_back({time, score});
                    }
                }
            }
            for (const ScoredInterval& sound : nonMaximumSuppression(std::move(candidates))) {
                const Patch patch =
                    Patch::of(excerpt.features, excerpt.features.rowsOf(sound.time));
                const double duration = sound.time.size();
                found.push_back({&excerpt, sound.time,
                                 pictureSimilarity(nearestExemplar(finder_, patch, duration), patch,
                                                   duration)});
            }
        }
        std::ranges::stable_sort(found, std::greater(), &UnlabelledSound::similarity);
        return found;
    }

    /// Keeps the unlabelled sounds that may well be calls from being used as negatives. This is the
    /// choice of reliable negatives in positive-unlabelled (PU) learning.
    void setAsideLikelyCalls() {
        const std::vector<UnlabelledSound> sounds = unlabelledSounds();
        double least = std::max(finder_.usualPicture - 0.05, twinSimilarity);
        double calls = 0;
        if (isPresumed_) {
            // Half of all calls are more similar to the examples than the median example is, so
            // twice the count of such sounds estimates the number of calls. The factor is raised
            // because the median of a few examples is uncertain.
            const auto typical = std::ranges::count_if(sounds, [&](const UnlabelledSound& sound) {
                return sound.similarity >= std::max<double>(finder_.usualPicture, leastTypical);
            });
            const std::size_t examples = finder_.wanted.size();
            calls = (2 + 2 / std::sqrt(examples)) * static_cast<double>(typical);
            least = examples < fewestToCompare ? -HUGE_VAL : finder_.oddPicture;
        }
        for (const UnlabelledSound& sound : sounds) {
            if (calls-- > 0 || sound.similarity >= least) {
                sound.excerpt->unsure.push_back(sound.time.widened(sound.time.size() / 4));
            }
        }
    }

    void storeExemplars() {
        for (const Excerpt& excerpt : excerpts_) {
            for (const Example& example : excerpt.examples) {
                finder_.wanted.push_back(exemplarOf(excerpt, example.box, example.kind));
                wantedFrom_.push_back({&excerpt, example.box.time});
            }
            // A box that was rejected for its edges, and then drawn again, is not a negative.
            for (const Example& rejected : excerpt.rejected) {
                if (excerpt.shareInCalls(rejected.box.time) < 0.5) {
                    finder_.unwanted.push_back(exemplarOf(excerpt, rejected.box, 0));
                    unwantedFrom_.push_back({&excerpt, rejected.box.time});
                }
            }
        }
    }

    /// Measures the statistics of the examples that the segment features are relative to.
    void measureExamples() {
        std::vector<Contrasts> contrasts;
        std::vector<float> tops;
        std::vector<float> pictures;
        std::vector<float> timbres;
        const std::size_t count = std::min(wantedFrom_.size(), mostExamples);
        for (std::size_t measured = 0; measured < count; ++measured) {
            const std::size_t i = measured * wantedFrom_.size() / count;
            const BandFeatures& features = wantedFrom_[i].excerpt->features;
            const IndexRange rows = features.rowsOf(wantedFrom_[i].time);
            contrasts.push_back(contrastsOf(features, finder_.lens, rows));
            tops.push_back(
                std::ranges::max(features.peak.values().subspan(rows.first, rows.count)));
            // A lone example has no neighbour, so it gets a similarity that is typical of calls.
            pictures.push_back(wantedFrom_.size() == 1 ? 0.75F : 0);
            timbres.push_back(pictures.back());
            const Patch& own = finder_.wanted[i].look;
            for (std::size_t j = 0; j < wantedFrom_.size(); ++j) {
                if (const Patch& other = finder_.wanted[j].look; j != i) {
                    pictures.back() =
                        std::max(pictures.back(), pictureSimilarity(finder_.wanted[j], own,
                                                                    finder_.wanted[i].durationS));
                    timbres.back() =
                        std::max(timbres.back(), kernels::dot(own.timbre, other.timbre));
                }
            }
        }
        if (std::ranges::max(tops) < 0) {
            throw UnsuitedSearch("The examples are silent.");
        }
        finder_.usualPicture = medianOf<float>(pictures);
        finder_.usualTimbre = medianOf<float>(timbres);
        finder_.oddPicture = quantileOf<float>(pictures, 0.1);
        // Noise alone seldom reaches 6 dB, and skipping it saves most of a search's time.
        finder_.faintestDb = std::min(6.0, 0.7 * quantileOf<float>(tops, 0.1));
        for (std::size_t curve = 0; curve < finder_.usualReliefs.size(); ++curve) {
            for (const auto part : {&Contrast::mean, &Contrast::overLouder, &Contrast::overQuieter,
                                    &Contrast::notch}) {
                std::ranges::transform(contrasts, tops.begin(),
                                       [&](const Contrasts& one) { return one[curve].*part; });
                finder_.usualReliefs[curve].*part = medianOf<float>(tops);
            }
        }
    }

    void collectSamples() {
        for (const Excerpt& excerpt : excerpts_) {
            for (const Segment& segment : trainingSegmentsOf(excerpt)) {
                const Interval time = excerpt.features.timeOf(segment.rows);
                const double overlap = excerpt.iouWithCalls(time);
                const bool isRejected =
                    std::ranges::any_of(excerpt.rejected, [&](const Example& box) {
                        return intersectionOverUnion(box.box.time, time) > std::max(0.5, overlap);
                    });
                if (isRejected) {
                    samples_.push_back({&excerpt, segment, 0});
                } else if (excerpt.isComplete(time) || overlap > 0.2 ||
                           excerpt.shareInCalls(time) > 0.5) {
                    samples_.push_back({&excerpt, segment, softTarget(overlap)});
                }
            }
        }
    }

    /// Returns the features of a sample, leaving out the exemplars that overlap it.
    FeatureVector featureVectorFor(const Sample& sample) const {
        task_.checkpoint();
        const Interval time = sample.time();
        const auto overlapping = [&](const std::vector<Origin>& origins) {
            std::vector<bool> marks(origins.size());
            for (std::size_t i = 0; i < origins.size(); ++i) {
                marks[i] = origins[i].excerpt == sample.excerpt &&
                           intersectionOverUnion(origins[i].time, time) > 0.1;
            }
            return marks;
        };
        LeftOut leftOut;
        leftOut.wanted = overlapping(wantedFrom_);
        leftOut.unwanted = overlapping(unwantedFrom_);
        return featureVectorOf(finder_, sample.excerpt->features, sample.segment, leftOut);
    }

    double scoreOf(const Sample& sample) const {
        return sigmoid(kernels::dot(featureVectorFor(sample), finder_.judgement));
    }

    /// Hard negative mining stores the unlabelled sounds that score highest as unwanted exemplars.
    /// See Felzenszwalb and others (2010), "Object detection with discriminatively trained
    /// part-based models".
    void mineHardNegatives() {
        std::vector<ScoredInterval> negatives;
        for (const Excerpt& excerpt : excerpts_) {
            std::vector<ScoredInterval> candidates;
            for (std::size_t i = 0; i < samples_.size(); ++i) {
                const Sample& sample = samples_[i];
                if (sample.excerpt == &excerpt && excerpt.isComplete(sample.time()) &&
                    excerpt.shareInCalls(sample.time()) < unlabelledShare) {
                    candidates.push_back({sample.time(), scoreOf(sample), i});
                }
            }
            std::ranges::copy(nonMaximumSuppression(std::move(candidates)),
                              std::back_inserter(negatives));
        }
        std::ranges::stable_sort(negatives, std::greater(), &ScoredInterval::score);
        negatives.resize(std::min(negatives.size(), mostHardNegatives));
        for (const ScoredInterval& negative : negatives) {
            if (negative.score < leastHardNegativeScore) {
                break;
            }
            const Excerpt& excerpt = *samples_[negative.index].excerpt;
            finder_.unwanted.push_back(exemplarOf(excerpt, {negative.time, finder_.lens.band}, 0));
            unwantedFrom_.push_back({&excerpt, negative.time});
        }
    }

    void fitSegmentClassifier() {
        std::vector<std::pair<double, std::size_t>> hardest;
        hardest.reserve(samples_.size());
        for (std::size_t i = 0; i < samples_.size(); ++i) {
            hardest.emplace_back(std::max(scoreOf(samples_[i]), samples_[i].target), i);
        }
        std::ranges::sort(hardest, std::greater());
        hardest.resize(std::min(hardest.size(), mostFittedSamples));
        // Scaling a feature up and its weight down weakens the L2 penalty on that weight.
        const auto scale = [](std::span<float> values, bool isUp) {
            for (std::size_t i = 0; i < values.size(); ++i) {
                values[i] *= isUp ? priorDeviationOf(i) : 1 / priorDeviationOf(i);
            }
        };
        TrainingSamples samples;
        for (const auto& [interest, index] : hardest) {
            if (interest >= leastFittedScore) {
                FeatureVector featureVector = featureVectorFor(samples_[index]);
                scale(featureVector, true);
                samples.add(featureVector, samples_[index].target);
            }
        }
        scale(finder_.judgement, false);
        finder_.judgement = fitLogistic(samples, finder_.judgement, segmentL2Penalty, task_);
        scale(finder_.judgement, true);
    }

    /// Fits the slack by comparing each example with the best-scoring segment that overlaps it.
    void fitSlack() {
        std::vector<ScoredInterval> offered(wantedFrom_.size());
        for (const Sample& sample : samples_) {
            for (std::size_t i = 0; sample.target > 0 && i < offered.size(); ++i) {
                if (wantedFrom_[i].excerpt == sample.excerpt &&
                    intersectionOverUnion(wantedFrom_[i].time, sample.time()) > 0.3) {
                    if (const double score = scoreOf(sample); score > offered[i].score) {
                        offered[i] = {sample.time(), score, i};
                    }
                }
            }
        }
        std::erase_if(offered, [](const ScoredInterval& segment) { return segment.score <= 0; });
        const auto slackAt = [&](double Interval::* edge, double outwards) {
            // The medians include a slack of zero, so that one odd example does not decide them.
            std::vector<double> seconds{0};
            std::vector<double> shares{0};
            for (const ScoredInterval& segment : offered) {
                seconds.push_back(outwards *
                                  (wantedFrom_[segment.index].time.*edge - segment.time.*edge));
                shares.push_back(std::max(seconds.back() / segment.time.size(), -0.3));
            }
            return Slack{medianOf<double>(seconds), medianOf<double>(shares)};
        };
        finder_.before = slackAt(&Interval::low, -1);
        finder_.after = slackAt(&Interval::high, 1);
    }

    std::vector<Excerpt> excerpts_;
    bool isPresumed_;
    const Task& task_;
    Finder finder_;
    std::vector<Origin> wantedFrom_;
    std::vector<Origin> unwantedFrom_;
    std::vector<Sample> samples_;
};

} // namespace

Finder trainFinder(const TrainingSet& trainingSet, const SegmentWeights& prior, const Task& task) {
    std::vector<double> durations(trainingSet.examples.size());
    std::ranges::transform(trainingSet.examples, durations.begin(),
                           [](const Example& example) { return example.box.time.size(); });
    TrainingSet completed = trainingSet;
    if (trainingSet.complete.empty()) {
        for (const Example& example : trainingSet.examples) {
            if (!example.wasOffered) {
                markCompleteUpTo(completed, example);
            }
        }
    }
    return Trainer(completed, trainingSet.complete.empty(),
                   FrontEnd::suiting(std::move(durations), *trainingSet.band), prior, task)
        .train();
}

} // namespace chirpscope::learn
