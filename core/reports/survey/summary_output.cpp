#include "core/reports/survey/summary_output.h"

#include "core/base/number_text.h"
#include "core/tables/plain_lines.h"

namespace chirpscope {
namespace {

QByteArray numberCell(std::optional<double> number) {
    return number ? QByteArray::fromStdString(exactText(*number)) : QByteArray();
}

PlainLines summaryLines(const QString& path, const Summary& summary) {
    PlainLines lines(path);
    QStringList headings = summary.keys + QStringList{"events"};
    headings += summary.withRates ? QStringList{"recorded_s", "events_per_hour"} : QStringList();
    for (const QString& column : summary.valueColumns) {
        headings += ValueSummary::headingsFor(column);
    }
    lines.add(headings);
    for (const SummaryRow& row : summary.rows) {
        QByteArrayList numbers{QByteArray::number(std::ssize(row.events))};
        if (summary.withRates) {
            numbers << numberCell(row.recordedSeconds) << numberCell(row.eventsPerHour);
        }
        for (const ValueSummary& values : row.summaries) {
            std::ranges::transform(values.cells(), std::back_inserter(numbers), numberCell);
        }
        lines.add(row.values, numbers);
    }
    return lines;
}

PlainLines historyLines(const QString& path, const DetectionHistory& history) {
    using enum DetectionHistory::Outcome;
    PlainLines lines(path);
    const QStringList& keys = history.summary().keys;
    QStringList headings = keys.first(keys.size() - 1);
    for (const QString& occasion : history.occasions()) {
        headings << (occasion.isEmpty() ? "no_" + keys.back() : occasion);
    }
    lines.add(headings);
    for (const DetectionHistory::Row& row : history.rows()) {
        QByteArrayList cells;
        for (qsizetype occasion = 0; occasion < history.occasions().size(); ++occasion) {
            const DetectionHistory::Outcome outcome = row.outcomeAt(occasion);
            cells << (outcome == Found ? "1" : outcome == NotFound ? "0" : "");
        }
        lines.add(row.values, cells);
    }
    return lines;
}

} // namespace

QByteArray summaryText(const Summary& summary) {
    return summaryLines({}, summary).text();
}

Output summaryOutput(const QString& path, const Summary& summary) {
    return summaryLines(path, summary).output();
}

void writeSummary(const QString& path, const Summary& summary) {
    writeTogether({summaryOutput(path, summary)});
}

QByteArray historyText(const DetectionHistory& history) {
    return historyLines({}, history).text();
}

void writeHistory(const QString& path, const DetectionHistory& history) {
    writeTogether({historyLines(path, history).output()});
}

} // namespace chirpscope
