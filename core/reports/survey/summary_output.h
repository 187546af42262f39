#pragma once

#include "core/base/qt/output_file.h"
#include "core/reports/survey/history.h"

// Counts as text and as files. A file is a .csv, a .tsv or an .xlsx.
namespace chirpscope {

/// The keys, then `events`, `recorded_s`, `events_per_hour` and the summaries of values, as CSV.
QByteArray summaryText(const Summary& summary);
Output summaryOutput(const QString& path, const Summary& summary);
/// Writes that output whole or not at all.
void writeSummary(const QString& path, const Summary& summary);

/// The other keys, then for each occasion 1 for found, 0 for searched and not found, or nothing.
QByteArray historyText(const DetectionHistory& history);
void writeHistory(const QString& path, const DetectionHistory& history);

} // namespace chirpscope
