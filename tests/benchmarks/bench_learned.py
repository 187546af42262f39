"""The learned detector on short recordings with published labels, and its speed."""

import os
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from statistics import mean

import numpy as np

from bench_detect import calls_file
from few_shot import BEGIN, END, Outcome, Task, candidates, for_each, reviewed, task_of
from harness import CLI, best_seconds, peak_megabytes, report, run, scratch, sox_picture
from labelled_sets import BANDS, FOLDER, Tally, cli_rows, few_shot_f1, labels_of, surveys, table_of
from season_tasks import SEASON, recordings_in

Scores = dict[str, float]
TARGETS = {"5": 0.78, "5, --complete": 0.84, "20": 0.82, "20, --complete": 0.82}
MOST_BEHIND = 0.05
DETECT: list[object] = [CLI, "detect", "--quiet", "--method", "learned"]


def tasks_with(examples: int) -> list[Task]:
    tasks = [task_of(name, name, files, band=band, examples=examples)
             for name, band in BANDS.items() for files in surveys(name)]
    return [task for task in tasks if len(task.calls) > examples]


def pooled(outcomes: Sequence[Outcome]) -> Scores:
    counts = {name: np.sum([one.right_and_all() for one in outcomes if one.task.name == name], 0)
              for name in BANDS}
    return {name: 2 * right / both for name, (right, both) in counts.items()}


def text(scores: Scores) -> str:
    each = ", ".join(f"{name} {f1:.2f}" for name, f1 in scores.items())
    return f"mean {mean(scores.values()):.3f}; {each}"


def accuracy() -> None:
    trials = {"1": tasks_with(1), "5, scattered": [task.scattered(5) for task in tasks_with(5)]}
    for count in (5, 20):
        trials[str(count)] = tasks_with(count)
        trials[f"{count}, --complete"] = [replace(task, is_complete=True)
                                          for task in tasks_with(count)]
    outcomes = {trial: for_each(lambda task: Outcome(task, candidates(task)), tasks)
                for trial, tasks in trials.items()}
    scores = {trial: pooled(own) for trial, own in outcomes.items()}
    for trial, own in scores.items():
        report(f"Examples: {trial}", text(own),
               round(mean(own.values()), 2) >= TARGETS[trial] if trial in TARGETS else None)
    report("Examples: 5, --complete, and twenty decisions", text(pooled(for_each(
        lambda task: Outcome(*reviewed(task, candidates(task))), trials["5, --complete"]))))
    best = {name: max(few_shot_f1(name, 5, method) for method in ("energy", "tonal", "template"))
            for name in BANDS}
    report("The best other detector, 5 examples", text(best),
           all(scores["5, --complete"][name] >= best[name] - MOST_BEHIND for name in best))
    edges(outcomes["5"])


def edges(outcomes: Sequence[Outcome]) -> None:
    for name in BANDS:
        errors, repeats = [], 0
        for one in (outcome for outcome in outcomes if outcome.task.name == name):
            right = one.is_shown & one.is_right
            found, true = (boxes[:, END] - boxes[:, BEGIN]
                           for boxes in (one.found[right], one.calls[one.partners[right]]))
            errors += list(np.abs(found / true - 1))
            repeats += max(Counter(np.round(found, 7)).values(), default=0)
        report(f"Durations of the right candidates, {name}", f"median error {np.median(errors):.0%}"
               f"; {repeats / len(errors):.0%} have their run's commonest duration")


def odd_example() -> None:
    files = surveys("warbler")[0]
    labels = labels_of(files)
    odd = {**labels[0], "id": "99", "begin_s": "30", "end_s": "50"}
    counts = []
    for examples in (labels[:10], labels[:10] + [odd]):
        tally = Tally()
        tally.add(cli_rows("detect", *files, "--method", "learned", "--events", table_of(examples)),
                  labels[10:])
        counts.append(f"{tally.right:.0f}")
    report("Warbler songs found from ten examples, and with a box of 20 s among them",
           f"{' and '.join(counts)} of {len(labels) - 10}", counts[0] == counts[1])


