#include "core/reports/survey/survey.h"

#include "core/base/error.h"
#include "core/base/qt/files.h"
#include "core/document/project_table.h"
#include "core/document/recording_columns.h"
#include "core/document/searches.h"
#include "core/document/verdicts.h"
#include "core/reports/recording_warnings.h"
#include "core/tables/export_columns.h"
#include "core/tables/project_clocks.h"

#include <QSet>

namespace chirpscope {
namespace {

QString parentOf(QString path) {
    return path.replace('\\', '/').section('/', 0, -2);
}

/// When `event` begins, by a column of clock times that an earlier export gave it.
std::optional<ClockTime> notedClockTime(const Event& event) {
    static const QString column = clockColumn.toString();
    const QString text = event.extras.value(column);
    return text.isEmpty() ? std::nullopt : ClockTime::parse(text);
}

/// Sets the start of `recording`, whose length and correction are known, and which is `entry`.
void findStart(SurveyedRecording& recording, const ProjectRecording& entry) {
    recording.start = recording.clock.startOf(
        recording.isAtHand() ? recording.info.statedStartTime() : rememberedStartOf(entry));
    if (!recording.start && recording.hasLength() && !recording.events.empty()) {
        const Event& first = recording.events.front();
        if (const auto noted = notedClockTime(first)) {
            recording.start = recording.clock.corrected(noted->after(-first.time.low));
        }
    }
}

QStringList labelsOf(const Project& project) {
    QSet<QString> labels;
    for (const Label& label : project.labels) {
        labels << label.name;
    }
    std::vector<QStringList> lists;
    for (const ProjectRecording& recording : project.recordings) {
        for (const SearchRecord& search : recording.searches) {
            if (std::ranges::find(lists, search.labels) == lists.end()) {
                lists.push_back(search.labels);
                labels.unite({search.labels.cbegin(), search.labels.cend()});
            }
        }
        for (const Event& event : recording.events) {
            if (!project.thresholds.hides(event)) {
                labels << event.label;
            }
        }
    }
    return labels.values();
}

QStringList warningsAbout(const std::vector<SurveyedRecording>& recordings) {
    RecordingWarnings faults;
    Occurrences offline;
    for (const SurveyedRecording& recording : recordings) {
        if (recording.remembered) {
            offline.add(recording.file);
        }
        QStringList own = recording.info.warnings;
        own.removeIf([&](const QString& warning) {
            return recording.clock.typedStart && recording.info.clockWarnings.contains(warning);
        });
        faults.add(recording.file, own);
    }
    QStringList warnings = faults.lines();
    offline.report("Recordings that are not at hand (%1), such as %2, count with the lengths and "
                   "clocks that the project remembers.",
                   warnings);
    return warnings;
}

} // namespace

std::vector<ListedRecording> probeProject(const Project& project, const Task& task) {
    std::vector<ListedRecording> probed(project.recordings.size());
    parallelFor(probed.size(), task.scattered(), [&](std::size_t index) {
        const ProjectRecording& recording = project.recordings[index];
        try {
            if (!recording.path.isEmpty()) {
                probed[index].info = probeRecording(recording.path, recording.timeExpansion);
            }
        } catch (const Error& error) {
            probed[index].info.path = recording.path;
            probed[index].error = error.what();
        }
    });
    return probed;
}

FieldSurvey surveyOf(const Project& project, const std::vector<ListedRecording>& probed,
                     const QString& root) {
    FieldSurvey survey;
    const Sites sites(project);
    const RecordingColumns columns(project, sites);
    survey.recordingColumns = columns.headings();
    survey.eventColumns = project.extraColumns;
    if (!survey.eventColumns.contains(scoreColumn) &&
        std::ranges::any_of(project.recordings, [](const ProjectRecording& recording) {
            return std::ranges::any_of(recording.events, isProposal);
        })) {
        survey.eventColumns << scoreColumn.toString();
    }
    survey.thresholds = project.thresholds;
    survey.labels = labelsOf(project);
    survey.allSearched = project.allSearched;
    // A table that is read without its recordings has only their names to go by.
    const bool byName =
        std::ranges::all_of(project.recordings, &QString::isEmpty, &ProjectRecording::path);
    QStringList parents;
    for (const ProjectRecording& recording : project.recordings) {
        parents << parentOf(byName ? recording.nameInTable : recording.path);
    }
    QStringList known = parents;
    known.removeAll(QString());
    const QString top = !root.isEmpty() ? root : commonFolder(byName ? parents : known);
    const QStringList names = recordingNames(project);
    for (qsizetype index = 0; index < names.size(); ++index) {
        SurveyedRecording& recording = survey.recordings.emplace_back();
        recording.file = names[index];
        recording.info = probed[index].info;
        const ProjectRecording& entry = project.recordings[index];
        recording.notes = entry.notes;
        recording.remembered = recording.isAtHand() ? std::nullopt : entry.facts;
        recording.events = entry.events.items();
        recording.searches = searchesOf(entry);
        survey.recordsSearches =
            survey.recordsSearches || entry.reviewed || !entry.searches.empty();
        recording.clock = clockCorrectionOf(project, sites, index);
        findStart(recording, entry);
        if (const Deployment& place = sites.deploymentOf(index);
            place.latitude && place.longitude) {
            recording.coordinates = Coordinates{*place.latitude, *place.longitude};
        }
        if (const QString& parent = parents[index]; !parent.isEmpty()) {
            recording.folder = parent == top ? "." : parent.mid(top.size());
            recording.folder.remove(0, recording.folder.startsWith('/') ? 1 : 0);
        }
        recording.site = sites.nameOf(index);
        recording.columns = columns.cellsOf(index);
    }
    survey.warnings = sites.warnings() + warningsAbout(survey.recordings);
    return survey;
}

bool isNocturnal(const FieldSurvey& survey) {
    constexpr double hourS = 3600;
    const auto reaches = [&](int hour) {
        return std::ranges::any_of(survey.recordings, [&](const SurveyedRecording& recording) {
            if (!recording.start) {
                return false;
            }
            const double sinceThen = ClockTime().secondsUntil(*recording.start) - hour * hourS;
            const double late = sinceThen - 24 * hourS * std::floor(sinceThen / (24 * hourS));
            return late < hourS ||
                   late + (recording.hasLength() ? recording.duration() : 0) > 24 * hourS;
        });
    };
    // Recorders that wake every few hours need not run at midnight itself.
    const auto reachesAny = [&](std::initializer_list<int> hours) {
        return std::ranges::any_of(hours, reaches);
    };
    return reachesAny({21, 22, 23}) && reachesAny({0, 1, 2}) && !reaches(12);
}

std::optional<ClockTime> SurveyedRecording::timeOf(const Event& event) const {
    auto byStart = start ? std::optional(start->after(event.time.low)) : std::nullopt;
    const auto noted = hasLength() || clock.typedStart ? std::nullopt : notedClockTime(event);
    if (!noted) {
        return byStart;
    }
    // A table that was exported with this offset, as the file's name shows, has it already.
    constexpr double slackS = 0.01;
    const ClockTime corrected = clock.corrected(*noted);
    const ClockTime unshifted = clock.corrected(noted->after(-clock.offsetS));
    return byStart && std::abs(byStart->secondsUntil(unshifted)) < slackS ? unshifted : corrected;
}

void Occurrences::add(const QString& file) {
    if (count++ == 0) {
        example = file.isEmpty() ? "one that the table does not name" : file;
    }
}

void Occurrences::report(const char* text, QStringList& warnings) const {
    if (count > 0) {
        warnings << QString(text).arg(QString::number(count), example);
    }
}

} // namespace chirpscope
