#include "core/operations/calibrate.h"

#include "core/analysis/detect/detect_settings.h"
#include "core/base/number_text.h"
#include "core/document/verdicts.h"

#include <cmath>

namespace chirpscope {
namespace {

constexpr double usualPrecisionOfImports = 0.9;
constexpr double usualPrecisionOfDetectors = 0.5;

/// The proposals of one label.
struct Proposals {
    std::vector<const Event*> judged;
    std::vector<double> waiting;
    std::size_t unscored = 0;
    /// Those of the candidates, as far as two.
    QStringList sources;

    void add(const Event& event) {
        if (!event.isCandidate()) {
            judged.push_back(&event);
            return;
        }
        if (event.score && std::isfinite(*event.score)) {
            waiting.push_back(*event.score);
        } else {
            ++unscored;
        }
        if (sources.size() < 2 && !sources.contains(event.origin->source)) {
            sources << event.origin->source;
        }
    }
};

/// Scores of different detectors mean different things. If the candidates all come from one, the
/// verdicts on others are set aside.
void keepToOneSource(Proposals& proposals, QStringList& warnings) {
    QStringList& sources = proposals.sources;
    if (const QString own = sources.value(0); sources.size() == 1 && !own.isEmpty()) {
        // Tables of one classifier may go by several names, but each of our detectors has one.
        const auto others = std::erase_if(proposals.judged, [&](const Event* event) {
            const QString& source = event->origin->source;
            return !source.isEmpty() && source != own && !(isImported(source) && isImported(own));
        });
        if (others > 0) {
            warnings << QString(
                            "Its candidates are from %1, so verdicts on other detectors or models "
                            "are not used (%2).")
                            .arg(own, QString::number(others));
        }
    }
    for (const Event* event : proposals.judged) {
        if (const QString& source = event->origin->source;
            sources.size() < 2 && !source.isEmpty() && !sources.contains(source)) {
            sources << source;
        }
    }
    if (sources.size() > 1 && !sources.contains(QString()) && !proposals.judged.empty()) {
        warnings << QString("It was proposed by both %1 and %2. One threshold suits both only if "
                            "their scores mean the same.")
                        .arg(sources[0], sources[1]);
    }
}

Interval rangeOfScores(std::span<const Verdict> verdicts, Interval range = {HUGE_VAL, -HUGE_VAL}) {
    for (const Verdict& verdict : verdicts) {
        range = {std::min(range.low, verdict.score), std::max(range.high, verdict.score)};
    }
    return range;
}

std::optional<double> fallbackOf(const LabelCheck& check) {
    // The learned detector's scores are chances already, so a few verdicts need only correct them.
    if (check.source.startsWith(detectorSource(infoOf(Detector::Learned).key))) {
        return check.estimate && check.estimate->slope > 0
                   ? std::optional(check.estimate->scoreFor(check.precision))
                   : std::nullopt;
    }
    if (check.verdicts.size() < fewestVerdictsForACurve) {
        return std::nullopt;
    }
    std::vector<Verdict> wrong = check.verdicts;
    const auto rightOnes = std::ranges::partition(wrong, std::logical_not(), &Verdict::isRight);
    const double lowestRight = rangeOfScores(rightOnes).low;
    const double rightShare =
        static_cast<double>(rightOnes.size()) / static_cast<double>(wrong.size());
    wrong.erase(rightOnes.begin(), rightOnes.end());
    if (!wrong.empty() && rightShare > 0 && rangeOfScores(wrong).high < lowestRight) {
        return lowestRight;
    }
    // No score picks out the right ones, so a classifier's label counts whole or not at all.
    return rightShare < check.precision && isImported(check.source) ? std::optional(HUGE_VAL)
                                                                    : std::nullopt;
}

LabelCheck checkOf(const QString& label, Proposals proposals, const Thresholds& thresholds) {
    LabelCheck check;
    check.label = label;
    keepToOneSource(proposals, check.warnings);
    check.source = proposals.sources.value(0);
    check.judged = proposals.judged.size();
    for (const Event* event : proposals.judged) {
        check.right += wasRight(*event) ? 1 : 0;
        check.rejected += event->status == Status::Rejected ? 1 : 0;
        if (event->score && std::isfinite(*event->score)) {
            check.verdicts.push_back({*event->score, wasRight(*event)});
        }
    }
    check.waiting = std::move(proposals.waiting);
    check.unscored = proposals.unscored;
    std::ranges::sort(check.waiting);
    if (!check.waiting.empty()) {
        check.scores = rangeOfScores(check.verdicts, {check.waiting.front(), check.waiting.back()});
    } else if (!check.verdicts.empty()) {
        check.scores = rangeOfScores(check.verdicts);
    }
    check.precision = wantedPrecision(thresholds, check.source);
    const ScoreScale scale = scaleOfScores(check.scores);
    check.fit = fitPrecisionCurve(check.verdicts, scale);
    check.estimate = check.fit.curve;
    if (!check.fit.curve) {
        if (check.verdicts.size() >= fewestVerdictsForAnEstimate) {
            check.estimate = estimatePrecisionCurve(check.verdicts, scale);
        }
        check.fallback = fallbackOf(check);
        return check;
    }
    const double threshold = check.fit.curve->scoreFor(check.precision);
    check.threshold = threshold;
    check.interval = check.fit.curve->scoreIntervalFor(check.precision);
    if (const Interval judged = rangeOfScores(check.verdicts); !judged.contains(threshold)) {
        check.warnings << QString::fromStdString(
            "Its threshold lies outside the scores that were judged (" +
            roundedText(judged.low, 3) + " to " + roundedText(judged.high, 3) +
            "), so it is an extrapolation.");
    }
    return check;
}

} // namespace

double wantedPrecision(const Thresholds& thresholds, const QString& source) {
    return thresholds.precision.value_or(isImported(source) ? usualPrecisionOfImports
                                                            : usualPrecisionOfDetectors);
}

std::vector<LabelCheck> checkLabels(const Project& project, const Task& task) {
    QHash<QString, Proposals> byLabel;
    for (const ProjectRecording& recording : project.recordings) {
        task.checkpoint();
        for (const SharedList<Event>* list : {&recording.events, &recording.rejected}) {
            for (const Event& event : *list) {
                if (isProposal(event)) {
                    byLabel[event.proposedLabel()].add(event);
                }
            }
        }
    }
    QStringList labels = byLabel.keys();
    labels.sort();
    std::ranges::stable_sort(labels, {}, [](const QString& label) { return label.toCaseFolded(); });
    std::vector<LabelCheck> checks;
    for (const QString& label : std::as_const(labels)) {
        task.checkpoint();
        checks.push_back(checkOf(label, byLabel.take(label), project.thresholds));
    }
    return checks;
}

Thresholds withThresholdsOf(std::span<const LabelCheck> checks, Thresholds thresholds) {
    thresholds.byLabel.removeIf([](const auto& own) { return !own.value().isSetByHand; });
    for (const LabelCheck& check : checks) {
        const std::optional<double> score = check.threshold ? check.threshold : check.fallback;
        if (score && !thresholds.byLabel.contains(check.label)) {
            thresholds.byLabel.insert(check.label, {*score});
        }
    }
    return thresholds;
}

} // namespace chirpscope
