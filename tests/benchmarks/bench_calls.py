"""Calls: real contours, whole calls, separated sounds, and the cost of a chorus against SoX."""

import csv
import io
import itertools
import shutil
import subprocess
import wave
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import degraded_calls
from degraded_calls import Box, recording
from harness import (CLI, SHARED_DATA, Command, best_seconds, noise_file, peak_megabytes, report,
                     run, scratch, sox_picture)
from labelled_sets import FOLDER, Row, labels_of

Array = NDArray[np.float64]
Contour = tuple[Array, Array]

CONTOURS = SHARED_DATA / "contours"
RATE = 44100
# The sentences on which nothing was tuned.
KEPT_ASIDE = [16, 20, 24]
# Whole calls, or a second of a howl: the recording, the start and the end.
SOURCES = [("unlabelled/CANYO", 1.92, 2.12), ("unlabelled/FIREB", 0.56, 0.63),
           ("unlabelled/kiwi", 0.02, 0.65), ("unlabelled/orca", 1.21, 1.53),
           ("unlabelled/white_eye_slowed5", 2.02, 2.92), ("wolves/wolf_a", 1.2, 2.2),
           ("wolves/wolf_b", 2.0, 3.0)]
MEASURES = ["center_freq_hz", "freq_range_hz", "time_range_s", "total_energy"]
# The five chirps of field/parrot_chirp.flac, model-labelled.
PARROT = [Box(begin, end, 2000, 14000) for begin, end in (
    (0.045, 0.125), (0.185, 0.318), (0.373, 0.485), (0.572, 0.668), (0.752, 0.862))]
# Two of the four mice were in view during tuning.
MICE_KEPT_ASIDE = ["rec_1.flac", "rec_4.flac"]
SHIFTED = ["bluebird", "chorus_frogs", "cicada", "cricket", "fox_bark", "frog_ribbit",
           "great_tit_echoes", "gull", "horseshoe_bat", "hyena_giggle", "java_sparrow_trill",
           "lamb", "loon", "parrot_chirp", "raven", "robin_echoes", "spadefoot"]


def rows(text: str) -> list[dict[str, str]]:
    return list(csv.DictReader(io.StringIO(text)))


def contours(text: str, key: str, freq: str) -> list[Contour]:
    groups = (list(group) for _, group in itertools.groupby(rows(text), lambda row: row[key]))
    return [(np.array([float(row["time_s"]) for row in group]),
             np.array([float(row[freq]) for row in group])) for group in groups]


def references(sound: Path) -> list[Contour]:
    return contours(sound.with_suffix(".contours.csv").read_text(), "contour", "freq_hz")


def samples(sound: Path, *effects: object) -> Array:
    command = ["sox", "-V1", sound, "-t", "f32", "-c", 1, "-r", RATE, "-", *effects]
    raw = subprocess.run([str(word) for word in command], check=True, stdout=subprocess.PIPE).stdout
    return np.frombuffer(raw, "<f4").astype(np.float64)


def written(name: str, sound: Array, rate: int = RATE) -> Path:
    path = scratch(name)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 4, rate, 0, "NONE", ""))
        file.writeframes((sound * 2 ** 31).astype("<i4").tobytes())
    return path


def levelled(sound: Array, before: int, length: int) -> Array:
    return np.pad(sound * (0.03 / float(sound.std())), (before, length - before - sound.size))


