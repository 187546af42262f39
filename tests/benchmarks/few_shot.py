"""Runs the learned detector on a task, with weights that were fitted without it, and scores it.

Scoring follows the few-shot task of DCASE. A candidate pairs with at most one call, where their
times overlap by at least 0.3 of their union.
"""

import csv
import os
import subprocess
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from harness import BUILD
from labelled_sets import HELD_OUT, LEAST_OVERLAP

# For each animal, the calibration that was fitted to the tasks of all others.
HELD_OUT_CALIBRATION = Path(__file__).with_name("held_out_calibration.txt")
THRESHOLD = 0.5
DECISIONS, DECISIONS_AT_ONCE = 20, 10

# A row is a box: the number of its recording, its begin, end, low and high, and then any score.
Boxes = NDArray[np.float64]
FILE, BEGIN, END, LOW, HIGH, SCORE = range(6)
Result = TypeVar("Result")


def no_boxes() -> Boxes:
    return np.zeros((0, 5))


@dataclass(frozen=True)
class Task:
    name: str
    # The tasks of one animal share recordings, so they are left out of a fit together.
    animal: str
    files: Sequence[Path]
    calls: Boxes
    drawn: Boxes
    # Only what lies after the last drawn call is scored, if they are the first.
    drew_first: bool = True
    is_complete: bool = False
    accepted: Boxes = field(default_factory=no_boxes)
    rejected: Boxes = field(default_factory=no_boxes)

    def scattered(self, count: int) -> "Task":
        chosen = [(2 * i + 1) * len(self.calls) // (2 * count) for i in range(count)]
        return replace(self, drawn=self.calls[chosen], drew_first=False)

    def scored(self, boxes: Boxes) -> Boxes:
        """What the user has drawn or judged is neither right nor wrong."""
        known = np.vstack([self.drawn, self.accepted, self.rejected])
        kept = overlaps(boxes, known).max(1) < LEAST_OVERLAP
        if self.drew_first:
            last = self.drawn[-1]
            kept &= (boxes[:, FILE] > last[FILE]) | (
                (boxes[:, FILE] == last[FILE]) & (boxes[:, BEGIN] >= last[END]))
        return np.asarray(boxes[kept])


def task_of(name: str, animal: str, files: Sequence[Path], label: str = "", band: str = "",
            examples: int = 5) -> Task:
    """`band` serves the calls that have none, as LOW:HIGH."""
    calls = np.array([
        [number, row["begin_s"], row["end_s"],
         *((row["low_hz"], row["high_hz"]) if row["low_hz"] else band.split(":"))]
        for number, path in enumerate(files)
        for row in csv.DictReader(path.with_suffix(".events.csv").read_text().splitlines())
        if label in ("", row["label"])], float)
    return Task(name, animal, files, calls, calls[:examples])


def for_each(work: Callable[[Task], Result], tasks: Sequence[Task]) -> list[Result]:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        return list(pool.map(work, tasks))


def overlaps(a: Boxes, b: Boxes) -> Boxes:
    """The intersection over union in time of each pair."""
    a, b = a[:, None], b[None, :]
    shared = np.minimum(a[..., END], b[..., END]) - np.maximum(a[..., BEGIN], b[..., BEGIN])
    either = np.maximum(a[..., END], b[..., END]) - np.minimum(a[..., BEGIN], b[..., BEGIN])
    return np.where(a[..., FILE] == b[..., FILE], shared.clip(0) / either, 0)


def held_out(path: Path) -> dict[str, str]:
    return dict(line.split(" ", 1) for line in path.read_text().splitlines())


def candidates(task: Task, *arguments: str) -> Boxes:
    """What learning_probe finds, the highest scores first."""
    lines = [f"{kind} {weights[task.animal]}" for kind, weights in
             (("segment", held_out(HELD_OUT)), ("calibration", held_out(HELD_OUT_CALIBRATION)))
             if task.animal in weights]
    lines += [f"file {path}" for path in task.files]
    for kind, boxes in (("drawn", task.drawn), ("accepted", task.accepted),
                        ("rejected", task.rejected)):
        lines += [f"{kind} {box[FILE]:.0f} {' '.join(map(str, box[BEGIN:]))}" for box in boxes]
        lines += ["complete"] if kind == "drawn" and task.is_complete else []
    printed = subprocess.run([str(BUILD / "tests/bin/learning_probe"), *arguments], check=True,
                             input="\n".join(lines), text=True, stdout=subprocess.PIPE).stdout
    found = np.array(printed.split(), float).reshape(-1, 9 if arguments else 6)
    return np.asarray(found[np.argsort(-found[:, SCORE], kind="stable")])


class Outcome:
    """The scored candidates of a task, the highest first, each with the call that it found."""

    def __init__(self, task: Task, found: Boxes) -> None:
        self.task = task
        self.found = task.scored(found)
        self.calls = task.scored(task.calls)
        self.partners = np.full(len(self.found), -1)
        shares = overlaps(self.found, self.calls)
        for index in np.nonzero(shares.max(1, initial=0) >= LEAST_OVERLAP)[0]:
            if shares[index].max() >= LEAST_OVERLAP:
                self.partners[index] = shares[index].argmax()
                shares[:, self.partners[index]] = 0
        self.is_right = self.partners >= 0
        self.is_shown = self.found[:, SCORE] >= THRESHOLD

    def right_and_all(self) -> tuple[int, int]:
        """F1 is twice the first over the second."""
        return int(self.is_right[self.is_shown].sum()), int(self.is_shown.sum()) + len(self.calls)

    def f1(self) -> float:
        right, both = self.right_and_all()
        return 2 * right / both

    def false_alarms(self) -> int:
        """The candidates that are shown in the recordings that hold no call."""
        return int((~np.isin(self.found[self.is_shown, FILE], self.task.calls[:, FILE])).sum())

    def average_precision(self) -> float:
        precisions = np.cumsum(self.is_right) / np.arange(1, len(self.found) + 1)
        return float(precisions[self.is_right].sum() / len(self.calls))


def reviewed(task: Task, found: Boxes) -> tuple[Task, Boxes]:
    """Judges the most doubtful candidates as the labels say, and learns again after every ten."""
    for _ in range(DECISIONS // DECISIONS_AT_ONCE):
        waiting = task.scored(found)
        doubt = np.abs(waiting[:, SCORE] - THRESHOLD)
        judged = waiting[np.argsort(doubt, kind="stable")[:DECISIONS_AT_ONCE], :SCORE]
        is_right = overlaps(judged, task.calls).max(1) >= LEAST_OVERLAP
        task = replace(task, accepted=np.vstack([task.accepted, judged[is_right]]),
                       rejected=np.vstack([task.rejected, judged[~is_right]]))
        found = candidates(task)
    return task, found
