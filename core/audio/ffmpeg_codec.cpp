#include "core/audio/ffmpeg_codec.h"

#include <algorithm>

namespace chirpscope {
namespace {

template <typename Stored>
void interleave(const AVFrame& frame, double zero, double fullScale, std::span<float> out) {
    const std::size_t channels = frame.ch_layout.nb_channels;
    const bool isPlanar = FFMPEG(av_sample_fmt_is_planar)(AVSampleFormat(frame.format)) != 0;
    const std::size_t count = std::min<std::size_t>(frame.nb_samples, out.size() / channels);
    const std::size_t stride = isPlanar ? 1 : channels;
    const double scale = 1 / fullScale;
    for (std::size_t channel = 0; channel < channels; ++channel) {
        const auto* in =
            reinterpret_cast<const Stored*>(frame.extended_data[isPlanar ? channel : 0]) +
            (isPlanar ? 0 : channel);
        for (std::size_t i = 0; i < count; ++i) {
            out[i * channels + channel] =
                static_cast<float>((static_cast<double>(in[i * stride]) - zero) * scale);
        }
    }
}

/// Without a check, damage in these comes out as loud noise. The checksums of other lossy codecs
/// are optional, and some encoders write them wrongly.
bool hasTrustedChecksums(AVCodecID codec) {
    return isAc3(codec) || codec == AV_CODEC_ID_FLAC || codec == AV_CODEC_ID_WAVPACK ||
           codec == AV_CODEC_ID_TTA || codec == AV_CODEC_ID_APE || codec == AV_CODEC_ID_TAK;
}

/// The frame's own layout, or the usual one for as many channels. Neither holds memory.
AVChannelLayout layoutOf(const AVFrame& frame) {
    AVChannelLayout layout{};
    if (frame.ch_layout.order == AV_CHANNEL_ORDER_NATIVE) {
        FFMPEG(av_channel_layout_copy)(&layout, &frame.ch_layout);
    } else {
        FFMPEG(av_channel_layout_default)(&layout, frame.ch_layout.nb_channels);
    }
    return layout;
}

} // namespace

FfmpegPointer<AVCodecContext> openCodec(const AVCodecParameters& parameters, AVRational timeBase) {
    const AVCodec* kind = FFMPEG(avcodec_find_decoder)(parameters.codec_id);
    auto codec = ownFfmpeg(FFMPEG(avcodec_alloc_context3)(kind));
    codec->pkt_timebase = timeBase;
    if (hasTrustedChecksums(parameters.codec_id)) {
        codec->err_recognition = AV_EF_CRCCHECK | AV_EF_EXPLODE;
    }
    if (kind == nullptr || FFMPEG(avcodec_parameters_to_context)(codec.get(), &parameters) < 0 ||
        FFMPEG(avcodec_open2)(codec.get(), kind, nullptr) < 0) {
        codec.reset();
    }
    return codec;
}

bool isAc3(AVCodecID codec) {
    return codec == AV_CODEC_ID_AC3 || codec == AV_CODEC_ID_EAC3;
}

AVSampleFormat sampleTypeOf(const AVFrame& frame) {
    return FFMPEG(av_get_packed_sample_fmt)(AVSampleFormat(frame.format));
}

void copySamples(const AVFrame& frame, std::span<float> out) {
    switch (sampleTypeOf(frame)) {
    case AV_SAMPLE_FMT_U8:
        return interleave<std::uint8_t>(frame, 128, 128, out);
    case AV_SAMPLE_FMT_S16:
        return interleave<std::int16_t>(frame, 0, 0x1p15, out);
    case AV_SAMPLE_FMT_S32:
        return interleave<std::int32_t>(frame, 0, 0x1p31, out);
    case AV_SAMPLE_FMT_S64:
        return interleave<std::int64_t>(frame, 0, 0x1p63, out);
    case AV_SAMPLE_FMT_DBL:
        return interleave<double>(frame, 0, 1, out);
    default:
        return interleave<float>(frame, 0, 1, out);
    }
}

FrameConverter::FrameConverter(const AVFrame& first)
    : sampleRate_(first.sample_rate), layout_(layoutOf(first)) {}

bool FrameConverter::needsConverting(const AVFrame& frame) const {
    return frame.sample_rate != sampleRate_ || frame.ch_layout.nb_channels != layout_.nb_channels;
}

std::optional<std::vector<float>> FrameConverter::samplesOf(const AVFrame& frame) {
    const std::array source{frame.sample_rate, frame.ch_layout.nb_channels, frame.format};
    std::vector<float> samples =
        std::exchange(source_, source) == source ? std::vector<float>() : finish();
    if (!needsConverting(frame)) {
        const std::size_t held = samples.size();
        samples.resize(held + static_cast<std::size_t>(frame.nb_samples) * layout_.nb_channels);
        copySamples(frame, std::span(samples).subspan(held));
    } else if (resampler_ || prepareFor(frame)) {
        convert(frame.extended_data, frame.nb_samples, samples);
    } else {
        return std::nullopt;
    }
    return samples;
}

std::vector<float> FrameConverter::finish() {
    std::vector<float> samples;
    if (resampler_) {
        convert(nullptr, 0, samples);
        resampler_.reset();
    }
    return samples;
}

bool FrameConverter::prepareFor(const AVFrame& frame) {
    constexpr std::int64_t largestRatio = 48; // from 8 to 384 kHz; more is a damaged header
    if (frame.sample_rate > largestRatio * sampleRate_ ||
        sampleRate_ > largestRatio * frame.sample_rate) {
        return false;
    }
    AVChannelLayout from = layoutOf(frame);
    SwrContext* made = nullptr;
    if (FFMPEG(swr_alloc_set_opts2)(&made, &layout_, AV_SAMPLE_FMT_FLT, sampleRate_, &from,
                                    AVSampleFormat(frame.format), frame.sample_rate, 0,
                                    nullptr) < 0) {
        return false;
    }
    FfmpegPointer<SwrContext> resampler(made);
    // Levels stay as they are: channels are averaged, and a single one is copied to all.
    FFMPEG(av_opt_set_double)(made, "rematrix_maxval", 1, 0);
    if (from.nb_channels == 1 && layout_.order == AV_CHANNEL_ORDER_NATIVE) {
        FFMPEG(swr_set_matrix)(made, std::vector<double>(layout_.nb_channels, 1).data(), 1);
    }
    if (FFMPEG(swr_init)(made) < 0) {
        return false;
    }
    resampler_ = std::move(resampler);
    return true;
}

void FrameConverter::convert(std::uint8_t** in, int frames, std::vector<float>& out) {
    const std::size_t channels = layout_.nb_channels;
    const std::size_t held = out.size();
    const int room = std::max(0, FFMPEG(swr_get_out_samples)(resampler_.get(), frames));
    out.resize(held + room * channels);
    auto* place = reinterpret_cast<std::uint8_t*>(out.data() + held);
    const int count = FFMPEG(swr_convert)(resampler_.get(), &place, room,
                                          const_cast<const std::uint8_t**>(in), frames);
    out.resize(held + std::max(0, count) * channels);
}

} // namespace chirpscope