@dataclass
class Score:
    points: int = 0
    hits: int = 0
    found: int = 0
    matches: int = 0
    callers: tuple[int, ...] = ()

    def add(self, sound: Path, truth: list[Contour]) -> "Score":
        summary = scratch("calls-summary.csv")
        found = contours(run([CLI, "calls", sound, "--quiet", "--summary", summary]),
                         "call", "f0_hz")
        matches = set()
        for times, freqs in truth:
            hit = np.zeros(times.size, bool)
            for index, (own_times, own_freqs) in enumerate(found):
                ratio = np.interp(times, own_times, own_freqs, np.nan, np.nan) / freqs
                hit |= np.abs(np.log2(ratio)) < 1 / 24
                if not np.isnan(ratio).all() and np.nanmean(np.abs(ratio - 1)) < 0.05:
                    matches.add(index)
            self.points += times.size
            self.hits += int(hit.sum())
        self.found += len(found)
        self.matches += len(matches)
        self.callers += (max((int(row["least_callers"]) for row in rows(summary.read_text())),
                             default=0),)
        return self

    def show(self, what: str, accuracy: float | None = None, precision: float = 0) -> None:
        met = None if accuracy is None else (self.hits >= accuracy * self.points
                                             and self.matches >= precision * self.found)
        report(f"Calls, {what}",
               f"pitch accuracy {self.hits / self.points:.1%}, {self.matches} of {self.found} "
               f"calls match, callers {' '.join(map(str, self.callers))}", met)


def score_contours() -> None:
    solos: tuple[int, ...] = ()
    tuned = [number for number in range(2, 25, 2) if number not in KEPT_ASIDE]
    for part, numbers in (("tuned on", tuned), ("kept aside", KEPT_ASIDE)):
        alone, summed = Score(), Score()
        for number in numbers:
            pair = [CONTOURS / "speech" / f"{who}{number:03}.flac" for who in ("rl", "sb")]
            for sound in pair:
                alone.add(sound, references(sound))
            man, woman = (samples(sound) for sound in pair)
            length = max(man.size, woman.size)
            summed.add(written("two-voices.wav", levelled(man, 0, length)
                               + levelled(woman, 0, length)),
                       references(pair[0]) + references(pair[1]))
        alone.show(f"speech, {part}", 0.82, 0.8)
        summed.show(f"two voices, {part}", 0.6)
        solos += alone.callers
    for name, target in (("wolves/wolf_a", 0.95), ("wolves/wolf_b", 0.95),
                         ("wolves_mixed/ab", 0.85), ("dolphins/hiceas_0814", 0.9),
                         ("dolphins/hiceas_1009", 0.9), ("birds/KAUAI", None),
                         ("quartet/bach01", None)):
        sound = CONTOURS / f"{name}.flac"
        score = Score().add(sound, references(sound))
        score.show(name, target)
        solos += () if name in ("wolves_mixed/ab", "quartet/bach01") else score.callers
    report("Calls, solo clips that count one caller", f"{solos.count(1)} of {len(solos)}",
           solos.count(1) >= 0.9 * len(solos))


def summary_of(sound: Path, *flags: object) -> list[Row]:
    summary = scratch("calls-summary.csv")
    run([CLI, "calls", sound, "--quiet", "--summary", summary, *flags])
    return rows(summary.read_text())


def summary_of_samples(sound: Array, rate: int) -> list[Row]:
    return summary_of(written("calls-scene.wav", sound / 2, rate))


def core_of(box: Box, sound: Array, rate: int) -> Box:
    """The box cut to the time that holds the middle 90% of its energy, since labels have slack."""
    part = sound[int(box.begin * rate):int(box.end * rate)]
    hertz = np.fft.rfftfreq(part.size, 1 / rate)
    in_band = np.fft.irfft(np.fft.rfft(part) * ((hertz >= box.low) & (hertz <= box.high)))
    energy = np.cumsum(in_band ** 2)
    begin, end = box.begin + np.searchsorted(energy / energy[-1], [0.05, 0.95]) / rate
    return Box(begin, end, box.low, box.high)


def is_whole(box: Box, calls: list[Row]) -> bool:
    """Whether one call in the box's band covers 80% of its time, and is not five times as long."""
    seconds = box.end - box.begin
    return any(min(float(call["end_s"]), box.end) - max(float(call["begin_s"]), box.begin)
               >= 0.8 * seconds and float(call["duration_s"]) < 5 * seconds
               and float(call["low_hz"]) < box.high and float(call["high_hz"]) > box.low
               for call in calls)


def labelled_boxes(sound: Path, low: float) -> list[Box]:
    return [Box(float(row["begin_s"]), float(row["end_s"]), float(row["low_hz"] or low),
                float(row["high_hz"] or np.inf)) for row in labels_of([sound])]


