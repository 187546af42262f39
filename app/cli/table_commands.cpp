#include "app/cli/subcommands.h"
#include "core/events/table_reader.h"
#include "core/files/files.h"
#include "core/reports/measured_table.h"

#include <QFileInfo>
#include <QHash>

namespace chirpscope::cli {
namespace {

/// Fails on a wrong extension before any work is done.
void checkOutputName(const Arguments& arguments, bool withMeasurements) {
    if (arguments.output.empty()) {
        return;
    }
    const TableFormatInfo& format = tableFormatOf(arguments.outputPath());
    if (withMeasurements && !format.holdsMeasurements) {
        throw SettingError("-o: " + format.title.toStdString() + " cannot hold measurements.");
    }
}

void emitTable(const Arguments& arguments, const TableExport& content, Console& console) {
    if (arguments.output.empty()) {
        QStringList none;
        console.print(tableBytes(content, TableFormat::Csv, none));
    } else {
        console.warn(arguments.outputPath(), writeTable(arguments.outputPath(), content));
    }
}

/// The table's events that begin in the span, on `--channel` if it is given.
EventTable chosenEvents(const QString& path, const Arguments& arguments, Console& console) {
    const Interval span = arguments.span();
    TableImport import = readTable(path, console.task());
    console.warn(path, import.warnings);
    std::erase_if(import.table.events, [&](const Event& event) {
        return event.time.low < span.low || event.time.low >= span.high;
    });
    for (Event& event : import.table.events) {
        event.channel = arguments.channel.value_or(event.channel);
    }
    return import.table;
}

/// For each of `paths`, the indices of its events: those that name it best, or name no file.
std::vector<std::vector<std::size_t>> shareOut(const std::vector<Event>& events,
                                               const std::vector<std::string>& paths) {
    std::vector<std::vector<std::size_t>> shares(paths.size());
    QHash<QString, std::vector<std::size_t>> owners;
    for (std::size_t row = 0; row < events.size(); ++row) {
        const QString& named = events[row].file;
        if (!owners.contains(named)) {
            std::vector<std::size_t>& best = owners[named];
            int bestMatch = 1;
            for (std::size_t i = 0; i < paths.size(); ++i) {
                const int match =
                    named.isEmpty() ? 1 : fileMatch(named, QString::fromStdString(paths[i]));
                if (match > bestMatch) {
                    bestMatch = match;
                    best.clear();
                }
                if (match == bestMatch) {
                    best.push_back(i);
                }
            }
        }
        for (const std::size_t owner : owners[named]) {
            shares[owner].push_back(row);
        }
    }
    return shares;
}

/// File names alone, unless two are the same.
QStringList namesInTable(const std::vector<std::string>& paths) {
    QStringList asGiven;
    QStringList names;
    for (const std::string& path : paths) {
        asGiven << QString::fromStdString(path);
        names << QFileInfo(asGiven.back()).fileName();
    }
    return names.removeDuplicates() == 0 ? names : asGiven;
}

void warnOfStrayRows(const QString& tablePath, const std::vector<Event>& events,
                     const std::vector<std::vector<std::size_t>>& shares, Console& console) {
    std::vector<bool> used(events.size());
    for (const auto& share : shares) {
        for (const std::size_t row : share) {
            used[row] = true;
        }
    }
    const auto stray = std::count(used.begin(), used.end(), false);
    if (stray == 0) {
        return;
    }
    const QString example = events[std::find(used.begin(), used.end(), false) - used.begin()].file;
    if (stray == std::ssize(events)) {
        throw fileError(tablePath, "every row names another recording, such as " + example + ".");
    }
    console.warn(tablePath,
                 {QString("Rows that name other recordings, such as %1, are left out (%2 of %3).")
                      .arg(example, QString::number(stray), QString::number(events.size()))});
}

bool events(const Arguments& arguments, Console& console) {
    checkOutputName(arguments, false);
    TableExport content{.table = chosenEvents(arguments.input(), arguments, console)};
    const auto audio =
        arguments.has("--audio") ? arguments.options.at("--audio") : std::vector<std::string>();
    const auto shares = shareOut(content.table.events, audio);
    for (std::size_t i = 0; i < shares.size(); ++i) {
        const Recording recording =
            Recording::open(QString::fromStdString(audio[i]), console.task());
        content.recordings.push_back({recording.info().fileName(), recording.channel(1)->bounds()});
        for (const std::size_t row : shares[i]) {
            Event& event = content.table.events[row];
            if (!event.file.isEmpty() || shares.size() == 1) {
                event.file = recording.info().fileName();
            }
        }
    }
    emitTable(arguments, content, console);
    return true;
}

bool measure(const Arguments& arguments, Console& console) {
    checkOutputName(arguments, true);
    const QString vectorsPath = arguments.text("--vectors");
    if (!vectorsPath.isEmpty() && !vectorsPath.endsWith(".json", Qt::CaseInsensitive)) {
        throw SettingError("--vectors: the name must end in .json.");
    }
    MeasureOptions options =
        MeasureOptions::from(arguments.valuesOf(MeasureOptions::declarations()));
    options.withVectors = !vectorsPath.isEmpty();
    arguments.span();
    const QString tablePath = arguments.text("--events");
    const EventTable table =
        tablePath.isEmpty() ? EventTable() : chosenEvents(tablePath, arguments, console);
    const auto shares = shareOut(table.events, arguments.inputs);
    warnOfStrayRows(tablePath, table.events, shares, console);

    const QStringList names = namesInTable(arguments.inputs);
    const auto files = static_cast<double>(names.size());
    std::vector<RecordingExtent> recordings;
    // Rows that name a file keep the table's order; rows that name none repeat for each file.
    std::multimap<std::pair<std::size_t, std::size_t>, MeasuredEvent> rows;
    for (std::size_t i = 0; i < shares.size(); ++i) {
        const Task task = console.task().slice(static_cast<double>(i) / files,
                                               static_cast<double>(i + 1) / files);
        const QString& name = names[static_cast<qsizetype>(i)];
        try {
            const Recording recording = Recording::open(arguments.input(i), task.slice(0, 0.1));
            std::vector<Event> chosen;
            for (const std::size_t row : shares[i]) {
                chosen.push_back(table.events[row]);
            }
            const Region bounds = recording.channel(arguments.channel.value_or(1))->bounds();
            if (tablePath.isEmpty()) {
                chosen.push_back({.id = "1", .channel = arguments.channel.value_or(1)});
                chosen.back().setBox({arguments.spanWithin(arguments.input(i), bounds.time.high),
                                      options.settings.standardBand.value_or(bounds.freq)});
            }
            auto measured = measureEvents(recording, name, chosen, options, task.slice(0.1, 1));
            for (std::size_t n = 0; n < measured.size(); ++n) {
                console.warn(arguments.input(i), measured[n].warnings);
                const auto place = chosen[n].file.isEmpty()
                                       ? std::pair{i, tablePath.isEmpty() ? 0 : shares[i][n]}
                                       : std::pair{std::size_t{0}, shares[i][n]};
                rows.emplace(place, std::move(measured[n]));
            }
            console.warn(arguments.input(i), recording.warnings());
            recordings.push_back({name, bounds});
        } catch (const Error& error) {
            console.error(error.what());
        }
    }
    if (recordings.empty()) {
        return false;
    }

    std::vector<MeasuredEvent> ordered;
    ordered.reserve(rows.size());
    for (auto& row : rows) {
        ordered.push_back(std::move(row.second));
    }
    TableExport content = measuredTable(table, ordered, options);
    content.recordings = recordings;
    emitTable(arguments, content, console);
    if (options.withVectors) {
        writeWhole(vectorsPath, vectorsJson(ordered));
    }
    return recordings.size() == shares.size();
}

} // namespace

Subcommand eventsCommand() {
    return {
        .name = "events",
        .help = "Convert a table of events",
        .inputName = "TABLE",
        .inputHelp = "A CSV, TSV or Raven table, or Audacity labels",
        .outputHelp = "A .csv, .tsv, .selections.txt (Raven) or .labels.txt (Audacity) file; by "
                      "default CSV on standard output",
        .channelHelp = "Put every event on this channel, from 1",
        .options = {{"--audio", "FILE",
                     "The recordings, in order: Raven tables need their lengths and bands", true}},
        .run = &events};
}

Subcommand measureCommand() {
    return {.name = "measure",
            .help = "Measure the energy distribution of events",
            .inputName = "AUDIO",
            .inputHelp = "The recordings",
            .manyInputs = true,
            .outputHelp =
                "A .csv, .tsv or .selections.txt (Raven) file; by default CSV on standard output",
            .channelHelp = "Measure this channel, from 1, in place of each event's own",
            .options = {{"--events", "TABLE", "The events; by default each whole file"},
                        {"--vectors", "FILE.json", "Also save envelopes, spectra and contours"}},
            .settings = {{"Settings (by default FFT 512, a window as long, 50% overlap)",
                          MeasureOptions::declarations()}},
            .run = &measure};
}

} // namespace chirpscope::cli
