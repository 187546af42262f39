"""`compare` on the Bengalese finch's syllables: its nearest neighbours, and its speed."""

import sys
from itertools import cycle, islice
from pathlib import Path

from harness import CLI, best_seconds, report, run, scratch
from labelled_sets import BANDS, FOLDER, cli_rows, labels_of, surveys, table_of

SET = "bengalese_a"
TIMED_SYLLABLES = 1000


def neighbours(files: list[Path], method: str, with_odd_box: bool = False) -> None:
    labels = labels_of(files)
    count = len(labels)
    if with_odd_box:
        minute = scratch("minute.wav")
        run(["sox", *files, minute, "trim", "0", "60"])
        files = [*files, minute]
        labels.append({**labels[0], "file": minute.name, "id": "1", "begin_s": "0", "end_s": "60",
                       "label": "odd"})
    label_of = {(row["file"], row["id"]): row["label"] for row in labels}
    nearest = dict.fromkeys(label_of, (-1.0, ""))
    for row in cli_rows("compare", *files, "--events", table_of(labels), "--method", method,
                        "--band", BANDS[SET]):
        pair = (row["file_a"], row["id_a"]), (row["file_b"], row["id_b"])
        for one, other in (pair, pair[::-1]):
            nearest[one] = max(nearest[one], (float(row["similarity"]), label_of[other]))
    share = sum(nearest[key][1] == label for key, label in label_of.items()) / count
    report(f"Of {count} syllables{' and a box of a minute' if with_odd_box else ''}, by {method}, "
           "the nearest has the same label",
           f"{100 * share:.1f}%", share >= 0.97 if method == "spectrogram" else None)


def speed(files: list[Path]) -> None:
    sound, output = scratch("syllables.wav"), scratch("pairs.csv")
    run(["sox", *files, sound])
    rows = []
    start = 0.0
    for path in files:
        rows += [{key: str(start + float(row[key])) for key in ("begin_s", "end_s")}
                 for row in labels_of([path])]
        start += float(run(["soxi", "-D", path]))
    table = table_of(list(islice(cycle(rows), TIMED_SYLLABLES)))
    ours, theirs, our_start, their_start = best_seconds(
        [CLI, "compare", sound, "--events", table, "--band", BANDS[SET], "-o", output, "--quiet"],
        [sys.executable, Path(__file__).with_name("compare_baseline.py"), sound, table, output],
        [CLI, "--version"], [sys.executable, "-c", "import numpy, scipy.io"], repeats=3)
    ratio = (theirs - their_start) / (ours - our_start)
    report(f"All pairs of {TIMED_SYLLABLES} syllables, start-up aside",
           f"{ours - our_start:.2f} s against NumPy's {theirs - their_start:.2f} s: "
           f"{ratio:.1f} times faster", ratio >= 10)


def main() -> None:
    if not FOLDER.exists():
        report("Comparing", f"skipped, for want of {FOLDER}")
        return
    files = surveys(SET)[0]
    for method in ("spectrogram", "contour"):
        neighbours(files, method)
        neighbours(files, method, with_odd_box=True)
    speed(files)


if __name__ == "__main__":
    main()
