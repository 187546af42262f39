#pragma once

#include "core/audio/recording_info.h"
#include "core/audio/time_zone.h"

namespace chirpscope {

/// What the user has said about one recording's clock.
struct ClockCorrection {
    /// It takes the place of the recorder's start time, and needs no correcting.
    std::optional<ClockTime> typedStart{};
    /// It is added to what the recorder's clock says.
    double offsetS = 0;
    /// The zone of a clock that states none.
    std::optional<TimeZone> clockZone{};
    /// The zone in which times are given.
    std::optional<TimeZone> timeZone{};

    /// A time that the recorder's clock gave, as it should have read.
    ClockTime corrected(const ClockTime& reading) const;
    /// The start of a recording whose clock gave `stated`, which is ISO 8601 or empty.
    std::optional<ClockTime> startOf(const QString& stated) const;
    /// Corrects the clock times of `info`, in place of any correction that they have had.
    void applyTo(RecordingInfo& info) const;
};

} // namespace chirpscope
