"""Splitting: how well it finds published notes, counts real trains, and leaves the rest whole."""

import csv
import wave
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from statistics import fmean, median

import numpy as np

from degraded_calls import CALLS, SEASON, Box, Call, Scene, degraded, recording
from harness import CLI, SHARED_DATA, best_seconds, noise_file, peak_megabytes, report, scratch
from labelled_sets import BANDS, Row, cli_rows, labels_of, overlap, surveys, table_of

TRAINS = Path(__file__).with_name("pulse_trains.csv")
SONGS = ("bengalese_a", "zebra_adult", "canary")
# A longer pause ends a run of notes, and its box has this margin.
PAUSE_S = 0.25
MARGIN_S = 0.01
# Each train is degraded this many times, with other noise and other echoes than in tuning.
SEEDS = (10, 11, 12)
# The tonal calls that are a series of notes, or pulsed.
NOT_WHISTLES = {"hyena giggle", "canyon wren song", "spinetail", "orca buzz", "loon", "lamb",
                "zebra finch 5"}

Sound = tuple[Path, Box]


@dataclass(frozen=True)
class Train:
    call: Call
    count: int
    rate_hz: float
    kept_aside: bool


def trains() -> list[Train]:
    return [Train(Call(row["name"], row["file"], float(row["begin_s"]), float(row["end_s"]),
                       float(row["low_hz"]), float(row["high_hz"])),
                  int(row["count"]), float(row["rate_hz"]), row["kept_aside"] == "1")
            for row in csv.DictReader(TRAINS.read_text().splitlines())]


def table_for(path: Path, boxes: Sequence[Box]) -> Path:
    return table_of([{"file": path.name, "begin_s": str(box.begin), "end_s": str(box.end),
                      "low_hz": str(box.low), "high_hz": str(box.high)} for box in boxes])


def values_of(sound: Sound) -> Row:
    path, box = sound
    return cli_rows("measure", path, "--events", table_for(path, [box]), "--elements")[0]


def as_recorded(call: Call, band: bool = True) -> Sound:
    low, high = (call.low, call.high) if band else (0, recording(call.file)[1] / 2)
    return SHARED_DATA / call.file, Box(call.begin, call.end, low, high)


def written(scene: Scene, loose: bool = False) -> Sound:
    path = scratch("elements-scene.wav")
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 4, scene.rate, 0, "NONE", ""))
        file.writeframes((scene.sound / np.abs(scene.sound).max() * 2 ** 30).astype("<i4").data)
    return path, scene.loose if loose else scene.snug


def boxes_around_runs(notes: Sequence[Row], band: str) -> list[Box]:
    runs: list[list[float]] = []
    for note in notes:
        if not runs or float(note["begin_s"]) - runs[-1][1] > PAUSE_S:
            runs.append([float(note["begin_s"]), 0])
        runs[-1][1] = float(note["end_s"])
    low, high = map(float, band.split(":"))
    return [Box(max(0, begin - MARGIN_S), end + MARGIN_S, low, high) for begin, end in runs]


def seconds_of(row: Row) -> float:
    return float(row["end_s"]) - float(row["begin_s"])


def songs() -> None:
    scores = []
    for name in SONGS:
        # For each file: twice the pairs, and the number of elements and notes together.
        tallies = []
        ratios = []
        for path in surveys(name)[0]:
            notes = labels_of([path])
            found = cli_rows("split", path, "--events",
                             table_for(path, boxes_around_runs(notes, BANDS[name])))
            # Neither kind overlaps its own, so none can have two partners at half overlap.
            pairs = [(a, b) for a in found for b in notes if overlap(a, b) >= 0.5]
            tallies.append((2 * len(pairs), len(found) + len(notes)))
            ratios += [seconds_of(a) / seconds_of(b) for a, b in pairs]
        # The runs of every third file were left out of tuning.
        whole, aside = (sum(right for right, _ in part) / sum(total for _, total in part)
                        for part in (tallies, tallies[1::3]))
        scores.append(whole)
        report(f"Notes of {name}", f"F1 {whole:.3f}, and {aside:.3f} on the files kept aside; "
               f"durations {median(ratios):.2f} of the published")
    report("Notes, mean F1", f"{fmean(scores):.3f}", fmean(scores) >= 0.92)


def is_right(train: Train, sound: Sound) -> bool:
    values = values_of(sound)
    return (10 * abs(int(values["element_count"]) - train.count) <= train.count
            and abs(float(values["element_rate_hz"] or 0) / train.rate_hz - 1) <= 0.05)


def count_trains(title: str, sound_of: Callable[[Call, int], Sound], seeds: Sequence[int],
                 target: float | None = None) -> None:
    results = [(train, is_right(train, sound_of(train.call, seed)))
               for train in trains() for seed in seeds]
    share = fmean(right for _, right in results)
    aside = fmean(right for train, right in results if train.kept_aside)
    missed = dict.fromkeys(train.call.name for train, right in results if not right)
    report(f"Trains, {title}", f"{share:.0%} of {len(results)}, and {aside:.0%} of those kept "
           f"aside; missed: {', '.join(missed) or 'none'}",
           None if target is None else share >= target)


def pulse_trains() -> None:
    count_trains("as recorded", lambda call, _: as_recorded(call), [0], 0.85)
    count_trains("no band", lambda call, _: as_recorded(call, band=False), [0])
    count_trains("noise at 0 dB", lambda call, seed: written(degraded(call, 0, seed=seed)),
                 SEEDS, 0.65)
    count_trains("rain or insects at 0 dB",
                 lambda call, seed: written(degraded(call, 0, backgrounds=SEASON, seed=seed)),
                 SEEDS)
    count_trains("echoes 3 dB down", lambda call, seed: written(degraded(call, 40, 3, seed=seed)),
                 SEEDS, 0.75)
    count_trains("loose box, noise and echoes 10 dB down",
                 lambda call, seed: written(degraded(call, 10, 10, seed=seed), loose=True), SEEDS)


def count_whole(title: str, sounds: dict[str, Sound]) -> None:
    divided = [name for name, sound in sounds.items() if int(values_of(sound)["element_count"]) > 1]
    report(f"Left whole, {title}", f"{len(sounds) - len(divided)} of {len(sounds)}; "
           f"divided: {', '.join(divided) or 'none'}")


def not_trains() -> None:
    water = SHARED_DATA / "field/water_noise.flac"
    count_whole("noise", {f"{seconds} s from {low} Hz": (water, Box(1, 1 + seconds, low, high))
                          for seconds in (0.1, 0.5, 2, 8)
                          for low, high in ((0, 22050), (80, 1000), (1000, 4000), (3000, 12000))})
    count_whole("tonal calls", {call.name: as_recorded(call) for call in CALLS
                                if call.tonal and call.name not in NOT_WHISTLES})


def speed() -> None:
    song = surveys("canary")[0][0]
    for title, path in (("a canary's song", song), ("ten minutes", noise_file(600))):
        command = [CLI, "split", path, "--quiet"]
        report(f"Splitting {title}, whole and with no band",
               f"{best_seconds(command, repeats=3)[0]:.2f} s, {peak_megabytes(command):.0f} MB")


def main() -> None:
    if not SHARED_DATA.exists():
        report("Splitting", "skipped, because ../shared/data is not present")
        return
    songs()
    pulse_trains()
    not_trains()
    speed()


if __name__ == "__main__":
    main()
