#include "core/tables/project_file.h"

#include "core/base/qt/output_file.h"
#include "core/tables/file_bytes.h"
#include "core/tables/project_stream.h"

#include <QCryptographicHash>
#include <QFileInfo>
#include <QLockFile>

namespace chirpscope {
namespace {

constexpr auto stampAlgorithm = QCryptographicHash::Sha1;

QByteArray stampOf(const QByteArray& bytes) {
    return QCryptographicHash::hash(bytes, stampAlgorithm).toHex();
}

void checkReplaceable(const QString& path, const std::optional<QByteArray>& stamp) {
    if (!QFileInfo(path).isFile()) {
        return;
    }
    // The usual case is told without holding the old file in memory beside the new one.
    QFile file(path);
    QCryptographicHash hash(stampAlgorithm);
    if (stamp && file.open(QIODevice::ReadOnly) && hash.addData(&file) &&
        stamp == hash.result().toHex()) {
        return;
    }
    const QByteArray present = readAtMost(path, maxProjectBytes, "a project");
    namingFile(path, [&] { refuseLaterVersion(present); });
    if (stamp) {
        throw ProjectConflict(fileError(path, "not saved, because another window or program has "
                                              "changed it since it was opened here.")
                                  .what());
    }
}

} // namespace

bool isProjectName(const QString& path) {
    return path.endsWith(projectExtension, Qt::CaseInsensitive);
}

LoadedProject readProject(const QString& path, const Task& task) {
    const QFileInfo file(path);
    const QByteArray bytes = readAtMost(path, maxProjectBytes, "a project");
    LoadedProject loaded =
        namingFile(path, [&] { return parseProject(bytes, file.absolutePath(), task); });
    loaded.path = file.absoluteFilePath();
    loaded.stamp = stampOf(bytes);
    return loaded;
}

QByteArray saveProject(const QString& path, const Project& project,
                       const std::optional<QByteArray>& stamp) {
    OutputFile file(path);
    QCryptographicHash hash(stampAlgorithm);
    namingFile(path, [&] {
        streamProjectJson(project, QFileInfo(path).absolutePath(), {},
                          [&](const QByteArray& piece) {
                              hash.addData(piece);
                              file.write(piece); // it remembers a failure
                          });
    });
    file.sync();
    // Makes the check and the replacing one step. Where no lock can be made, the commit says why.
    QLockFile lock(path + ".lock");
    lock.setStaleLockTime(3000);
    if (!lock.tryLock(10000) && lock.error() == QLockFile::LockFailedError) {
        throw fileError(path, "not saved, because another window is saving it.");
    }
    checkReplaceable(path, stamp);
    file.commit();
    return hash.result().toHex();
}

Settings storedSettings(const Project& project, const std::string& group,
                        const SettingList& declared, QStringList& warnings) {
    Settings settings;
    const auto values = project.settings.find(group);
    for (const Setting* setting : declared) {
        if (values == project.settings.end() || !values->second.contains(setting->key)) {
            continue;
        }
        try {
            settings.set(*setting, values->second.at(setting->key));
        } catch (const SettingError& error) {
            warnings << QString::fromStdString("The saved setting " + group + "/" + setting->key +
                                               " is ignored: " + error.what());
        }
    }
    return settings;
}

} // namespace chirpscope