def syllables() -> None:
    files = surveys("bengalese_a")[0]
    labels = labels_of(files)
    taken: Counter[str] = Counter()
    examples = []
    for row in labels:
        taken[row["label"]] += 1
        if taken[row["label"]] <= 5:
            examples.append(row)
    found = cli_rows("detect", *files, "--method", "learned", "--band", BANDS["bengalese_a"],
                     "--events", table_of(examples))
    everything, given = Tally(), Tally()
    everything.add(found, labels, by_label=True)
    given.add(found, examples)
    rest = Tally(everything.right - given.right, everything.found - given.right,
                 len(labels) - len(examples))
    report("Bengalese syllables found and labelled from five a class",
           f"F1 {rest.f1():.3f}", rest.f1() >= 0.98)


def whistle_examples(labels: int) -> Path:
    """Five whistles of the hour for each label."""
    path = scratch(f"examples-{labels}.csv")
    path.write_text("begin_s,end_s,low_hz,high_hz,label\n" + "".join(
        f"{1 + 3 * i},{1.5 + 3 * i},2900,5100,kind {i // 5}\n" for i in range(5 * labels)))
    return path


def soundscape_hour() -> Path:
    """The recordings of season/mixed, joined and repeated, as 48 kHz WAV."""
    path = scratch("soundscape-hour.wav")
    if not path.exists():
        run(["sox", "-V1", "-R", *sorted((SEASON / "mixed").glob("*.flac")), "-b", 16, path,
             "rate", 48000, "repeat", 2, "trim", 0, 3600])
    return path


def search_speed(what: str, hour: Path, learning: Sequence[object]) -> None:
    model, found = scratch("timed.chirpmodel"), ["-o", scratch("found.csv")]
    run([*DETECT, *found, *learning, "--end", 1, "--save-model", model])
    search = [*DETECT, *found, hour, "--model", model]
    search_s, sox_s = best_seconds(search, sox_picture(hour), repeats=3)
    short, long = peak_megabytes([*search, "--end", 600]), peak_megabytes(search)
    report(f"Searching an hour {what}", f"{search_s:.2f} s: {search_s / sox_s:.2f} of SoX's "
           f"picture, in {long:.0f} MB, where ten minutes take {short:.0f} MB",
           search_s <= sox_s and long <= 1.25 * short)


def season_of(hour: Path, hours: int) -> Path:
    folder = scratch(f"season-of-{hours}-hours")
    folder.mkdir(exist_ok=True)
    for path in (folder / f"{number:04}.wav" for number in range(hours)):
        path.unlink(missing_ok=True)
        os.link(hour, path)
    return folder


def learning_speed(hour: Path) -> None:
    def learn(hours: int, labels: int) -> list[object]:
        folder = season_of(hour, hours)
        return [*DETECT, folder, "--events", whistle_examples(labels), "--example-audio",
                folder / "0000.wav", "--end", 0.01, "-o", scratch("found.csv")]

    ten, thousand, few, many, sox_s = best_seconds(
        learn(10, 1), learn(1000, 1), learn(10, 10), learn(10, 100), sox_picture(hour), repeats=3)
    report("Learning from a survey of 10 hours", f"{ten:.2f} s: {ten / sox_s:.2f} of SoX's picture "
           f"of one, in {peak_megabytes(learn(10, 1)):.0f} MB")
    report("From 1,000 hours", f"{thousand / ten:.2f} times as long", thousand <= 2 * ten)
    report("100 labels against 10", f"{many / few:.2f} times as long", many <= 15 * few)


def speed() -> None:
    hour = calls_file(3600)
    search_speed("of synthetic whistles", hour, [hour, "--events", whistle_examples(1)])
    learning_speed(hour)
    if SEASON.exists():
        files = recordings_in(SEASON / "mixed")
        for label in ("rooster", "hermit"):
            examples = [row for row in labels_of(files) if row["label"] == label][:5]
            search_speed(f"of field sound for the {label}", soundscape_hour(),
                         [*files, "--events", table_of(examples)])


def main() -> None:
    speed()
    if FOLDER.exists():
        accuracy()
        odd_example()
        syllables()
    else:
        report("Accuracy", f"skipped, for want of {FOLDER}")


if __name__ == "__main__":
    main()
