"""The window with 100,000 events: a pan frame against one with 100, and the table's commands."""

from harness import noise_file, report, window_figures


def main() -> None:
    figures = window_figures("window_probe", "events", noise_file(3600))
    for view in figures["views"]:
        ratio = view["many_ms"] / view["few_ms"]
        report(f"a pan frame with {view['in_view']:,.0f} of 100,000 events in view",
               f"{view['many_ms']:.1f} ms, {ratio:.2f} times the {view['few_ms']:.1f} ms with 100 "
               "events", ratio <= 2)
    refill = figures["colour_map_ms"]
    for name, ms in figures["commands"].items():
        has_target = name in ("label", "reject", "select all", "next event")
        report(f"{name} among 100,000 events, with its redraw, in the window's own thread",
               f"{ms:.0f} ms, {ms / refill:.1f} refills of a QCPColorMap ({refill:.1f} ms)",
               ms <= 2 * refill if has_target else None)
    report("the longest wait of an edit for the recovery file, at four edits a second",
           f"{figures['recovery_ms']:.0f} ms", figures["recovery_ms"] <= 1000)


if __name__ == "__main__":
    main()
