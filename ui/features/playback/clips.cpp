#include "ui/features/playback/clips.h"

#include "core/audio/wav_writer.h"
#include "core/base/qt/file_names.h"
#include "core/base/qt/files.h"

#include <QDir>
#include <QHash>

namespace chirpscope::ui {
namespace {

/// Below the chosen folder, and without the extension.
QString clipName(const Recording& recording, const Event& event, const ClipOptions& options) {
    const QString source = QFileInfo(recording.partAt(event.time.low).info.path).completeBaseName();
    const QString label = event.label.isEmpty() ? "unlabelled" : safeFileName(event.label);
    return (options.folderForEachLabel ? label + '/' : QString()) + safeFileName(source) + '_' +
           safeFileName(event.id).rightJustified(4, '0') +
           (event.label.isEmpty() ? QString() : '_' + label);
}

} // namespace

QStringList writeClips(const Recording& recording, const std::vector<Event>& events,
                       const ClipOptions& options, const Task& task) {
    const QDir folder(options.folder);
    if (!folder.mkpath(".")) {
        throw fileError(options.folder, "the folder cannot be made.");
    }
    QStringList failures;
    QHash<QString, int> uses; // without case, as some disks compare names
    const double share = 1 / static_cast<double>(events.size());
    double done = 0;
    for (const Event& event : events) {
        QString name = clipName(recording, event, options);
        if (const int count = ++uses[name.toCaseFolded()]; count > 1) {
            name += QString("~%1").arg(count); // no safe name holds a tilde
        }
        try {
            folder.mkpath(QFileInfo(name).path());
            writeClip(folder.filePath(name + ".wav"), recording,
                      event.time.widened(options.marginS),
                      options.allChannels ? std::nullopt : std::optional(event.channel),
                      task.slice(done, done + share));
        } catch (const Error& error) {
            failures << error.what();
        }
        task.report(done += share);
    }
    return failures;
}

} // namespace chirpscope::ui
