"""How sharp each method is on real calls, with every setting automatic."""

import json

from harness import CLI, SHARED_DATA, report, run, scratch

METHODS = ("standard", "superres", "gabor", "reassigned")

# Name, file, start and end in seconds, band in Hz.
CALLS = (
    ("Blue whale", "whales/Blue_whale.wav", 1, 8, "25:90"),
    ("Right whale", "whales/southern_right_whale_clip1.wav", 0.1, 1.45, "40:450"),
    ("Coyotes", "canids/yellowstone_coyotes.mp3", 23, 28, "400:2000"),
    ("Gibbon", "raven_oracle/gibbon_trills/CR_01_001.01.wav", 3.2, 5.2, "400:1600"),
    ("Speech", "speech/bobby.wav", 0.05, 0.55, "0:4000"),
    ("Toad", "frogs/great_plains_toad_first10s.wav", 4, 4.6, "1000:3500"),
    ("Fruit fly", "other_animals/fruitfly-song-multichannel.wav", 0.4, 0.9, "0:1200"),
    ("Spinetail", "birds/spinetail.wav", 0.55, 1.5, "4000:9000"),
    ("Dolphin", "dolphins/dolphin_whistle.wav", 1.8, 2.4, "4000:13000"),
    ("Deer mouse", "other_animals/deermouse-go.wav", 0.27, 0.43, "15000:70000"),
    ("Bat", "bats/20170701_213954-MYOMYS-LR_0_0.5.wav", 0.229, 0.237, "25000:125000"),
)


def line_width(method: str, file: str, start: float, end: float, band: str) -> str:
    output = scratch("sharpness.npy")
    automatic = ["--fft", "auto"] if method == "standard" else []
    run([CLI, "spectrogram", SHARED_DATA / file, "--quiet", "--method", method, *automatic,
         "--start", start, "--end", end, "--band", band, "-o", output])
    width = json.loads(output.with_suffix(".json").read_text()).get("line_width_px")
    return "none" if width is None else f"{width:.1f}"


def main() -> None:
    if not SHARED_DATA.exists():
        report("sharpness", "skipped, because ../shared/data is not present")
        return
    for name, file, start, end, band in CALLS:
        widths = (f"{key} {line_width(key, file, start, end, band)}" for key in METHODS)
        report(f"Line width in pixels, {name}", ", ".join(widths))


if __name__ == "__main__":
    main()
