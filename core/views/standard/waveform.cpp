#include "core/views/standard/waveform.h"

#include "core/dsp/band_reader.h"
#include "core/dsp/kernels.h"

#include <bit>

namespace chirpscope {
namespace {

/// `read(first, samples)` is called for one block after another, with no gaps.
template <typename Read>
Waveform extremesOf(const Signal& signal, Interval span, int pixels, const Task& task, Read read) {
    const double secondsPerPixel = span.size() / pixels;
    Waveform waveform;
    const double rate = signal.sampleRate();
    const auto perStep = static_cast<std::int64_t>(
        std::bit_floor(static_cast<std::uint64_t>(std::max(1.0, secondsPerPixel * rate))));
    const Grid all{static_cast<double>(perStep - 1) / 2 / rate, static_cast<double>(perStep) / rate,
                   static_cast<std::size_t>((signal.length() + perStep - 1) / perStep)};
    const IndexRange steps = all.insideOrNearest(span.widened(all.step));
    waveform.time = all.part(steps);

    const std::int64_t stepsPerRead = std::max<std::int64_t>(1, (1 << 15) / perStep);
    std::vector<float> block;
    for (std::int64_t step = steps.first; step < steps.end(); step += stepsPerRead) {
        task.checkpoint();
        const std::int64_t end = std::min(step + stepsPerRead, steps.end()) * perStep;
        block.resize(std::min(end, signal.length()) - step * perStep);
        read(step * perStep, block);
        for (std::span<const float> rest = block; !rest.empty();) {
            const auto part = rest.first(std::min<std::size_t>(perStep, rest.size()));
            waveform.samples.push_back(kernels::extremes(part));
            rest = rest.subspan(part.size());
        }
    }
    return waveform;
}

} // namespace

Waveform waveformOf(const Signal& signal, const TileMosaic& tiles, Interval span, int pixels,
                    const Task& task) {
    if (tiles.time().step <= span.size() / pixels) {
        Waveform waveform;
        waveform.time = tiles.time();
        for (std::size_t column = 0; column < waveform.time.count; ++column) {
            waveform.samples.push_back(tiles.samples(column));
        }
        return waveform;
    }
    return waveformOf(signal, span, pixels, task);
}

Waveform waveformOf(const Signal& signal, Interval span, int pixels, const Task& task) {
    return extremesOf(signal, span, pixels, task,
                      [&](std::int64_t first, std::span<float> out) { signal.read(first, out); });
}

Waveform bandWaveformOf(const Signal& signal, const Region& region, int pixels, const Task& task) {
    BandReader reader(signal, region.freq, 0);
    std::span<const float> ready;
    return extremesOf(
        signal, region.time, pixels, task, [&](std::int64_t first, std::span<float> out) {
            for (std::size_t done = 0; done < out.size();) {
                ready =
                    ready.empty() ? reader.read(first + static_cast<std::int64_t>(done)) : ready;
                const std::size_t count = std::min(ready.size(), out.size() - done);
                std::ranges::copy(ready.first(count), out.subspan(done).begin());
                ready = ready.subspan(count);
                done += count;
            }
        });
}

} // namespace chirpscope
