"""Precision and recall of the detectors against published labels.

No setting is chosen on a recording that it is scored on. For the gibbons, settings and examples
come from the other female. The spinetail has one recording, so its settings come from the hermits.
"""

import csv
import io
import itertools
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import CLI, SHARED_DATA, Command, report, run, scratch

Row = dict[str, str]
Span = tuple[float, float]


@dataclass
class Labelled:
    audio: Path
    rows: list[Row]
    # Detections on these are neither right nor wrong, because they were the examples.
    examples: Sequence[Row] = ()


def table(*arguments: object) -> list[Row]:
    return list(csv.DictReader(io.StringIO(run([CLI, *arguments, "--quiet"]))))


def span(row: Row) -> Span:
    return float(row["begin_s"]), float(row["end_s"])


def shared(a: Span, b: Span) -> float:
    return min(a[1], b[1]) - max(a[0], b[0])


def strict(a: Span, b: Span) -> float:
    """The time in common, over the time that either covers."""
    return shared(a, b) / (max(a[1], b[1]) - min(a[0], b[0]))


def loose(a: Span, b: Span) -> float:
    """The time in common, over that of the shorter."""
    return shared(a, b) / min(a[1] - a[0], b[1] - b[0])


@dataclass
class Tally:
    matched: int = 0
    found: int = 0
    labels: int = 0

    def add(self, found: list[Row], file: Labelled, overlap: Callable[[Span, Span], float]) -> None:
        """Pairs each detection with at most one label, the best overlaps first."""
        ours = [span(row) for row in found
                if all(strict(span(row), span(example)) <= 0.9 for example in file.examples)]
        theirs = [span(row) for row in file.rows if row not in file.examples]
        pairs = [(overlap(a, b), i, j) for i, a in enumerate(ours) for j, b in enumerate(theirs)
                 if shared(a, b) > 0]
        used: set[tuple[str, int]] = set()
        for share, i, j in sorted(pairs, reverse=True):
            if share > 0.5 and not used & {("ours", i), ("theirs", j)}:
                used |= {("ours", i), ("theirs", j)}
                self.matched += 1
        self.found += len(ours)
        self.labels += len(theirs)

    def __str__(self) -> str:
        return (f"precision {self.matched / max(self.found, 1):.2f}, "
                f"recall {self.matched / self.labels:.2f}")


def best_flags(files: list[Labelled], method: str, fixed: Command) -> Command:
    """Those of a small grid that give the best F1 score on `files`."""
    grid: dict[str, Sequence[float]] = {"--max-shift": (0.1, 0.25)}
    thresholds: Sequence[float] = (0.4, 0.5, 0.6, 0.7, 0.8)
    if method != "template":
        grid = {"--depth": (6, 10, 15, 20), "--min-gap": (0.01, 0.04),
                "--min-duration": (0.02, 0.05), "--window-size": (256, 512, 1024)}
        thresholds = (8, 10, 15, 20, 25)
    trials: list[tuple[float, Command]] = []
    for values in itertools.product(*grid.values()):
        flags = [*fixed, *itertools.chain(*zip(grid, values))]
        found = [table("detect", file.audio, "--method", method, *flags, "--threshold", 0)
                 for file in files]
        for threshold in thresholds:
            tally = Tally()
            for rows, file in zip(found, files):
                tally.add([row for row in rows if float(row["score"]) >= threshold], file, strict)
            trials.append((2 * tally.matched / (tally.found + tally.labels),
                           [*flags, "--threshold", threshold]))
    return max(trials, key=lambda trial: trial[0])[1]


def score(what: str, method: str, runs: list[tuple[Labelled, Command]]) -> None:
    tallies = Tally(), Tally()
    for file, flags in runs:
        found = table("detect", file.audio, "--method", method, *flags)
        for tally, overlap in zip(tallies, (strict, loose)):
            tally.add(found, file, overlap)
    report(f"{what}, {method}", f"{tallies[0].found} found for {tallies[0].labels} labels; "
           f"strict {tallies[0]}; loose {tallies[1]}")


def show(what: str, flags: Command) -> Command:
    print(f"  chosen on {what}:", *(getattr(flag, "name", flag) for flag in flags))
    return flags


def example_flags(name: str, audio: Path, rows: Sequence[Row]) -> Command:
    path = scratch(f"examples-{name}.csv")
    columns = ("begin_s", "end_s", "low_hz", "high_hz", "label")
    lines = [columns, *([row[column] for column in columns] for row in rows)]
    path.write_text("".join(",".join(line) + "\n" for line in lines))
    return ["--events", path, "--example-audio", audio]


def gibbons() -> None:
    folder = SHARED_DATA / "raven_oracle" / "gibbon_trills"
    females = {name: [Labelled(path.with_suffix(".wav"), table("events", path))
                      for path in sorted(folder.glob(f"{name}*.txt"))] for name in ("CR", "IC")}
    for method in ("energy", "tonal", "template"):
        plain: list[tuple[Labelled, Command]] = []
        chosen: list[tuple[Labelled, Command]] = []
        for trained, scored in itertools.permutations(females):
            files = females[trained]
            fixed: Command = ["--band", "400:1600"]  # the band of most of the published boxes
            if method == "template":
                first, *files = files
                fixed = example_flags(trained, first.audio, first.rows[::len(first.rows) // 8])
            flags = show(trained, best_flags(files, method, fixed))
            plain += [(file, fixed) for file in females[scored]]
            chosen += [(file, flags) for file in females[scored]]
        score("gibbon notes, defaults", method, plain)
        score("gibbon notes, settings from the other female", method, chosen)


def spinetail() -> None:
    bird = Labelled(SHARED_DATA / "birds" / "spinetail.wav",
                    table("events", SHARED_DATA / "annotations" / "audacity" / "spinetail.txt"))
    folder = SHARED_DATA / "raven_oracle" / "hermit"
    songs = table("events", folder / "LBH_multi_file_contours.txt")
    hermits = [Labelled(path, [row for row in songs if row["file"].endswith(path.name)])
               for path in sorted(folder.glob("*.wav"))]
    for method in ("energy", "tonal"):
        score("spinetail, defaults", method, [(bird, [])])
        flags = show("the hermits", best_flags(hermits, method, []))
        score("spinetail, settings from the hermits", method, [(bird, flags)])
    bird.examples = [next(row for row in bird.rows if row["label"] == label)
                     for label in ("SP", "CRER")]
    score("spinetail, defaults, the first call of each kind as examples", "template",
          [(bird, example_flags("spinetail", bird.audio, bird.examples))])


def main() -> None:
    if not SHARED_DATA.exists():
        report("published labels", "skipped, because ../shared/data is not present")
        return
    gibbons()
    spinetail()


if __name__ == "__main__":
    main()
