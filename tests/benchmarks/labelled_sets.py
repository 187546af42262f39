"""The sets of real recordings with published labels, and how detections are scored on them."""

import csv
import io
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from harness import CLI, SHARED_DATA, run, scratch

FOLDER = SHARED_DATA / "labelled"
# The band to give for labels that have none.
BANDS = {"bats": "", "bengalese_a": "500:10000", "canary": "1000:10000", "fly": "80:1000",
         "gibbon": "", "mouse": "30000:110000", "warbler": "", "zebra_adult": "500:10000"}
# Each file of these holds another species.
FILE_BY_FILE = {"bats"}
LEAST_OVERLAP = 0.3
# For each set, the prior weights that were fitted to the other seven.
HELD_OUT = Path(__file__).with_name("held_out_weights.txt")

Row = dict[str, str]


@dataclass
class Tally:
    right: float = 0
    found: float = 0
    labelled: float = 0

    def f1(self) -> float:
        return 2 * self.right / max(self.found + self.labelled, 1)

    def add(self, found: Sequence[Row], labels: Sequence[Row], by_label: bool = False) -> None:
        """A detection pairs with at most one label, the best overlaps first."""
        pairs = sorted(((overlap(a, b), i, j) for i, a in enumerate(found)
                        for j, b in enumerate(labels) if a["file"] == b["file"]
                        and (not by_label or a["label"] == b["label"])), reverse=True)
        used_found: set[int] = set()
        used_labels: set[int] = set()
        for share, i, j in pairs:
            if share >= LEAST_OVERLAP and i not in used_found and j not in used_labels:
                used_found.add(i)
                used_labels.add(j)
        self.right += len(used_found)
        self.found += len(found)
        self.labelled += len(labels)


def overlap(a: Row, b: Row) -> float:
    begins, ends = ([float(row[key]) for row in (a, b)] for key in ("begin_s", "end_s"))
    return (min(ends) - max(begins)) / (max(ends) - min(begins))


def surveys(name: str) -> list[list[Path]]:
    files = sorted((FOLDER / name).glob("*.flac"))
    return [[path] for path in files] if name in FILE_BY_FILE else [files]


def labels_of(files: Sequence[Path]) -> list[Row]:
    return [{"id": str(number), "file": path.name, **row} for path in files
            for number, row in enumerate(
                csv.DictReader(io.StringIO(path.with_suffix(".events.csv").read_text())), 1)]


def table_of(rows: Sequence[Row]) -> Path:
    path = scratch("labelled-events.csv")
    with path.open("w", newline="") as file:
        writer = csv.DictWriter(file, list(rows[0]))
        writer.writeheader()
        writer.writerows(rows)
    return path


def cli_rows(*arguments: object) -> list[Row]:
    return list(csv.DictReader(io.StringIO(run([CLI, *arguments, "--quiet"]))))


def few_shot_f1(name: str, count: int, method: str, *flags: str) -> float:
    """The first `count` labels are the examples, and only what begins after them is scored."""
    tally = Tally()
    for files in surveys(name):
        labels = labels_of(files)
        if len(labels) <= count:
            continue
        examples = labels[:count]
        band = BANDS[name] or (f"{min(float(row['low_hz']) for row in examples)}:"
                               f"{max(float(row['high_hz']) for row in examples)}")
        given = ["--events", table_of(examples)] if method in ("template", "learned") else []
        found = cli_rows("detect", *files, "--method", method, "--band", band, *given, *flags)
        last = examples[-1]["file"], float(examples[-1]["end_s"])
        scored = ([row for row in rows if (row["file"], float(row["begin_s"])) >= last]
                  for rows in (found, labels))
        tally.add(next(scored), next(scored))
    return tally.f1()
