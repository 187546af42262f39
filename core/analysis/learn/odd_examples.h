#pragma once

#include "core/analysis/learn/learn.h"

namespace chirpscope::learn {

/// An odd example is unlike the others of its label, as a slip of the mouse would be.
struct OddExample {
    /// This is its index among the examples.
    std::size_t index = 0;
    /// These words follow the example's name, as in "lasts 13 times as long as the others".
    std::string reason;
    /// One that would spoil the model is to be left out. One that only sounds different may be
    /// another call of the same animal, and is learned.
    bool isLeftOut = false;
};

/// Returns the odd examples, in order. Only drawn boxes can be odd, only a small minority of a
/// label's, and only where it has at least three.
std::vector<OddExample> oddExamples(const std::vector<Example>& examples, const Task& task);

} // namespace chirpscope::learn
