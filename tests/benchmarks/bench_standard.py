"""One hour of sound to a picture, against SoX."""

from collections.abc import Callable
from pathlib import Path

from harness import BUILD, CLI, best_seconds, evict, noise_file, report, run, scratch, sox_picture


def limit(*what: object) -> float:
    return min(float(run([BUILD / "tests" / "bin" / "limits_probe", *what])) for _ in range(3))


def picture(hour: Path, what: str, target: float, before: Callable[[], None]) -> None:
    # The figure's axes and colour bar lie outside its 1600x513 cells, as SoX's do.
    ours = [CLI, "spectrogram", hour, "--fft", 1024, "--hop", 512, "--width", 1742, "--height", 585,
            "-o", scratch("ours.png")]
    sox = sox_picture(hour)
    our_s, start_s, sox_s = best_seconds(ours, [*ours, "--end", 1], sox, before=before, repeats=3)
    report(f"one hour to 1600x513, {what}",
           f"{our_s:.2f} s ({start_s:.2f} s for one second of it) against SoX's {sox_s:.2f} s: "
           f"{sox_s / our_s:.1f} times faster", sox_s >= target * our_s)


def main() -> None:
    wav, flac = noise_file(3600), scratch("noise-3600s.flac")
    if not flac.exists():
        run(["sox", wav, flac])
    picture(wav, "WAV in the system's cache", 7, lambda: None)
    picture(wav, "WAV on disk only", 5, lambda: evict(wav))
    picture(flac, "FLAC", 4, lambda: None)
    report("their limits, from the system's cache",
           f"FFTW alone {limit('fft', 3600 * 48000 // 512):.2f} s, libsndfile alone "
           f"{limit('decode', wav):.2f} s for WAV and {limit('decode', flac):.2f} s for FLAC")


if __name__ == "__main__":
    main()
