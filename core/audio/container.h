#pragma once

#include "core/audio/spliced_file.h"

#include <QMap>
#include <QStringList>

#include <optional>

namespace chirpscope {

/// Where a file's audio really is and how to reach it, whatever its header claims.
struct Container {
    /// What the decoder is given.
    Splice splice{};
    /// For libmpg123; all else is for libsndfile.
    bool isMpeg = false;
    /// Empty where libsndfile's name for it is right.
    QString kind{};
    /// The bodies of a WAV file's metadata chunks, by id; a LIST goes by its type.
    QMap<QByteArray, QByteArray> chunks{};
    bool isBigEndian = false;
    QStringList warnings{};
};

/// Throws Error naming the file and the cause.
Container examineContainer(const QString& path);

/// The part of that for WAV, RF64 and W64. Nothing if `file` is of another kind.
std::optional<Container> examineWave(QIODevice& file, const QString& path);

inline constexpr const char* cutShortWarning =
    "The file is shorter than its header says. The audio that is there is used.";
inline constexpr const char* secondRecordingWarning =
    "The file holds a second recording after the first, which is not read.";
inline constexpr const char* understatedWarning =
    "The header states less audio than the file holds, as when a recorder loses power. All the "
    "audio is used.";

} // namespace chirpscope
