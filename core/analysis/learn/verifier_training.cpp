#include "core/analysis/learn/verifier_training.h"

#include "core/analysis/learn/candidates.h"
#include "core/analysis/learn/logistic.h"
#include "core/analysis/learn/non_maximum_suppression.h"
#include "core/analysis/learn/verdict_update.h"
#include "core/analysis/learn/whitening.h"

#include <map>
#include <numeric>
#include <utility>

namespace chirpscope::learn {
namespace {

// These numbers were tuned on the tasks of tests/benchmarks/bench_season.py,
// and on the labelled sets of docs/detectors.md.

/// The density of calls is their rate times the square root of their duration, which puts bats and
/// whales on one scale. The first stage starts to take over at the low end of this range, and
/// decides alone from its high end. Surveys of rare calls reached 0.13, and clips of song had 0.25
/// or more.
constexpr Interval takeoverDensity{0.12, 0.24};
/// With fewer sounds than this in the sample, the first stage decides alone.
constexpr std::size_t fewestOtherSounds = 50;
/// The discriminant is fitted this many times. Each fit after the first adopts the finds of the
/// one before it (self-training).
constexpr int verifierRounds = 3;
/// Self-training takes this much off each find's log odds. A wrong find draws in its like, and so
/// costs more than a missed one.
constexpr double selfTrainingCaution = 1.2;
/// A find is adopted if it has this chance. It weighs the second number times its squared chance,
/// where an example weighs 1, and all finds of a label together weigh at most the third.
constexpr double leastAdoptedChance = 0.45;
constexpr float findWeight = 0.7F;
constexpr float mostFindsWeight = 30;
constexpr std::size_t mostAdopted = 100;
/// A call's likeness to the mean that includes it overstates that of a new call. This share of the
/// excess is taken off. All of it would leave nothing for a single example.
constexpr float selfLikenessDiscount = 0.7F;
/// In standard deviations of the other sounds' likeness, a sound stands clear of them at the first
/// value, and is a little like the call within the range.
constexpr double clearDeviations = 3.5;
constexpr Interval littleLikeDeviations{1, 2.5};
/// A segment counts as part of a find in proportion to their overlap, and wholly from this overlap.
constexpr double wholeOverlap = 0.3;

/// Returns the first stage's share in the decision, from 0 to 1. Where its sure candidates fill
/// both the survey and the time beside the examples, they are calls, however varied.
double firstStageShare(const SurveySample& sample, const FrontEnd& frontEnd) {
    const double density =
        std::min(sample.surveyRate, 2 * sample.rateBesideExamples) * std::sqrt(frontEnd.usualS);
    return (takeoverDensity.clamp(density) - takeoverDensity.low) / takeoverDensity.size();
}

class VerifierTrainer {
public:
    VerifierTrainer(const SurveySample& sample, const Calibration& calibration, const Task& task)
        : sample_(sample), calibration_(calibration), descriptors_(columnsOf(sample.descriptors)),
          whitening_(sample, task), beliefs_(sample.sounds.size()), task_(task) {
        const auto copies = columnsOf(sample.copies);
        const Eigen::Index each = copies.cols() / std::ssize(sample.examples);
        meanCopies_.resize(copies.rows(), std::ssize(sample.examples));
        for (Eigen::Index i = 0; i < meanCopies_.cols(); ++i) {
            meanCopies_.col(i) = copies.middleCols(i * each, each).rowwise().mean();
            examplesOf_[sample.examples[i].label].push_back(i);
        }
        for (std::size_t i = 0; i < beliefs_.size(); ++i) {
            beliefs_[i].logit = sample.sounds[i].firstLogit;
        }
        findWinners();
    }

    std::vector<Verifier> train() && {
        std::vector<Verifier> verifiers;
        for (int round = 0; round < verifierRounds; ++round) {
            weighOtherSounds(round > 0);
            std::vector<Belief> next(beliefs_.size());
            verifiers.clear();
            for (const auto& [label, examples] : examplesOf_) {
                task_.checkpoint();
                verifiers.push_back(
                    fit(label, examples, round > 0 ? findsOf(label) : Finds(), next));
            }
            beliefs_ = std::move(next);
            findWinners();
            task_.report((round + 1.0) / verifierRounds);
        }
        return verifiers;
    }

private:
    /// What the last round made of one sound of the sample.
    struct Belief {
        double logit = -HUGE_VAL;
        std::size_t label = 0;
        /// This is the sound that won over it, which may be itself, and their overlap.
        std::size_t winner = 0;
        double overlap = 0;
    };
    /// The indices of the adopted sounds, with their weights.
    using Finds = std::map<std::size_t, float>;

