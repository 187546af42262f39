#include "core/playback/renderer.h"

#include "core/base/error.h"
#include "core/base/number_text.h"

#include <soxr.h>

#include <cmath>
#include <numbers>

namespace chirpscope {
namespace {

constexpr double fadeSeconds = 0.004;
/// A call of a few milliseconds, looped with no rest, would be a buzz.
constexpr double shortestLoopSeconds = 0.4;

Interval heardBand(const Signal& signal, const Listening& listening) {
    const Interval band =
        listening.band.value_or(signal.bounds().freq).clippedTo(signal.bounds().freq);
    if (band.size() <= 0) {
        throw Error("There is nothing to play: the box holds none of the recording's frequencies.");
    }
    if (!listening.heterodyneHz) {
        return band;
    }
    const Interval tuned =
        band.clippedTo(Interval::around(*listening.heterodyneHz, 2 * Listening::heterodyneReachHz));
    if (tuned.size() <= 0) {
        throw Error("The heterodyne is tuned to " + frequencyText(*listening.heterodyneHz) +
                    ", too far from the band being played, " + frequencyText(band.low) + " to " +
                    frequencyText(band.high) + ".");
    }
    return tuned;
}

void requireResampled(soxr_error_t error) {
    if (error != nullptr) {
        throw Error(std::string("The sound cannot be resampled (") + error + ").");
    }
}

} // namespace

Renderer::Renderer(const Signal& signal, const Listening& listening, double outputRate,
                   std::optional<double> from)
    : inputRate_(signal.sampleRate()), outputRate_(outputRate), listening_(listening),
      reader_(signal, heardBand(signal, listening), listening.heterodyneHz.value_or(0)),
      resampler_(nullptr, &soxr_delete) {
    const Interval time = listening_.time = listening.time.clippedTo(signal.bounds().time);
    if (time.size() <= 0) {
        throw Error("There is nothing to play: that lies outside the recording.");
    }
    // libsoxr's memory grows with the ratio, and such a sound is far below hearing.
    constexpr double lowestPlayedRate = 60;
    if (inputRate_ * listening.speed < lowestPlayedRate) {
        throw Error("At this speed the whole recording is too low to hear. Play it faster.");
    }
    firstPass_ = passFrom(from && time.contains(*from) ? *from : time.low);
    begin(firstPass_);
}

Renderer::Pass Renderer::passFrom(double second) const {
    const std::int64_t sounding =
        std::llround((listening_.time.high - second) / listening_.speed * outputRate_);
    const std::int64_t least =
        listening_.loop ? std::llround(shortestLoopSeconds * outputRate_) : 0;
    return {std::llround(second * inputRate_), sounding, std::max(sounding, least)};
}

void Renderer::begin(const Pass& pass) {
    pass_ = pass;
    done_ = 0;
    nextInput_ = pass.firstInput;
    waiting_ = {};
    soxr_error_t error = nullptr;
    resampler_.reset(soxr_create(inputRate_ * listening_.speed, outputRate_, 1, &error, nullptr,
                                 nullptr, nullptr));
    requireResampled(error);
}

std::size_t Renderer::render(std::span<float> out, const Task& task) {
    std::size_t made = 0;
    while (made < out.size() && (done_ < pass_.length || listening_.loop)) {
        if (done_ == pass_.length) {
            begin(passFrom(listening_.time.low));
        }
        const bool resting = done_ >= pass_.sounding;
        const auto left =
            static_cast<std::size_t>((resting ? pass_.length : pass_.sounding) - done_);
        const auto part = out.subspan(made, std::min(out.size() - made, left));
        if (resting) {
            std::ranges::fill(part, 0.0F);
        } else {
            resample(part, task);
            shape(part);
        }
        done_ += std::ssize(part);
        made += part.size();
    }
    return made;
}

void Renderer::resample(std::span<float> out, const Task& task) {
    while (!out.empty()) {
        task.checkpoint();
        if (waiting_.empty()) {
            waiting_ = reader_.read(nextInput_);
            nextInput_ += std::ssize(waiting_);
        }
        std::size_t used = 0;
        std::size_t made = 0;
        requireResampled(soxr_process(resampler_.get(), waiting_.data(), waiting_.size(), &used,
                                      out.data(), out.size(), &made));
        waiting_ = waiting_.subspan(used);
        out = out.subspan(made);
    }
}

void Renderer::shape(std::span<float> samples) const {
    const double gain = std::pow(10, listening_.gainDb / 20);
    const double fade =
        std::min(fadeSeconds * outputRate_, static_cast<double>(pass_.sounding) / 10);
    std::int64_t index = done_;
    for (float& sample : samples) {
        const double inside =
            static_cast<double>(std::min(index, pass_.sounding - 1 - index)) + 0.5;
        const double share =
            inside < fade ? (1 - std::cos(std::numbers::pi * inside / fade)) / 2 : 1;
        sample = static_cast<float>(share * std::clamp(sample * gain, -1.0, 1.0));
        ++index;
    }
}

double Renderer::timeAt(std::int64_t index) const {
    Pass pass = firstPass_;
    if (listening_.loop && index >= pass.length) {
        pass = passFrom(listening_.time.low);
        index = (index - firstPass_.length) % pass.length;
    }
    return listening_.time.clamp(static_cast<double>(pass.firstInput) / inputRate_ +
                                 static_cast<double>(index) / outputRate_ * listening_.speed);
}

} // namespace chirpscope
