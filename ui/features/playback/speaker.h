#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>

namespace chirpscope::ui {

/// Somewhere to send one channel of sound. It is made, used and destroyed on one worker thread.
class Speaker {
public:
    Speaker() = default;
    Speaker(const Speaker&) = delete;
    Speaker& operator=(const Speaker&) = delete;
    virtual ~Speaker() = default;

    virtual double sampleRate() const = 0;
    /// Waits a few milliseconds, and returns how many samples write() can then take.
    virtual std::size_t waitForRoom() = 0;
    virtual void write(std::span<const float> samples) = 0;
    /// How many of the samples have been heard.
    virtual std::int64_t played() const = 0;

protected:
    /// More of it rides out a busy computer, and makes a play slower to start.
    static constexpr double bufferSeconds = 0.25;
    /// A device that wakes swallows the first moments, which may be all of a short call.
    static constexpr double leadInSeconds = 0.05;
    static constexpr const char* noSpeakerText =
        "There is no audio device that can be opened, so nothing can be played. Everything else "
        "works as usual.";
    static constexpr const char* lostSpeakerText =
        "The audio device has stopped, or has been unplugged.";
};

/// The frames that a device has played of those `sent`, from a `count` that wraps round. Windows
/// derives its count from 32 bits of bytes, so that it wraps after three hours.
constexpr std::int64_t unwrapPosition(std::uint32_t count, std::int64_t sent) {
    // A power of two below any driver's period, and far more than is ever waiting to be played.
    constexpr std::int64_t period = 1 << 24;
    return sent - ((sent - count) & (period - 1));
}

/// Throws Error if the speaker cannot be opened.
using SpeakerOpener = std::function<std::unique_ptr<Speaker>()>;

/// The system's present default output.
std::unique_ptr<Speaker> openSystemSpeaker();

} // namespace chirpscope::ui
