#include "core/views/gabor/band.h"

#include <cmath>
#include <numbers>

namespace chirpscope::gabor {
namespace {

constexpr std::size_t keptBytes = 16 << 20;

/// The margin lets a window at the edge of the region see what lies just outside it. A tiny
/// region gets more, so that it still holds a few dozen samples and the filter stays short.
Baseband basebandFor(const Signal& signal, const Region& region) {
    const double rate = signal.sampleRate();
    const double width = std::max({1.2 * region.freq.size(), 32 / region.time.size(), rate / 8192});
    const Interval band = Interval::around(region.freq.centre(), std::min(width, rate));
    return {signal, band, Baseband::largestDecimation(rate, band)};
}

/// Copies what `from`, which starts at `fromFirst`, has in common with `to`.
void copyOverlap(std::span<const Sample> from, std::int64_t fromFirst, std::span<Sample> to,
                 std::int64_t toFirst) {
    const std::int64_t first = std::max(fromFirst, toFirst);
    const std::int64_t end = std::min(fromFirst + std::ssize(from), toFirst + std::ssize(to));
    if (first < end) {
        std::copy_n(from.begin() + (first - fromFirst), end - first,
                    to.begin() + (first - toFirst));
    }
}

} // namespace

std::span<const Sample> Excerpt::view(IndexRange range, std::vector<Sample>& scratch) const {
    if (range.first >= first && range.end() <= first + std::ssize(samples)) {
        return std::span(samples).subspan(range.first - first, range.count);
    }
    scratch.assign(range.count, {});
    copyOverlap(samples, first, scratch, range.first);
    return scratch;
}

Band::Band(const Signal& signal, const Region& region, const Task& task)
    : baseband_(basebandFor(signal, region)), task_(task.inner()),
      span_{region.time.low * sampleRate(), region.time.high * sampleRate()},
      recorded_{0, signal.duration() * sampleRate()},
      frequencies_(Interval::around(0, region.freq.size() / sampleRate())),
      blockSize_(std::clamp<std::int64_t>((1 << 15) / baseband_.decimation(), 32, 2048)),
      blocks_(keptBytes) {}

std::span<const Sample> Band::view(IndexRange range, std::vector<Sample>& scratch) const {
    scratch.resize(range.count);
    std::int64_t index = range.first / blockSize_ - (range.first % blockSize_ < 0 ? 1 : 0);
    for (; index * blockSize_ < range.end(); ++index) {
        copyOverlap(*block(index), index * blockSize_, scratch, range.first);
    }
    return scratch;
}

double Band::balancedSigma() const {
    return std::max(2.0, std::sqrt(span_.size() / (2 * std::numbers::pi * frequencies_.size())));
}

std::shared_ptr<const std::vector<Sample>> Band::block(std::int64_t index) const {
    auto samples = blocks_.find(index);
    if (!samples) {
        samples = std::make_shared<const std::vector<Sample>>(
            baseband_.read(index * blockSize_, blockSize_, task_));
        blocks_.insert(index, samples, samples->size() * sizeof(Sample));
    }
    return samples;
}

IndexRange samplesOf(Interval span) {
    const auto first = static_cast<std::int64_t>(std::floor(span.low));
    return {first,
            std::max<std::int64_t>(1, static_cast<std::int64_t>(std::ceil(span.high)) - first)};
}

} // namespace chirpscope::gabor
