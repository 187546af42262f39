"""The window: its first picture and its memory on a ten-hour file, and the cost of a pan frame."""

from pathlib import Path
from statistics import median

from harness import SHARED_DATA, evict, noise_file, report, run, scratch, window_figures

REFRESH_MS = 1000 / 60


def probe(*words: str | Path) -> dict[str, float]:
    figures: dict[str, float] = window_figures("window_probe", *words)
    return figures


def first_pictures(minute: Path, night: Path, cold: bool) -> tuple[float, float]:
    """The median of several runs of each, taking turns."""
    def once(sound: Path) -> float:
        if cold:
            evict(sound)
        return probe("first", sound)["first_ms"]

    runs = [(once(minute), once(night)) for _ in range(9)]
    return median(pair[0] for pair in runs), median(pair[1] for pair in runs)


def stepping() -> None:
    for name in ("gibbon", "bengalese_a", "bats"):
        for sound in sorted((SHARED_DATA / "labelled" / name).glob("*.flac"))[:1]:
            step = probe("step", sound, sound.with_suffix(".events.csv"))
            report(f"the next event of {name} in three finished panes",
                   f"{step['paused_ms']:.0f} ms after a pause: "
                   f"{step['paused_ms'] / REFRESH_MS:.1f} refreshes; "
                   f"{step['hurried_ms']:.0f} ms without",
                   step["paused_ms"] <= 2 * REFRESH_MS)
            drag = probe("drag", sound, sound.with_suffix(".events.csv"))
            report(f"dragging the focus over {name}",
                   f"the emptiest pane is {drag['filled']:.0%} filled; a frame takes "
                   f"{drag['frame_ms'] / REFRESH_MS:.1f} refreshes; all is finished "
                   f"{drag['rest_ms']:.0f} ms after it stops")


def splitting() -> None:
    for sound in sorted((SHARED_DATA / "labelled/canary").glob("*.flac"))[:1]:
        song, songs = scratch("song.wav"), scratch("songs.wav")
        run(["sox", sound, song, "trim", "0", "11"])
        run(["sox", song, songs, "repeat", "9"])
        for path, end in ((song, "11"), (songs, "110")):
            split = window_figures("split_probe", path, "0", end)
            report(f"splitting {end} s of canary song into {split['elements']:.0f} notes",
                   f"{split['first_ms']:.0f} ms at first; a move of the slider is painted after "
                   f"{split['median_ms'] / REFRESH_MS:.1f} refreshes, and at worst "
                   f"{split['slowest_ms'] / REFRESH_MS:.1f}")


def main() -> None:
    stepping()
    splitting()
    minute, night = noise_file(60), noise_file(36000)
    for name, sound in (("one minute", minute), ("ten hours", night)):
        figures = probe("roam", sound)
        kind = "a preview" if figures["preview"] else "exact"
        report(name, f"the first picture is {kind}; all is exact after "
               f"{figures['exact_ms'] / 1e3:.1f} s; peak memory {figures['peak_mb']:.0f} MB",
               figures["peak_mb"] < 500)

    pan = probe("pan", night)
    share = pan["median_ms"] / pan["colour_map_ms"]
    report("a pan frame at 1920x1080",
           f"{pan['median_ms']:.1f} ms (95% within {pan['p95_ms']:.1f}), {share:.2f} of a "
           f"QCPColorMap's {pan['colour_map_ms']:.1f} ms; workers were busy in {pan['busy']:.0%} "
           f"of frames, and the picture filled {pan['covered']:.0%}", share <= 1 / 3)

    for cold, where in ((False, "files in the system's cache"), (True, "files on disk only")):
        short_ms, long_ms = first_pictures(minute, night, cold)
        report(f"first picture, {where}", f"{long_ms:.0f} ms for ten hours, {short_ms:.0f} ms for "
               f"one minute: {long_ms / short_ms:.2f} times", long_ms <= 1.5 * short_ms)


if __name__ == "__main__":
    main()
