"""The track of an event's main sound: how steady its values are, and when there is none."""

import csv
import io
import math
from collections.abc import Callable, Sequence
from pathlib import Path

import numpy as np
from scipy.io import wavfile

from degraded_calls import (CALLS, KEPT_ASIDE, SEASON, WATER, Array, Box, Call, background,
                            degraded)
from harness import CLI, SHARED_DATA, report, run, scratch

Row = dict[str, str]

PERCENTILES = ["p1_time_f0_hz", "p2_time_f0_hz", "p1_f0_hz", "p2_f0_hz"]
EXTREMES = ["start_f0_hz", "end_f0_hz", "min_f0_hz", "max_f0_hz"]
TONAL = [call for call in CALLS if call.tonal]
# The first draw of a degraded call has running water behind it, and the second rain or a forest.
BACKGROUNDS = [WATER, SEASON]
SHIFTS = [5, 37]
# The mice on which nothing was tuned.
MICE_KEPT_ASIDE = ["rec_1", "rec_4"]
# The FFT size that `measure` uses by default.
FFT = 512


def measured(sound: Path, events: Path, *flags: str) -> list[Row]:
    return list(csv.DictReader(io.StringIO(run(
        [CLI, "measure", sound, "--events", events, "--contour", "--quiet", "--threads", 1,
         *flags]))))


def table_of(boxes: Sequence[Box]) -> Path:
    path = scratch("contour-boxes.csv")
    path.write_text("begin_s,end_s,low_hz,high_hz\n" + "".join(
        f"{box.begin},{box.end},{box.low},{box.high}\n" for box in boxes))
    return path


def measured_in(sound: Array, rate: int, boxes: Sequence[Box]) -> list[Row]:
    path = scratch("contour-sound.wav")
    wavfile.write(path, rate, sound.astype(np.float32))
    return measured(path, table_of(boxes))


def with_noise(call: Call, noise_db: float, draw: int) -> Row:
    scene = degraded(call, noise_db, backgrounds=BACKGROUNDS[draw], seed=draw)
    return measured_in(scene.sound, scene.rate, [scene.snug])[0]


def with_echoes(call: Call, draw: int) -> Row:
    scene = degraded(call, echoes_db=6, backgrounds=BACKGROUNDS[draw], seed=draw)
    return measured_in(scene.sound, scene.rate, [scene.loose])[0]


def shifted(call: Call, samples: int) -> Row:
    """The box stays where it was, since a box that moves along sees the very same sound."""
    scene = degraded(call, math.inf)
    return measured_in(scene.sound[samples:], scene.rate, [scene.snug])[0]


def agree(row: Row, truth: Row, keys: Sequence[str]) -> bool:
    return all(row[key] and truth[key] and abs(float(row[key]) / float(truth[key]) - 1) <= 0.05
               for key in keys)


def share_text(hits: Sequence[bool]) -> str:
    return f"{sum(hits)} of {len(hits)} ({sum(hits) / len(hits):.0%})"


def score_steadiness() -> None:
    conditions: list[tuple[str, Callable[[Call, int], Row], float]] = [
        ("noise 20 dB down", lambda call, draw: with_noise(call, 20, draw), 0.75),
        ("noise 10 dB down", lambda call, draw: with_noise(call, 10, draw), 0.65),
        ("echoes 6 dB down, loose box", with_echoes, 0.65),
        ("a few samples cut off", lambda call, draw: shifted(call, SHIFTS[draw]), 0.9)]
    truths = {call: shifted(call, 0) for call in TONAL}
    for title, measure, target in conditions:
        rows = [(call, measure(call, draw)) for call in TONAL for draw in range(2)]
        hits = [agree(row, truths[call], PERCENTILES) for call, row in rows]
        aside = [hit for hit, (call, _) in zip(hits, rows) if call in KEPT_ASIDE]
        extremes = [agree(row, truths[call], EXTREMES) for call, row in rows]
        report(f"Contours, percentiles within 5%, {title}",
               f"{share_text(hits)}; kept aside {share_text(aside)}; "
               f"the ends and extremes {share_text(extremes)}", sum(hits) >= target * len(hits))


def reaches_peak(row: Row, rate: int) -> bool:
    """The strongest frequency is the centre of a bin, so half a bin is allowed."""
    half_bin = rate / FFT / 2
    return bool(row["min_f0_hz"]) and (float(row["min_f0_hz"]) - half_bin
                                       <= float(row["peak_freq_hz"])
                                       <= float(row["max_f0_hz"]) + half_bin)


def score_mice() -> None:
    hits: list[bool] = []
    aside: list[bool] = []
    for sound in sorted((SHARED_DATA / "labelled" / "mouse").glob("*.flac")):
        rate = int(run(["soxi", "-r", sound]))
        own = [reaches_peak(row, rate) for row in
               measured(sound, sound.with_suffix(".events.csv"), "--band", "30000:110000")]
        hits += own
        aside += own if sound.stem in MICE_KEPT_ASIDE else []
    report("Contours, mice's tracks that reach the strongest frequency",
           f"{share_text(hits)}; kept aside {share_text(aside)}", sum(hits) >= 0.92 * len(hits))


def has_track(rows: Sequence[Row]) -> list[bool]:
    return [bool(row["mean_f0_hz"]) for row in rows]


def score_presence() -> None:
    rows = [row for sound in sorted((SHARED_DATA / "labelled" / "bats").glob("*.flac"))
            for row in measured(sound, sound.with_suffix(".events.csv"))]
    report("Contours, bats' boxes with a track", share_text(has_track(rows)))

    random = np.random.default_rng(27)

    def boxes_within(seconds: float, bands: Sequence[tuple[float, float]]) -> list[Box]:
        return [Box(begin, begin + length, low, high) for low, high in bands
                for length in (0.03, 0.1, 0.3, 1) for begin in random.uniform(0, seconds - 1, 5)]

    water, rate = background(WATER[0])
    bands = [(100, 1000), (500, 8000), (2000, 4000)]
    rows = [row for noise in (water, 0.01 * random.standard_normal(water.size))
            for row in measured_in(noise, rate, boxes_within(water.size / rate, bands))]
    report("Contours, boxes of water or white noise with a track", share_text(has_track(rows)))
    rows = measured(SHARED_DATA / "field" / "spadefoot.flac",
                    table_of(boxes_within(2.2, [(300, 5000)])))
    report("Contours, boxes of a pulsed chorus with a track", share_text(has_track(rows)))


def main() -> None:
    if not (SHARED_DATA / "field").exists():
        report("Contours", "skipped, because ../shared/data is not present")
        return
    score_steadiness()
    score_mice()
    score_presence()


if __name__ == "__main__":
    main()
