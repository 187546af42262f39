// Through cubeb, with a connection of its own for each play. Qt Multimedia 6.4 keeps to the device
// that was the default when the program started, and never finds a restarted sound server again.
#include "ui/features/playback/speaker.h"

#include "core/base/error.h"

#include <cubeb/cubeb.h>

#include <algorithm>
#include <atomic>
#include <thread>
#include <utility>
#include <vector>

namespace chirpscope::ui {
namespace {

class SystemSpeaker final : public Speaker {
public:
    SystemSpeaker() {
        cubeb* context = nullptr;
        require(cubeb_init(&context, "Chirpscope", nullptr));
        context_.reset(context);
        if (cubeb_get_preferred_sample_rate(context, &rate_) != CUBEB_OK) {
            rate_ = usualRate;
        }
        while (rate_ > highestRate) {
            rate_ /= 2;
        }
        unsent_.resize(framesIn(bufferSeconds));
        written_ = silence_ = framesIn(leadInSeconds);
        held_ = framesIn(latencySeconds);
        cubeb_stream_params format{CUBEB_SAMPLE_FLOAT32NE, rate_, channels, CUBEB_LAYOUT_STEREO,
                                   CUBEB_STREAM_PREF_NONE};
        cubeb_stream* stream = nullptr;
        require(cubeb_stream_init(context, &stream, "Playback", nullptr, nullptr, nullptr, &format,
                                  framesIn(latencySeconds), &fill, &noteState, this));
        stream_.reset(stream);
    }

    ~SystemSpeaker() override { cubeb_stream_stop(stream_.get()); }

    double sampleRate() const override { return rate_; }

    std::size_t waitForRoom() override {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        if (failed_) {
            throw Error(lostSpeakerText);
        }
        return unsent_.size() - static_cast<std::size_t>(written_ - sent_);
    }

    void write(std::span<const float> samples) override {
        std::int64_t next = written_;
        for (const float sample : samples) {
            unsent_[next++ % std::ssize(unsent_)] = sample;
        }
        written_ = next;
        if (!std::exchange(started_, true)) {
            require(cubeb_stream_start(stream_.get()));
        }
    }

    std::int64_t played() const override {
        std::uint64_t position = 0;
        cubeb_stream_get_position(stream_.get(), &position);
        // That is an estimate from the clock, and runs on while a device is still waking. A device
        // shows that it has played something only by asking for more.
        const std::int64_t asked = asked_;
        const auto heard = std::min(static_cast<std::int64_t>(position), asked - held_);
        return std::max<std::int64_t>(0, heard - silence_);
    }

private:
    /// Mono would come from only one side of some devices.
    static constexpr std::uint32_t channels = 2;
    static constexpr std::uint32_t usualRate = 48000;
    /// cubeb refuses more. The system converts the sound for a device that runs faster.
    static constexpr std::uint32_t highestRate = 192000;
    static constexpr double latencySeconds = 0.05;

    static void require(int status) {
        if (status != CUBEB_OK) {
            throw Error(noSpeakerText);
        }
    }

    std::uint32_t framesIn(double seconds) const {
        return static_cast<std::uint32_t>(seconds * rate_);
    }

    /// On cubeb's thread, as noteState() is. It must never wait, so it neither locks nor allocates.
    static long fill(cubeb_stream* /*stream*/, void* user, const void* /*in*/, void* out,
                     long frames) {
        auto& self = *static_cast<SystemSpeaker*>(user);
        const std::int64_t first = self.sent_;
        const auto ready = std::min<std::int64_t>(frames, self.written_ - first);
        for (std::int64_t frame = 0; frame < frames; ++frame) {
            std::fill_n(static_cast<float*>(out) + frame * channels, channels,
                        frame < ready ? self.unsent_[(first + frame) % std::ssize(self.unsent_)]
                                      : 0);
        }
        self.sent_ = first + ready;
        self.silence_ += frames - ready;
        self.held_ = std::max<std::int64_t>(self.held_, frames);
        self.asked_ += frames;
        return frames;
    }

    static void noteState(cubeb_stream* /*stream*/, void* user, cubeb_state state) {
        if (state == CUBEB_STATE_ERROR) {
            static_cast<SystemSpeaker*>(user)->failed_ = true;
        }
    }

    std::uint32_t rate_ = usualRate;
    /// A ring. Only write() advances `written_`, and only fill() advances `sent_`.
    std::vector<float> unsent_;
    std::atomic<std::int64_t> written_ = 0;
    std::atomic<std::int64_t> sent_ = 0;
    /// Frames that the device has asked for, and how many it is taken to hold unplayed.
    std::atomic<std::int64_t> asked_ = 0;
    std::atomic<std::int64_t> held_ = 0;
    /// Frames that the device was given and that were never written.
    std::atomic<std::int64_t> silence_ = 0;
    std::atomic<bool> failed_ = false;
    bool started_ = false;
    std::unique_ptr<cubeb, decltype(&cubeb_destroy)> context_{nullptr, &cubeb_destroy};
    std::unique_ptr<cubeb_stream, decltype(&cubeb_stream_destroy)> stream_{nullptr,
                                                                           &cubeb_stream_destroy};
};

} // namespace

std::unique_ptr<Speaker> openSystemSpeaker() {
    return std::make_unique<SystemSpeaker>();
}

} // namespace chirpscope::ui
