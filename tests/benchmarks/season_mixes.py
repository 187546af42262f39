"""Makes surveys in which a call is rare, by mixing real calls into real background.

The first five calls of a source are the examples, and stand 15 dB over the background in their
band. The others are mixed in at 0, 6 or 12 dB, a little faster or slower, and half of them with
echoes. The calls of the other tasks in a survey are unwanted sounds for each task.
"""

import csv
import subprocess
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import groupby
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy import signal
from scipy.io import wavfile

from harness import SHARED_DATA, scratch

RATE = 22050
EXAMPLES = 5
EXAMPLE_DB = 15
OTHER_DB = (0, 6, 12)
RARE_CALLS = 30
# Where the call is common, this share of the recordings holds a bout of two to six.
COMMON_SHARE = 1 / 3
MOST_SPEED_CHANGE = 0.06

Array = NDArray[np.float64]
Clip = tuple[Path, float, float]


@dataclass(frozen=True)
class Source:
    # This is the labelled set that the calls come from, if any does.
    animal: str
    clips: Callable[[], list[Clip]]
    # The band is that of the mixed sound. Ultrasound is slowed down to fit the backgrounds.
    band: tuple[float, float]
    slowed: float = 1


def boxes(pattern: str) -> Iterator[tuple[Clip, str]]:
    for path in sorted(SHARED_DATA.glob(f"labelled/{pattern}.flac")):
        for row in csv.DictReader(path.with_suffix(".events.csv").read_text().splitlines()):
            yield (path, float(row["begin_s"]), float(row["end_s"])), row["label"]


def labelled(pattern: str, label: str = "", least_s: float = 0) -> list[Clip]:
    return [clip for clip, own in boxes(pattern)
            if own.startswith(label) and clip[2] - clip[1] >= least_s]


def phrases(pattern: str, first: str, notes: int) -> list[Clip]:
    """Runs of so many notes that begin with the label `first`."""
    rows = list(boxes(pattern))
    return [(begin[0], begin[1], end[2]) for (begin, label), (end, _) in zip(rows, rows[notes - 1:])
            if label == first and begin[0] == end[0] and end[2] - begin[1] < 1.5]


def words() -> list[Clip]:
    """The voiced stretches of two people's speech that are about as long as a word."""
    found = []
    for path in sorted(SHARED_DATA.glob("contours/speech/*.flac")):
        rows = csv.DictReader(path.with_suffix(".contours.csv").read_text().splitlines())
        for _, points in groupby(rows, lambda row: row["contour"]):
            times = [float(row["time_s"]) for row in points]
            found.append((path, times[0], times[-1]))
    voiced = [clip for clip in found if 0.2 < clip[2] - clip[1] < 0.7]
    return voiced[::3] + voiced[1::3] + voiced[2::3]


def spinetail_calls() -> list[Clip]:
    lines = (SHARED_DATA / "annotations/audacity/spinetail.txt").read_text().splitlines()
    return [(SHARED_DATA / "birds/spinetail.wav", float(begin), float(end))
            for begin, end, label in (line.split("\t") for line in lines) if label == "SP"]


SOURCES = {
    "gibbon": Source("gibbon", lambda: labelled("gibbon/*", least_s=0.3), (450, 1700)),
    "warbler": Source("warbler", lambda: labelled("warbler/*"), (3900, 8500)),
    "finch note": Source("bengalese_a", lambda: labelled("bengalese_a/*", "c"), (500, 10000)),
    "fishing bat": Source("bats", lambda: labelled("bats/*", "Noctilio", 0.005), (2000, 5000), 12),
    "voice": Source("people", words, (100, 3500)),
    "zebra finch song": Source("zebra_adult", lambda: phrases("zebra_adult/*", "syll_0", 4),
                               (500, 10000)),
    "mouse": Source("mouse", lambda: labelled("mouse/*", least_s=0.025), (3000, 8000), 12),
    "fruit bat": Source("bats", lambda: labelled("bats/*", "Carollia p"), (1500, 2800), 32),
    "spinetail": Source("spinetail", spinetail_calls, (5500, 10500), 1.2),
    "zebra finch note": Source("zebra_adult", lambda: labelled("zebra_adult/*", "syll_4"),
                               (500, 10000)),
    "vampire bat": Source("bats", lambda: labelled("bats/*", "Desmodus"), (650, 1400), 60),
    "finch song": Source("bengalese_a", lambda: phrases("bengalese_a/*", "a", 6), (500, 10000)),
}
TASKS_IN_A_SURVEY = 4


@cache
def sound_of(path: Path, rate: float, slowed: float = 1) -> Array:
    made = subprocess.run(["sox", "-V1", str(path), "-t", "f32", "-", "remix", "1", "gain", "-6",
                           "speed", str(1 / slowed), "rate", str(rate)],
                          check=True, stdout=subprocess.PIPE)
    return np.frombuffer(made.stdout, np.float32).astype(float)


def in_band(sound: Array, band: tuple[float, float]) -> Array:
    sections = signal.butter(6, band, "bandpass", fs=RATE, output="sos")
    return np.asarray(signal.sosfiltfilt(sections, sound))


