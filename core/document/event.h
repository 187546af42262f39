#pragma once

#include "core/analysis/tracks/track.h"

#include <QMap>
#include <QStringList>

#include <memory>
#include <optional>
#include <vector>

namespace chirpscope {

/// The track of an event's main sound, or none. Copies share it.
class EventTrack {
public:
    EventTrack() = default;
    EventTrack(Track track) : track_(std::make_shared<const Track>(std::move(track))) {}

    explicit operator bool() const { return track_ != nullptr; }
    /// Whether there is one, and it is not a noisy call's.
    bool hasFundamental() const { return track_ != nullptr && !track_->isNoisy(); }
    const Track& operator*() const { return *track_; }
    const Track* operator->() const { return track_.get(); }

    friend bool operator==(const EventTrack& a, const EventTrack& b) {
        return a.track_ == b.track_ || (a && b && *a == *b);
    }

private:
    std::shared_ptr<const Track> track_;
};

/// Where an event came from. Any of its members may be empty.
struct Origin {
    /// The detector, classifier or table that it came from. Empty for a box that was drawn here.
    QString source{};
    /// The person who drew it, or who last judged or relabelled it.
    QString author{};
    /// The label that it had as a candidate.
    QString proposedLabel{};

    bool operator==(const Origin&) const = default;
};

/// An origin that copies share, so that a million candidates need only a few.
class SharedOrigin {
public:
    SharedOrigin() = default;
    SharedOrigin(Origin origin) : origin_(std::make_shared<const Origin>(std::move(origin))) {}

    const Origin& operator*() const {
        static const Origin none;
        return origin_ ? *origin_ : none;
    }
    const Origin* operator->() const { return &**this; }

    friend bool operator==(const SharedOrigin& a, const SharedOrigin& b) {
        return a.origin_ == b.origin_ || *a == *b;
    }

private:
    std::shared_ptr<const Origin> origin_;
};

/// A box that somebody drew is Confirmed from the start. A project keeps its Rejected events apart
/// from the others.
enum class Status { Confirmed, Candidate, Rejected };

/// A box around a sound.
struct Event {
    /// The table's own, else a count from 1 within the recording.
    QString id{};
    /// The recording as the table names it. Empty means whichever recording it is used with.
    QString file{};
    int channel = 1;
    /// Seconds from the start of that recording. Equal ends mark a point.
    Interval time{};
    /// A missing edge is that of the whole band.
    std::optional<double> lowHz{};
    std::optional<double> highHz{};
    QString label{};
    /// The table's other columns, by name, as text.
    QMap<QString, QString> extras{};
    /// The score that a detector or classifier gave it. A verdict leaves it as it is.
    std::optional<double> score{};
    Status status = Status::Confirmed;
    /// The id of the event of the same recording that this one is an element of: see nesting.h.
    QString parent{};
    /// Its times are always those of the event's own recording. Only the project file keeps it.
    EventTrack track{};
    SharedOrigin origin{};

    bool isCandidate() const { return status == Status::Candidate; }
    /// The label that it was proposed under. A candidate with no origin has only its present one.
    const QString& proposedLabel() const {
        return status != Status::Confirmed && origin->proposedLabel.isEmpty() &&
                       origin->source.isEmpty()
                   ? label
                   : origin->proposedLabel;
    }
    Region box(double nyquistHz) const {
        const double low = lowHz.value_or(0);
        return {time, {low, highHz.value_or(std::max(low, nyquistHz))}};
    }
    void setBox(const Region& region) {
        time = region.time;
        lowHz = region.freq.low;
        highHz = region.freq.high;
    }

    bool operator==(const Event&) const = default;
};

struct EventTable {
    std::vector<Event> events{};
    /// The names in `extras`, in the order they are written.
    QStringList extraColumns{};
    /// The heading of the label in a Raven table: the one it came under, if it came from one.
    QString ravenLabelColumn = "Annotation";
    /// Whether the channels were read rather than assumed.
    bool hasChannels = false;
    /// Whether it is written with the column `parent` even if none of its events has one.
    bool hasParents = false;
    /// Whether it was read with statuses and proposed labels, or as candidates.
    bool carriesReview = false;
};

/// Whether `--start` and `--end`, as `span`, leave the event out.
bool beginsOutside(const Event& event, Interval span);

/// How well `named`, a recording as a table names it, fits the file at `path`. Tables travel
/// between computers, and recordings get converted, so folders and extensions need not agree.
/// Zero is no match; an equal name beats an equal stem, and each equal folder adds to it.
int fileMatch(const QString& named, const QString& path);

} // namespace chirpscope
