"""Coupled PLCA as published, in float32 matrix products on full grids: the benchmark's rival.

Usage: superres_baseline.py IN.wav OUT.npy. Prints the seconds that the iterations took.
"""

import sys
import time
import wave

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float32]

RATE = 8000
SHORT = 64
LONG = 512
HOP = 8
COMPONENTS = 100
ITERATIONS = 100
TINY = np.float32(1e-15)


def read_wav(path: str) -> Array:
    with wave.open(path) as sound:
        samples = np.frombuffer(sound.readframes(sound.getnframes()), dtype="<i2")
    return (samples / 32768).astype(np.float32)


def hann(length: int) -> Array:
    """Centred in a frame as long as the long window."""
    return np.pad(np.hanning(length + 1)[:-1], (LONG - length) // 2).astype(np.float32)


def normalised(values: Array, axis: int | None = None) -> Array:
    result: Array = values / values.sum(axis=axis, keepdims=True)
    return result


def spectrogram(samples: Array, length: int) -> Array:
    """Magnitudes that sum to 1, shaped [bins, frames], with frame k centred on sample k HOP."""
    frames = np.lib.stride_tricks.sliding_window_view(np.pad(samples, LONG // 2), LONG)[::HOP]
    magnitudes = np.abs(np.fft.rfft(frames * hann(length))).T
    return normalised(np.ascontiguousarray(magnitudes, dtype=np.float32))


def fit_taps(narrow: Array, wide: Array, shifts: range) -> Array:
    """Equations 14 and 15, with negative taps set to zero. The cut-off keeps them smooth."""
    atoms = np.stack([np.roll(narrow, shift) for shift in shifts], axis=1).astype(np.float64)
    taps = np.linalg.lstsq(atoms, wide.astype(np.float64), rcond=0.05)[0]
    return normalised(np.maximum(taps, 0).astype(np.float32))


def blur_matrix(taps: Array, size: int) -> Array:
    """Convolution with mirrored ends, as a matrix to multiply from the left."""
    reach = len(taps) // 2
    source = np.pad(np.arange(size), reach, mode="reflect")
    matrix = np.zeros((size, size), np.float32)
    for offset, tap in enumerate(taps):
        matrix[np.arange(size), source[offset:offset + size]] += tap
    return matrix


def blurs(bins: int, frames: int) -> tuple[Array, Array]:
    """In frequency and in time."""
    lobe = 2 * LONG // SHORT
    long_response, short_response = (
        np.abs(np.fft.fft(hann(length))).astype(np.float32) for length in (LONG, SHORT))
    reach = (LONG - SHORT) // 2
    return (blur_matrix(fit_taps(long_response, short_response, range(-lobe, lobe + 1)), bins),
            blur_matrix(fit_taps(hann(SHORT), hann(LONG), range(-reach, reach + 1, HOP)), frames))


def blurred(matrix: Array, values: Array) -> Array:
    """matrix @ values, in strips that skip the zeros away from the diagonal."""
    strip, reach = 128, LONG // HOP // 2
    parts = []
    for first in range(0, len(matrix), strip):
        near = slice(max(0, first - reach), first + strip + reach)
        parts.append(matrix[first:first + strip, near] @ values[near])
    return np.concatenate(parts)


def solve(long_input: Array, short_input: Array) -> Array:
    """Equations 8 to 16. Returns magnitudes shaped like the inputs."""
    bins, frames = long_input.shape
    in_frequency, in_time = blurs(bins, frames)
    random = np.random.default_rng(1)
    spectra = normalised(random.random((bins, COMPONENTS), np.float32), 0)
    envelopes = normalised(random.random((frames, COMPONENTS), np.float32), 0)
    long_weights = short_weights = np.full(COMPONENTS, 1 / COMPONENTS, np.float32)
    ratio = np.empty_like(long_input)
    for _ in range(ITERATIONS):
        wide_spectra = blurred(in_frequency, spectra) * short_weights
        wide_envelopes = blurred(in_time, envelopes) * long_weights
        np.divide(long_input, np.matmul(spectra, wide_envelopes.T, out=ratio), out=ratio)
        spectra = spectra * (ratio @ wide_envelopes) + TINY
        np.divide(short_input, np.matmul(wide_spectra, envelopes.T, out=ratio), out=ratio)
        envelopes = envelopes * (ratio.T @ wide_spectra) + TINY
        long_weights, short_weights = spectra.sum(axis=0), envelopes.sum(axis=0)
        spectra /= long_weights
        envelopes /= short_weights
    picture: Array = (spectra * long_weights) @ envelopes.T
    return picture


def main() -> None:
    samples = read_wav(sys.argv[1])
    inputs = spectrogram(samples, LONG), spectrogram(samples, SHORT)
    start = time.perf_counter()
    picture = solve(*inputs)
    print(time.perf_counter() - start)
    np.save(sys.argv[2], np.ascontiguousarray(picture.T ** 2))


if __name__ == "__main__":
    main()
