"""Fits the weights from which the learned detector starts. Run it after changing a trait.

It rewrites core/analysis/learn/usual_weights.cpp from all the labelled sets, and
held_out_weights.txt with each set left out in turn. The cases depend a little on the weights that
the program was built with, so build and run it twice.
"""

import re

import numpy as np
import numpy.typing as npt

from harness import ROOT, scratch
from labelled_sets import BANDS, HELD_OUT, probe

Floats = npt.NDArray[np.float64]
LEARN = ROOT / "core" / "analysis" / "learn"
RIDGE = 1e-3
SOURCE = """// Written by tests/benchmarks/fit_learned.py, from eight sets of recordings with published labels.

#include "core/analysis/learn/traits.h"

namespace chirpscope::learn {

const Traits& usualWeights() {
    // clang-format off
    static constexpr Traits weights{
%s
    };
    // clang-format on
    return weights;
}

} // namespace chirpscope::learn
"""


def fit(traits: Floats, merits: Floats, weights: Floats, start: Floats) -> Floats:
    """Logistic regression by Newton's method, with short steps."""
    weights = weights / weights[merits > 0].sum()
    for _ in range(40):
        chances = 1 / (1 + np.exp(-traits @ start))
        slope = traits.T @ (weights * (chances - merits)) + RIDGE * start
        bend = (traits.T * (weights * chances * (1 - chances))) @ traits
        step = np.linalg.solve(bend + RIDGE * np.eye(len(start)), slope)
        start = start - step / max(1, np.abs(step).max())
        if np.abs(step).max() < 0.01:
            break
    return start


def main() -> None:
    count = int(re.findall(r"traitCount = (\d+)", (LEARN / "traits.h").read_text())[0])
    path = scratch("learning-cases.bin")
    probe({}, "cases", path)
    cases = np.fromfile(path, np.float32).reshape(-1, 3 + count).astype(float)
    path.unlink()
    sets, weights, merits, traits = cases[:, 0], cases[:, 1], cases[:, 2], cases[:, 3:]
    for number in range(len(BANDS)):  # every set counts alike
        weights[sets == number] /= (weights * merits)[sets == number].sum()
    usual = fit(traits, merits, weights, np.zeros(count))
    (LEARN / "usual_weights.cpp").write_text(SOURCE % "\n".join(
        " " * 8 + " ".join(f"{weight:.3f}F," for weight in usual[first:first + 7])
        for first in range(0, count, 7)))
    with HELD_OUT.open("w") as file:
        for number, name in enumerate(BANDS):
            rest = sets != number
            own = fit(traits[rest], merits[rest], weights[rest], usual)
            print(name, *(f"{weight:.3f}" for weight in own), file=file)


if __name__ == "__main__":
    main()
