#pragma once

#include "core/dsp/fft.h"
#include "core/dsp/signal.h"

#include <optional>

namespace chirpscope {

/// Reads one band of a signal, block by block, with no delay and at the signal's own rate. The band
/// is flat to its edges, and 70 dB down a tenth of its width beyond them.
class BandReader {
public:
    /// With a `shiftHz`, a frequency f comes out as |f - shiftHz|. The signal must outlive this.
    BandReader(const Signal& signal, Interval band, double shiftHz);

    /// Some samples from `first` on, valid until the next call.
    std::span<const float> read(std::int64_t first);

private:
    const Signal& signal_;
    /// In cycles a sample.
    double shift_;
    /// Half the filter's length. Zero if there is nothing to filter.
    std::size_t reach_ = 0;
    std::vector<float> samples_;
    std::vector<std::complex<float>> response_;
    std::optional<ComplexFft<float>> forward_;
    std::optional<ComplexFft<float>> inverse_;
};

} // namespace chirpscope
