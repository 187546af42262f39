"""The 38 measurements in plain SciPy, with the default settings: FOLDER OUTPUT.csv."""

import csv
import sys
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from scipy.io import wavfile
from scipy.signal import spectrogram

SIZE, HOP, SHARE = 512, 256, 0.9
Vector = NDArray[np.float64]


def spread(energy: Vector, at: Vector, step: float) -> list[float]:
    total = np.cumsum(energy)
    centre, low, high = at[np.searchsorted(total, total[-1] * np.array([0.5, 0.05, 0.95]))]
    order = np.argsort(-energy, kind="stable")
    strongest = at[order[:np.searchsorted(np.cumsum(energy[order]), SHARE * total[-1]) + 1]]
    lower, upper = strongest.min(), strongest.max()
    return [centre, low, high, high - low, (centre - low) / (high - low), strongest.size * step,
            lower, upper, upper - lower, (centre - lower) / (upper - lower),
            energy.max(), at[energy.argmax()]]


def contour(hertz: Vector, step: float) -> list[float]:
    slopes = np.diff(hertz) / step
    signs = np.sign(slopes[slopes != 0])
    travel = float(np.abs(slopes).sum())
    return [float(np.median(slopes)), float(slopes.mean()), travel, travel / slopes.size,
            float(np.count_nonzero(np.diff(signs)))]


def measure(sound: Vector, rate: int, box: dict[str, str]) -> list[float]:
    first = int(np.ceil((float(box["begin_s"]) * rate - (SIZE - 1) / 2) / HOP))
    last = int((float(box["end_s"]) * rate - (SIZE - 1) / 2) // HOP)
    hertz, _, power = spectrogram(sound[first * HOP:last * HOP + SIZE], rate, "hann", SIZE,
                                  SIZE - HOP, detrend=False)
    times = (np.arange(first, last + 1) * HOP + (SIZE - 1) / 2) / rate
    inside = (hertz >= float(box["low_hz"])) & (hertz <= float(box["high_hz"]))
    hertz, power = hertz[inside], power[inside]
    energy = power * HOP / SIZE
    running = np.cumsum(energy, axis=0)
    row, column = np.unravel_index(power.argmax(), power.shape)
    return (spread(energy.sum(axis=0), times, HOP / rate)
            + spread(energy.sum(axis=1), hertz, rate / SIZE)
            + contour(hertz[(running >= running[-1] / 2).argmax(axis=0)], HOP / rate)
            + contour(hertz[energy.argmax(axis=0)], HOP / rate)
            + [energy.sum(), power.max(), times[int(column)], hertz[int(row)]])


def main() -> None:
    np.seterr(invalid="ignore")  # a range of one cell has no asymmetry
    with open(sys.argv[2], "w", newline="") as output:
        for path in sorted(Path(sys.argv[1]).glob("*.wav")):
            rate, samples = wavfile.read(path)
            sound = samples / 32768
            with path.with_suffix(".csv").open() as table:
                csv.writer(output).writerows(
                    measure(sound, rate, box) for box in csv.DictReader(table))


if __name__ == "__main__":
    main()
