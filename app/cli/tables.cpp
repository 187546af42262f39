#include "app/cli/tables.h"

#include "app/cli/outputs.h"
#include "app/cli/places.h"
#include "core/base/number_text.h"
#include "core/document/recording_columns.h"
#include "core/reports/threshold_table.h"
#include "core/tables/column_map.h"
#include "core/tables/file_bytes.h"
#include "core/tables/filter_terms.h"
#include "core/tables/table_verdicts.h"

#include <QSet>

namespace chirpscope::cli {
namespace {

void applyReadingOptions(EventFile& file, const Arguments& arguments) {
    if (file.project) {
        applyPlaces(arguments, file.project->project);
    }
    if (arguments.has("--sites")) {
        if (!file.project || isProjectName(arguments.outputPath())) {
            throw SettingError("--sites is for making a table from a project.");
        }
        file.project->project = withRecordingColumns(file.project->project);
    }
    if (!arguments.recordings.empty()) {
        file.recordings.paths = arguments.recordings;
    }
    file.candidatesBy = arguments.text("--candidates");
    file.recordings.table = file.path;
    file.recordings.commonExpansion = arguments.timeExpansion;
    file.recordings.scale = scaleGiven(arguments, "--table-scale");
    EventRows& rows = file.rows;
    for (const QString& pair : arguments.all("--column")) {
        if (!pair.contains('=')) {
            throw SettingError("--column takes NAME=HEADING, such as begin_s=Onset.");
        }
        rows.settleDoubts(namingFile(file.path, [&] {
            return rows.columns.assign(pair.section('=', 0, 0), pair.section('=', 1),
                                       rows.headings);
        }));
    }
    if (const QString mark = arguments.text("--decimal"); mark == "point" || mark == "comma") {
        rows.decimalMark = mark == "point" ? '.' : ',';
    } else if (arguments.has("--decimal")) {
        throw SettingError("--decimal must be point or comma.");
    }
}

/// Tells of candidates that `--thresholds` was meant for, and does not reach.
QStringList missedByThresholds(const EventTable& table, const Arguments& arguments) {
    Thresholds given;
    takeGivenThresholds(given, arguments);
    QSet<QString> without;
    for (const Event& event : table.events) {
        if (event.isCandidate() && !given.byLabel.contains(event.proposedLabel())) {
            without << event.proposedLabel();
        }
    }
    const QStringList labels = given.byLabel.keys();
    QStringList warnings;
    for (const QString& label : std::as_const(without)) {
        if (const auto like = std::ranges::find(labels, plainHeading(label), plainHeading);
            like != labels.end()) {
            warnings << QString("The threshold of \"%1\" does not apply to \"%2\", which is "
                                "spelled otherwise.")
                            .arg(*like, label);
        }
    }
    warnings.sort();
    return warnings;
}

/// The events that an analysis works on, which the rejected rows are not among.
ChosenEvents eventsToUse(EventFile file, const Arguments& arguments, Console& console,
                         const Task& task) {
    ChosenEvents chosen =
        chosenEvents(std::move(file), arguments, console, task, Verdicts::LeftOut);
    if (!isProjectName(arguments.outputPath()) && !arguments.has("--candidates")) {
        warnOfCandidates(chosen, console);
    }
    return chosen;
}

/// A count has no place for a classifier's scores, so it says when it passes over them.
QString unusedScores(const EventFile& file, const EventTable& table, const Arguments& arguments) {
    if (!arguments.countsRows || file.project || file.rows.isOurs || arguments.has("--filter")) {
        return {};
    }
    const QString column = likelyScoreColumn(table);
    if (column.isEmpty() || plainHeadings(arguments.all("--by") + arguments.all("--values"))
                                .contains(plainHeading(column))) {
        return {};
    }
    return QString("Every row is counted, whatever its score in \"%1\". To count only the surer "
                   "ones, give a least score, as in --filter '%2'.")
        .arg(column, FilterTerms::term(column, ">", "0.8"));
}

} // namespace

std::vector<Option> withReadingOptions(std::vector<Option> options) {
    options.push_back({"--column", "NAME=HEADING",
                       "Read a column of the table as an event column, as in begin_ms=Onset, "
                       "end_samples=Stop or low_khz=Bottom",
                       true});
    options.push_back(
        {"--decimal", "point|comma", "The table's decimal mark, where 1,250 could be either"});
    options.push_back(
        {"--encoding", "NAME",
         "The table's code page if it is not Unicode, such as windows-1251 or Shift_JIS"});
    options.push_back(
        {"--sites", "",
         "From a project, add each recording's site and notes, and whether it has been reviewed"});
    options.push_back(
        {"--candidates", "COLUMN",
         "Take every row as a classifier's candidate, with the score in this column"});
    options.push_back(inputOption("--thresholds", "FILE",
                                  "Leave out candidates under their label's threshold in this "
                                  "table, as `thresholds` writes it"));
    options.push_back({"--table-scale", "real|header",
                       "For time-expanded recordings: whether the table is in real time and "
                       "frequency, or in the slowed ones of the file's header"});
    return options;
}

std::optional<TableScale> scaleGiven(const Arguments& arguments, const std::string& flag) {
    if (!arguments.has(flag)) {
        return std::nullopt;
    }
    if (arguments.text(flag) != "real" && arguments.text(flag) != "header") {
        throw SettingError(flag + " must be real or header.");
    }
    return arguments.text(flag) == "real" ? TableScale::Real : TableScale::Header;
}

std::optional<double> shareGiven(const Arguments& arguments, const std::string& flag) {
    if (!arguments.has(flag)) {
        return std::nullopt;
    }
    QString text = arguments.text(flag).trimmed().replace(',', '.');
    const auto share =
        parseNumber((text.endsWith('%') ? text.chopped(1) + "e-2" : text).toStdString());
    if (!share || *share < 0 || *share > 1) {
        throw SettingError(flag + " must be a number from 0 to 1, or a percentage such as 90%.");
    }
    return share;
}

void takeGivenThresholds(Thresholds& thresholds, const Arguments& arguments) {
    if (arguments.has("--thresholds")) {
        thresholds.byLabel.insert(readThresholdTable(arguments.text("--thresholds")));
    }
}

EventFile openTable(const QString& path, const Arguments& arguments, const Task& task,
                    const std::shared_ptr<const RecordingIndex>& index) {
    EventFile file = EventFile::open(path, task, arguments.text("--encoding"));
    file.recordings.index = index;
    if (file.project) {
        takeGivenThresholds(file.project->project.thresholds, arguments);
    }
    return file;
}

TableImport eventsIn(EventFile& file, const Arguments& arguments, Console& console,
                     const Task& task) {
    applyReadingOptions(file, arguments);
    TableImport import;
    try {
        import = file.events(task);
    } catch (const Error& error) {
        const bool nameable = file.rows.size() > 0 && !file.rows.columns.placesEvents();
        throw Error(std::string(error.what()) +
                    (nameable ? " Name yours with --column begin_s=HEADING end_s=HEADING." : ""));
    }
    if (const QString text = unusedScores(file, import.table, arguments); !text.isEmpty()) {
        (file.isOfStudy ? import.notes : import.warnings) << text;
    }
    file.sourceName = file.source();
    file.rows = {};
    if (arguments.has("--thresholds") && !file.project && !import.table.carriesReview &&
        !import.table.events.empty()) {
        import.warnings << "It has no candidates for --thresholds to apply to. Name their scores "
                           "with --candidates COLUMN.";
    } else if (arguments.has("--thresholds")) {
        import.warnings << missedByThresholds(import.table, arguments);
    }
    console.warn(file.path, import.warnings);
    return import;
}

ChosenEvents chosenEvents(const QString& path, const Arguments& arguments, Console& console,
                          const Task& task, const std::shared_ptr<const RecordingIndex>& index) {
    return eventsToUse(openTable(path, arguments, task.slice(0, 0.5), index), arguments, console,
                       task.slice(0.5, 1));
}

void warnOfCandidates(const ChosenEvents& chosen, Console& console) {
    if (const auto candidates = std::ranges::count_if(chosen.table.events, &Event::isCandidate);
        candidates > 0) {
        console.warn(chosen.file.path,
                     {QString("Detections that nobody has accepted yet are included (%1 of %2).")
                          .arg(candidates)
                          .arg(chosen.table.events.size())});
    }
}

ChosenEvents chosenEvents(EventFile file, const Arguments& arguments, Console& console,
                          const Task& task, Verdicts verdicts) {
    const Interval span = arguments.span();
    const QString path = file.path;
    file.withVerdicts = verdicts == Verdicts::Kept;
    TableImport import = eventsIn(file, arguments, console, task);
    Thresholds thresholds;
    if (!isProjectName(arguments.outputPath())) { // a project keeps what its thresholds hide
        thresholds =
            file.project && !file.withVerdicts ? file.project->project.thresholds : thresholds;
        takeGivenThresholds(thresholds, arguments);
    }
    batch::RowAccount account{std::ssize(import.table.events) + import.rowsLeftOut +
                              import.rowsRejected + import.rowsSilent};
    account.leaveOut("that say nothing was found", import.rowsSilent);
    account.leaveOut("unusable", import.rowsLeftOut);
    account.leaveOut("rejected", import.rowsRejected);
    const auto outside = std::ranges::count_if(
        import.table.events, [&](const Event& event) { return beginsOutside(event, span); });
    const std::size_t removed = import.removeIf(
        [&](const Event& event) { return beginsOutside(event, span) || thresholds.hides(event); });
    account.leaveOut("outside --start and --end", outside);
    account.leaveOut("under the project's threshold", static_cast<qint64>(removed) - outside);
    if ((import.rowsLeftOut > 0 || import.rowsSilent > 0 || removed > 0 ||
         (import.table.carriesReview && !file.withVerdicts)) &&
        isSameFile(path, arguments.outputPath())) {
        throw fileError(path,
                        import.table.carriesReview && !file.withVerdicts
                            ? "not replaced, because its verdicts would be lost. Give --verdicts."
                            : "not replaced, because it holds rows that were left out.");
    }

    for (Event& event : import.table.events) {
        if (const int own = std::exchange(event.channel, arguments.channel.value_or(event.channel));
            own != event.channel) {
            event.track = {}; // it describes the sound of the other channel
        }
    }
    return {std::move(import), std::move(file), account};
}

batch::TableFolder tableFolder(const QString& folder, const Arguments& arguments,
                               const std::shared_ptr<const RecordingIndex>& recordings,
                               Undecided undecided, Console& console) {
    const auto read = [&arguments, &console, recordings](const QString& path,
                                                         const StudyReading& study,
                                                         bool isFirstReading, const Task& task) {
        Console silent;
        silent.quiet = true;
        EventFile file = openTable(path, arguments, task.slice(0, 0.5), recordings);
        file.join(study);
        ChosenEvents chosen = eventsToUse(std::move(file), arguments,
                                          isFirstReading ? console : silent, task.slice(0.5, 1));
        batch::TableFolder::Table table;
        table.account = chosen.account;
        static_cast<TableImport&>(table) = std::move(chosen);
        return table;
    };
    batch::TableFolder tables(folder, arguments.outputPath(), arguments.text("--encoding"),
                              *recordings, undecided, read, console.task());
    for (std::size_t index = 0; index < recordings->size(); ++index) {
        refuseOutputsAmong(tables.tablesOf(index), arguments);
    }
    for (const auto& [file, texts] : tables.warnings()) {
        console.warn(file, texts);
    }
    return tables;
}

RowShares ChosenEvents::sharesAmong(const RecordingIndex& recordings) const {
    return shareRows(table.events, matchTable(table.events, file, recordings), recordings.size(),
                     Undecided::GoesToAll);
}

QStringList ChosenEvents::misfitsAmong(const std::vector<std::size_t>& rows,
                                       const RecordingInfo& info) const {
    QStringList misfits;
    const Region bounds = extentOf(info, {}).bounds;
    for (const std::size_t row : rows) {
        if (const QString misfit = misfitOf(table.events[row], bounds, info.channels);
            !misfit.isEmpty()) {
            misfits << placeOf(row) + ' ' + misfit;
        }
    }
    return misfits;
}

void checkOutputName(const Arguments& arguments, bool withMeasurements) {
    const QString path = arguments.outputPath();
    if (path.isEmpty()) {
        return;
    }
    const bool project = isProjectName(path);
    if ((project || !tableFormatOf(path).holdsMeasurements) && withMeasurements) {
        throw SettingError(
            "-o: " + (project ? "A project" : tableFormatOf(path).title.toStdString()) +
            " cannot hold measurements.");
    }
}

void emitTable(const Arguments& arguments, const TableExport& content, Console& console) {
    if (arguments.output.empty()) {
        QStringList none;
        console.print(tableBytes(content, TableFormat::Csv, none));
    } else {
        console.warn(arguments.outputPath(),
                     writeEvents(arguments.outputPath(), content, {}, console.task()));
    }
}

} // namespace chirpscope::cli
