#pragma once

#include "core/base/region.h"

#include <QMap>
#include <QStringList>

#include <optional>
#include <vector>

namespace chirpscope {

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
    /// A detector's score, until the event is accepted or rejected. Only the project file keeps it.
    std::optional<double> candidateScore{};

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
};

/// Whether `--start` and `--end`, as `span`, leave the event out.
bool beginsOutside(const Event& event, Interval span);

/// How well `named`, a recording as a table names it, fits the file at `path`. Tables travel
/// between computers, and recordings get converted, so folders and extensions need not agree.
/// Zero is no match; an equal name beats an equal stem, and each equal folder adds to it.
int fileMatch(const QString& named, const QString& path);

} // namespace chirpscope
