"""The detectors on one hour of sound, against SoX's spectrogram of it."""

from pathlib import Path

from harness import CLI, best_seconds, peak_megabytes, report, run, scratch, sox_picture


def calls_file(seconds: int) -> Path:
    """Pink noise, with a whistle every 3 s and a knock every 2 s."""
    path = scratch(f"calls-{seconds}s.wav")
    if not path.exists():
        noise, whistles, knocks, minute, partial = (
            scratch(f"calls-{part}.wav")
            for part in ("noise", "whistles", "knocks", "minute", "partial"))
        synth = ["sox", "-R", "-r", 48000, "-n", "-b", 16]
        run([*synth, noise, "synth", 60, "pinknoise", "gain", -12])
        run([*synth, whistles, "synth", 0.5, "sine", "3000-5000", "fade", 0.03, 0, "gain", -20,
             "pad", 1, 1.5, "repeat", 19])
        run([*synth, knocks, "synth", 0.03, "whitenoise", "fade", 0, 0, 0.03, "gain", -4,
             "pad", 0.3, 1.67, "repeat", 29])
        run(["sox", "-R", "-m", noise, whistles, knocks, minute])
        run(["sox", minute, partial, "repeat", (seconds - 1) // 60, "trim", 0, seconds])
        partial.rename(path)
    return path


def main() -> None:
    hour = calls_file(3600)
    example = scratch("example.csv")
    example.write_text("begin_s,end_s,low_hz,high_hz\n1,1.5,2900,5100\n")
    found = scratch("found.csv")
    sox = sox_picture(hour)
    for method, limit in (("energy", 1), ("tonal", 3), ("template", 3)):
        flags = ["--method", method, "-o", found]
        if method == "template":
            flags += ["--events", example]
        ours = [CLI, "detect", hour, *flags]
        our_s, one_core_s, sox_s = best_seconds(ours, [*ours, "--threads", 1], sox, repeats=3)
        count = len(found.read_text().splitlines()) - 1
        report(f"{method}, one hour at 48 kHz, {count} found",
               f"{our_s:.2f} s ({one_core_s:.2f} s on one core) against SoX's {sox_s:.2f} s: "
               f"{our_s / sox_s:.2f} of its time", our_s <= limit * sox_s)
        short, long = (peak_megabytes([CLI, "detect", path, *flags])
                       for path in (calls_file(600), hour))
        report(f"{method}, peak memory",
               f"{short:.0f} MB for ten minutes, {long:.0f} MB for the hour", long <= 1.25 * short)


if __name__ == "__main__":
    main()