@cache
def without_noise(path: Path, source: Source) -> Array:
    """Its own background would give a clip away, so a spectral gate takes that out."""
    sound = in_band(sound_of(path, RATE, source.slowed), source.band)
    cells = signal.stft(sound, nperseg=256)[2]
    power = np.abs(cells) ** 2 + 1e-30
    noise = np.quantile(power, 0.2, axis=1, keepdims=True) / -np.log(0.8)
    return np.asarray(signal.istft(cells * np.clip(1 - 4 * noise / power, 0, 1), nperseg=256)[1])


def call_of(clip: Clip, source: Source, random: np.random.Generator) -> tuple[Array, int]:
    """The sound with its echoes, and the length of the call in it."""
    first, end = (round(time * source.slowed * RATE) for time in clip[1:])
    sound = without_noise(clip[0], source)[first:end]
    speed = 1 + random.uniform(-MOST_SPEED_CHANGE, MOST_SPEED_CHANGE)
    sound = signal.resample_poly(sound, 200, round(200 * speed))
    sound *= signal.windows.tukey(len(sound), 0.06)
    if random.random() < 0.5:
        return sound, len(sound)
    tail = random.normal(size=RATE // 2) * 10 ** (-3 * np.arange(RATE // 2) / (RATE // 2))
    tail *= 0.5 / np.linalg.norm(tail)
    tail[0] = 1
    return signal.fftconvolve(sound, tail), len(sound)


class Recording:
    def __init__(self, path: Path) -> None:
        self.name = path.stem
        self.background = sound_of(path, RATE)
        self.sound = self.background.copy()
        self.events: list[tuple[float, float, float, float, str]] = []

    def add(self, label: str, clip: Clip, level_db: float, random: np.random.Generator) -> bool:
        """Mixes a call in where no other is, and returns whether it found room."""
        source = SOURCES[label]
        call, length = call_of(clip, source, random)
        for _ in range(20 if len(call) < len(self.sound) else 0):
            first = int(random.integers(len(self.sound) - len(call)))
            begin_s, end_s = first / RATE, (first + length) / RATE
            if all(event[0] > end_s + 0.3 or event[1] < begin_s - 0.3 for event in self.events):
                around = self.background[max(0, first - RATE // 4):first + length + RATE // 4]
                ratio = np.mean(in_band(around, source.band) ** 2) / np.mean(call[:length] ** 2)
                self.sound[first:first + len(call)] += call * np.sqrt(ratio * 10 ** (level_db / 10))
                self.events.append((begin_s, end_s, *source.band, label))
                return True
        return False

    def write(self, stem: Path) -> None:
        peak = max(1.0, float(np.abs(self.sound).max()))
        wavfile.write(f"{stem}.wav", RATE, np.round(32767 * self.sound / peak).astype(np.int16))
        with open(f"{stem}.events.csv", "w", newline="") as file:
            csv.writer(file).writerows([("begin_s", "end_s", "low_hz", "high_hz", "label"),
                                        *sorted(self.events)])


def backgrounds(labels: list[str], random: np.random.Generator) -> list[Recording]:
    """The recordings in a random order, but with five of some length first for the examples."""
    paths = [path for path in sorted((SHARED_DATA / "season/mixed").iterdir())
             if path.suffix != ".csv" and not ("gibbon" in labels and "Morning" in path.name)]
    recordings = [Recording(paths[index]) for index in random.permutation(len(paths))]
    first = [one for one in recordings if len(one.sound) > 9 * RATE][:EXAMPLES]
    return first + [one for one in recordings if one not in first]


def mix(labels: list[str], draw: int, is_common: bool, folder: Path) -> None:
    random = np.random.default_rng([draw, list(SOURCES).index(labels[0]), is_common])
    recordings = backgrounds(labels, random)
    rest = recordings[EXAMPLES:]
    for label in labels:
        clips = SOURCES[label].clips()[::-1 if draw % 2 else 1]
        for recording, clip in zip(recordings, clips[:EXAMPLES]):
            recording.add(label, clip, EXAMPLE_DB, random)
        places = (np.repeat(bouts := random.permutation(len(rest))[:int(COMMON_SHARE * len(rest))],
                            random.integers(2, 7, len(bouts)))
                  if is_common else random.integers(len(rest), size=RARE_CALLS))
        others = random.permutation(np.arange(EXAMPLES, len(clips)))
        for number, place in enumerate(places):
            rest[place].add(label, clips[others[number % len(others)]],
                            OTHER_DB[number % len(OTHER_DB)], random)
    partial = folder.with_suffix(".partial")
    partial.mkdir(exist_ok=True)
    for number, recording in enumerate(recordings):
        recording.write(partial / f"{number:03}_{recording.name}")
    partial.rename(folder)


def survey_of(label: str, draw: int, is_common: bool = False) -> Path:
    """The folder of a survey that holds this task, which is made if it is not there yet."""
    group = list(SOURCES).index(label) // TASKS_IN_A_SURVEY
    folder = scratch(f"season-{'common' if is_common else 'rare'}-{group}-{draw}")
    if not folder.exists():
        labels = list(SOURCES)[group * TASKS_IN_A_SURVEY:][:TASKS_IN_A_SURVEY]
        mix(labels, draw, is_common, folder)
    return folder
