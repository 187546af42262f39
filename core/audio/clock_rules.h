#pragma once

#include <QStringList>

namespace chirpscope {

/// What the user has said about the start times of recordings.
struct ClockRules {
    /// One of startTimeSources(), which goes before the others. Empty leaves the usual order.
    QString source{};
    /// How the time stands in a name, with %Y %y %m %b %d %j %H %M %S %f %z %s, and * for any text.
    /// If set, the name goes before the other sources unless `source` says otherwise.
    QString namePattern{};
};

/// "guano", "name" and the rest, in the usual order of trust.
QStringList startTimeSources();

/// The rules hold for every recording that this process opens from then on. Throws SettingError
/// for an unknown source, or a pattern that holds no date.
void setClockRules(const ClockRules& rules);
ClockRules clockRules();

} // namespace chirpscope
