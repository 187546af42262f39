#pragma once

#include "core/audio/recording_info.h"
#include "core/tables/event_rows.h"
#include "core/tables/project_file.h"
#include "core/tables/study_reading.h"
#include "core/tables/table_fitting.h"
#include "core/tables/table_writer.h"

// Events from and to any file that can hold them: a table of any format, a project, or a WAV file
// with markers.
namespace chirpscope {

/// A file as far as it is read before its columns are settled.
struct EventFile {
    QString path{};
    /// Of a table. The meanings of its columns may be changed.
    EventRows rows{};
    std::optional<LoadedProject> project{};
    /// Set these before asking for a table's events, wherever they are known.
    RecordingsAtHand recordings{};
    /// The MD5 digest of the bytes that were read, which a pipe gives only once.
    QByteArray digest{};
    /// If it is given, every row is a candidate with the score in this column.
    QString candidatesBy{};
    /// What its events are said to come from, unless a known classifier wrote it. By default the
    /// file's name.
    QString sourceName{};
    /// Without it, rejected rows are left out, and scores are also in the column `score`.
    bool withVerdicts = false;
    /// Whether it is one of a study's tables. Its notes are then not among its warnings, since they
    /// are given once for the study.
    bool isOfStudy = false;

    /// Reads the columns as in the study's other tables.
    void join(const StudyReading& study);

    /// The classifier that wrote it, or else `sourceName`.
    QString source() const;

    /// Told by content. Throws Error, naming the file and the cause.
    static EventFile open(const QString& path, const Task& task = {}, const QString& codePage = {});
    /// Throws Error, naming the file, if the columns place no events or no row can be used.
    TableImport events(const Task& task = {}) const;
};

/// The one reading of the tables at `paths`. `codePage` is as for EventFile::open().
StudyReading readStudy(const QStringList& paths, const QString& codePage, const Task& task);

/// `name` is what the events call the recording.
RecordingExtent extentOf(const RecordingInfo& info, const QString& name);

/// Those of the project's recordings that can be opened, under their names in tableOf().
std::vector<RecordingExtent> extentsOf(const Project& project, const Task& task);

/// Empty unless all the recordings have the same.
std::optional<double> commonSampleRate(const std::vector<RecordingExtent>& recordings);

/// How the computed columns of a table came about.
struct Provenance {
    SettingList declared{};
    Settings values{};
    /// A paragraph for a paper.
    QString methods{};
    /// What else was asked for, such as the channel, by the name of its flag.
    QJsonObject flags{};
};

/// The .settings.json that lies beside the table at `path`.
QString provenancePathFor(const QString& path);
/// That file, to be written together with the table, so that it never describes another.
Output provenanceOutput(const QString& path, const std::vector<RecordingExtent>& recordings,
                        const Provenance& provenance);

/// The project that writeEvents() would save at `path`.
Project projectFor(const QString& path, const TableExport& content);

/// Writes a table or a new project, by the extension of `path`, and returns the warnings. A table's
/// provenance goes beside it.
QStringList writeEvents(const QString& path, const TableExport& content,
                        const std::optional<Provenance>& provenance = {}, const Task& task = {});

} // namespace chirpscope
