#pragma once

#include "core/analysis/precision_curve.h"
#include "core/base/task.h"
#include "core/document/thresholds.h"

#include <QStringList>

#include <vector>

namespace chirpscope {

/// What the verdicts say of the proposals of one label.
struct LabelCheck {
    /// The proposed label. It is empty for a detector that proposes none.
    QString label{};
    /// That of its candidates, or of the first if they have several.
    QString source{};
    std::size_t judged = 0;
    std::size_t right = 0;
    /// The others of the judged were confirmed, perhaps under another label.
    std::size_t rejected = 0;
    /// Those of the judged that have a score.
    std::vector<Verdict> verdicts{};
    /// The scores of the candidates that still wait, in rising order, and how many have none.
    std::vector<double> waiting{};
    std::size_t unscored = 0;
    /// From the lowest to the highest score, judged or not.
    Interval scores{};

    /// The chance of being right that is wanted at the threshold.
    double precision = 0;
    CurveFit fit{};
    /// Where the fitted curve reaches that chance, with the 95% interval of that score.
    std::optional<double> threshold{};
    Interval interval{};
    /// The fitted curve, or else an estimate while the verdicts support no fit.
    std::optional<PrecisionCurve> estimate{};
    /// What stands in for a threshold that cannot be fitted. Infinity lets no candidate count.
    std::optional<double> fallback{};
    QStringList warnings{};

    std::size_t candidates() const { return waiting.size() + unscored; }
    /// How many of the candidates count at this threshold, or with none.
    std::size_t candidatesOver(std::optional<double> least) const;
    /// The share of those that `estimate` expects to be right.
    std::optional<double> precisionOver(std::optional<double> least) const;
};

/// One row a label: `label, judged, right, threshold`, and what else is known. The ending of
/// `path` sets the format, as for PlainLines.
QByteArray thresholdTable(std::span<const LabelCheck> checks, const QString& path);

/// The thresholds in a table that has the columns `label` and `threshold`, as that one has. An
/// empty cell takes the row's `fallback`. Throws Error, naming the file and the cause.
QHash<QString, LabelThreshold> readThresholdTable(const QString& path);

} // namespace chirpscope
