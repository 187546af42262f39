#include "core/document/recording_columns.h"

namespace chirpscope {

QString siteOf(const ProjectRecording& recording) {
    if (!recording.site.isEmpty()) {
        return recording.site;
    }
    const QStringView folder =
        QStringView(recording.path).first(std::max<qsizetype>(recording.path.lastIndexOf('/'), 0));
    return folder.sliced(folder.lastIndexOf('/') + 1).toString();
}

QString headingOf(RecordingColumn column, const QStringList& extraColumns) {
    QString heading = column == RecordingColumn::Site       ? "site"
                      : column == RecordingColumn::Reviewed ? "reviewed"
                                                            : "recording_notes";
    while (extraColumns.contains(heading, Qt::CaseInsensitive)) {
        heading.prepend("recording_");
    }
    return heading;
}

QString cellOf(const ProjectRecording& recording, RecordingColumn column) {
    if (column == RecordingColumn::Reviewed) {
        return recording.reviewed ? QStringLiteral("yes") : QStringLiteral("no");
    }
    return column == RecordingColumn::Site ? siteOf(recording) : recording.notes;
}

Project withRecordingColumns(Project project) {
    std::map<RecordingColumn, QString> headings;
    for (const RecordingColumn column : allRecordingColumns) {
        headings[column] = headingOf(column, project.extraColumns);
        project.extraColumns << headings[column];
    }
    for (ProjectRecording& recording : project.recordings) {
        QMap<QString, QString> cells;
        for (const auto& [column, heading] : headings) {
            if (const QString cell = cellOf(recording, column); !cell.isEmpty()) {
                cells.insert(heading, cell);
            }
        }
        for (Event& event : recording.events.edit()) {
            if (event.extras.empty()) {
                event.extras = cells; // shared
            } else {
                event.extras.insert(cells);
            }
        }
    }
    return project;
}

} // namespace chirpscope