def score_whole_calls() -> None:
    def labelled(name: str, low: float = 0) -> dict[Path, list[Box]]:
        return {path: labelled_boxes(path, low) for path in sorted((FOLDER / name).glob("*.flac"))}

    mice = labelled("mouse", 30000)
    for what, target, files in (
            ("a parrot", 0.6, {SHARED_DATA / "field" / "parrot_chirp.flac": PARROT}),
            ("bats", 0.87, labelled("bats")), ("a canary", None, labelled("canary", 1000)),
            ("mice, tuned on", None,
             {path: boxes for path, boxes in mice.items() if path.name not in MICE_KEPT_ASIDE}),
            ("mice, kept aside", None,
             {path: boxes for path, boxes in mice.items() if path.name in MICE_KEPT_ASIDE})):
        whole: list[bool] = []
        reported = 0
        for path, boxes in files.items():
            calls = summary_of(path)
            sound, rate = recording(str(path))
            whole += (is_whole(core_of(box, sound, rate), calls) for box in boxes)
            reported += len(calls)
        report(f"Calls, whole in one track, {what}",
               f"{sum(whole)} of {len(whole)}, among {reported} calls",
               None if target is None else sum(whole) >= target * len(whole))


def is_same(call: Row, other: Row, delay: float) -> bool:
    """Whether the ends, the band and the fundamental at each end agree within 5%."""
    return (all(abs(float(call[key]) - float(other[key]) - delay) < 0.05 * float(call["duration_s"])
                for key in ("begin_s", "end_s"))
            and all(np.isclose(float(call[key] or 0), float(other[key] or 0), rtol=0.05)
                    for key in ("low_hz", "high_hz", "start_f0_hz", "end_f0_hz")))


def score_shifts() -> None:
    same = count = 0
    for name in SHIFTED:
        sound, rate = recording(f"field/{name}.flac")
        calls, moved = summary_of_samples(sound, rate), summary_of_samples(sound[37:], rate)
        same += sum(any(is_same(call, other, 37 / rate) for other in moved) for call in calls)
        count += max(len(calls), len(moved))
    report("Calls, the same with 37 samples cut off", f"{same} of {count}", same >= 0.9 * count)
    frogs, rate = recording("field/chorus_frogs.flac")
    counts = []
    for before in (0, 4.5):
        quiet = np.random.default_rng(0).normal(0, frogs.std() / 100, int(before * rate))
        counts.append(sum(0.48 < float(call["begin_s"]) - before < 1.98 for call in
                          summary_of_samples(np.concatenate([quiet, frogs, quiet]), rate)))
    report("Calls, chorus frogs alone and within a quiet recording", f"{counts[0]}, {counts[1]}")
    found = len(summary_of(SHARED_DATA / degraded_calls.WATER[0]))
    report("Calls, in 10 s of running water", str(found), found == 0)


def stems_of(sound: Path) -> list[Path]:
    folder = scratch("calls-stems")
    shutil.rmtree(folder, ignore_errors=True)
    run([CLI, "calls", sound, "--quiet", "--stems", folder])
    return sorted(folder.glob("call_*.wav"))


def separate_from_noise() -> None:
    for what, calls in (("tuned on", degraded_calls.TUNED_ON),
                        ("kept aside", degraded_calls.KEPT_ASIDE)):
        best, together = [], []
        for call in calls:
            scene = degraded_calls.degraded(call, 10)
            gain = 0.5 / np.abs(scene.sound).max()
            stems = [recording.__wrapped__(str(path))[0] / gain
                     for path in stems_of(written("noisy.wav", gain * scene.sound, scene.rate))]
            ratios = [10 * np.log10(np.var(scene.alone) / np.var(scene.alone - stem))
                      for stem in (sum(stems), *stems)]
            together.append(ratios[0])
            best.append(max(ratios[1:], default=0))
        reached = sum(ratio >= 10 for ratio in best)
        report(f"Calls, separated from noise 10 dB down, {what}",
               f"median {np.median(best):.1f} dB, {reached} of {len(best)} reach 10 dB in one "
               f"sound, and {sum(ratio >= 10 for ratio in together)} in all their sounds together",
               reached >= 0.8 * len(best))


