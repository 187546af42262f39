#pragma once

#include "core/document/event.h"

#include <QHash>

namespace chirpscope {

struct LabelThreshold {
    double score = 0;
    /// One that the user has set stays as it is. The others follow the label's verdicts.
    bool isSetByHand = false;

    bool operator==(const LabelThreshold&) const = default;
};

/// The scores that candidates must reach to be counted and exported.
struct Thresholds {
    /// By the proposed label.
    QHash<QString, LabelThreshold> byLabel{};
    /// These two serve the labels that have none of their own. The first is for what our own
    /// detectors found, and the second for imported candidates, whose scores have other scales.
    std::optional<double> ofDetectors{};
    std::optional<double> ofImports{};
    /// The chance of being right that the user wants at each threshold. See wantedPrecision().
    std::optional<double> precision{};

    /// Empty if every such candidate counts.
    std::optional<double> of(const QString& proposedLabel, const QString& source) const;
    /// The one rule of counts and exports, in both programs: a candidate is left out if it scores
    /// under its threshold. A confirmed event always counts, and so does a candidate with no score.
    bool hides(const Event& event) const;
    bool hidesNone() const { return byLabel.empty() && !ofDetectors && !ofImports; }

    bool operator==(const Thresholds&) const = default;
};

} // namespace chirpscope
