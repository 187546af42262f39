// Through cubeb, with a connection of its own for each play. Qt Multimedia 6.4 keeps to the device
// that was the default when the program started, and never finds a restarted sound server again.
#include "ui/features/playback/speaker.h"

#include "core/base/error.h"

#include <cubeb/cubeb.h>

#include <algorithm>
#include <atomic>
#include <deque>
#include <mutex>
#include <thread>
#include <utility>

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
        cubeb_stream_params format{CUBEB_SAMPLE_FLOAT32NE, rate_, channels, CUBEB_LAYOUT_STEREO,
                                   CUBEB_STREAM_PREF_NONE};
        cubeb_stream* stream = nullptr;
        require(cubeb_stream_init(context, &stream, "Playback", nullptr, nullptr, nullptr, &format,
                                  framesIn(latencySeconds), &fill, &noteState, this));
        stream_.reset(stream);
        unsent_.resize(framesIn(leadInSeconds));
        silence_ = std::ssize(unsent_);
    }

    ~SystemSpeaker() override { cubeb_stream_stop(stream_.get()); }

    double sampleRate() const override { return rate_; }

    std::size_t waitForRoom() override {
        std::this_thread::sleep_for(std::chrono::milliseconds(5));
        if (failed_) {
            throw Error(lostSpeakerText);
        }
        const std::size_t most = framesIn(bufferSeconds);
        const std::scoped_lock lock(mutex_);
        return most - std::min(most, unsent_.size());
    }

    void write(std::span<const float> samples) override {
        std::unique_lock lock(mutex_);
        unsent_.insert(unsent_.end(), samples.begin(), samples.end());
        lock.unlock();
        if (!std::exchange(started_, true)) {
            require(cubeb_stream_start(stream_.get()));
        }
    }

    std::int64_t played() const override {
        std::uint64_t position = 0;
        cubeb_stream_get_position(stream_.get(), &position);
        return std::max<std::int64_t>(0, static_cast<std::int64_t>(position) - silence_);
    }

private:
    /// Mono would come from only one side of some devices.
    static constexpr std::uint32_t channels = 2;
    static constexpr std::uint32_t usualRate = 48000;
    static constexpr double latencySeconds = 0.05;

    static void require(int status) {
        if (status != CUBEB_OK) {
            throw Error(noSpeakerText);
        }
    }

    std::uint32_t framesIn(double seconds) const {
        return static_cast<std::uint32_t>(seconds * rate_);
    }

    /// On cubeb's thread, as noteState() is.
    static long fill(cubeb_stream* /*stream*/, void* user, const void* /*in*/, void* out,
                     long frames) {
        auto& self = *static_cast<SystemSpeaker*>(user);
        const std::scoped_lock lock(self.mutex_);
        const auto ready = std::min<std::ptrdiff_t>(frames, std::ssize(self.unsent_));
        for (std::ptrdiff_t frame = 0; frame < frames; ++frame) {
            std::fill_n(static_cast<float*>(out) + frame * channels, channels,
                        frame < ready ? self.unsent_[frame] : 0);
        }
        self.unsent_.erase(self.unsent_.begin(), self.unsent_.begin() + ready);
        self.silence_ += frames - ready;
        return frames;
    }

    static void noteState(cubeb_stream* /*stream*/, void* user, cubeb_state state) {
        if (state == CUBEB_STATE_ERROR) {
            static_cast<SystemSpeaker*>(user)->failed_ = true;
        }
    }

    std::uint32_t rate_ = usualRate;
    std::mutex mutex_;
    std::deque<float> unsent_;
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
