"""Reading and writing tables of 100,000 and 1,000,000 events: is the cost linear?"""

import os
import random
import sys
from pathlib import Path

from harness import CLI, Command, report, scratch

SIZES = (100_000, 1_000_000)
FORMATS = (".csv", ".selections.txt", ".labels.txt", ".TextGrid", ".xlsx", ".chirpscope")
# Ten times the rows may cost this much, which leaves room for caches that no longer hold them.
LINEAR = 13
PEER = "import csv, sys; csv.writer(open(sys.argv[2], 'w')).writerows(" \
       "[list(row.values()) for row in csv.DictReader(open(sys.argv[1]))])"


def source_table(rows: int) -> Path:
    path = scratch(f"events-{rows}.source.csv")
    if not path.exists():
        numbers = random.Random(1)
        partial = scratch("partial.csv")
        with partial.open("w") as file:
            file.write("id,file,channel,begin_s,end_s,low_hz,high_hz,label,site\n")
            for row in range(rows):
                begin = row * 0.4 + numbers.random()
                low = numbers.uniform(500, 4000)
                file.write(f"{row + 1},night.wav,1,{begin:.9f},{begin + 0.3:.9f},{low:.1f},"
                           f"{low + 2000:.1f},species {row % 40},plot {row % 7}\n")
        partial.rename(path)
    return path


def cost(command: Command) -> tuple[float, float]:
    """The processor seconds and the peak megabytes of a command, which must succeed."""
    words = [str(word) for word in command]
    _, status, usage = os.wait4(os.posix_spawn(words[0], words, os.environ), 0)
    if status != 0:
        raise RuntimeError(f"{words} failed")
    return usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024


def convert(source: Path, target: Path) -> tuple[float, float]:
    return cost([CLI, "events", source, "-o", target, "--quiet"])


def report_growth(what: str, costs: list[tuple[float, float]]) -> None:
    (small_s, small_mb), (large_s, large_mb) = costs
    report(what, f"{small_s:.2f} s and {small_mb:.0f} MB, then {large_s:.1f} s and "
           f"{large_mb:.0f} MB: {large_s / small_s:.1f} and {large_mb / small_mb:.1f} times",
           large_s / small_s <= LINEAR and large_mb / small_mb <= LINEAR)


def main() -> None:
    back = scratch("events-back.csv")
    for extension in FORMATS:
        tables = [scratch(f"events-{rows}{extension}") for rows in SIZES]
        report_growth(f"CSV to {extension}",
                      [convert(source_table(rows), table) for rows, table in zip(SIZES, tables)])
        if extension != ".csv":
            report_growth(f"{extension} to CSV", [convert(table, back) for table in tables])
        for table in tables:
            table.unlink()
    ours = convert(source_table(SIZES[1]), back)[0]
    peer = cost([sys.executable, "-c", PEER, source_table(SIZES[1]), back])[0]
    report("CSV to CSV, against Python's csv module copying the cells unparsed",
           f"{ours / peer:.2f} of its time")
    back.unlink()


if __name__ == "__main__":
    main()
