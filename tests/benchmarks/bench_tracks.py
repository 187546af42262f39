"""Chirp tracks: the paper's signal at 0 dB against SoX, and the growth with duration."""

import wave
from pathlib import Path

import numpy as np

from harness import (CLI, Command, best_seconds, noise_file, peak_megabytes, report, scratch,
                     sox_picture)

# Start, end, middle and spread of the envelope; then the phase in cycles, from t^5 down.
CHIRPS = [(1.0, 6.0, 3.5, 5, [-13.07, 226.2, -1434, 4055, -4408, 0]),
          (2.0, 8.0, 5.0, 4, [1.733, -42.92, 381.1, -1459, 2798, 0]),
          (3.5, 9.5, 6.0, 4, [-4.973, 166.3, -2172, 13800, -41100, 0])]


def chirps_file(seconds: int, rate: int) -> Path:
    """The three chirps, repeated every 10 s, in white noise of the same power."""
    path = scratch(f"chirps-{seconds}s-{rate}.wav")
    t = np.arange(10 * rate) / rate
    sound = np.zeros_like(t)
    for start, end, middle, spread, phase in CHIRPS:
        envelope = np.exp(-(t - middle) ** 2 / spread) / 3 * ((t >= start) & (t <= end))
        sound += envelope * np.cos(2 * np.pi * np.polyval(phase, t))
    random = np.random.default_rng(1)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, rate, 0, "NONE", ""))
        for _ in range(seconds // 10):
            noisy = sound + random.normal(0, sound.std(), sound.size)
            file.writeframes((15000 * noisy).astype("<i2").tobytes())
    return path


def tracks(seconds: int, rate: int) -> Command:
    return [CLI, "tracks", chirps_file(seconds, rate), "--quiet", "-o", scratch("tracks.csv")]


def main() -> None:
    sox = sox_picture(noise_file(600))
    for rate in (8000, 44100):
        ours, theirs = best_seconds(tracks(10, rate), sox)
        report(f"Tracks, the paper's 10 s at 0 dB and {rate} Hz",
               f"{ours:.3f} s, {ours / theirs:.2f} of SoX's {theirs:.2f} s for ten minutes",
               ours <= theirs)

    durations = [10, 100, 1000]
    commands = [tracks(seconds, 8000) for seconds in durations]
    times = best_seconds(*commands, repeats=2)
    costs = [1000 * time / seconds for time, seconds in zip(times, durations)]
    report("Tracks, cost of a second of sound at 10, 100 and 1000 s",
           ", ".join(f"{cost:.1f} ms" for cost in costs), max(costs) <= 1.2 * costs[0])
    report("Tracks, peak memory at the same durations",
           ", ".join(f"{peak_megabytes(command):.0f} MB" for command in commands))


if __name__ == "__main__":
    main()
