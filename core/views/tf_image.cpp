#include "core/views/tf_image.h"

#include "core/base/error.h"
#include "core/dsp/kernels.h"

#include <string>

namespace chirpscope {

TfImage::TfImage(const Grid& timeGrid, const Grid& freqGrid) : time(timeGrid), freq(freqGrid) {
    if (freq.count > 0 && time.count > maxCells / freq.count) {
        throw Error("A spectrogram of " + std::to_string(time.count) + " frames by " +
                    std::to_string(freq.count) + " bins is over the limit of " +
                    std::to_string(maxCells) +
                    " cells. Choose a shorter span, a narrower band or fewer columns.");
    }
    power.resize(time.count * freq.count);
}

ColumnPooling::ColumnPooling(const Grid& frames, std::size_t maxColumns)
    : frames_(frames.count), columns_(frames) {
    if (maxColumns > 0 && frames.count > maxColumns) {
        const double step = frames.extent().size() / static_cast<double>(maxColumns);
        columns_ = {frames.extent().low + step / 2, step, maxColumns};
    }
}

std::size_t ColumnPooling::columnOf(std::size_t frame) const {
    return columns_.count == frames_ ? frame : (2 * frame + 1) * columns_.count / (2 * frames_);
}

IndexRange ColumnPooling::framesOf(std::size_t column) const {
    const auto firstOf = [this](std::size_t index) {
        return static_cast<std::int64_t>((2 * index * frames_ + columns_.count - 1) /
                                         (2 * columns_.count));
    };
    return {firstOf(column), firstOf(column + 1) - firstOf(column)};
}

PooledImage::PooledImage(const Grid& frames, const Grid& freq, std::size_t maxColumns)
    : pooling_(frames, maxColumns), image_(pooling_.columns(), freq) {}

void PooledImage::add(std::size_t frame, std::span<const float> power) {
    const std::scoped_lock lock(mutex_);
    kernels::raiseTo(power.first(image_.freq.count), image_.frame(pooling_.columnOf(frame)));
}

TfImage PooledImage::snapshot() const {
    const std::scoped_lock lock(mutex_);
    return image_;
}

} // namespace chirpscope
