"""Checking a classifier: thresholds against SciPy, a million candidates, and agree's growth."""

import csv
import io
import os
import random
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.optimize import minimize
from scipy.special import expit, logit

from harness import CLI, best_seconds, noise_file, report, run, scratch, window_figures

REFRESH_MS = 1000 / 60
Vector = NDArray[Any]


def scipy_threshold(scores: Vector, right: Vector, precision: float) -> float:
    design = np.column_stack([np.ones(scores.size), logit(scores)])

    def cost(line: Vector) -> tuple[float, Vector]:
        log_odds = design @ line
        return (float(np.sum(np.logaddexp(0, log_odds) - right * log_odds)),
                design.T @ (expit(log_odds) - right))

    line = minimize(cost, [0, 1], jac=True, method="BFGS").x
    return float(expit((logit(precision) - line[0]) / line[1]))


def thresholds() -> None:
    """Two hundred labels with known curves, of which each has 30 to 300 verdicts."""
    dice = np.random.default_rng(1)
    labels = {}
    lines = ["begin_s,end_s,label,status,proposed_label,score"]
    for label in map(str, range(200)):
        scores = dice.uniform(0.1, 0.999, dice.integers(30, 300)).round(4)
        intercept, slope = dice.uniform(-2, 2), dice.uniform(0.7, 2.5)
        right = dice.random(scores.size) < expit(intercept + slope * logit(scores))
        labels[label] = scores, right, expit((logit(0.9) - intercept) / slope)
        lines += [f"0,3,{label},{'confirmed' if ok else 'rejected'},{label},{score}"
                  for score, ok in zip(scores, right)]
    table = scratch("judged.csv")
    table.write_text("\n".join(lines) + "\n")
    rows = csv.DictReader(io.StringIO(run([CLI, "thresholds", table, "--quiet"])))
    fitted = [(row, *labels[row["label"]]) for row in rows if row["threshold"]]
    worst = max(abs(float(row["threshold"]) - scipy_threshold(scores, right, 0.9))
                for row, scores, right, _ in fitted)
    covered = sum(float(row["threshold_low"]) <= truth <= float(row["threshold_high"])
                  for row, _, _, truth in fitted)
    report(f"thresholds of {len(fitted)} of 200 labels against SciPy",
           f"at most {worst:.1e} apart; {covered / len(fitted):.0%} of the 95% intervals hold the "
           "true one", worst <= 0.01)


def survey() -> Path:
    """A thousand recordings of ten minutes at 20 sites, each with 1,000 rows from BirdNET."""
    folder = scratch("million")
    if not folder.exists():
        partial = scratch("million.partial")
        dice = random.Random(1)
        for n in range(1000):
            site = partial / f"site{n % 20:02}"
            site.mkdir(parents=True, exist_ok=True)
            name = f"202405{n // 20 // 24 + 1:02}_{n // 20 % 24:02}0000"
            (site / f"{name}.wav").unlink(missing_ok=True)
            os.link(noise_file(600), site / f"{name}.wav")
            rows = ["Start (s),End (s),Scientific name,Common name,Confidence"]
            for start in range(0, 600, 3):
                rows += [f"{start}.0,{start + 3}.0,Genus species{k},Common bird {k},"
                         f"{0.1 + 0.9 * dice.random() ** 3:.4f}" for k in dice.sample(range(40), 5)]
            (site / f"{name}.BirdNET.results.csv").write_text("\n".join(rows) + "\n")
        partial.rename(folder)
    return folder


def million() -> None:
    folder, project = survey(), scratch("million.chirpscope")
    run([CLI, "events", folder, "--candidates", "Confidence", "-o", project])
    for what, inputs in (("opened", [project]), ("imported", [folder, folder])):
        Path(f"{inputs[0]}.copy.chirpscope").unlink(missing_ok=True)
        figures = window_figures("verdict_probe", *inputs)
        report(f"{figures['candidates']:,} candidates, {what} in {figures['open_ms'] / 1e3:.1f} s",
               f"peak memory {figures['opened_mb']:.0f} MB by then, and {figures['peak_mb']:.0f} "
               "MB after reviewing and saving", figures["peak_mb"] < 700)
        for listed in ("sample", "all"):
            own = figures[listed]
            report(f"  the next tile among {own['rows']:,}, in the window's own thread",
                   ", ".join(f"{own[name + '_ms'] / REFRESH_MS:.1f} refreshes to {name} "
                             f"({own[name + '_wall_ms']:.0f} ms by the clock)"
                             for name in ("accept", "reject")),
                   max(own["accept_ms"], own["reject_ms"]) <= 2 * REFRESH_MS)


def annotator(count: int, seed: int) -> Path:
    """One recording, in no order. One event in a hundred is a bout that covers many others."""
    shared, own = random.Random(0), random.Random(seed)
    rows = []
    for n in range(count):
        begin = n + own.uniform(0, 0.2)
        length = 2000 * shared.random() + 10 if n % 100 == 0 else shared.uniform(0.2, 1.5)
        rows.append(f"{begin:.4f},{begin + length:.4f},{own.choice('aaab')}")
    own.shuffle(rows)
    path = scratch(f"annotator-{count}-{seed}.csv")
    path.write_text("begin_s,end_s,label\n" + "\n".join(rows) + "\n")
    return path


def agreement() -> None:
    seconds = []
    for count in (50_000, 500_000):
        tables = [annotator(count, seed) for seed in (1, 2)]
        seconds.append(best_seconds(
            [CLI, "agree", *tables, "--quiet", "-o", scratch("pairs.csv")],
            ["env", "LC_ALL=C", "sort", "--parallel=1", "-t,", "-g", *tables, "-o", scratch("s")],
            repeats=3))
    ours, sorting = (large / small for small, large in zip(*seconds))
    report("agree, from 50,000 to 500,000 events a side",
           f"{seconds[0][0]:.2f} to {seconds[1][0]:.2f} s: {ours:.1f} times, where sort takes "
           f"{sorting:.1f} times", ours <= sorting)


def main() -> None:
    thresholds()
    agreement()
    million()


if __name__ == "__main__":
    main()
