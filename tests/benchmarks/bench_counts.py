"""What sites, zones, the sun and a detection history add to counting, and how the cost grows."""

import datetime
import json
import random
from pathlib import Path

from bench_tables import cost, report_growth
from harness import CLI, peak_megabytes, report, scratch

SITES = (10, 100)
NIGHTS = 50
HOURS = (19, 22, 25, 28)
EVENTS_IN_RECORDING = 50
LABELS = [f"species {number}" for number in range(40)]


def offline_project(sites: int) -> Path:
    """One-hour recordings that are not at hand, over the spring's change of the clocks."""
    path = scratch(f"counts-{sites}.chirpscope")
    numbers = random.Random(1)
    recordings = []
    for site in range(sites):
        for hours in (24 * night + hour for night in range(NIGHTS) for hour in HOURS):
            start = datetime.datetime(2024, 3, 10) + datetime.timedelta(hours=hours)
            begins = [numbers.uniform(0, 3590) for _ in range(EVENTS_IN_RECORDING)]
            recordings.append({
                "path": f"plot{site}/Data/{start:%Y%m%d_%H%M%S}.wav",
                "header": {"duration_s": 3600, "channels": 1, "start_time": start.isoformat()},
                "searched": [0],
                "events": [{"id": str(row), "begin_s": begin, "end_s": begin + 3,
                            "label": numbers.choice(LABELS)}
                           for row, begin in enumerate(sorted(begins), 1)]})
    path.write_text(json.dumps({
        "format": "chirpscope-project", "version": 3, "all_searched": False,
        "searches": [{"by": "classifier", "labels": LABELS}], "recordings": recordings}))
    return path


def deployments(sites: int) -> Path:
    path = scratch(f"deployments-{sites}.csv")
    path.write_text("folder,latitude,longitude,time_zone,clock_zone,clock_offset_s\n" + "".join(
        f"plot{site},{48 + site / 10},11,Europe/Berlin,UTC,{site}\n" for site in range(sites)))
    return path


def main() -> None:
    projects = {sites: offline_project(sites) for sites in SITES}

    def count(sites: int, *flags: object) -> tuple[float, float]:
        command = [CLI, "summary", projects[sites], "--quiet", "-o", scratch("counts.csv"), *flags]
        return min(cost(command)[0] for _ in range(3)), peak_megabytes(command)

    plain = count(SITES[1], "--by", "label")[0]
    for what, keys in (("By site, hour from sunrise and label", ["site", "sunrise_hour", "label"]),
                       ("A detection history", ["label", "site", "night", "--history"])):
        costs = [count(sites, "--deployments", deployments(sites), "--by", *keys)
                 for sites in SITES]
        report_growth(f"{what}, of 100,000 and 1,000,000 events", costs)
        report(f"{what}, against counting by label alone", f"{costs[1][0] / plain:.2f} of its time")
    for path in projects.values():
        path.unlink()


if __name__ == "__main__":
    main()
