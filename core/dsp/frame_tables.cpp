#include "core/dsp/frame_tables.h"

#include "core/base/byte_cache.h"

#include <numbers>

namespace chirpscope {

std::shared_ptr<const FrameTables> FrameTables::of(Stft stft, double sampleRate) {
    using Cache = ByteCache<std::pair<Stft, double>, FrameTables>;
    static auto* const cache = new Cache(8 << 20); // workers may outlast the statics
    stft.hop = 0;
    if (auto found = cache->find({stft, sampleRate})) {
        return found;
    }
    FrameTables tables{makeWindow(stft.window, stft.windowSize), stft.densityScale(sampleRate)};
    const double step = -2 * std::numbers::pi / static_cast<double>(stft.fftSize);
    for (std::int64_t bin = 0; bin < stft.fftSize / 2; ++bin) {
        tables.turns.push_back(std::polar(1.0, step * static_cast<double>(bin)));
    }
    auto made = std::make_shared<const FrameTables>(std::move(tables));
    cache->insert({stft, sampleRate}, made, 3 * sizeof(double) * stft.fftSize);
    return made;
}

} // namespace chirpscope
