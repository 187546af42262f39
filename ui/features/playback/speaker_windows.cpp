// Through Windows' wave output, which follows the default device and tells what has been heard, not
// what has been handed over.
#include "ui/features/playback/speaker.h"

#include "core/base/error.h"

#include <windows.h>

#include <mmreg.h>
#include <mmsystem.h>

#include <algorithm>
#include <deque>
#include <thread>
#include <vector>

namespace chirpscope::ui {
namespace {

class WaveOutSpeaker final : public Speaker {
public:
    WaveOutSpeaker() {

        const WAVEFORMATEX format{
            WAVE_FORMAT_IEEE_FLOAT, channels, rate, rate * frameBytes, frameBytes,
            8 * sizeof(float),      0};
        if (waveOutOpen(&device_, WAVE_MAPPER, &format, 0, 0, CALLBACK_NULL) != MMSYSERR_NOERROR) {
            throw Error(noSpeakerText);
        }
    }

    ~WaveOutSpeaker() override {
        waveOutReset(device_);
        for (Block& block : queued_) {
            waveOutUnprepareHeader(device_, &block.header, sizeof(WAVEHDR));
        }
        waveOutClose(device_);
    }

    double sampleRate() const override { return rate; }

    std::size_t waitForRoom() override {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        while (!queued_.empty() && (queued_.front().header.dwFlags & WHDR_DONE) != 0) {
            require(waveOutUnprepareHeader(device_, &queued_.front().header, sizeof(WAVEHDR)));
            queued_.pop_front();
        }
        return static_cast<std::size_t>(std::max<std::int64_t>(0, bufferFrames + played() - sent_));
    }

    void write(std::span<const float> samples) override {
        if (samples.empty()) {
            return;
        }
        Block& block = queued_.emplace_back();
        block.values.resize(sent_ == 0 ? channels * leadInFrames : 0);
        for (const float sample : samples) {
            block.values.insert(block.values.end(), channels, sample);
        }
        block.header.lpData = reinterpret_cast<char*>(block.values.data());
        block.header.dwBufferLength = static_cast<DWORD>(block.values.size() * sizeof(float));
        require(waveOutPrepareHeader(device_, &block.header, sizeof(WAVEHDR)));
        require(waveOutWrite(device_, &block.header, sizeof(WAVEHDR)));
        sent_ += std::ssize(samples);
    }

    std::int64_t played() const override {
        MMTIME position{};
        position.wType = TIME_SAMPLES;
        require(waveOutGetPosition(device_, &position, sizeof(position)));
        const DWORD frames =
            position.wType == TIME_BYTES ? position.u.cb / frameBytes : position.u.sample;
        return std::max<std::int64_t>(0,
                                      unwrapPosition(frames, sent_ + leadInFrames) - leadInFrames);
    }

private:
    /// Windows converts it to the device's own.
    static constexpr DWORD rate = 48000;
    /// Mono would come from only one side of some devices.
    static constexpr WORD channels = 2;
    static constexpr WORD frameBytes = channels * sizeof(float);
    static constexpr auto bufferFrames = static_cast<std::int64_t>(bufferSeconds * rate);
    static constexpr auto leadInFrames = static_cast<std::int64_t>(leadInSeconds * rate);

    struct Block {
        WAVEHDR header{};
        std::vector<float> values;
    };

    static void require(MMRESULT status) {
        if (status != MMSYSERR_NOERROR) {
            throw Error(lostSpeakerText);
        }
    }

    HWAVEOUT device_ = nullptr;
    /// Windows reads a block where it lies, until it marks it as done.
    std::deque<Block> queued_;
    std::int64_t sent_ = 0;
};

} // namespace

std::unique_ptr<Speaker> openSystemSpeaker() {
    return std::make_unique<WaveOutSpeaker>();
}

} // namespace chirpscope::ui
