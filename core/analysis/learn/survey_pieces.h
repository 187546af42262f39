#pragma once

#include "core/analysis/learn/learn.h"

namespace chirpscope::learn {

/// A piece is one of the equal parts into which a recording is cut for sampling.
struct Piece {
    const Signal* signal = nullptr;
    Interval time;
    /// These are the sampled boxes whose middles lie in it.
    std::vector<Example> examples{};
    std::vector<Example> rejections{};

    bool hasBoxes() const { return !examples.empty() || !rejections.empty(); }
};

struct PiecePlan {
    /// The scattered pieces come first. Any leading part of them is a fair sample of the survey.
    std::vector<Piece> pieces;
    std::size_t scatteredCount = 0;
};

/// Chooses the pieces to read: at most an hour scattered over the survey, and then any others that
/// hold a box.
PiecePlan planPieces(const TrainingSet& trainingSet, const FrontEnd& frontEnd);

/// Returns the first `count` of the numbers below `size`, in an order of which every leading part
/// is spread evenly over them all.
std::vector<std::size_t> scatteredOrder(std::size_t size, std::size_t count);

} // namespace chirpscope::learn