    bool isWinner(std::size_t sound) const { return beliefs_[sound].winner == sound; }
    double chanceOf(std::size_t sound) const {
        return sample_.sounds[sound].isOnRejection
                   ? 0
                   : sigmoid(beliefs_[sound].logit - selfTrainingCaution);
    }

    void findWinners() {
        std::vector<ScoredInterval> all;
        all.reserve(beliefs_.size());
        for (std::size_t i = 0; i < beliefs_.size(); ++i) {
            all.push_back({sample_.sounds[i].time, beliefs_[i].logit, i});
        }
        const std::vector<ScoredInterval> winners = nonMaximumSuppression(all);
        for (const auto& [time, score, index] : all) {
            Belief& belief = beliefs_[index];
            belief.winner = winners.front().index;
            auto winner = std::ranges::lower_bound(
                winners, time.low, {}, [](const ScoredInterval& one) { return one.time.high; });
            for (; winner != winners.end() && winner->time.low < time.high; ++winner) {
                if (const double overlap = intersectionOverUnion(time, winner->time);
                    overlap > belief.overlap) {
                    belief.winner = winner->index;
                    belief.overlap = overlap;
                }
            }
        }
    }

    /// Weighs each sound by the chance that it is no call, and takes the mean.
    void weighOtherSounds(bool trustsBeliefs) {
        otherWeights_.resize(descriptors_.cols());
        for (std::size_t i = 0; i < beliefs_.size(); ++i) {
            const double inCall = sample_.sounds[i].isOnExample ? 1
                                  : trustsBeliefs
                                      ? chanceOf(beliefs_[i].winner) *
                                            std::min(1.0, beliefs_[i].overlap / wholeOverlap)
                                      : 0;
            otherWeights_(static_cast<Eigen::Index>(i)) = static_cast<float>(1 - inCall) + 1e-6F;
        }
        otherWeights_ /= otherWeights_.sum();
        otherMean_ = descriptors_ * otherWeights_;
    }

    Finds findsOf(std::size_t label) const {
        std::vector<std::size_t> sure;
        for (std::size_t i = 0; i < beliefs_.size(); ++i) {
            if (isWinner(i) && beliefs_[i].label == label && !sample_.sounds[i].isOnExample &&
                chanceOf(i) >= leastAdoptedChance) {
                sure.push_back(i);
            }
        }
        Finds finds;
        float total = 0;
        const std::size_t count = std::min(sure.size(), mostAdopted);
        for (std::size_t i = 0; i < count; ++i) {
            const std::size_t sound = sure[i * sure.size() / count];
            total += finds[sound] = static_cast<float>(std::pow(chanceOf(sound), 2));
        }
        for (auto& [sound, weight] : finds) {
            weight *= std::min(findWeight, mostFindsWeight / total);
        }
        return finds;
    }

    double commonnessOf(const Eigen::VectorXf& likeness) const {
        const double deviation = std::sqrt(likeness.cwiseAbs2().dot(otherWeights_) + 1e-4);
        // One of each is assumed, so that a small sample gives no extreme ratio.
        double clear = 1;
        double littleLike = 1;
        for (std::size_t i = 0; i < beliefs_.size(); ++i) {
            const SurveySample::Sound& sound = sample_.sounds[i];
            if (isWinner(i) && sound.isScattered && !sound.isOnRejection) {
                const double value = likeness(static_cast<Eigen::Index>(i)) / deviation;
                clear += sigmoid(2 * (value - clearDeviations));
                littleLike += littleLikeDeviations.contains(value) ? 1 : 0;
            }
        }
        return std::log(clear / (clear + littleLike));
    }

