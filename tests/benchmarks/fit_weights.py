"""Fits the prior weights of the learned detector's segment classifier to the labelled sets.

Run it after a change to the segment features. It rewrites the numbers in prior_weights.cpp from all
sets, and held_out_weights.txt with each set left out in turn. CONTRIBUTING.md has the commands.
"""

import numpy as np

from harness import BUILD, ROOT, run, scratch
from labelled_sets import BANDS, FILE_BY_FILE, FOLDER, HELD_OUT
from regression import WEIGHT, Array, fit_logistic, rewrite_weights, words

SOURCE = ROOT / "core/analysis/learn/prior_weights.cpp"
# The source names each feature beside its weight, in the order of the feature vector.
FEATURES = len(WEIGHT.findall(SOURCE.read_text()))
# The samples depend on the weights through the hard negatives, so the fit is repeated.
ROUNDS = 2
# This penalty pulls each weight towards zero. The calls of each set weigh 1 in all.
L2_PENALTY = 3e-4


def samples_from(weights: dict[str, str]) -> Array:
    """Runs weights_probe, which starts each set from its `weights`."""
    plan, path = scratch("learning-plan.txt"), scratch("learning-samples.bin")
    plan.write_text("".join(
        f"{name} {(band or '0:0').replace(':', ' ')} {int(name in FILE_BY_FILE)} {weights[name]}\n"
        for name, band in BANDS.items()))
    run([BUILD / "tests" / "bin" / "weights_probe", FOLDER, plan, path])
    return np.fromfile(path, np.float32).reshape(-1, 3 + FEATURES).astype(float)


def fitted(samples: Array) -> Array:
    """The calls of each set weigh the same."""
    sets, share, target = samples[:, 0].astype(int), samples[:, 1], samples[:, 2]
    return fit_logistic(samples[:, 3:], target, share / np.bincount(sets, share * target)[sets],
                        L2_PENALTY)


def main() -> None:
    held_out = {name: " ".join(["0"] * FEATURES) for name in BANDS}
    for _ in range(ROUNDS):
        samples = samples_from(held_out)
        held_out = {name: " ".join(words(fitted(samples[samples[:, 0] != number])))
                    for number, name in enumerate(BANDS)}
    HELD_OUT.write_text("".join(f"{name} {weights}\n" for name, weights in held_out.items()))
    rewrite_weights(SOURCE, fitted(samples))


if __name__ == "__main__":
    main()
