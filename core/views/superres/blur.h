#pragma once

#include "core/views/superres/blur_filter.h"
#include "core/views/superres/products.h"

namespace chirpscope::superres {

/// A filter laid out for rows of one length, so that it runs on whole cache lines.
class Blur {
public:
    Blur(const BlurFilter& filter, std::size_t coarseCount);

    std::int64_t spacing() const { return spacing_; }
    /// The length of the filter, in fine places.
    std::size_t length() const { return length_; }

    /// Blurs each row. Given the result's support, it may leave the rest as it is.
    void apply(const Matrix& fine, Matrix& coarse, const Support* support = nullptr) const {
        multiplyBanded(fine, band_, coarse, support);
    }
    void addAdjoint(const Matrix& coarse, Matrix& fine) const {
        addBandedAdjoint(coarse, band_, fine);
    }

private:
    std::int64_t spacing_;
    std::size_t length_;
    Banded band_;
};

} // namespace chirpscope::superres
