#pragma once

#include "core/reports/survey/survey.h"

namespace chirpscope {

/// Recordings along one clock, whose times are seconds since it read 1970-01-01 00:00.
struct Timeline {
    struct Entry {
        /// Its index in the survey.
        std::size_t recording = 0;
        RecordingInfo info{};
        Interval clock{};
    };
    struct Moment {
        const Entry* entry = nullptr;
        /// From the start of its recording.
        double second = 0;
    };

    /// In order of their starts.
    std::vector<Entry> entries{};
    /// The clock's: that of the first recording which names one. The others are converted.
    QString zone{};
    /// The recordings that are left out, and those that overlap.
    QStringList warnings{};

    /// Of the recordings at `site`, or else of all.
    static Timeline of(const FieldSurvey& survey, const std::optional<QString>& site = {});

    /// From the first start to the last end, and up to the highest Nyquist frequency.
    Region bounds() const;
    /// The stretches that any recording covers, in order and apart.
    std::vector<Interval> recorded() const;
    /// The recorded moment nearest to `clock`, if there is one within `reach` seconds.
    std::optional<Moment> momentAt(double clock, double reach) const;
};

} // namespace chirpscope
