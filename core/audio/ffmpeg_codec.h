#pragma once

#include "core/audio/ffmpeg_input.h"

#include <array>
#include <optional>
#include <span>
#include <vector>

// From FFmpeg's packets to our samples.
namespace chirpscope {

/// Null if FFmpeg cannot decode this.
FfmpegPointer<AVCodecContext> openCodec(const AVCodecParameters& parameters, AVRational timeBase);

/// Whether the codec is AC-3 or E-AC-3, whose packets have a checksum and a constant size.
bool isAc3(AVCodecID codec);

/// The type of a frame's samples, whether or not its channels are interleaved.
AVSampleFormat sampleTypeOf(const AVFrame& frame);

/// As many of the frames as `out` has room for, with their channels interleaved.
void copySamples(const AVFrame& frame, std::span<float> out);

/// Gives all of a stream the rate and the channels of its first frame.
class FrameConverter {
public:
    explicit FrameConverter(const AVFrame& first);

    bool needsConverting(const AVFrame& frame) const;
    /// Interleaved. Nothing if the frame's rate or channels cannot be converted.
    std::optional<std::vector<float>> samplesOf(const AVFrame& frame);
    /// The last few samples, which a change of rate holds back.
    std::vector<float> finish();

private:
    bool prepareFor(const AVFrame& frame);
    void convert(std::uint8_t** in, int frames, std::vector<float>& out);

    int sampleRate_;
    AVChannelLayout layout_{};
    FfmpegPointer<SwrContext> resampler_;
    /// The rate, the number of channels and the format that `resampler_` takes.
    std::array<int, 3> source_{};
};

} // namespace chirpscope
