#include "core/document/recording_columns.h"

namespace chirpscope {
namespace {

QString headingApartFrom(QString heading, const QStringList& taken) {
    while (taken.contains(heading, Qt::CaseInsensitive)) {
        heading.prepend("recording_");
    }
    return heading;
}

} // namespace

QString headingOf(RecordingColumn column, const QStringList& extraColumns) {
    return headingApartFrom(column == RecordingColumn::Site       ? "site"
                            : column == RecordingColumn::Reviewed ? "reviewed"
                                                                  : "recording_notes",
                            extraColumns);
}

QString cellOf(const Project& project, const Sites& sites, std::size_t index,
               RecordingColumn column) {
    const ProjectRecording& recording = project.recordings[index];
    if (column == RecordingColumn::Reviewed) {
        return recording.reviewed ? QStringLiteral("yes") : QStringLiteral("no");
    }
    return column == RecordingColumn::Site ? sites.nameOf(index) : recording.notes;
}

RecordingColumns::RecordingColumns(const Project& project, const Sites& sites)
    : project_(&project), sites_(&sites) {
    for (const RecordingColumn column : allRecordingColumns) {
        headings_ << headingOf(column, project.extraColumns);
    }
    static const QStringList reserved{"id",      "file",   "channel", "label", "parent",
                                      "begin_s", "end_s",  "date",    "night", "week",
                                      "hour",    "low_hz", "high_hz"};
    for (const QString& name : sites.columns()) {
        headings_ << headingApartFrom(name, reserved + project.extraColumns + headings_);
    }
}

QMap<QString, QString> RecordingColumns::cellsOf(std::size_t index) const {
    QStringList cells;
    for (const RecordingColumn column : allRecordingColumns) {
        cells << cellOf(*project_, *sites_, index, column);
    }
    for (const QString& name : sites_->columns()) {
        cells << sites_->deploymentOf(index).columns.value(name);
    }
    QMap<QString, QString> filled;
    for (qsizetype place = 0; place < cells.size(); ++place) {
        if (!cells[place].isEmpty()) {
            filled.insert(headings_[place], cells[place]);
        }
    }
    return filled;
}

Project withRecordingColumns(Project project) {
    const Sites sites(project);
    const RecordingColumns columns(project, sites);
    project.extraColumns << columns.headings();
    for (std::size_t index = 0; index < project.recordings.size(); ++index) {
        const QMap<QString, QString> cells = columns.cellsOf(index);
        for (Event& event : project.recordings[index].events.edit()) {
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
