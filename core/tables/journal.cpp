#include "core/tables/journal.h"

#include "core/base/qt/output_file.h"
#include "core/tables/file_bytes.h"
#include "core/tables/project_stream.h"

#include <QFileInfo>

namespace chirpscope {
namespace {

/// Goes before each change, as in a JSON text sequence (RFC 7464). JSON itself never holds one.
constexpr char recordSeparator = '\x1e';

/// Changes may take this much, however small the project. More makes recovering slower; less
/// writes a small project whole more often.
constexpr qint64 leastRoomForChanges = 1 << 20;

/// Whether the change's events alone would take more than `room`, known without writing them.
bool bringsTooMany(const ProjectChange& change, qint64 room) {
    constexpr qint64 leastBytesOfAnEvent = 60;
    qint64 count = 0;
    for (const RecordingPatch& patch : change.in.recordings) {
        count += std::ssize(patch.items.events);
    }
    return count * leastBytesOfAnEvent > room;
}

} // namespace

bool Journal::append(const Project& project, const QJsonObject& origin) {
    if (!written_ || written_->rowOrder != project.rowOrder ||
        QFileInfo(path_).size() != allBytes_) {
        return false;
    }
    const ProjectChange change = ProjectChange::between(*written_, project);
    if (change.isEmpty() && origin == origin_) {
        return true;
    }
    if (2 * change.in.rows.size() > project.recordings.size()) { // as good as another project
        return false;
    }
    if (bringsTooMany(change, std::max(projectBytes_, leastRoomForChanges))) {
        return false;
    }
    const QByteArray record = recordSeparator + changeJson(change, origin);
    const qint64 size = allBytes_ + record.size();
    QFile file(path_);
    if (size - projectBytes_ > std::max(projectBytes_, leastRoomForChanges) ||
        !file.open(QIODevice::Append | QIODevice::Unbuffered) ||
        !tryWriteAll(file, record).isEmpty() || !trySync(file).isEmpty()) {
        return false;
    }
    allBytes_ = size;
    return true;
}

void Journal::write(const QString& path, Project project, const QJsonObject& origin) {
    if (!append(project, origin) || (path != path_ && !QFile::rename(path_, path))) {
        written_.reset();
        qint64 size = 0;
        writeWhole(path, [&](OutputFile& file) {
            size = streamProjectJson(project, {}, origin,
                                     [&](const QByteArray& piece) { file.put(piece); });
        });
        if (path != path_) {
            remove();
        }
        allBytes_ = projectBytes_ = size;
    }
    path_ = path;
    written_ = std::move(project);
    origin_ = origin;
}

void Journal::moveTo(const QString& path) {
    if (path_.isEmpty() || path == path_) {
        return;
    }
    if (QFile::rename(path_, path)) {
        path_ = path;
    } else {
        remove();
    }
}

void Journal::remove() {
    if (!path_.isEmpty()) {
        QFile::remove(std::exchange(path_, {}));
    }
    written_.reset();
}

LoadedProject Journal::read(const QString& path, const Task& task) {
    const QByteArray bytes = readAtMost(path, 2 * maxProjectBytes, "a recovery file");
    qsizetype next = 0;
    const auto takeRecord = [&] {
        const qsizetype found = bytes.indexOf(recordSeparator, next);
        const qsizetype end = found < 0 ? bytes.size() : found;
        const qsizetype first = std::exchange(next, end + 1);
        return QByteArray::fromRawData(bytes.constData() + first, end - first);
    };
    LoadedProject loaded = namingFile(path, [&] { return parseAsStored(takeRecord(), {}, task); });
    while (next < bytes.size()) {
        task.checkpoint();
        try {
            applyChangeJson(takeRecord(), loaded, task.inner());
        } catch (const Error& error) {
            if (next < bytes.size()) {
                loaded.warnings << QString("The last changes could not be recovered: ") +
                                       error.what();
            }
            break;
        }
    }
    bringUpToDate(loaded);
    return loaded;
}

} // namespace chirpscope
