#pragma once

#include "core/base/region.h"

#include <cstdint>
#include <span>
#include <vector>

namespace chirpscope {

/// One channel of sound, of any length, with full scale 1. Any number of threads may read at once.
class Signal {
public:
    Signal();
    Signal(const Signal&) = delete;
    Signal& operator=(const Signal&) = delete;
    virtual ~Signal() = default;

    virtual double sampleRate() const = 0;
    /// In samples.
    virtual std::int64_t length() const = 0;

    /// Fills `out` from sample `first` on, with zeros outside the signal. Values are finite.
    /// Throws Error when the samples cannot be read.
    virtual void read(std::int64_t first, std::span<float> out) const = 0;
    virtual void read(std::int64_t first, std::span<double> out) const = 0;
    /// Whether each jump costs the decoding of thousands of samples.
    virtual bool seeksSlowly() const { return false; }

    double duration() const { return static_cast<double>(length()) / sampleRate(); }
    /// From zero to the duration, and from zero to the Nyquist frequency.
    Region bounds() const { return {{0, duration()}, {0, sampleRate() / 2}}; }
    /// Never shared by two signals of one process, so it can stand in cache keys.
    std::uint64_t identity() const { return identity_; }

private:
    std::uint64_t identity_;
};

/// A signal held in memory.
class MemorySignal final : public Signal {
public:
    MemorySignal(std::vector<double> samples, double sampleRate);

    double sampleRate() const override { return sampleRate_; }
    std::int64_t length() const override { return std::ssize(samples_); }
    void read(std::int64_t first, std::span<float> out) const override;
    void read(std::int64_t first, std::span<double> out) const override;

private:
    std::vector<double> samples_;
    double sampleRate_;
};

/// For implementing Signal::read: zeroes what lies outside a signal of `length` samples, and
/// returns the rest of `out`, which starts at sample max(first, 0).
template <typename Sample>
std::span<Sample> zeroOutside(std::int64_t first, std::span<Sample> out, std::int64_t length) {
    const std::int64_t size = std::ssize(out);
    const std::int64_t begin = std::clamp<std::int64_t>(-first, 0, size);
    const std::int64_t end = std::clamp<std::int64_t>(length - first, begin, size);
    std::fill(out.begin(), out.begin() + begin, Sample{});
    std::fill(out.begin() + end, out.end(), Sample{});
    return out.subspan(begin, end - begin);
}

} // namespace chirpscope
