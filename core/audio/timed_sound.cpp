#include "core/audio/timed_sound.h"

#include "core/audio/audio_limits.h"

#include <algorithm>
#include <cmath>
#include <utility>

namespace chirpscope {
namespace {

/// Matroska, ASF and FLV round their stamps to this, in seconds.
constexpr double stampRounding = 1e-3;
/// A lost packet makes a step of its whole length, less any jitter. Joins make smaller ones.
constexpr double leastShareOfPacket = 0.75;
/// A step of this many seconds is a gap, however long the packets are.
constexpr double clearGap = 0.05;

} // namespace

void GapFinder::startAt(double second) {
    offsets_ = {second};
    judged_ = 1;
    hasStamp_ = hasStart_ = true;
}

void GapFinder::add(std::optional<double> second, std::int64_t frames) {
    const double unchanged = offsets_.empty() ? 0 : offsets_.back();
    offsets_.push_back(second ? *second - static_cast<double>(frames_) / sampleRate_ : unchanged);
    if (second && !std::exchange(hasStamp_, true)) {
        std::ranges::fill(offsets_, double{offsets_.back()});
    }
    frames_ += frames;
    longestPacket_ = std::max(longestPacket_, frames);
}

std::int64_t GapFinder::judgeNext(bool followsDamage) {
    if (judged_ > reach) {
        offsets_.pop_front();
        --judged_;
    }
    const auto next = offsets_.begin() + static_cast<std::ptrdiff_t>(judged_++);
    if (next == offsets_.begin()) {
        return 0;
    }
    const double packet = static_cast<double>(longestPacket_) / sampleRate_;
    const double step = *next - *std::prev(next);
    const double lasting =
        *std::min_element(next, offsets_.end()) - *std::max_element(offsets_.begin(), next);
    // An encoder's delay and padding often show in the stamps of the first and last packets.
    const bool isAtAnEnd = (judged_ <= 3 && !hasStart_) || waiting() == 0;
    const double least = isAtAnEnd
                             ? std::max(clearGap, 2 * packet)
                             : std::clamp(leastShareOfPacket * packet, 2 * stampRounding, clearGap);
    const bool marksTheDamage = followsDamage && step > stampRounding && step < least + 2 * packet;
    if (lasting <= least && !marksTheDamage) {
        drift_ += step;
        return 0;
    }
    // The rounding of the stamps would otherwise add up over many gaps.
    const double whole = packet > 0 ? std::round(step / packet) * packet : 0;
    const double gap = std::abs(step - whole) <= 1.5 * stampRounding ? whole : step;
    drift_ += step - gap;
    return std::llround(std::min(gap, 2 * audio_limit::lostSeconds) * sampleRate_);
}

void TimedSound::add(Packet packet) {
    gaps_.add(packet.second, std::ssize(packet.samples) / channels_);
    queue_.push_back(std::move(packet));
}

std::int64_t TimedSound::read(std::span<float> out) {
    if (silence_ == 0 && taken_ == samples_.size() && !queue_.empty()) {
        takeNext();
    }
    const std::int64_t room = std::ssize(out) / channels_;
    if (silence_ > 0) {
        const std::int64_t count = std::min(room, silence_);
        std::fill_n(out.begin(), count * channels_, 0.0F);
        silence_ -= count;
        return count;
    }
    const std::size_t count = std::min<std::size_t>(room * channels_, samples_.size() - taken_);
    std::ranges::copy(std::span(samples_).subspan(taken_, count), out.begin());
    taken_ += count;
    return static_cast<std::int64_t>(count) / channels_;
}

void TimedSound::takeNext() {
    Packet packet = std::move(queue_.front());
    queue_.pop_front();
    const std::int64_t gap = gaps_.judgeNext(packet.followsDamage) + packet.missedFrames;
    if (gap > 0 && static_cast<double>(filled_ + gap) <= audio_limit::lostSeconds * sampleRate_) {
        lost_.push_back({frames_, frames_ + gap});
        silence_ = gap;
        filled_ += gap;
        frames_ += gap;
    } else if (gap > 0 || packet.followsDamage) {
        hasUnplacedLoss_ = true;
    }
    std::int64_t count = std::ssize(packet.samples) / channels_;
    if (packet.paddedFrom > frames_) {
        count = std::min(count, packet.paddedFrom - frames_);
    }
    samples_ = std::move(packet.samples);
    samples_.resize(count * channels_);
    taken_ = 0;
    frames_ += count;
}

} // namespace chirpscope
