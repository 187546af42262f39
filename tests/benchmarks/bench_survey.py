"""The window with a project of 10,000 recordings and 1,000,000 events."""

import json
import os
from pathlib import Path
from typing import Any

from harness import CLI, best_seconds, noise_file, report, scratch, window_figures


def make_project(recordings: int) -> Path:
    """Of version 1, with 100 events in each recording, and 100 recordings at each site."""
    project = scratch(f"survey-{recordings}.chirpscope")
    sound = noise_file(60)
    entries = []
    for number in range(recordings):
        name = f"survey/site{number // 100}/{number}.wav"
        if not scratch(name).exists():
            scratch(name).parent.mkdir(parents=True, exist_ok=True)
            os.link(sound, scratch(name))
        entries.append(json.dumps({"path": name, "events": [
            {"id": str(i + 1), "channel": 1, "begin_s": round(i * 0.59 + number / 1e5, 6),
             "end_s": round(i * 0.59 + 0.3 + number / 1e5, 6), "low_hz": 2000.5 + i,
             "high_hz": 8000.25 + i, "label": f"kind {i % 5}"} for i in range(100)]}))
    project.write_text('{"format": "chirpscope-project", "version": 1, "recordings": [\n'
                       + ",\n".join(entries) + "]}\n")
    return project


def probe(project: Path) -> Any:
    return window_figures("window_probe", "survey", project, data="survey-data")


def main() -> None:
    project = make_project(10_000)
    large = probe(project)
    small = probe(make_project(10))
    # CHIRPSCOPE_BASELINE names another build's chirpscope-cli, to compare with an earlier release.
    baseline = os.environ.get("CHIRPSCOPE_BASELINE", CLI)
    converting, = best_seconds(
        [baseline, "events", project, "--quiet", "-o", scratch("survey.csv")], repeats=1)
    opening = large["open_ms"] / 1e3
    report(f"opening {large['events']:,} events, until the first picture",
           f"{opening:.1f} s, {opening / converting:.2f} of the {converting:.1f} s in which "
           "`events` makes a table of them", opening < converting)
    report("listing them all in the table", f"{large['list_ms']:.0f} ms")
    report("peak memory after opening, listing, editing and saving", f"{large['peak_mb']:.0f} MB",
           large["peak_mb"] < 700)
    for figures in (small, large):
        report(f"an edit among {figures['events']:,} events is in the recovery file",
               f"after {figures['recovery_ms']:.0f} ms, as {figures['recovery_bytes']:.0f} bytes",
               figures["recovery_bytes"] < 2 * small["recovery_bytes"])


if __name__ == "__main__":
    main()