    /// Fits the verifier of one label, and enters into `next` each sound that it scores highest.
    Verifier fit(std::size_t label, const std::vector<Eigen::Index>& examples, const Finds& finds,
                 std::vector<Belief>& next) const {
        // The calls are the examples' mean copies and the finds, each with its share of their mean.
        Eigen::MatrixXf calls(descriptors_.rows(), std::ssize(examples) + std::ssize(finds));
        Eigen::VectorXf shares = Eigen::VectorXf::Ones(calls.cols());
        for (Eigen::Index i = 0; i < std::ssize(examples); ++i) {
            calls.col(i) = meanCopies_.col(examples[i]);
        }
        std::map<std::size_t, Eigen::Index> columnOfFind;
        for (Eigen::Index column = std::ssize(examples); const auto& [sound, weight] : finds) {
            calls.col(column) = descriptors_.col(static_cast<Eigen::Index>(sound));
            shares(column) = weight;
            columnOfFind[sound] = column++;
        }
        calls.colwise() -= otherMean_;
        shares /= shares.sum();
        // Each column is what one call adds to the discriminant.
        Eigen::MatrixXf parts = whitening_.solved(calls * shares.asDiagonal());
        const float selfLikeness = (calls.cwiseProduct(parts) * shares).sum();
        const float callLikeness =
            parts.rowwise().sum().dot(calls * shares) - selfLikenessDiscount * selfLikeness;
        parts /= std::max(callLikeness, 1e-6F);
        Eigen::VectorXf weights = parts.rowwise().sum();

        // No sound is scored by its own part, so that finds do not confirm themselves.
        Eigen::VectorXf likeness =
            (descriptors_.transpose() * weights).array() - otherMean_.dot(weights);
        for (Eigen::Index i = 0; i < likeness.size(); ++i) {
            if (const auto own = columnOfFind.find(beliefs_[i].winner);
                own != columnOfFind.end() && beliefs_[i].overlap > 0) {
                likeness(i) -= (descriptors_.col(i) - otherMean_).dot(parts.col(own->second));
            }
        }
        Verifier verifier;
        verifier.label = label;
        verifier.commonness = static_cast<float>(commonnessOf(likeness));
        verifier.firstStageWeight = calibration_.firstStage;
        verifier.likenessWeight = calibration_.likeness;
        verifier.intercept = calibration_.intercept + calibration_.commonness * verifier.commonness;

        std::vector<JudgedSound> judged;
        const auto addJudged = [&](const SurveySample::Box& box, const Eigen::VectorXf& by,
                                   bool isCall) {
            const Eigen::VectorXf centred = columnsOf({&box.descriptor, 1}).col(0) - otherMean_;
            judged.push_back({centred, logitOf(verifier, box.firstLogit, centred.dot(by)), isCall,
                              isCall && !box.wasOffered});
        };
        for (Eigen::Index i = 0; i < std::ssize(examples); ++i) {
            addJudged(sample_.examples[examples[i]], weights - parts.col(i), true);
        }
        for (const SurveySample::Box& box : sample_.rejections) {
            addJudged(box, weights, false);
        }
        if (!std::ranges::all_of(judged, &JudgedSound::wasDrawn)) {
            const VerdictUpdate update = fitVerdictUpdate(judged, whitening_, task_);
            const Eigen::VectorXf change = update.weights / verifier.likenessWeight;
            weights += change;
            likeness.array() +=
                (descriptors_.transpose() * change).array() - otherMean_.dot(change);
            verifier.intercept += update.intercept;
        }
        for (std::size_t i = 0; i < next.size(); ++i) {
            const double own = logitOf(verifier, sample_.sounds[i].firstLogit,
                                       likeness(static_cast<Eigen::Index>(i)));
            if (own > next[i].logit) {
                next[i] = {own, label};
            }
        }
        verifier.weights.assign(weights.begin(), weights.end());
        verifier.offset = -otherMean_.dot(weights);
        return verifier;
    }

    const SurveySample& sample_;
    const Calibration& calibration_;
    Eigen::Map<const Eigen::MatrixXf> descriptors_;
    Whitening whitening_;
    /// Each column is the mean descriptor of one example's copies.
    Eigen::MatrixXf meanCopies_;
    std::map<std::size_t, std::vector<Eigen::Index>> examplesOf_;
    std::vector<Belief> beliefs_;
    Eigen::VectorXf otherWeights_;
    Eigen::VectorXf otherMean_;
    const Task& task_;
};

} // namespace

std::vector<Verifier> trainVerifiers(const SurveySample& sample, const FrontEnd& frontEnd,
                                     const Calibration& calibration, const Task& task) {
    const auto share = static_cast<float>(firstStageShare(sample, frontEnd));
    const auto others = std::ranges::count(sample.sounds, false, &SurveySample::Sound::isOnExample);
    if (share >= 1 || sample.examples.empty() || std::cmp_less(others, fewestOtherSounds)) {
        return {};
    }
    std::vector<Verifier> verifiers = VerifierTrainer(sample, calibration, task).train();
    for (Verifier& verifier : verifiers) {
        verifier.firstStageWeight = std::lerp(verifier.firstStageWeight, 1.0F, share);
        verifier.likenessWeight *= 1 - share;
        verifier.intercept *= 1 - share;
    }
    return verifiers;
}

} // namespace chirpscope::learn
