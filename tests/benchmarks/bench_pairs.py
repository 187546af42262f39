"""Where the tracker gives out: crossing pairs that are short, or that waver along each other."""

import numpy as np
from numpy.typing import NDArray
from scipy.io import wavfile
from scipy.signal.windows import tukey

from harness import CLI, report, run, scratch

Vector = NDArray[np.float64]
SEEDS = range(1000, 1040)
# The sample rate, the length in seconds, the usual frequency, and the fewest and most wavers.
FAMILIES = [(16000, 1.0, 2500, 1, 4), (44100, 0.15, 4000, 1, 3), (1000, 5.0, 200, 1, 4),
            (8000, 5.0, 1800, 3, 7), (8000, 2.0, 1200, 3, 7), (8000, 0.15, 1600, 1, 3),
            (1000, 1.0, 200, 1, 3)]


def try_pair(seed: int, rate: int, seconds: float, usual: int,
             fewest: int, most: int) -> tuple[bool, bool]:
    """Whether both calls are followed over 90%, and whether both are also separated to 15 dB."""
    random = np.random.default_rng(seed)
    count = int(rate * seconds)
    pad, part = count // 10, np.arange(count) / count
    middle = usual * random.uniform(0.8, 1.2)
    calls: list[tuple[Vector, Vector]] = []
    for way, level in ((1, 0.1), (-1, 0.1 * 10 ** -0.25)):
        waver = np.sin(2 * np.pi * (random.uniform(fewest, most) * part + random.uniform()))
        hertz = middle * (1 + way * random.uniform(0.2, 0.5) * (part - 0.5)
                          + random.uniform(0.01, 0.03) * waver)
        sound = level * np.cos(2 * np.pi * (np.cumsum(hertz) / rate + random.uniform()))
        calls.append((hertz, np.pad(sound * tukey(count, 0.04), pad)))
    both = calls[0][1] + calls[1][1]
    noise = random.normal(0, both[pad:-pad].std() / np.sqrt(10), both.size)
    wavfile.write(scratch("pair.wav"), rate, (both + noise).astype(np.float32))
    lines = run([CLI, "tracks", scratch("pair.wav"), "--stems", scratch("pair")]).splitlines()
    points = np.loadtxt(lines[1:], delimiter=",")
    times = (pad + np.arange(count)) / rate
    followed, separated = True, True
    for hertz, sound in calls:
        shares = {}
        for track in np.unique(points[:, 0]):
            own = points[points[:, 0] == track]
            found = np.interp(times, own[:, 1], own[:, 2], left=0, right=0)
            shares[int(track)] = float(np.mean(np.abs(found / hertz - 1) < 0.02))
        best = max(shares, key=lambda number: shares[number])
        error = wavfile.read(scratch("pair") / f"track_{best}.wav")[1] - sound
        followed &= shares[best] >= 0.9
        separated &= bool(np.sum(sound ** 2) >= 10 ** 1.5 * np.sum(error ** 2))
    return followed, followed and separated


def main() -> None:
    for family in FAMILIES:
        followed, separated = np.sum([try_pair(seed, *family) for seed in SEEDS], axis=0)
        report("Pairs at {} Hz, {} s long, near {} Hz, with {} to {} wavers".format(*family),
               f"{followed} of {len(SEEDS)} followed, and {separated} also separated")


if __name__ == "__main__":
    main()
