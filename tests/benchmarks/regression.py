"""What the scripts share that fit the learned detector's weights and write them into its source."""

import re
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

WEIGHT = re.compile(r"(?<== )-?[0-9.]+F?(?=,)")
NEWTON_STEPS = 25

Array = NDArray[np.float64]


def fit_logistic(features: Array, target: Array, share: Array, l2_penalty: float) -> Array:
    """Fits a logistic regression by Newton's method, with each sample weighted by its share."""
    weights: Array = np.zeros(features.shape[1])
    for _ in range(NEWTON_STEPS):
        chance = 1 / (1 + np.exp(-features @ weights))
        gradient = features.T @ (share * (chance - target)) + l2_penalty * weights
        hessian = (features.T * (share * chance * (1 - chance))) @ features
        weights -= np.linalg.solve(hessian + l2_penalty * np.eye(len(weights)), gradient)
    return weights


def words(weights: Array) -> list[str]:
    return [f"{weight:.3f}" for weight in weights]


def rewrite_weights(source: Path, weights: Array) -> None:
    numbers = iter(words(weights))
    source.write_text(WEIGHT.sub(lambda _: next(numbers) + "F", source.read_text()))
