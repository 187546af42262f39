#include "core/document/thresholds.h"

#include "core/document/verdicts.h"

namespace chirpscope {

std::optional<double> Thresholds::of(const QString& proposedLabel, const QString& source) const {
    if (const auto own = byLabel.constFind(proposedLabel); own != byLabel.cend()) {
        return own->score;
    }
    return isImported(source) ? ofImports : ofDetectors;
}

bool Thresholds::hides(const Event& event) const {
    if (!event.isCandidate() || !event.score || hidesNone()) {
        return false;
    }
    const std::optional<double> least = of(event.proposedLabel(), event.origin->source);
    return least && *event.score < *least;
}

} // namespace chirpscope
