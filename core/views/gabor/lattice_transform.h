#pragma once

#include "core/base/task.h"
#include "core/dsp/fft.h"
#include "core/dsp/grid.h"
#include "core/views/gabor/lattice.h"

#include <map>

namespace chirpscope::gabor {

using Vector = std::vector<std::complex<double>>;

/// The Gabor transform of a finite signal on a lattice, and its inverse, in double precision. The
/// window may change from column to column. One thread uses an object at a time.
///
/// Coefficients lie column after column. Each is scaled by the root of its cell's area, so that
/// the frame bounds lie around 1, and its phase counts from the first sample under its window.
class LatticeTransform {
public:
    /// For signals that fill `samples` and are zero elsewhere.
    LatticeTransform(Lattice lattice, const WindowTrack& track, IndexRange samples, Task task);

    Vector analyse(const Vector& signal);
    /// The signal whose coefficients are closest to these: synthesis with the canonical dual
    /// frame, by conjugate gradients. It falls short only if the lattice is barely a frame.
    Vector invert(const Vector& coefficients);
    /// The extreme eigenvalues of the frame operator, by Lanczos iteration. The closer their ratio
    /// is to 1, the less the inverse amplifies errors.
    Interval frameBounds();

private:
    struct Atom {
        std::size_t firstSample = 0;
        std::size_t firstCoefficient = 0;
        std::size_t bins = 0;
        Vector window;
    };

    /// The adjoint of analyse().
    Vector synthesise(const Vector& coefficients);

    Task task_;
    std::size_t samples_;
    std::size_t coefficients_ = 0;
    std::vector<Atom> atoms_;
    std::map<std::size_t, ComplexFft<double>> forward_;
    std::map<std::size_t, ComplexFft<double>> inverse_;
};

/// The ratio of the frame bounds of one window on its lattice, for signals of any length.
double stationaryBoundRatio(Lattice lattice, Shape shape, const Task& task);

/// The energy of the difference over that of `original`, in dB; at least -300.
double errorDb(const Vector& original, const Vector& copy);

} // namespace chirpscope::gabor
