#include "ui/features/calls/track_exports.h"

#include "core/analysis/calls/untraced_calls.h"
#include "core/operations/trace.h"
#include "core/reports/stems.h"
#include "core/reports/track_tables.h"
#include "ui/frame/window/export_dialog.h"

#include <QFileDialog>

namespace chirpscope::ui {

TrackExports::TrackExports(TrackEditor& editor, QWidget& window)
    : QObject(&editor), editor_(editor), workspace_(editor.workspace()), window_(window),
      job_(workspace_.jobs, Lane::Files, tr("Exporting tracks")) {}

std::vector<Track> TrackExports::chosen() const {
    return workspace_.tracks.selection().empty() ? editor_.shown() : workspace_.tracks.selected();
}

QString TrackExports::scope() const {
    const std::vector<Track> tracks = chosen();
    return (workspace_.tracks.selection().empty() ? tr("All That Is Shown (%1)")
                                                  : tr("the Selection (%1)"))
        .arg(countText(std::ssize(tracks)));
}

QString TrackExports::ending() const {
    return levelOf(chosen()) == TrackLevel::Calls ? "_calls" : "_tracks";
}

QString TrackExports::suggestion(const QString& tail) const {
    return exportSuggestion(workspace_.recording()->info().path, tail);
}

void TrackExports::start(const QString& path, const Writer& write) {
    if (path.isEmpty() || !workspace_.recording()) {
        return;
    }
    if (job_.isRunning()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning,
             tr("The last export of tracks is still running. Wait for it, or cancel it.")});
        return;
    }
    const std::vector<Track> all = editor_.shown();
    const std::vector<Track> tracks = chosen();
    if (tracks.empty()) {
        emit workspace_.noticed(
            {Notice::Kind::Warning, tr("No track is shown, so nothing was exported.")});
        return;
    }
    const std::vector<int> wanted = idsOf(tracks);
    job_.start(
        [=, recording = *workspace_.recording()](const Task& task) {
            return write(recording, all, wanted, task);
        },
        [this, path, count = countText(std::ssize(tracks))](const QStringList& warnings) {
            emit workspace_.succeeded(
                tr("Exported %1 to %2").arg(count, QFileInfo(path).fileName()));
            if (!warnings.empty()) {
                emit workspace_.noticed({Notice::Kind::Warning, warnings.front(), warnings.mid(1)});
            }
        });
}

void TrackExports::exportPoints() {
    const QString path = askExportPath(window_, tr("Export the Points of %1").arg(scope()),
                                       plainTableFormats(), suggestion("_points.csv"));
    start(path, [path](const Recording& recording, std::vector<Track> all,
                       const std::vector<int>& wanted, const Task&) {
        std::erase_if(
            all, [&](const Track& track) { return !std::ranges::binary_search(wanted, track.id); });
        writePoints(path, recording, all);
        return QStringList();
    });
}

void TrackExports::exportSummary() {
    const QString path = askExportPath(window_, tr("Export a Summary of %1").arg(scope()),
                                       tableExportFormats(true), suggestion(ending() + ".csv"));
    start(path, [path, level = levelOf(chosen()), search = TrackSettings::from(*editor_.settings()),
                 sound = editor_.search().signal,
                 settings = EnergySettings::from(*workspace_.measurementSettings)](
                    const Recording& recording, const std::vector<Track>& all,
                    const std::vector<int>& wanted, const Task& task) {
        requireWritable(path);
        const int callers = leastCallersAmong(*sound, all, search, task.slice(0, 0.3));
        return writeTable(path, summaryTable(level, recording, {*sound, settings.removal},
                                             withUntracedCalls(*sound, all, wanted, task.inner()),
                                             wanted, callers, settings, task.slice(0.3, 1)));
    });
}

void TrackExports::exportSounds() {
    const QString parent = QFileDialog::getExistingDirectory(
        &window_, tr("Choose a Folder for the Sounds of %1").arg(scope()),
        QFileInfo(suggestion({})).path());
    if (parent.isEmpty()) {
        return;
    }
    const QString first = QDir(parent).filePath(QFileInfo(suggestion(ending())).fileName());
    QString folder = first;
    for (int number = 2; QFileInfo::exists(folder); ++number) { // earlier sounds stay
        folder = first + '_' + QString::number(number);
    }
    start(folder, [folder, level = levelOf(chosen()), signal = editor_.search().signal](
                      const Recording&, const std::vector<Track>& all,
                      const std::vector<int>& wanted, const Task& task) {
        Interval time{HUGE_VAL, 0};
        for (const Track& track : all) {
            if (std::ranges::binary_search(wanted, track.id)) {
                time = {std::min(time.low, track.time().low - track.points.front().sigmaS),
                        std::max(time.high, track.time().high + track.points.back().sigmaS)};
            }
        }
        writeStems(level, folder, *signal, withUntracedCalls(*signal, all, wanted, task.inner()),
                   wanted, time.clippedTo(signal->bounds().time), task);
        return QStringList();
    });
}

} // namespace chirpscope::ui
