#include "core/base/qt/files.h"

#include <QDir>
#include <QFileInfo>
#include <QSaveFile>

namespace chirpscope {

Error fileError(const QString& path, const QString& cause) {
    return Error((QDir::toNativeSeparators(path) + ": " + cause).toStdString());
}

void openForReading(QFile& file, QIODevice::OpenMode extraFlags) {
    const QFileInfo info(file.fileName());
    if (!info.exists()) {
        throw fileError(file.fileName(), "there is no such file.");
    }
    if (info.isDir()) {
        throw fileError(file.fileName(), "this is a folder, not a file.");
    }
    if (!file.open(QIODevice::ReadOnly | extraFlags)) {
        throw fileError(file.fileName(), "cannot be read (" + file.errorString() + ").");
    }
}

void openForWriting(QFileDevice& file) {
    if (!QFileInfo(file.fileName()).dir().exists()) {
        throw fileError(file.fileName(), "cannot be written, because its folder does not exist.");
    }
    if (!file.open(QIODevice::WriteOnly)) {
        throw fileError(file.fileName(), "cannot be written (" + file.errorString() + ").");
    }
}

void commit(QSaveFile& file) {
    // Qt 6.4 commits a file whose last bytes could not be flushed, and reports no error.
    if (file.error() != QFileDevice::NoError || !file.flush() || !file.commit()) {
        throw fileError(file.fileName(), "cannot be written (" + file.errorString() + ").");
    }
}

void writeWhole(const QString& path, const std::function<void(QFileDevice&)>& write) {
    QSaveFile file(path);
    openForWriting(file);
    write(file);
    commit(file);
}

void writeWhole(const QString& path, const QByteArray& bytes) {
    writeWhole(path, [&](QFileDevice& file) { file.write(bytes); });
}

} // namespace chirpscope
