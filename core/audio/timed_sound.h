#pragma once

#include "core/audio/decoder.h"

#include <deque>

namespace chirpscope {

/// Finds the gaps in a stream from the time stamps of its packets. Stamps jitter, and their clock
/// drifts from that of the samples, so only a sudden step that lasts is a gap.
class GapFinder {
public:
    /// How many packets on each side of a step show that it lasts: half a second of AAC or Opus.
    static constexpr std::size_t reach = 24;

    explicit GapFinder(double sampleRate) : sampleRate_(sampleRate) {}

    /// Says that the stream began at `second`, which may be before its first packet.
    void startAt(double second);
    /// `second` is the stamp of the next packet, if it has one.
    void add(std::optional<double> second, std::int64_t frames);
    /// How many packets have been added and not yet judged.
    std::size_t waiting() const { return offsets_.size() - judged_; }
    /// Judges the oldest of those, and returns how many frames are missing before it. Next to
    /// known damage, a smaller step counts.
    std::int64_t judgeNext(bool followsDamage = false);
    /// By how much the stamps have run ahead of the sound, in seconds, apart from the gaps.
    double drift() const { return drift_; }

private:
    double sampleRate_;
    /// Each packet's stamp, less the length of the packets before it.
    std::deque<double> offsets_;
    std::size_t judged_ = 0;
    bool hasStamp_ = false;
    bool hasStart_ = false;
    std::int64_t frames_ = 0;
    std::int64_t longestPacket_ = 0;
    double drift_ = 0;
};

/// Queues decoded packets, and gives their samples back with silence in place of what is missing.
class TimedSound {
public:
    struct Packet {
        /// Whole frames, with their channels interleaved.
        std::vector<float> samples{};
        std::optional<double> second{};
        /// Frames that are known to be missing before it, although the stamps do not show it.
        std::int64_t missedFrames = 0;
        bool followsDamage = false;
        /// If it begins before this frame, what it holds from there on is padding.
        std::int64_t paddedFrom = 0;
    };

    TimedSound(double sampleRate, int channels)
        : sampleRate_(sampleRate), channels_(channels), gaps_(sampleRate) {}

    void startAt(double second) { gaps_.startAt(second); }
    /// Add packets until this is false, or the stream ends, before each read.
    bool wantsPacket() const { return queue_.size() <= GapFinder::reach; }
    void add(Packet packet);
    /// Gives whole frames, and returns how many. It may give none before the end.
    std::int64_t read(std::span<float> out);
    bool isEmpty() const { return queue_.empty() && silence_ == 0 && taken_ == samples_.size(); }

    /// With the silence.
    std::int64_t frames() const { return frames_; }
    double drift() const { return gaps_.drift(); }
    const std::vector<LostStretch>& lost() const { return lost_; }
    /// Whether something is lost whose length is not known, or is too long to fill.
    bool hasUnplacedLoss() const { return hasUnplacedLoss_; }

private:
    void takeNext();

    double sampleRate_;
    int channels_;
    GapFinder gaps_;
    std::deque<Packet> queue_;
    /// What read() has yet to give: frames of silence, and then these samples from `taken_` on.
    std::int64_t silence_ = 0;
    std::vector<float> samples_;
    std::size_t taken_ = 0;
    std::int64_t frames_ = 0;
    std::int64_t filled_ = 0;
    std::vector<LostStretch> lost_;
    bool hasUnplacedLoss_ = false;
};

} // namespace chirpscope
