#pragma once

#include "core/base/task.h"
#include "core/views/superres/matrix.h"

namespace chirpscope::superres {

/// A blurring filter, evaluated at every `spacing`th place only. Its taps are symmetric, never
/// negative, and sum to 1. Coarse place n is centred on fine place reach() + n spacing, so no
/// output depends on values beyond the ends.
class Blur {
public:
    /// Turns the short Hann window into the long one (equation 14). Lengths are in steps.
    static Blur inTime(double shortWindow, double longWindow, std::size_t spacing,
                       const Task& task);
    /// Turns the long window's magnitude response into the main lobe of the short window's
    /// (equation 15). Each argument is 1 / the window's length, in bins.
    static Blur inFrequency(double shortResolution, double longResolution, std::size_t spacing,
                            const Task& task);

    std::span<const float> taps() const { return taps_[0]; }
    std::size_t reach() const { return taps_.columns() / 2; }
    std::size_t spacing() const { return spacing_; }
    /// The fine places under `coarse` coarse ones.
    std::size_t fineCount(std::size_t coarse) const {
        return (coarse - 1) * spacing_ + taps_.columns();
    }

    /// Blurs each row.
    void apply(const Matrix& fine, Matrix& coarse) const;
    void addAdjoint(const Matrix& coarse, Matrix& fine) const;

private:
    Blur(const std::vector<double>& taps, std::size_t spacing);

    Matrix taps_;
    std::size_t spacing_;
};

} // namespace chirpscope::superres
