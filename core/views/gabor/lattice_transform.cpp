#include "core/views/gabor/lattice_transform.h"

#include <cmath>
#include <numbers>
#include <random>
#include <utility>

namespace chirpscope::gabor {
namespace {

using std::numbers::pi;

constexpr double reachSigmas = 5;
constexpr int mostIterations = 400;
constexpr int lanczosSteps = 64;
/// Conjugate gradients stop when the residual's energy has fallen this far: -160 dB.
constexpr double residualFall = 1e-16;

/// The real part of the inner product, which is all of it under a Hermitian operator.
double dot(const Vector& a, const Vector& b) {
    double sum = 0;
    for (std::size_t i = 0; i < a.size(); ++i) {
        sum += a[i].real() * b[i].real() + a[i].imag() * b[i].imag();
    }
    return sum;
}

/// a = keep * a + add * b
void combine(Vector& a, double keep, const Vector& b, double add) {
    for (std::size_t i = 0; i < a.size(); ++i) {
        a[i] = keep * a[i] + add * b[i];
    }
}

/// Eigenvalue number `rank`, from the lowest, of a positive tridiagonal matrix, by bisection.
/// `beside[i]` joins rows i - 1 and i.
double eigenvalue(const std::vector<double>& diagonal, const std::vector<double>& beside,
                  std::size_t rank) {
    Interval range{0, std::ranges::max(diagonal) + 2 * std::ranges::max(beside)};
    for (int halving = 0; halving < 60; ++halving) {
        std::size_t below = 0;
        double pivot = 1;
        for (std::size_t i = 0; i < diagonal.size(); ++i) {
            pivot = diagonal[i] - range.centre() - beside[i] * beside[i] / pivot;
            pivot = pivot == 0 ? 1e-300 : pivot;
            below += pivot < 0 ? 1 : 0;
        }
        (below > rank ? range.high : range.low) = range.centre();
    }
    return range.centre();
}

} // namespace

LatticeTransform::LatticeTransform(Lattice lattice, const WindowTrack& track, IndexRange samples,
                                   Task task)
    : task_(std::move(task)), samples_(samples.count) {
    const Grid times{static_cast<double>(samples.first), 1, samples_};
    for (const Column& column : latticeColumns(lattice, track, times.extent())) {
        task_.checkpoint();
        const double sigma = column.shape.sigma;
        const IndexRange under =
            times.inside(Interval::around(column.time, 2 * reachSigmas * sigma));
        if (under.count == 0) {
            continue;
        }
        Atom& atom = atoms_.emplace_back(
            Atom{static_cast<std::size_t>(under.first), coefficients_, column.bins, {}});
        const double gain = std::sqrt(std::numbers::inv_sqrtpi / (sigma * lattice.redundancy));
        for (std::int64_t i = under.first; i < under.end(); ++i) {
            const double t = times.at(i) - column.time;
            atom.window.push_back(std::polar(gain * std::exp(-t * t / (2 * sigma * sigma)),
                                             pi * t * (column.shape.rate * t + 2 * column.offset)));
        }
        coefficients_ += column.bins;
        forward_.try_emplace(column.bins, column.bins);
        inverse_.try_emplace(column.bins, column.bins, FftDirection::Inverse);
    }
}

Vector LatticeTransform::analyse(const Vector& signal) {
    Vector coefficients(coefficients_);
    for (const Atom& atom : atoms_) {
        task_.checkpoint();
        ComplexFft<double>& fft = forward_.at(atom.bins);
        const auto folded = fft.input();
        std::ranges::fill(folded, 0);
        for (std::size_t from = 0; from < atom.window.size(); from += atom.bins) {
            for (std::size_t i = 0; i < std::min(atom.bins, atom.window.size() - from); ++i) {
                folded[i] += signal[atom.firstSample + from + i] * std::conj(atom.window[from + i]);
            }
        }
        std::ranges::copy(fft.run(), &coefficients[atom.firstCoefficient]);
    }
    return coefficients;
}

Vector LatticeTransform::synthesise(const Vector& coefficients) {
    Vector signal(samples_);
    for (const Atom& atom : atoms_) {
        task_.checkpoint();
        ComplexFft<double>& fft = inverse_.at(atom.bins);
        std::copy_n(&coefficients[atom.firstCoefficient], atom.bins, fft.input().begin());
        const auto period = fft.run();
        for (std::size_t from = 0; from < atom.window.size(); from += atom.bins) {
            for (std::size_t i = 0; i < std::min(atom.bins, atom.window.size() - from); ++i) {
                signal[atom.firstSample + from + i] += period[i] * atom.window[from + i];
            }
        }
    }
    return signal;
}

Vector LatticeTransform::invert(const Vector& coefficients) {
    Vector signal(samples_);
    Vector residual = synthesise(coefficients);
    Vector direction = residual;
    double energy = dot(residual, residual);
    const double enough = energy * residualFall;
    for (int iteration = 0; iteration < mostIterations && energy > enough; ++iteration) {
        const Vector image = synthesise(analyse(direction));
        const double step = energy / dot(direction, image);
        combine(signal, 1, direction, step);
        combine(residual, 1, image, -step);
        const double before = std::exchange(energy, dot(residual, residual));
        combine(direction, energy / before, residual, 1);
    }
    return signal;
}

Interval LatticeTransform::frameBounds() {
    std::minstd_rand random; // NOLINT(cert-msc51-cpp): the result must repeat
    Vector current(samples_);
    for (auto& value : current) {
        value =
            std::polar(1 / std::sqrt(static_cast<double>(samples_)), static_cast<double>(random()));
    }
    Vector previous(samples_);
    std::vector<double> diagonal;
    std::vector<double> beside{0};
    for (int step = 0; step < lanczosSteps; ++step) {
        Vector next = synthesise(analyse(current));
        diagonal.push_back(dot(current, next));
        combine(next, 1, current, -diagonal.back());
        combine(next, 1, previous, -beside.back());
        beside.push_back(std::sqrt(dot(next, next)));
        if (beside.back() < 1e-10) {
            break;
        }
        combine(previous, 0, next, 1 / beside.back());
        std::swap(previous, current);
    }
    return {eigenvalue(diagonal, beside, 0), eigenvalue(diagonal, beside, diagonal.size() - 1)};
}

double stationaryBoundRatio(Lattice lattice, Shape shape, const Task& task) {
    // Stretching window and lattice together keeps the bounds, so a small copy stands for both.
    constexpr std::int64_t bins = 128;
    const double sigma = shape.sigma * bins / static_cast<double>(lattice.bins(shape));
    const WindowTrack copy(Shape::sheared(sigma, shape.shear()));
    const Interval bounds = LatticeTransform(lattice, copy, {0, 48 * bins}, task).frameBounds();
    return bounds.high / bounds.low;
}

double errorDb(const Vector& original, const Vector& copy) {
    Vector difference = copy;
    combine(difference, 1, original, -1);
    const double error = dot(difference, difference);
    return 10 * std::log10(std::max(1e-30, error > 0 ? error / dot(original, original) : 0));
}

} // namespace chirpscope::gabor
