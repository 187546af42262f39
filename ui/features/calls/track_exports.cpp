#include "ui/features/calls/track_exports.h"

#include "core/analysis/tracks/harmonics.h"
#include "core/reports/stems.h"
#include "core/reports/track_tables.h"
#include "ui/frame/window/export_dialog.h"

#include <QFileDialog>

namespace chirpscope::ui {

TrackExports::TrackExports(TrackEditor& editor, QWidget& window)
    : QObject(&editor), editor_(editor), workspace_(editor.workspace()), window_(window),
      job_(workspace_.jobs, Lane::Files, tr("Exporting tracks")) {}

QString TrackExports::suggestion(const QString& ending) const {
    return exportSuggestion(workspace_.recording()->info().path, ending);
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
    const std::vector<Track> all = editor_.onChannel();
    const std::vector<int> wanted =
        workspace_.tracks.selection().empty() ? idsOf(all) : workspace_.tracks.selection();
    job_.start(
        [=, recording = *workspace_.recording()](const Task& task) {
            return write(recording, all, wanted, task);
        },
        [this, path, count = wanted.size()](const QStringList& warnings) {
            emit workspace_.succeeded(
                (count == 1 ? tr("Exported %1 track to %2") : tr("Exported %1 tracks to %2"))
                    .arg(count)
                    .arg(QFileInfo(path).fileName()));
            if (!warnings.empty()) {
                emit workspace_.noticed({Notice::Kind::Warning, warnings.front(), warnings.mid(1)});
            }
        });
}

void TrackExports::exportPoints() {
    QFileDialog dialog(&window_, tr("Export Track Points"), suggestion("_points.csv"),
                       tr("Tables (*.csv *.tsv *.xlsx)"));
    dialog.setAcceptMode(QFileDialog::AcceptSave);
    dialog.setDefaultSuffix("csv");
    const QString path =
        dialog.exec() == QDialog::Accepted ? dialog.selectedFiles().value(0) : QString();
    start(path, [path](const Recording& recording, std::vector<Track> all,
                       const std::vector<int>& wanted, const Task&) {
        std::erase_if(
            all, [&](const Track& track) { return !std::ranges::binary_search(wanted, track.id); });
        writePoints(path, recording, all);
        return QStringList();
    });
}

void TrackExports::exportSummary() {
    const QString path = askExportPath(window_, tr("Export Track Summary"),
                                       tableExportFormats(true), suggestion("_tracks.csv"));
    start(path, [path, settings = EnergySettings::from(*workspace_.measurementSettings)](
                    const Recording& recording, const std::vector<Track>& all,
                    const std::vector<int>& wanted, const Task& task) {
        return writeTable(path, summaryTable(TrackLevel::Tracks, recording, all, wanted,
                                             chorusOf(all).callers, settings, task));
    });
}

void TrackExports::exportSounds() {
    const QString parent = QFileDialog::getExistingDirectory(
        &window_, tr("Choose a Folder for the Separated Sounds"), QFileInfo(suggestion({})).path());
    if (parent.isEmpty()) {
        return;
    }
    const QString first = QDir(parent).filePath(QFileInfo(suggestion("_tracks")).fileName());
    QString folder = first;
    for (int number = 2; QFileInfo::exists(folder); ++number) { // earlier sounds stay
        folder = first + '_' + QString::number(number);
    }
    start(folder, [folder, channel = workspace_.channel()](
                      const Recording& recording, const std::vector<Track>& all,
                      const std::vector<int>& wanted, const Task& task) {
        Interval time{HUGE_VAL, 0};
        for (const Track& track : all) {
            if (std::ranges::binary_search(wanted, track.id)) {
                time = {std::min(time.low, track.time().low - track.points.front().sigmaS),
                        std::max(time.high, track.time().high + track.points.back().sigmaS)};
            }
        }
        const auto signal = recording.channel(channel);
        writeStems(TrackLevel::Tracks, folder, *signal, all, wanted,
                   time.clippedTo(signal->bounds().time), task);
        return QStringList();
    });
}

} // namespace chirpscope::ui
