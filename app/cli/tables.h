#pragma once

#include "app/cli/commands.h"
#include "core/batch/row_account.h"
#include "core/batch/table_folder.h"
#include "core/tables/event_files.h"

namespace chirpscope::cli {

// What the subcommands that read or write tables of events share.

/// `options`, and those that say how a table is to be read.
std::vector<Option> withReadingOptions(std::vector<Option> options);

struct ChosenEvents : TableImport {
    /// Without its cells.
    EventFile file;
    /// Of the rows that are not among the events.
    batch::RowAccount account;
    /// Of a folder of tables: the names of its recordings, also of those with no rows.
    QStringList searched{};

    /// Which rows go to which recording. One that could be of several goes to all of them.
    RowShares sharesAmong(const RecordingIndex& recordings) const;
    /// A warning for each of `rows` that does not lie within the recording.
    QStringList misfitsAmong(const std::vector<std::size_t>& rows, const RecordingInfo& info) const;
};

/// The value of a flag that takes `real` or `header`, if it was given.
std::optional<TableScale> scaleGiven(const Arguments& arguments, const std::string& flag);

/// The value of a flag that takes a number from 0 to 1 or a percentage, if it was given.
std::optional<double> shareGiven(const Arguments& arguments, const std::string& flag);

/// Adds the thresholds in the table that `--thresholds` names, if it was given.
void takeGivenThresholds(Thresholds& thresholds, const Arguments& arguments);

/// Opens a table that is to be fitted to the recordings of `index`, if one is at hand.
EventFile openTable(const QString& path, const Arguments& arguments, const Task& task,
                    const std::shared_ptr<const RecordingIndex>& index = {});

/// All of the file's events, read as the options say. It gives their warnings, and drops its cells.
TableImport eventsIn(EventFile& file, const Arguments& arguments, Console& console,
                     const Task& task);

/// The file's events that begin in the span, on `--channel` if it is given.
ChosenEvents chosenEvents(const QString& path, const Arguments& arguments, Console& console,
                          const Task& task,
                          const std::shared_ptr<const RecordingIndex>& index = {});

/// With verdicts, the rejected rows and those under a project's thresholds are among the events.
enum class Verdicts { LeftOut, Kept };
ChosenEvents chosenEvents(EventFile file, const Arguments& arguments, Console& console,
                          const Task& task, Verdicts verdicts);

/// Warns if some of the events that are about to be used are candidates.
void warnOfCandidates(const ChosenEvents& chosen, Console& console);

/// Matches the tables in `folder` to `recordings`, and gives the warnings. Of each table it takes
/// what chosenEvents() does. `arguments` and `console` must outlive the result.
batch::TableFolder tableFolder(const QString& folder, const Arguments& arguments,
                               const std::shared_ptr<const RecordingIndex>& recordings,
                               Undecided undecided, Console& console);

/// Fails on a wrong extension before any work is done.
void checkOutputName(const Arguments& arguments, bool withMeasurements);

/// Writes a table or a project to `-o`, else CSV to standard output.
void emitTable(const Arguments& arguments, const TableExport& content, Console& console);

} // namespace chirpscope::cli
