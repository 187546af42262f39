#pragma once

#include "core/base/task.h"
#include "core/dsp/band_reader.h"
#include "core/playback/settings.h"

struct soxr;

namespace chirpscope {

/// Turns a stretch of a signal into samples for a loudspeaker, a little at a time. Both ends are
/// faded, so that they do not click. One thread uses it at a time.
class Renderer {
public:
    /// The first pass begins at `from`, if that is within the stretch. The signal must outlive
    /// this. Throws Error if there is nothing to hear.
    Renderer(const Signal& signal, const Listening& listening, double outputRate,
             std::optional<double> from = {});

    /// Returns how many samples it made, which is fewer than `out` holds only at the end.
    std::size_t render(std::span<float> out, const Task& task = {});
    /// The recording's second that is heard at output sample `index`.
    double timeAt(std::int64_t index) const;

private:
    /// Once through, and then a rest if it is a short loop. Lengths are in output samples.
    struct Pass {
        std::int64_t firstInput = 0;
        std::int64_t sounding = 0;
        std::int64_t length = 0;
    };

    Pass passFrom(double second) const;
    void begin(const Pass& pass);
    void resample(std::span<float> out, const Task& task);
    void shape(std::span<float> samples) const;

    double inputRate_;
    double outputRate_;
    Listening listening_;
    BandReader reader_;
    Pass firstPass_;
    Pass pass_;
    /// Output samples of this pass.
    std::int64_t done_ = 0;
    std::int64_t nextInput_ = 0;
    std::span<const float> waiting_;
    std::unique_ptr<soxr, void (*)(soxr*)> resampler_;
};

} // namespace chirpscope
