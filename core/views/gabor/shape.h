#pragma once

#include <vector>

/// Inside this namespace times count samples of the decimated band from the start of the
/// recording, and frequencies are cycles per such sample, unless a name carries a unit.
namespace chirpscope::gabor {

/// The window g(t) = exp(-t^2 / (2 sigma^2) + i pi rate t^2). Signals are correlated with its
/// conjugate, so a positive rate fits a rising call.
struct Shape {
    double sigma = 1;
    double rate = 0;

    static Shape sheared(double sigma, double shear);

    /// The standard deviation of the unchirped window's spectrum.
    double bandwidth() const;
    /// How many bandwidths the window sweeps in one sigma. A rate that is wrong by a shear of 1
    /// widens a line by sqrt 2, whatever the sigma.
    double shear() const { return rate * sigma / bandwidth(); }
};

/// -4 ln |<a, b>| for windows of unit norm: 0 if they are equal, 0.45 if sigma differs by an
/// octave, 0.22 if the shear differs by 1.
double mismatch(Shape a, Shape b);

struct Knot {
    double time = 0;
    Shape shape;
};

/// A window for every moment. Between knots the rate and the logarithm of sigma change linearly;
/// outside them the window is constant.
class WindowTrack {
public:
    /// At least one knot, in time order.
    explicit WindowTrack(std::vector<Knot> knots) : knots_(std::move(knots)) {}
    explicit WindowTrack(Shape constant) : knots_{{0, constant}} {}

    Shape at(double time) const;
    const std::vector<Knot>& knots() const { return knots_; }

private:
    std::vector<Knot> knots_;
};

} // namespace chirpscope::gabor
