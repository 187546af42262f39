"""What every benchmark script shares: the programs, test sounds, timing and the report's form."""

import json
import os
import subprocess
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any

ROOT = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ.get("CHIRPSCOPE_BUILD_DIR", ROOT / "build"))
CLI = BUILD / "bin" / "chirpscope-cli"
SHARED_DATA = ROOT.parent / "shared" / "data"

Command = Sequence[object]


def scratch(name: str) -> Path:
    """A path for generated input or output, kept between runs."""
    folder = BUILD / "benchmark-data"
    folder.mkdir(parents=True, exist_ok=True)
    return folder / name


def run(command: Command) -> str:
    """Runs a command, which must succeed, and returns its standard output."""
    words = [str(word) for word in command]
    return subprocess.run(words, check=True, stdout=subprocess.PIPE, text=True).stdout


def noise_file(seconds: int) -> Path:
    """Mono 48 kHz 16-bit WAV: a minute of noise with a sweep in it, repeated."""
    path = scratch(f"noise-{seconds}s.wav")
    if not path.exists():
        minute = scratch("minute.wav")
        partial = scratch("partial.wav")
        run(["sox", "-R", "-r", 48000, "-n", "-b", 16, minute, "synth", 60, "pinknoise",
             "synth", 60, "sine", "mix", "500-12000", "gain", -12])
        run(["sox", minute, partial, "repeat", (seconds - 1) // 60, "trim", 0, seconds])
        partial.rename(path)
    return path


def sox_picture(sound: Path) -> Command:
    """The usual rival: SoX draws the sound as 1600x513 cells."""
    return ["sox", sound, "-n", "spectrogram", "-x", 1600, "-y", 513, "-o", scratch("sox.png")]


def window_figures(program: str, *words: object, data: str = "data") -> Any:
    """Runs a probe of the window off screen, away from the user's settings, and reads its JSON."""
    return json.loads(run([
        "env", "QT_QPA_PLATFORM=offscreen", "QT_LOGGING_RULES=default.warning=false",
        f"XDG_CONFIG_HOME={scratch('config')}", f"XDG_DATA_HOME={scratch(data)}",
        BUILD / "tests" / "bin" / program, *words]))


def evict(path: Path) -> None:
    """Drops a file from the system's cache, so that the next read goes to the disk."""
    with path.open("rb") as file:
        os.fsync(file.fileno())
        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def best_seconds(*commands: Command, repeats: int = 5,
                 before: Callable[[], None] = lambda: None) -> list[float]:
    """The shortest wall time of each command. They take turns, so a busy spell hits them all."""
    best = [float("inf")] * len(commands)
    for _ in range(repeats):
        for index, command in enumerate(commands):
            before()
            start = time.perf_counter()
            run(command)
            best[index] = min(best[index], time.perf_counter() - start)
    return best


def peak_megabytes(command: Command) -> float:
    """By GNU time, because a child of this process would start out as large as it is."""
    figure = scratch("memory.txt")
    run(["/usr/bin/time", "-f", "%M", "-o", figure, *command])
    return float(figure.read_text()) / 1024


def report(what: str, result: str, met: bool | None = None) -> None:
    """Prints one line of the report. `met` is None for a figure that has no target."""
    verdict = "" if met is None else "  [target met]" if met else "  [TARGET MISSED]"
    print(f"{what}: {result}{verdict}", flush=True)
