#include "core/dsp/signal.h"

#include <atomic>

namespace chirpscope {
namespace {

std::uint64_t nextIdentity() {
    static std::atomic<std::uint64_t> last = 0;
    return ++last;
}

template <typename Sample>
void copySamples(const std::vector<double>& samples, std::int64_t first, std::span<Sample> out) {
    const auto inside = zeroOutside(first, out, std::ssize(samples));
    if (!inside.empty()) {
        std::copy_n(samples.begin() + std::max<std::int64_t>(first, 0), inside.size(),
                    inside.begin());
    }
}

} // namespace

Signal::Signal() : identity_(nextIdentity()) {}

MemorySignal::MemorySignal(std::vector<double> samples, double sampleRate)
    : samples_(std::move(samples)), sampleRate_(sampleRate) {}

void MemorySignal::read(std::int64_t first, std::span<float> out) const {
    copySamples(samples_, first, out);
}

void MemorySignal::read(std::int64_t first, std::span<double> out) const {
    copySamples(samples_, first, out);
}

} // namespace chirpscope
