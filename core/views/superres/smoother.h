#pragma once

#include "core/views/superres/products.h"

namespace chirpscope::superres {

/// The places of a matrix's rows and columns.
struct Plane {
    Grid time;
    Grid freq;

    Matrix matrix() const { return {time.count, freq.count}; }
};

/// The standard deviations of a Gaussian over the plane.
struct Spread {
    double seconds = 0;
    double hertz = 0;
};

/// Carries values from one plane to another as means under a Gaussian, which blurs them, thins them
/// or fills them in. A spread of 0 takes the nearest value. Thread-safe.
class Smoother {
public:
    Smoother(const Plane& from, const Plane& to, Spread spread);

    /// Blurs as little as it can without showing the cells of `from`.
    static Smoother interpolating(const Plane& from, const Plane& to);

    /// What apply() needs between its two passes.
    Matrix scratch() const { return between_.matrix(); }
    void apply(const Matrix& in, Matrix& scratch, Matrix& out, Store store = Store::Replace) const;
    Matrix operator()(const Matrix& in) const;

private:
    /// The order that leaves the fewest values between the passes.
    bool timeFirst_;
    Plane between_;
    Plane to_;
    Mixing overTime_;
    Mixing overFrequency_;
};

} // namespace chirpscope::superres
