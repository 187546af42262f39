#include "app/cli/review_input.h"

#include "app/cli/outputs.h"
#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"
#include "core/document/event_edits.h"
#include "core/document/project_table.h"
#include "core/document/searches.h"
#include "core/tables/table_matching.h"

#include <QDir>
#include <QRegularExpression>

#include <set>

namespace chirpscope::cli {
namespace {

/// The path of a table's recording, without an extension: "a" for "a.BirdNET.results.csv".
QString namesakeOfTable(QString table) {
    static const QRegularExpression ending(
        R"((\.(BirdNET|Table|selections?|labels|events|results)\b[^/]*|\.[^./]*)$)",
        QRegularExpression::CaseInsensitiveOption);
    return table.remove(ending);
}

/// Gathers tables, and names the recording of each row.
class FolderOfTables {
public:
    FolderOfTables(const QString& folder, const RecordingIndex& sounds, bool namesWholePaths)
        : folder_(absolutePathOf(folder)), sounds_(sounds), namesWholePaths_(namesWholePaths) {}

    void add(const QString& path, ChosenEvents read) {
        QHash<QString, QString> names;
        std::map<QString, std::vector<Event>> byRecording;
        for (Event& event : read.table.events) {
            if (!names.contains(event.file)) {
                names.insert(event.file, nameOf(event.file, path));
            }
            event.file = names[event.file];
            byRecording[event.file].push_back(std::move(event));
        }
        if (byRecording.empty() && sounds_.ownersOf(path)) {
            byRecording[nameOf({}, path)];
        }
        for (const QString& silent : std::as_const(read.silentFiles)) {
            byRecording[nameOf(silent, path)];
        }
        notes_.add(path, read.notes);
        for (const QString& silent : recordingsCoveredBy(byRecording)) {
            byRecording[silent];
        }
        for (auto& [name, events] : byRecording) {
            join(name, std::move(events));
        }
        all_.table.ravenLabelColumn = all_.table.extraColumns.empty() ? read.table.ravenLabelColumn
                                                                      : all_.table.ravenLabelColumn;
        all_.table.extraColumns << read.table.extraColumns;
        all_.table.extraColumns.removeDuplicates();
        all_.table.carriesReview = all_.table.carriesReview || read.table.carriesReview;
        all_.account.add(read.account);
    }

    ChosenEvents take(Console& console) {
        for (const QString& name : std::as_const(all_.searched)) {
            std::ranges::move(std::exchange(events_[name], {}),
                              std::back_inserter(all_.table.events));
        }
        all_.file.path = folder_.path();
        console.warn(all_.file.path, notes_.texts());
        if (repeats_ > 0) {
            console.warn(
                all_.file.path,
                {QString("Rows that repeat another table's are left out (%1).").arg(repeats_)});
        }
        return std::move(all_);
    }

private:
    QString nameOfSound(std::size_t index) const {
        const QString path = absolutePathOf(sounds_.pathAt(index));
        return namesWholePaths_ ? path : folder_.relativeFilePath(path);
    }

    /// Those that a table of several recordings has searched, whether or not it has rows for them.
    QStringList recordingsCoveredBy(const std::map<QString, std::vector<Event>>& rows) const {
        QStringList names;
        QStringList paths;
        std::vector<std::size_t> named;
        for (std::size_t index = 0; rows.size() > 1 && index < sounds_.size(); ++index) {
            names << nameOfSound(index);
            paths << absolutePathOf(sounds_.pathAt(index));
            if (rows.contains(names.back())) {
                named.push_back(index);
            }
        }
        QStringList covered;
        for (const std::size_t index : recordingsCovered(paths, named)) {
            covered << names[static_cast<qsizetype>(index)];
        }
        return covered;
    }

    QString nameOf(const QString& named, const QString& table) const {
        const RecordingIndex::Indices found = named.isEmpty()
                                                  ? sounds_.recordingsOwning(table)
                                                  : sounds_.named(named, table).recordings;
        if (found.size() == 1) {
            return nameOfSound(found.front());
        }
        if (named.contains('/') || named.contains('\\')) {
            return named;
        }
        // Recorders use the same names, so the table's folder goes with the name.
        const QFileInfo file(absolutePathOf(table));
        return folder_.relativeFilePath(named.isEmpty() ? namesakeOfTable(file.filePath())
                                                        : file.dir().filePath(named));
    }

