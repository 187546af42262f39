#pragma once

#include "core/dsp/grid.h"

#include <complex>
#include <optional>
#include <span>
#include <vector>

/// The slope descriptor of Valdez Reyna and Zivanovic, "Descriptor based on spectral peaks
/// correlograms". It tells a sinusoid's spectral peak from one of noise by its shape alone.
namespace chirpscope {

/// The peak whose highest bin is `top`: from the minimum below it to the one above, both included.
/// Magnitudes and powers give the same answer.
template <typename Value>
IndexRange peakAround(std::span<const Value> spectrum, std::int64_t top) {
    std::int64_t first = top;
    while (first > 0 && spectrum[first - 1] <= spectrum[first]) {
        --first;
    }
    std::int64_t last = top;
    while (last + 1 < std::ssize(spectrum) && spectrum[last + 1] < spectrum[last]) {
        ++last;
    }
    return {first, last - first + 1};
}

/// Every peak of a spectrum, in order; neighbours share a minimum. A slope that rises to either
/// end of the spectrum is not a peak.
std::vector<IndexRange> splitIntoPeaks(std::span<const double> magnitudes);

/// The standard deviation of the bin index, weighted by power.
double rmsBandwidth(std::span<const double> magnitudes);

/// The least-squares line through a lag plot: x(n) = slope x(n - 1) + intercept.
struct LagFit {
    double slope = 0;
    double intercept = 0;
};

/// Empty for fewer than four values, or if they do not vary.
std::optional<LagFit> fitLag(std::span<const double> sequence);

/// Describes one peak after another. One thread uses an object at a time.
class SlopeDescriptor {
public:
    /// |IDFT| of a peak's magnitudes, unshifted. Valid until the next call.
    std::span<const double> envelope(std::span<const double> magnitudes);
    /// The slope of that envelope's lag plot. Empty for a peak of fewer than four bins.
    std::optional<double> operator()(std::span<const double> magnitudes);

private:
    std::vector<double> envelope_;
};

} // namespace chirpscope
