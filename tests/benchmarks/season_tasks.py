"""The tasks in which a call is rare, or common, among the other sounds of field recordings."""

from dataclasses import replace
from pathlib import Path

import numpy as np

from few_shot import FILE, Task, task_of
from harness import SHARED_DATA
from season_mixes import SOURCES, survey_of

SEASON = SHARED_DATA / "season"
# A draw is one way of mixing. Odd ones take their examples from the other end of each source. The
# detector was designed on draws 0 and 1, and the calibration is fitted to the first.
FITTED_DRAW = 0
SCORED_DRAWS = (2, 3)
SCARCE_RECORDINGS = 3


def recordings_in(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if path.suffix != ".csv")


def given_tasks() -> list[Task]:
    """The owl and the rooster, each from its first five calls and from five others."""
    owl = recordings_in(SEASON / "boobook")
    rooster = task_of("rooster", "rooster", recordings_in(SEASON / "mixed"), "rooster")
    return [task_of("boobook", "boobook", owl), task_of("boobook", "boobook", owl[2:] + owl[:2]),
            rooster, replace(rooster, drawn=rooster.calls[[5, 6, 11, 20, 29]], drew_first=False)]


def hermit_task() -> Task:
    return task_of("hermit", "hermit", recordings_in(SEASON / "mixed"), "hermit")


def mixed_tasks(draw: int, is_common: bool = False) -> list[Task]:
    return [task_of(label, source.animal, recordings_in(survey_of(label, draw, is_common)), label)
            for label, source in SOURCES.items()]


def warbler_task() -> Task:
    return task_of("warbler, as recorded", "warbler",
                   sorted(SHARED_DATA.glob("labelled/warbler/*.flac")))


def scarce(task: Task) -> Task:
    """The task without most of the recordings that hold a call. Three stay, and the examples'."""
    holders = np.setdiff1d(task.calls[:, FILE], task.drawn[:, FILE])
    kept = np.setdiff1d(np.arange(len(task.files)), holders[SCARCE_RECORDINGS:]).astype(int)
    calls, drawn = task.calls[np.isin(task.calls[:, FILE], kept)], task.drawn.copy()
    for boxes in (calls, drawn):
        boxes[:, FILE] = np.searchsorted(kept, boxes[:, FILE])
    return replace(task, files=[task.files[number] for number in kept], calls=calls, drawn=drawn)
