"""Super-resolution: the paper's case against NumPy, a bird against SoX, and growth of cost."""

import json
import os
import resource
import sys
import wave
from pathlib import Path

import numpy as np

import superres_baseline as baseline
from harness import (BUILD, CLI, SHARED_DATA, best_seconds, noise_file, peak_megabytes, report, run,
                     scratch, sox_picture)
from superres_baseline import COMPONENTS, HOP, ITERATIONS, LONG, RATE, SHORT, Array

SUPERRES = [CLI, "spectrogram", "--quiet", "--method", "superres"]
WINDOWS = ["--short-window", SHORT / RATE, "--long-window", LONG / RATE, "--step", HOP / RATE]


def synthetic_speech() -> Path:
    """One second of pulses with a gliding pitch, each ringing at three moving formants."""
    samples = np.random.default_rng(1).normal(0, 1e-3, RATE)
    onset = 0.0
    while onset < 1:
        age = np.maximum(np.arange(RATE) / RATE - onset, 0)
        glide = np.sin(2 * np.pi * 2 * onset)
        for hertz in (550 + 200 * glide, 1500 - 400 * glide, 2600):
            ringing = np.exp(-400 * age) * np.sin(2 * np.pi * hertz * age)
            samples += 0.2 * np.sin(3 * np.pi * onset) ** 2 * ringing
        onset += 1 / (115 + 25 * np.sin(2 * np.pi * 1.3 * onset))
    path = scratch("synthetic-speech.wav")
    with wave.open(str(path), "wb") as sound:
        sound.setparams((1, 2, RATE, 0, "NONE", ""))
        sound.writeframes((samples * 32767).astype("<i2").tobytes())
    return path


def sounds() -> list[Path]:
    paths = [synthetic_speech()]
    for recording in sorted(SHARED_DATA.glob("speech/*.wav")):
        paths.append(scratch(recording.name))
        run(["sox", "-R", recording, "-b", 16, paths[-1], "rate", RATE, "trim", 0, 1])
    return paths


def misfit(sound: Path, picture: Path) -> float:
    """The sum of the two divergences between an input and the picture, blurred to match it."""
    samples = baseline.read_wav(str(sound))
    magnitudes = np.sqrt(np.load(picture).T)
    in_frequency, in_time = baseline.blurs(*magnitudes.shape)

    def divergence(window: int, model: Array) -> float:
        seen = baseline.spectrogram(samples, window) + baseline.TINY
        return float(np.sum(seen * np.log(seen / (baseline.normalised(model) + baseline.TINY))))

    return divergence(LONG, magnitudes @ in_time.T) + divergence(SHORT, in_frequency @ magnitudes)


def paper_case(sound: Path, iterations: int, output: Path) -> list[object]:
    return [*SUPERRES, sound, *WINDOWS, "--components", COMPONENTS, "--iterations", iterations,
            "-o", output]


def against_numpy(sound: Path) -> None:
    ours, theirs = scratch("superres.npy"), scratch("baseline.npy")
    rival = [sys.executable, baseline.__file__, sound, theirs]
    our_s, start_s, their_s = best_seconds(paper_case(sound, ITERATIONS, ours), [CLI, "--version"],
                                           rival, repeats=7)
    probe = [BUILD / "tests" / "bin" / "superres_probe", sound, *WINDOWS,
             "--components", COMPONENTS, "--iterations", ITERATIONS]
    turns = [(float(run(rival)), float(run(probe))) for _ in range(5)]
    solving_s, method_s = (min(times) for times in zip(*turns))
    report(f"{sound.stem}, whole command",
           f"{our_s * 1e3:.0f} ms against {their_s * 1e3:.0f} ms (of which {solving_s * 1e3:.0f} "
           f"solving), {their_s / our_s:.1f} times faster", their_s >= 10 * our_s)
    ratio = solving_s / (our_s - start_s)
    report(f"{sound.stem}, start-up aside",
           f"{(our_s - start_s) * 1e3:.0f} ms, {ratio:.1f} times faster than solving", ratio >= 40)
    report(f"{sound.stem}, from samples to picture in a running program",
           f"{method_s * 1e3:.1f} ms, {solving_s / method_s:.1f} times faster than solving",
           solving_s >= 40 * method_s)
    our_misfit, their_misfit = misfit(sound, ours), misfit(sound, theirs)
    report(f"{sound.stem}, misfit", f"{our_misfit:.3f} against {their_misfit:.3f}",
           our_misfit <= their_misfit)


