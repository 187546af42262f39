// How the results of a batch become files, for the subcommands and for `merge` alike.
#include "app/cli/batch_run.h"
#include "app/cli/tables.h"
#include "core/analysis/detect/detect_settings.h"
#include "core/base/qt/output_file.h"
#include "core/document/searches.h"
#include "core/document/verdicts.h"
#include "core/operations/count.h"
#include "core/operations/trace.h"
#include "core/reports/measured_table.h"
#include "core/reports/track_tables.h"
#include "core/tables/plain_table.h"
#include "core/tables/project_clocks.h"

namespace chirpscope::cli {
namespace {

/// The outputs of a batch. None of the files is replaced until all are whole.
class BatchOutputs {
public:
    BatchOutputs(const batch::Results& results, Console& console)
        : results_(results), console_(console) {}

    void addRows(const QString& path);
    void addTrackPoints(TrackLevel level, const QString& path);
    void addVectors(const QString& path) {
        files_ << Output{path, writerOf(vectorsJson(results_.linesInOrder()))};
    }
    void write() const { writeTogether(files_); }

private:
    /// With no path, the lines are printed.
    void addLines(const QString& path, const LineSource& emitLines) {
        if (path.isEmpty()) {
            console_.send(path, emitLines);
        } else {
            files_ << plainTableOutput(path, emitLines);
        }
    }

    void saveAsProject(const QString& path) const;

    const batch::Results& results_;

    Console& console_;
    QList<Output> files_;
};

void BatchOutputs::saveAsProject(const QString& path) const {
    TableExport content = results_.table();
    const Recipe recipe = Recipe::from(results_.manifest().recipe);
    const QString source = detectorSource(recipe.settings.text(detect_setting::method));
    if (!content.columns.empty()) {
        for (std::size_t row = 0; row < content.values.size(); ++row) {
            content.table.events[row].score = content.values[row].at(0);
        }
        markProposed(content.table.events, source);
    }
    Project project = projectFor(path, content);
    if (recipe.analysis == Analysis::Detect) {
        const SearchRecord search =
            searchRecordOf(recipe, source, proposedLabelsOf(content.table.events));
        for (ProjectRecording& recording : project.recordings) {
            noteSearch(recording, search);
        }
        project.allSearched = false;
    }
    project.timeZone = recipe.options.value("--time-zone").value(0);
    project.deployments = results_.manifest().deployments;
    rememberRecordings(project, console_.task());
    saveProject(path, project);
}

void BatchOutputs::addRows(const QString& path) {
    if (isProjectName(path)) {
        saveAsProject(path);
        return;
    }
    const TableFormat format = path.isEmpty() ? TableFormat::Csv : tableFormatOf(path).format;
    if (format == TableFormat::Csv || format == TableFormat::Tsv) {
        addLines(path, [this, format](const TextSink& sink) {
            results_.emitTable(format, console_.task(), sink);
        });
    } else {
        QStringList warnings;
        files_ << tableOutput(path, results_.table(), warnings);
        console_.warn(path, warnings);
    }
    if (!path.isEmpty()) {
        files_ << provenanceOutput(
            path, results_.recordings(),
            Recipe::from(results_.manifest().recipe).provenance(results_.recordings()));
    }
}

void BatchOutputs::addTrackPoints(TrackLevel level, const QString& path) {
    const char separator = separatorFor(path);
    const bool namesFiles = results_.manifest().recipe.contains("batch");
    const auto convert = [=](QByteArray rows, const QString& lastCell) {
        rows.replace(',', separator);
        return namesFiles ? withLastCell(rows, lastCell, separator) : rows;
    };
    addLines(path, [this, level, convert](const TextSink& sink) {
        sink(convert(pointHeadings(level, ','), "file"));
        results_.forEach([&](const batch::Part& part) {
            for (const QByteArray& rows : part.lines) {
                sink(convert(rows, part.name));
            }
        });
    });
}

} // namespace

void checkOutputs(Analysis analysis, const Arguments& arguments) {
    const bool measures = analysis == Analysis::Measure;
    if (arguments.has("--vectors") &&
        (!measures || !arguments.text("--vectors").endsWith(".json", Qt::CaseInsensitive))) {
        throw SettingError(measures ? "--vectors: the name must end in .json."
                                    : "--vectors is for shards of `measure`.");
    }
    if (analysis != Analysis::Tracks && analysis != Analysis::Calls) {
        checkOutputName(arguments, measures);
        if (arguments.has("--summary")) {
            throw SettingError("--summary is for shards of `calls` and `tracks`.");
        }
        return;
    }
    requirePlainTableName(arguments.outputPath());
    const bool hasRoom =
        arguments.has("--summary") && tableFormatOf(arguments.text("--summary")).holdsMeasurements;
    if (arguments.has("--measure") && !hasRoom) {
        throw SettingError("--measure needs a --summary in a format that holds measurements.");
    }
}

QStringList batchCompanions(const Arguments& arguments) {
    QStringList paths;
    for (const QString& table : {arguments.outputPath(), arguments.text("--summary")}) {
        if (!table.isEmpty() && !isProjectName(table)) {
            paths << provenancePathFor(table);
        }
    }
    if (arguments.has("--shard") && !arguments.output.empty()) {
        paths << arguments.outputPath() + ".shard";
    }
    return paths;
}

void writeResults(const batch::Results& results, const Arguments& arguments, Console& console) {
    BatchOutputs outputs(results, console);
    const Recipe recipe = Recipe::from(results.manifest().recipe);
    if (recipe.analysis == Analysis::Tracks || recipe.analysis == Analysis::Calls) {
        if (arguments.has("--summary")) {
            outputs.addRows(arguments.text("--summary"));
        }
        outputs.addTrackPoints(levelOf(recipe), arguments.outputPath());
    } else {
        outputs.addRows(arguments.outputPath());
        if (arguments.has("--vectors")) {
            outputs.addVectors(arguments.text("--vectors"));
        }
    }
    outputs.write();
    if (recipe.analysis == Analysis::Measure || recipe.has("--measure")) {
        console.warn("the measurements", results.comparability().warnings());
    }
}

} // namespace chirpscope::cli
