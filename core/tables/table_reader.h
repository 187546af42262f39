#pragma once

#include "core/base/task.h"
#include "core/document/event.h"

#include <QSet>

namespace chirpscope {

/// For a time-expanded recording: whether a table's times and frequencies are the real ones, or the
/// slowed ones of the file's header, as from a program that knows no time expansion.
enum class TableScale { Real, LikelyReal, LikelyHeader, Header };

struct TableImport {
    EventTable table{};
    /// Every row that was left out, by line and cause, and any other doubt.
    QStringList warnings{};
    /// The line of each event in its file. Empty where lines mean nothing.
    std::vector<qsizetype> lines{};
    qsizetype rowsLeftOut = 0;
    /// When each file begins along the joined files, if a Raven table shows it.
    QMap<QString, double> fileStarts{};
    /// Real or Header, if that mattered and nobody had said which.
    std::optional<TableScale> assumedScale{};
    /// The rows that were left out because their status is `rejected`.
    qsizetype rowsRejected = 0;
    /// The rows that only say that nothing was found, and the recordings that they name.
    qsizetype rowsSilent = 0;
    QSet<QString> silentFiles{};
    /// Those of the warnings that are about the columns, and so may hold for a whole study.
    QStringList notes{};

    void note(const QString& text) {
        warnings << text;
        notes << text;
    }

    /// "Line 12", else "Event 3".
    QString placeOf(std::size_t row) const;
    /// Removes the events that `unwanted` picks, and their lines.
    std::size_t removeIf(const std::function<bool(const Event&)>& unwanted);
};

/// Whether the warnings of reading or writing a table say that something was lost. Every such
/// warning must have the words "left out", because the guards against losing work depend on this.
bool reportsLoss(const QStringList& warnings);

/// How `event` does not fit a recording, to follow its place: "lies past the end...". Empty if it
/// fits.
QString misfitOf(const Event& event, const Region& bounds, int channels);

} // namespace chirpscope
