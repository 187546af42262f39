"""All pairs of events by spectrogram correlation with a lag, as one would write it in NumPy.

Usage: compare_baseline.py SOUND.wav EVENTS.csv OUTPUT.csv
"""

import csv
import sys

import numpy as np
from scipy.io import wavfile

WINDOW, HOP, BANDS, RANGE_DB = 128, 64, 32, 30


def main(sound: str, events: str, output: str) -> None:
    rate, samples = wavfile.read(sound)
    pictures = []
    with open(events, newline="") as file:
        for row in csv.DictReader(file):
            first, end = (round(float(row[key]) * rate) for key in ("begin_s", "end_s"))
            frames = np.lib.stride_tricks.sliding_window_view(
                samples[first - WINDOW // 2:end + WINDOW // 2], WINDOW)[::HOP]
            power = np.abs(np.fft.rfft(frames * np.hanning(WINDOW))[:, 2:2 + BANDS]) ** 2
            level = 10 * np.log10(power + 1e-12)
            level = np.maximum(level - level.max() + RANGE_DB, 0)
            pictures.append((level / np.linalg.norm(level)).astype(np.float32))
    size = 2 * max(len(picture) for picture in pictures)
    spectra = np.array([np.fft.rfft(picture, size, axis=0) for picture in pictures], np.complex64)
    with open(output, "w") as file:
        for a, spectrum in enumerate(spectra[:-1]):
            fits = np.fft.irfft(np.einsum("fb,nfb->nf", spectrum.conj(), spectra[a + 1:]), size)
            lags = ((fits.argmax(axis=1) + size // 2) % size - size // 2) * HOP / rate
            file.writelines(f"{a},{b},{fit:.6g},{lag:.6g}\n" for b, (fit, lag)
                            in enumerate(zip(fits.max(axis=1).tolist(), lags.tolist()), a + 1))


if __name__ == "__main__":
    main(*sys.argv[1:])