    /// A classifier may write the same detections in two formats, and once more for the whole
    /// study.
    void join(const QString& name, std::vector<Event> events) {
        if (!events_.contains(name)) {
            all_.searched << name;
            events_[name] = std::move(events);
            return;
        }
        std::vector<Event>& own = events_[name];
        const auto keyOf = [](const Event& event) {
            return std::tuple(event.channel, event.time.low, event.time.high, event.label);
        };
        std::set<decltype(keyOf({}))> known;
        std::ranges::transform(own, std::inserter(known, known.end()), keyOf);
        repeats_ +=
            std::erase_if(events, [&](const Event& event) { return known.contains(keyOf(event)); });
        qint64 lastId = highestId(own);
        QHash<QString, QString> newIds;
        for (Event& event : events) {
            event.id = newIds[event.id] = QString::number(++lastId);
        }
        for (Event& event : events) {
            event.parent = newIds.value(event.parent);
            own.push_back(std::move(event));
        }
    }

    QDir folder_;
    const RecordingIndex& sounds_;
    bool namesWholePaths_;
    ChosenEvents all_;
    StudyNotes notes_;
    QHash<QString, std::vector<Event>> events_;
    std::size_t repeats_ = 0;
};

} // namespace

ChosenEvents eventsOfFolder(const QString& folder, const Arguments& arguments, Console& console,
                            Verdicts verdicts) {
    const bool hasAudio = !arguments.recordings.empty();
    const auto sounds =
        std::make_shared<RecordingIndex>(hasAudio ? arguments.recordings : recordingsIn(folder));
    QStringList tables = tablesIn(folder, true, console.task());
    if (const QString output = arguments.outputPath(); QFileInfo::exists(output)) {
        // The result of an earlier run may lie there, but a recording's own table must not be lost.
        tables.removeIf([&](const QString& table) {
            return isSameFile(table, output) && !sounds->ownersOf(table) &&
                   !table.contains(".BirdNET.");
        });
        refuseOutputsAmong(tables, arguments);
    }
    QStringList passedOver = removeRivals(tables, *sounds);
    std::vector<std::optional<ChosenEvents>> read(tables.size());
    const Task task = console.task();
    const StudyReading study = readStudy(tables, arguments.text("--encoding"), task.slice(0, 0.3));
    parallelFor(read.size(), task.slice(0.3, 1), [&](std::size_t n) {
        const QString& path = tables.at(static_cast<qsizetype>(n));
        EventFile file = openTable(path, arguments, task.inner(), hasAudio ? sounds : nullptr);
        file.join(study);
        file.sourceName = QFileInfo(absolutePathOf(folder)).fileName();
        // A folder may also hold tables of other things, such as a list of sites.
        if (file.rows.columns.placesEvents() || arguments.has("--column") ||
            sounds->ownersOf(path)) {
            read[n] = chosenEvents(std::move(file), arguments, console, task.inner(), verdicts);
        }
    });
    FolderOfTables gathered(folder, *sounds, hasAudio);
    for (qsizetype n = 0; n < tables.size(); ++n) {
        if (std::optional<ChosenEvents>& table = read[n]) {
            gathered.add(tables[n], std::move(*table));
        } else {
            passedOver << tables[n];
        }
    }
    if (std::ranges::none_of(read, [](const auto& table) { return table.has_value(); })) {
        throw fileError(folder, "there is no table of events in this folder.");
    }
    if (!passedOver.empty()) {
        console.warn(
            folder,
            {QString("Files that hold no events of its recordings, such as %1, are left out (%2).")
                 .arg(QFileInfo(passedOver.front()).fileName(),
                      QString::number(passedOver.size()))});
    }
    return gathered.take(console);
}

Project reviewedProject(const QString& path, const Arguments& arguments, Console& console) {
    const Task task = console.task();
    if (QFileInfo(path).isDir()) {
        Project project =
            projectOf(eventsOfFolder(path, arguments, console, Verdicts::Kept).table, path);
        takeGivenThresholds(project.thresholds, arguments);
        return project;
    }
    EventFile file = openTable(path, arguments, task.slice(0, 0.5));
    if (file.project && !arguments.has("--candidates")) {
        console.warn(path, file.project->warnings);
        return std::move(file.project->project);
    }
    file.withVerdicts = true;
    Project project = projectOf(eventsIn(file, arguments, console, task.slice(0.5, 1)).table,
                                QFileInfo(path).absolutePath());
    takeGivenThresholds(project.thresholds, arguments);
    return project;
}

} // namespace chirpscope::cli
