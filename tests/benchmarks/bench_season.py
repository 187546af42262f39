"""The learned detector where the call is rare among other sounds, and where it comes in bouts."""

from collections.abc import Sequence
from functools import cache
from pathlib import Path
from statistics import mean, median

import numpy as np

from few_shot import FILE, SCORE, Outcome, Task, candidates, for_each, reviewed
from harness import report, run
from season_tasks import (SCORED_DRAWS, SEASON, given_tasks, hermit_task, mixed_tasks, scarce,
                          warbler_task)

# The candidates whose scores lie in each range should be right about as often as they say.
SCORE_RANGES = ((0.1, 0.3), (0.3, 0.5), (0.5, 0.7), (0.7, 0.9), (0.9, 1.01))


@cache
def hours_of(path: Path) -> float:
    return float(run(["soxi", "-D", path])) / 3600


def false_alarm_rate(outcome: Outcome) -> float:
    task = outcome.task
    return outcome.false_alarms() / sum(
        hours_of(path) for number, path in enumerate(task.files)
        if number not in task.calls[:, FILE])


def figures(outcomes: Sequence[Outcome]) -> tuple[float, float, float]:
    return (mean(outcome.f1() for outcome in outcomes),
            mean(outcome.average_precision() for outcome in outcomes),
            median(false_alarm_rate(outcome) for outcome in outcomes))


def text(outcomes: Sequence[Outcome]) -> str:
    return "F1 {:.3f}, average precision {:.3f}, {:.0f} false alarms an hour".format(
        *figures(outcomes))


def report_each(outcomes: Sequence[Outcome]) -> None:
    for name in dict.fromkeys(outcome.task.name for outcome in outcomes):
        report(f"  {name}", text([one for one in outcomes if one.task.name == name]))


def report_calibration(what: str, outcomes: Sequence[Outcome]) -> None:
    scores = np.concatenate([outcome.found[:, SCORE] for outcome in outcomes])
    is_right = np.concatenate([outcome.is_right for outcome in outcomes])
    for low, high in SCORE_RANGES:
        some = is_right[(scores >= low) & (scores < high)]
        report(f"{what}, scored {low} to {min(high, 1)}", f"{some.mean():.0%} of {len(some)} right",
               bool(0.45 <= some.mean() <= 0.75) if low == 0.5 else None)


def first_outcome(task: Task) -> Outcome:
    return Outcome(task, candidates(task))


def rare_tasks() -> list[Task]:
    return given_tasks() + [task for draw in SCORED_DRAWS for task in mixed_tasks(draw)]


def rare() -> list[Outcome]:
    outcomes = for_each(first_outcome, rare_tasks())
    f1, precision, alarms = figures(outcomes)
    report("Rare calls, from five examples", text(outcomes) + " at the median, and "
           f"{mean(map(false_alarm_rate, outcomes)):.0f} on average",
           f1 >= 0.75 and precision >= 0.85 and alarms <= 10)
    report_each(outcomes)
    report("The hermit", text([first_outcome(hermit_task())]))
    report_calibration("Rare calls", outcomes)
    return outcomes


def review(outcomes: Sequence[Outcome]) -> None:
    """The calls decided on are not scored, so the first run is scored again without them too."""
    first = {id(outcome.task): outcome.found for outcome in outcomes}

    def before_and_after(task: Task) -> tuple[Outcome, Outcome]:
        judged, found = reviewed(task, first[id(task)])
        return Outcome(judged, first[id(task)]), Outcome(judged, found)

    before, after = zip(*for_each(before_and_after, [outcome.task for outcome in outcomes]))
    report("After twenty decisions", f"{text(after)}; without learning again, {text(before)}",
           figures(after)[0] >= 0.82)
    report_each(after)


def very_rare() -> None:
    """Each task has too few calls for an F1 of its own, so they are pooled."""
    tasks = [scarce(task) for task in given_tasks() + mixed_tasks(SCORED_DRAWS[0])]
    outcomes = for_each(first_outcome, tasks)
    right, both = np.sum([outcome.right_and_all() for outcome in outcomes], 0)
    calls = sum(len(outcome.calls) for outcome in outcomes)
    report("Calls in only three recordings", f"{right} of {calls} found, F1 {2 * right / both:.2f},"
           f" {figures(outcomes)[2]:.0f} false alarms an hour at the median")
    report_calibration("Very rare calls", outcomes)


def common() -> None:
    outcomes = for_each(first_outcome, [warbler_task(), *mixed_tasks(SCORED_DRAWS[0], True)])
    f1, _, alarms = figures(outcomes)
    report("Calls in a third of the recordings", text(outcomes), f1 >= 0.78 and alarms <= 30)
    report_each(outcomes)
    report_calibration("Common calls", outcomes)


def main() -> None:
    if SEASON.exists():
        review(rare())
        very_rare()
        common()
    else:
        report("Rare calls", f"skipped, for want of {SEASON}")


if __name__ == "__main__":
    main()
