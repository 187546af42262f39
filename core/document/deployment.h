#pragma once

#include <QMap>
#include <QString>

#include <optional>

namespace chirpscope {

/// Where the recordings in and below one folder were made, and how their clock is to be read.
struct Deployment {
    /// The end of the folder's path, as the user wrote it.
    QString folder{};
    QString site{};
    /// In degrees north and east.
    std::optional<double> latitude{};
    std::optional<double> longitude{};
    /// The zone in which dates and hours are given: "+10:00" or "Australia/Brisbane".
    QString timeZone{};
    /// The zone of a clock that states none.
    QString clockZone{};
    /// It is added to what the clock says.
    std::optional<double> clockOffsetS{};
    /// The user's further columns, by name.
    QMap<QString, QString> columns{};

    bool operator==(const Deployment&) const = default;
};

} // namespace chirpscope
