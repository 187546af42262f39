"""How soon compressed sound shows: its length against SoX's picture, and its first picture."""

from pathlib import Path
from statistics import median

from bench_window import probe
from harness import CLI, best_seconds, noise_file, report, run, scratch, sox_picture


def compressed_file(seconds: int, extension: str) -> Path:
    """The sound of noise_file() at 128 kbit/s: one minute, encoded once and repeated."""
    path = scratch(f"noise-{seconds}s.{extension}")
    if not path.exists():
        minute, partial = scratch(f"minute.{extension}"), scratch(f"partial.{extension}")
        ffmpeg = ["ffmpeg", "-v", "error", "-nostdin", "-y"]
        run([*ffmpeg, "-i", noise_file(60), "-b:a", "128k", minute])
        run([*ffmpeg, "-stream_loop", seconds // 60 - 1, "-i", minute, "-c", "copy", partial])
        partial.rename(path)
    return path


def main() -> None:
    sox = sox_picture(noise_file(600))
    info_s, sox_s = best_seconds([CLI, "info", compressed_file(1200, "mp3")], sox)
    report("info on a 20-minute MP3",
           f"{info_s:.3f} s against {sox_s:.2f} s for SoX's picture of ten minutes: "
           f"{info_s / sox_s:.2f} times as long", info_s <= sox_s / 2)

    hours = 3 * 3600
    sounds = [noise_file(hours), compressed_file(hours, "mp3"), compressed_file(hours, "m4a")]
    runs = [[probe("first", sound)["first_ms"] for sound in sounds] for _ in range(9)]
    wav_ms, mp3_ms, m4a_ms = (median(times) for times in zip(*runs))
    for name, first_ms in (("MP3", mp3_ms), ("M4A", m4a_ms)):
        report(f"the first picture of three hours of {name}",
               f"{first_ms:.0f} ms against {wav_ms:.0f} ms for WAV: "
               f"{first_ms / wav_ms:.1f} times as long", first_ms <= 3 * wav_ms)


if __name__ == "__main__":
    main()
