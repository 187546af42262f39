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
    /// Which library is tried first.
    enum class Reader { Sndfile, Mpg123, Ffmpeg };
    Reader reader = Reader::Sndfile;
    /// What FFmpeg is given if that library refuses. Nothing where it could do no better.
    std::optional<Splice> fallback{};
    /// Empty where libsndfile's name for it is right.
    QString kind{};
    /// The bodies of a WAV file's metadata chunks, by id; a LIST goes by its type.
    QMap<QByteArray, QByteArray> chunks{};
    bool isBigEndian = false;
    /// Of a WAV file, as its header states them.
    qint64 frameBytes = 0;
    /// For samples in a wider container: their bits, and how many unused ones lie above them.
    int usedBits = 0;
    int unusedHighBits = 0;
    /// The bits per sample of a FLAC file; 0 for any other.
    int flacBits = 0;
    QStringList warnings{};
};

/// Throws Error naming the file and the cause.
Container examineContainer(const QString& path);

/// The part of that for WAV, RF64 and W64. Nothing if `file` is of another kind.
std::optional<Container> examineWave(QIODevice& file, const QString& path);

/// With its header, if the 10 bytes of `start` begin one; else 0.
qint64 sizeOfId3Tag(QByteArrayView start);

/// Whether the first bytes of a file are those of some format for sound or video.
bool startsLikeSound(QByteArrayView start);

inline constexpr const char* unplacedLossWarning =
    "Part of the stream is damaged and is left out, so later times may be too early.";
inline constexpr const char* estimatedLossWarning =
    "The length of what is lost is estimated from its bytes, so later times may be wrong.";
inline constexpr const char* cutShortWarning =
    "The file is shorter than its header says. The audio that is there is used.";
inline constexpr const char* secondRecordingWarning =
    "The file holds a second recording after the first, which is not read.";
inline constexpr const char* understatedWarning =
    "The header states less audio than the file holds, as when a recorder loses power. All the "
    "audio is used.";

} // namespace chirpscope