def sgemm_rate() -> float:
    """Operations a second in a large product, on one core."""
    timing = ("import numpy, time, timeit; a, b, c = numpy.ones((3, 2048, 2048), 'float32');"
              "print(min(timeit.repeat(lambda: numpy.matmul(a, b, out=c),"
              " timer=time.process_time, number=1)))")
    return 2 * 2048.0 ** 3 / float(
        run(["env", "OPENBLAS_NUM_THREADS=1", sys.executable, "-c", timing]))


def processor_seconds(command: list[object]) -> float:
    before = resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime
    run(command)
    return resource.getrusage(resource.RUSAGE_CHILDREN).ru_utime - before


def share_of_sgemm(sound: Path) -> None:
    """Against the time that sgemm would need for the four products, zeros and all."""
    output, extra = scratch("superres.npy"), 2000
    few_s, many_s = (
        min(processor_seconds([*paper_case(sound, count, output), "--threads", 1])
            for _ in range(3)) for count in (ITERATIONS, ITERATIONS + extra))
    cells = json.loads(output.with_suffix(".json").read_text())["input_cells"]
    ours_s = (many_s - few_s) * ITERATIONS / extra
    peak = sgemm_rate()
    dense_s = 4 * cells * COMPONENTS * ITERATIONS / peak
    report("iterations on one core",
           f"{ours_s * 1e3:.1f} ms: {ours_s / dense_s:.2f} of the {dense_s * 1e3:.0f} ms that "
           f"their products would take at sgemm's {peak / 1e9:.0f} GFLOP/s")


def against_sox() -> None:
    bird = SHARED_DATA / "birds" / "spinetail.wav"
    if not bird.exists():
        report("the spinetail", "skipped, because ../shared/data is not present")
        return
    pane = [*SUPERRES, bird, "--start", 0.25, "--end", 3.3, "--band", "1800:9500", "--width", 800,
            "-o", scratch("superres.npy")]
    sox = sox_picture(noise_file(600))
    cases = {"smooth": pane, "smooth and checked": [*pane, "--show", "confirmed"],
             "coupled": [*pane, "--solver", "coupled"]}
    sox_s, start_s, *times = best_seconds(sox, [CLI, "--version"], *cases.values())
    for name, whole_s in zip(cases, times):
        ours = whole_s - start_s
        report(f"the spinetail, {name}, start-up aside",
               f"{ours:.3f} s, {ours / sox_s:.2f} of SoX's {sox_s:.2f} s for ten minutes",
               ours <= sox_s if name == "smooth" else None)


def growth_with_duration(solver: str) -> None:
    durations = (60, 600)
    commands = [[*SUPERRES, noise_file(seconds), "--band", "0:4000", *WINDOWS, "--solver", solver,
                 "--width", 2000, "-o", scratch("long.npy")] for seconds in durations]
    times = best_seconds(*commands, repeats=1)
    report(f"a 4 kHz band, {solver}",
           ", ".join(f"{seconds} s in {taken:.2f} s and {peak_megabytes(command):.0f} MB"
                     for seconds, taken, command in zip(durations, times, commands)),
           times[1] <= 15 * times[0])


def use_the_best_blas_kernels() -> None:
    """OpenBLAS falls back to slow kernels on a processor newer than itself, which would flatter
    us. It reads its setting as it loads, so this starts the script again."""
    info = Path("/proc/cpuinfo")
    if "OPENBLAS_CORETYPE" in os.environ or not info.exists():
        return
    for flag, core in (("avx512vl", "SkylakeX"), ("avx2", "Haswell")):
        if flag in info.read_text().split():
            os.environ["OPENBLAS_CORETYPE"] = core
            os.execv(sys.executable, [sys.executable, *sys.argv])


def main() -> None:
    use_the_best_blas_kernels()
    paths = sounds()
    for sound in paths:
        against_numpy(sound)
    report("starting the program", f"{best_seconds([CLI, '--version'])[0] * 1e3:.0f} ms")
    against_sox()
    for solver in ("smooth", "coupled"):
        growth_with_duration(solver)
    share_of_sgemm(paths[0])


if __name__ == "__main__":
    main()
