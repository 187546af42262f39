#pragma once

#include "core/base/setting.h"
#include "core/base/task.h"
#include "core/dsp/signal.h"

#include <memory>

namespace chirpscope {

namespace compare_setting {
extern const Setting method;
extern const Setting band;
extern const Setting maxShift;
} // namespace compare_setting

struct CompareSettings {
    bool byContour = false;
    /// In place of each sound's own.
    std::optional<Interval> band{};
    double maxShiftHz = 0;

    static SettingList declarations();
    static CompareSettings from(const Settings& settings);
};

/// How one sound, b, fits another, a.
struct Match {
    /// From 0 to 1, which is identical.
    float similarity = 1;
    /// How much later in its box b's sound lies than a's, and how much higher.
    float lagS = 0;
    float shiftHz = 0;
};

/// Every pair of some sounds.
class Likeness {
public:
    /// Beyond this, the pairs would fill gigabytes of memory and of table.
    static constexpr std::size_t mostSounds = 5000;
    /// Throws Error, which states the limit, for more.
    static void checkCount(std::size_t sounds);

    explicit Likeness(std::size_t sounds = 0);

    std::size_t size() const { return size_; }
    Match at(std::size_t a, std::size_t b) const;
    /// Those of `b` with each sound before it.
    std::span<Match> before(std::size_t b) { return std::span(pairs_).subspan(b * (b - 1) / 2, b); }

private:
    std::size_t size_;
    std::vector<Match> pairs_;
};

/// The frequency of a sound over time, where that is known already.
struct KnownContour {
    Interval time;
    std::function<double(double timeS)> hertzAt;
};

/// A sound to compare. Its recording is opened only while it is read, by any thread.
struct BoxedSound {
    /// Within its recording.
    Region box;
    std::function<std::shared_ptr<const Signal>(const Task&)> open;
    std::optional<KnownContour> contour{};
};

/// Sounds read once onto one grid, which follows from their median duration and their bands. They
/// may differ in sample rate. A box that is far longer or wider than the rest would coarsen that
/// grid, so only the pairs that it is in are matched on a grid that holds it.
class Comparison {
public:
    /// Throws Error if a sound cannot be read.
    Comparison(std::span<const BoxedSound> sounds, const CompareSettings& settings,
               const Task& task);

    /// Such a sound is like no other: it is silent, or has no duration or band.
    bool isBlank(std::size_t sound) const { return blank_[sound] != 0; }
    Match match(std::size_t a, std::size_t b) const;
    /// Throws Error for more than Likeness::mostSounds.
    Likeness allPairs(const Task& task) const;

private:
    std::vector<char> blank_;
    std::function<Match(std::size_t, std::size_t)> match_;
};

} // namespace chirpscope
