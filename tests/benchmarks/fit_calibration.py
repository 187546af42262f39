"""Fits the calibration of the learned detector's two stages to the tasks of rare and common calls.

Run it after a change to either stage. It rewrites the numbers in calibration.h from all tasks, and
held_out_calibration.txt with each animal left out in turn. CONTRIBUTING.md has the commands.
"""

import numpy as np

from few_shot import HELD_OUT_CALIBRATION, SCORE, Outcome, Task, candidates, for_each
from harness import ROOT
from regression import Array, fit_logistic, rewrite_weights, words
from season_tasks import FITTED_DRAW, given_tasks, hermit_task, mixed_tasks, warbler_task

SOURCE = ROOT / "core/analysis/learn/calibration.h"
# This penalty only keeps the fit finite. The calls of each task weigh 1 in all.
L2_PENALTY = 0.005
# Each task gets an intercept of its own, which this scale holds near zero. Without them, a few hard
# tasks would flatten the curve for all.
TASK_INTERCEPT_SCALE = 0.5


def samples_of(task: Task) -> Array:
    """A row for each candidate: its share, whether it is right, and the calibration's terms."""
    outcome = Outcome(task, candidates(task, "terms"))
    ones = np.ones(len(outcome.found))
    return np.column_stack([ones / len(outcome.calls), outcome.is_right, ones,
                            outcome.found[:, SCORE + 1:]])


def fitted(parts: list[Array]) -> Array:
    samples = np.vstack(parts)
    own = TASK_INTERCEPT_SCALE * np.repeat(np.eye(len(parts)), [len(part) for part in parts], 0)
    weights = fit_logistic(np.hstack([samples[:, 2:], own]), samples[:, 1], samples[:, 0],
                           L2_PENALTY)
    return weights[:-len(parts)]


def main() -> None:
    tasks = [*given_tasks(), hermit_task(), warbler_task(), *mixed_tasks(FITTED_DRAW),
             *mixed_tasks(FITTED_DRAW, is_common=True)]
    parts = for_each(samples_of, tasks)
    lines = []
    for animal in sorted({task.animal for task in tasks}):
        others = [part for part, task in zip(parts, tasks) if task.animal != animal]
        lines.append(" ".join([animal, *words(fitted(others))]) + "\n")
    HELD_OUT_CALIBRATION.write_text("".join(lines))
    rewrite_weights(SOURCE, fitted(parts))


if __name__ == "__main__":
    main()
