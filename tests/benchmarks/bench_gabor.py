"""The Optimal Gabor view, search included: its speed against SoX, and its growth with duration."""

import math
import wave
from pathlib import Path

from harness import (CLI, SHARED_DATA, Command, best_seconds, noise_file, peak_megabytes, report,
                     scratch, sox_picture)

RATE = 8000
COLUMNS = ["--width", 2000]


def doppler_file(seconds: int) -> Path:
    """Two tones 14 Hz apart on f(t) = 1500 - 400 tanh((t - 5) / 1.5), repeated every 10 s."""
    path = scratch(f"doppler-{seconds}s.wav")
    frames = bytearray()
    for index in range(10 * RATE):
        t = index / RATE
        cycles = 1500 * t - 600 * math.log(math.cosh((t - 5) / 1.5))
        value = math.cos(math.tau * cycles) + math.cos(math.tau * (cycles + 14 * t))
        frames += round(13000 * value).to_bytes(2, "little", signed=True)
    with wave.open(str(path), "wb") as file:
        file.setparams((1, 2, RATE, 0, "NONE", ""))
        file.writeframes(frames * (seconds // 10))
    return path


def gabor(seconds: int, *flags: object) -> Command:
    return [CLI, "spectrogram", doppler_file(seconds), "--method", "gabor", "--band", "1000:2000",
            "--quiet", "-o", scratch("gabor.npy"), *flags]


def main() -> None:
    sox = sox_picture(noise_file(600))
    ours, theirs = best_seconds(gabor(10), sox)
    report("Gabor, 10 s Doppler pair in a 1 kHz band",
           f"{ours:.3f} s, {ours / theirs:.2f} of SoX's {theirs:.2f} s for ten minutes",
           ours <= theirs / 2)

    if SHARED_DATA.exists():
        spinetail = [CLI, "spectrogram", SHARED_DATA / "birds/spinetail.wav", "--method", "gabor",
                     "--start", 0.25, "--end", 3.3, "--band", "1800:9500", "--width", 800,
                     "--quiet", "-o", scratch("gabor.npy")]
        plain, cleaned, start_up, theirs = best_seconds(
            spinetail, [*spinetail, "--remove", "echoes"], [CLI, "--version"], sox)
        for title, ours in (("", plain - start_up), (", echoes removed", cleaned - start_up)):
            report(f"Gabor, the spinetail's song at 800 columns{title}",
                   f"{ours:.3f} s after {start_up:.3f} s of start-up, "
                   f"{ours / theirs:.2f} of SoX's", ours <= 0.75 * theirs)

    durations = [100, 400, 1600]
    commands = [gabor(seconds, *COLUMNS) for seconds in durations]
    times = best_seconds(*commands, repeats=2)
    costs = [1000 * time / seconds for time, seconds in zip(times, durations)]
    report("Gabor, cost of a second of sound at 100, 400 and 1600 s",
           ", ".join(f"{cost:.1f} ms" for cost in costs), max(costs) <= 1.5 * costs[0])
    report("Gabor, peak memory at the same durations",
           ", ".join(f"{peak_megabytes(command):.0f} MB" for command in commands))


if __name__ == "__main__":
    main()
