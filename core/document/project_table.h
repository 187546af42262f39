#pragma once

#include "core/document/project.h"

namespace chirpscope {

/// What a table calls each recording: its file name, with as many folders as tell it from the rest.
QStringList recordingNames(const Project& project);

/// The index of the recording of each row of tableOf().
std::vector<int> recordingOfEachRow(const Project& project);

/// Every event of the project, each with the name of its recording. Scores are also in the column
/// `score`.
EventTable tableOf(const Project& project);
/// The same without that column, and with the rejected events at the end.
EventTable tableWithVerdictsOf(const Project& project);

/// A project with a recording for each file that the table names. `paths` says where some of them
/// are; the others are taken to be in `folder`.
Project projectOf(const EventTable& table, const QString& folder,
                  const QMap<QString, QString>& paths = {});

} // namespace chirpscope
