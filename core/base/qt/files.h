#pragma once

#include "core/base/error.h"

#include <QFile>
#include <QStringList>

#include <functional>

class QSaveFile;

namespace chirpscope {

/// "<path>: <cause>", the form of every message about a file.
Error fileError(const QString& path, const QString& cause);

/// With no "." or ".." in it. Links are not followed.
QString absolutePathOf(const QString& path);

/// The deepest folder that is, or holds, each of `folders`.
QString commonFolder(const QStringList& folders);

/// Opens `file` read-only, or throws Error with the cause in plain words.
void openForReading(QFile& file, QIODevice::OpenMode extraFlags = {});

/// Opens `file` for writing, or throws Error with the cause in plain words.
void openForWriting(QFileDevice& file);

/// Puts `file` in its place if every byte of it was written, and otherwise throws Error.
void commit(QSaveFile& file);

/// Has `write` fill a temporary file, which then takes the place of `path`. If anything fails,
/// `path` is as it was and the exception says why.
void writeWhole(const QString& path, const std::function<void(QFileDevice&)>& write);
void writeWhole(const QString& path, const QByteArray& bytes);

} // namespace chirpscope
