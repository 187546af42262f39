"""Fits the weights from which the learned detector starts, to the labelled sets.

Run it after a change to the traits. It rewrites core/analysis/learn/usual_weights.cpp from all
sets, and held_out_weights.txt with each set left out in turn.
"""

import textwrap

import numpy as np
from numpy.typing import NDArray

from harness import ROOT, scratch
from labelled_sets import BANDS, HELD_OUT, probe

TRAITS = 45
# The cases depend on the weights, through the sounds that are remembered as unwanted.
ROUNDS = 2
# The pull of each weight towards zero, against sets that each weigh 1.
STIFFNESS = 3e-4
NEWTON_STEPS = 25
SOURCE = """#include "core/analysis/learn/traits.h"

namespace chirpscope::learn {{

const Traits& usualWeights() {{
    // Written by tests/benchmarks/fit_weights.py.
    // NOLINTBEGIN(modernize-use-std-numbers)
    // clang-format off
    static constexpr Traits weights{{
{}}};
    // clang-format on
    // NOLINTEND(modernize-use-std-numbers)
    return weights;
}}

}} // namespace chirpscope::learn
"""

Array = NDArray[np.float64]


def fitted(cases: Array) -> Array:
    """Logistic regression by Newton's method. The calls of each set weigh the same."""
    sets, share, merit, traits = cases[:, 0].astype(int), cases[:, 1], cases[:, 2], cases[:, 3:]
    share = share / np.bincount(sets, share * merit)[sets]
    weights: Array = np.zeros(TRAITS)
    for _ in range(NEWTON_STEPS):
        chance = 1 / (1 + np.exp(-traits @ weights))
        slope = traits.T @ (share * (chance - merit)) + STIFFNESS * weights
        bend = (traits.T * (share * chance * (1 - chance))) @ traits + STIFFNESS * np.eye(TRAITS)
        weights -= np.linalg.solve(bend, slope)
    return weights


def words(weights: Array) -> list[str]:
    return [f"{weight:.3f}" for weight in weights]


def main() -> None:
    held_out = {name: " ".join(["0"] * TRAITS) for name in BANDS}
    path = scratch("learning-cases.bin")
    for _ in range(ROUNDS):
        probe(held_out, "cases", path)
        cases = np.fromfile(path, np.float32).reshape(-1, 3 + TRAITS).astype(float)
        held_out = {name: " ".join(words(fitted(cases[cases[:, 0] != number])))
                    for number, name in enumerate(BANDS)}
    HELD_OUT.write_text("".join(f"{name} {weights}\n" for name, weights in held_out.items()))
    lines = textwrap.fill("F, ".join(words(fitted(cases))) + "F", 96,
                          initial_indent=" " * 8, subsequent_indent=" " * 8)
    (ROOT / "core/analysis/learn/usual_weights.cpp").write_text(SOURCE.format(lines))


if __name__ == "__main__":
    main()
