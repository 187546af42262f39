"""One hour of sound to a picture, against SoX."""

from harness import CLI, best_seconds, evict, noise_file, report, scratch


def main() -> None:
    hour = noise_file(3600)
    # The figure's axes and colour bar lie outside its 1600x513 cells, as SoX's do.
    ours = [CLI, "spectrogram", hour, "--fft", 1024, "--hop", 512, "--width", 1742, "--height", 585,
            "-o", scratch("ours.png")]
    sox = ["sox", hour, "-n", "spectrogram", "-x", 1600, "-y", 513, "-o", scratch("sox.png")]
    for where, before in (("file in the system's cache", lambda: None),
                          ("file on disk only", lambda: evict(hour))):
        our_s, one_core_s, sox_s = best_seconds(ours, [*ours, "--threads", 1], sox, before=before)
        report(f"one hour to 1600x513, {where}",
               f"{our_s:.2f} s ({one_core_s:.2f} s on one core) against SoX's {sox_s:.2f} s: "
               f"{sox_s / our_s:.1f} times faster", sox_s >= 5 * our_s)


if __name__ == "__main__":
    main()