def measured(sound: Path, box: Path) -> Array:
    row = rows(run([CLI, "measure", sound, "--events", box, "--quiet"]))[0]
    return np.array([float(row[key] or 0) for key in MEASURES])


def box_around(sound: Array) -> Path:
    """All of a sound's time, and the band that holds 99% of its energy."""
    sounding = np.flatnonzero(sound) / RATE
    energy = np.cumsum(np.abs(np.fft.rfft(sound)) ** 2)
    low, high = np.searchsorted(energy / energy[-1], [0.005, 0.995]) * RATE / sound.size
    path = scratch("box.csv")
    path.write_text(f"begin_s,end_s,low_hz,high_hz\n{sounding[0]},{sounding[-1]},{low},{high}\n")
    return path


def separate_pairs() -> None:
    calls = {name: samples(CONTOURS / f"{name}.flac", "trim", start, f"={end}", "highpass", 150,
                           "fade", 0.003, 0, 0.003) for name, start, end in SOURCES}
    ratios: dict[str, list[float]] = {name: [] for name in calls}
    errors = []
    length = 3 * RATE // 2
    hiss = np.random.default_rng(1).normal(0, 1e-4, length)
    for pair in itertools.combinations(calls, 2):
        parts = [levelled(calls[name], (length - calls[name].size) // 2, length) for name in pair]
        mixture = written("pair.wav", parts[0] + parts[1] + hiss)
        stems = {path: samples(path) for path in stems_of(mixture)}
        for name, part in zip(pair, parts):
            left, stem = min((float(np.var(part - sound)), path) for path, sound in stems.items())
            ratios[name].append(10 * np.log10(np.var(part) / left))
            box = box_around(part)
            truth = measured(written("unmixed.wav", part), box)
            error = [np.abs(measured(sound, box) / truth - 1) for sound in (mixture, stem)]
            errors.append(error)
    for name, own in ratios.items():
        report(f"Calls, {name} out of each pair", " ".join(f"{db:.1f}" for db in own) + " dB")
    every = np.concatenate(list(ratios.values()))
    report("Calls, signal to distortion in pairs",
           f"median {np.median(every):.1f} dB, {np.sum(every >= 10)} of {every.size} reach 10 dB",
           bool(np.median(every) >= 10))
    # A box that the other call stays out of is exact, and separation can only do worse.
    shared = np.array([error for error in errors if error[0][-1] > 0.05])
    for what, boxes in (("all", np.array(errors)), ("shared", shared)):
        for index, key in enumerate(MEASURES):
            boxed, alone = np.median(boxes[:, :, index], axis=0)
            report(f"Calls, median error of {key} in {what} {len(boxes)} boxes",
                   f"{boxed:.1%} on the mixture, {alone:.1%} separated")


def time_chorus() -> None:
    def calls(sound: Path) -> Command:
        return [CLI, "calls", sound, "--quiet", "-o", scratch("calls.csv")]

    coyotes = SHARED_DATA / "canids" / "yellowstone_coyotes.mp3"
    sox = sox_picture(noise_file(600))
    ours, one_core, theirs = best_seconds(calls(coyotes), [*calls(coyotes), "--threads", 1], sox)
    report("Calls, 70 s of coyotes",
           f"{ours:.2f} s ({one_core:.2f} s on one core), "
           f"{ours / theirs:.2f} of SoX's {theirs:.2f} s for ten minutes",
           ours <= 2.5 * theirs)
    longer = scratch("coyotes-700s.flac")
    run(["sox", "-V1", coyotes, "-b", 16, longer, "remix", 1, "repeat", 9])
    report("Calls, peak memory at 70 and 700 s",
           ", ".join(f"{peak_megabytes(calls(sound)):.0f} MB" for sound in (coyotes, longer)))


def main() -> None:
    if not CONTOURS.exists():
        report("Calls", "skipped, because ../shared/data is not present")
        return
    score_contours()
    score_whole_calls()
    score_shifts()
    separate_from_noise()
    separate_pairs()
    time_chorus()


if __name__ == "__main__":
    main()
