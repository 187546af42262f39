"""Kills the window at 100 random moments while it edits and saves, and sees what is lost."""

import os
import random
import shutil
import subprocess
import time
from pathlib import Path

from harness import BUILD, CLI, noise_file, report, run, scratch

KILLS = 100


def make_project(folder: Path) -> Path:
    """With enough events for a save to take a while."""
    table = folder / "events.csv"
    sound = noise_file(60)
    table.write_text("file,begin_s,end_s\n" + "".join(
        f"{sound},{i / 50},{i / 50 + 0.01}\n" for i in range(2500)))
    project = folder / "night.chirpscope"
    run([CLI, "events", table, "--quiet", "-o", project])
    return project


def live(project: Path, seconds: float) -> tuple[list[tuple[int, float]], float]:
    """One run: the count of events after loading and after each edit, with times; and its end."""
    home = str(project.parent)
    with subprocess.Popen(
            [BUILD / "tests/bin/window_probe", "edit", project], stdout=subprocess.PIPE, text=True,
            env={**os.environ, "QT_QPA_PLATFORM": "offscreen", "XDG_CONFIG_HOME": home,
                 "XDG_DATA_HOME": home, "QT_LOGGING_RULES": "default.warning=false"}) as window:
        assert window.stdout is not None
        first = window.stdout.readline()
        time.sleep(seconds)
        if window.poll() is not None:
            raise RuntimeError("the window ended by itself")
        killed = time.time()
        window.kill()
        lines = [first, *window.stdout]
    return [(int(count), int(ms) / 1e3) for count, ms in map(str.split, lines)], killed


def main() -> None:
    folder = scratch("crashes")
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    project = make_project(folder)
    chance = random.Random(1)
    damaged = 0
    losses = []
    edits, killed = live(project, 1)
    for _ in range(KILLS):
        reading = subprocess.run([CLI, "events", project], capture_output=True)
        damaged += reading.returncode != 0 or reading.stdout.count(b"\n") < 2500
        later, killed_later = live(project, chance.uniform(0.05, 2))
        kept = later[0][0]
        losses.append(max((killed - when for count, when in edits if count > kept), default=0))
        edits, killed = later, killed_later
    report(f"project files damaged by {KILLS} kills", str(damaged), damaged == 0)
    report("the oldest edit lost", f"{max(losses):.2f} s before its kill; "
           f"{sum(losses) / KILLS:.2f} s on average", max(losses) <= 1)


if __name__ == "__main__":
    main()
