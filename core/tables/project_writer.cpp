#include "core/analysis/calls/settings.h"
#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/tables/project_json.h"
#include "core/tables/project_stream.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>

#include <cmath>

// Events and points are written straight to text, one to a line. That is several times quicker
// than building a QJsonDocument, which a recovery file needs, and it compares well between saves.
namespace chirpscope {
namespace {

class JsonText {
public:
    QByteArray bytes;

    JsonText& operator<<(const char* syntax) {
        bytes += syntax;
        return *this;
    }
    JsonText& operator<<(double value) {
        if (std::isfinite(value)) {
            const std::string text = exactText(value);
            bytes.append(text.data(), std::ssize(text));
            return *this;
        }
        return *this << (std::isnan(value) ? "\"nan\"" : value > 0 ? "\"inf\"" : "\"-inf\"");
    }
    JsonText& operator<<(const QString& text) {
        const auto plain = [](QChar letter) {
            return letter.unicode() >= 0x20 && letter != '"' && letter != '\\';
        };
        if (std::ranges::all_of(text, plain)) {
            bytes.append('"').append(text.toUtf8()).append('"');
        } else {
            bytes +=
                QJsonDocument(QJsonArray{text}).toJson(QJsonDocument::Compact).mid(1).chopped(1);
        }
        return *this;
    }
    JsonText& operator<<(const QJsonObject& object) {
        bytes += QJsonDocument(object).toJson(QJsonDocument::Compact);
        return *this;
    }

    void optional(const char* key, std::optional<double> value) {
        if (value) {
            *this << ", \"" << key << "\": " << *value;
        }
    }

    void optional(const char* key, const QString& text) {
        if (!text.isEmpty()) {
            *this << ", \"" << key << "\": " << text;
        }
    }

    /// `lead` goes before each item.
    template <typename Items, typename Write>
    void list(const Items& items, const char* lead, const Write& write) {
        *this << "[";
        const char* comma = "";
        for (const auto& item : items) {
            *this << std::exchange(comma, ",") << lead;
            write(*this, item);
        }
        *this << "]";
    }
};

void writeTrack(JsonText& out, const Track& track) {
    out << "{\"id\": " << track.id << ", \"channel\": " << track.channel
        << ", \"group\": " << track.group << ", \"harmonic\": " << track.harmonic;
    if (const auto& voice = track.voice) {
        out << R"(, "call": {"harmonics": )" << voice->harmonics
            << ", \"kind\": " << QString::fromStdString(soundKindName(voice->kind))
            << ", \"confidence\": " << voice->confidence
            << ", \"label\": " << QString::fromStdString(voice->label);
        if (const auto& band = voice->noisyBand) {
            out << ", \"noisy_low_hz\": " << band->low << ", \"noisy_high_hz\": " << band->high;
        }
        out << "}";
    }
    out << (track.edited ? R"(, "edited": true, "points": )" : R"(, "points": )");
    out.list(track.points, "\n    ", [](JsonText& text, const TrackPoint& point) {
        text << "[" << point.timeS << ", " << point.freqHz << ", " << point.rateHzPerS << ", "
             << point.amplitude << ", " << point.snrDb << ", " << point.sigmaS << "]";
    });
    out << "}";
}

/// A project may hold a million candidates, so what follows from the rest is left out.
void writeReview(JsonText& out, const Event& event) {
    const bool isUnaccepted =
        event.isCandidate() || (event.status == Status::Rejected && event.score);
    out.optional(isUnaccepted ? "candidate_score" : "score", event.score);
    if (event.isCandidate() && !event.score) {
        out << ", \"candidate\": true";
    }
    const Origin& origin = *event.origin;
    const bool isImplied = isUnaccepted && !origin.source.isEmpty();
    if (origin.proposedLabel != (isImplied ? event.label : QString())) {
        out << ", \"proposed_label\": " << origin.proposedLabel;
    }
    out.optional("source", origin.source);
    out.optional("author", origin.author);
}

void writeEvent(JsonText& out, const Event& event) {
    if (!std::isfinite(event.time.size() + event.lowHz.value_or(0) + event.highHz.value_or(0))) {
        throw Error("an edge of event " + event.id.toStdString() + " is not a number.");
    }
    out << "{\"id\": " << event.id << ", \"channel\": " << event.channel
        << ", \"begin_s\": " << event.time.low << ", \"end_s\": " << event.time.high;
    out.optional("low_hz", event.lowHz);
    out.optional("high_hz", event.highHz);
    out << ", \"label\": " << event.label;
    out.optional("parent", event.parent);
    writeReview(out, event);
    const char* lead = ", \"extras\": {";
    for (auto extra = event.extras.begin(); extra != event.extras.end(); ++extra) {
        out << std::exchange(lead, ", ") << extra.key() << ": " << extra.value();
    }
    out << (event.extras.empty() ? "" : "}");
    if (event.track) {
        writeTrack(out << ", \"track\": ", *event.track);
    }
    out << "}";
}

constexpr auto writePlainly = [](JsonText& out, const auto& value) { out << value; };

void writeDeployment(JsonText& out, const Deployment& deployment) {
    out << "{\"folder\": " << deployment.folder;
    out.optional("site", deployment.site);
    out.optional("latitude", deployment.latitude);
    out.optional("longitude", deployment.longitude);
    out.optional("time_zone", deployment.timeZone);
    out.optional("clock_zone", deployment.clockZone);
    out.optional("clock_offset_s", deployment.clockOffsetS);
    const char* lead = ", \"columns\": {";
    for (const auto& [name, value] : deployment.columns.asKeyValueRange()) {
        out << std::exchange(lead, ", ") << name << ": " << value;
    }
    out << (deployment.columns.empty() ? "}" : "}}");
}

void writeSearch(JsonText& out, const SearchRecord& search) {
    out << "{\"by\": " << search.by << ", \"labels\": ";
    out.list(search.labels, "", writePlainly);
    if (search.time) {
        out << ", \"begin_s\": " << search.time->low << ", \"end_s\": " << search.time->high;
    }
    out.optional("channel", search.channel);
    out << "}";
}

/// `searches` holds each of the recording's, which it names by their places there.
void writeRecording(JsonText& out, const ProjectRecording& recording, const QString& folder,
                    const std::vector<SearchRecord>& searches) {
    const auto stored = [&](const QString& path) {
        return folder.isEmpty() || path.isEmpty() ? path : QDir(folder).relativeFilePath(path);
    };
    out << "{\"path\": " << stored(recording.path);
    out.optional("time_expansion", recording.timeExpansion);
    if (recording.fileBytes > 0) {
        out.optional("file_bytes", static_cast<double>(recording.fileBytes));
    }
    out.optional("name_in_table", recording.nameInTable);
    out.optional("runs_into", stored(recording.runsInto));
    out.optional("site", recording.site);
    out.optional("notes", recording.notes);
    if (recording.reviewed) {
        out << ", \"reviewed\": true";
    }
    out.optional("start_time", recording.startTime);
    if (const auto& facts = recording.facts) {
        out << ",\n  \"header\": {\"duration_s\": " << facts->durationS
            << ", \"channels\": " << facts->channels;
        out.optional("start_time", facts->startTime);
        out << "}";
    }
    if (!recording.searches.empty()) {
        out << ", \"searched\": ";
        out.list(recording.searches, "", [&](JsonText& text, const SearchRecord& search) {
            text << static_cast<double>(std::ranges::find(searches, search) - searches.begin());
        });
    }
    out << ",\n  \"events\": ";
    out.list(recording.events, "\n   ", writeEvent);
    if (!recording.rejected.empty()) {
        out << ",\n  \"rejected\": ";
        out.list(recording.rejected, "\n   ", writeEvent);
    }
    out << ",\n  \"tracks\": ";
    out.list(recording.tracks, "\n   ", writeTrack);
    out << "}";
}

/// A classifier's many labels are written once, however many recordings it has searched.
void writeRecordings(
    JsonText& out, const std::vector<ProjectRecording>& recordings, const QString& folder,
    const std::function<void()>& afterEach = [] {}) {
    std::vector<SearchRecord> searches;
    for (const ProjectRecording& recording : recordings) {
        for (const SearchRecord& search : recording.searches) {
            if (std::ranges::find(searches, search) == searches.end()) {
                searches.push_back(search);
            }
        }
    }
    if (!searches.empty()) {
        out << ",\n \"searches\": ";
        out.list(searches, "\n  ", writeSearch);
    }
    out << ",\n \"recordings\": ";
    out.list(recordings, "\n ", [&](JsonText& text, const ProjectRecording& recording) {
        writeRecording(text, recording, folder, searches);
        afterEach();
    });
}

QJsonObject settingsObject(const SettingGroups& settings) {
    QJsonObject groups;
    for (const auto& [name, values] : settings) {
        QJsonObject group;
        for (const auto& [key, value] : values) {
            group.insert(QString::fromStdString(key), QString::fromStdString(value));
        }
        groups.insert(QString::fromStdString(name), group);
    }
    return groups;
}

void writeThresholds(JsonText& out, const Thresholds& thresholds) {
    QStringList labels = thresholds.byLabel.keys();
    labels.sort();
    out << ",\n \"thresholds\": {\"labels\": ";
    out.list(labels, "\n  ", [&](JsonText& text, const QString& label) {
        const LabelThreshold own = thresholds.byLabel[label];
        text << "{\"label\": " << label << ", \"score\": " << own.score
             << (own.isSetByHand ? ", \"by_hand\": true}" : "}");
    });
    out.optional("detectors", thresholds.ofDetectors);
    out.optional("imports", thresholds.ofImports);
    out.optional("precision", thresholds.precision);
    out << "}";
}

/// All that comes before the recordings.
void writeHead(JsonText& out, const Project& project, const QJsonObject& origin, bool withLabels) {
    out << R"({"format": "chirpscope-project", "version": )" << projectVersion
        << R"(, "written_by": ")" CHIRPSCOPE_VERSION "\"";
    if (!origin.isEmpty()) {
        out << ",\n \"origin\": " << origin;
    }
    if (withLabels) {
        out << ",\n \"labels\": ";
        out.list(project.labels, "\n  ", [](JsonText& text, const Label& label) {
            text << "{\"name\": " << label.name << ", \"colour\": " << label.colour
                 << ", \"key\": " << label.key << "}";
        });
    }
    if (!project.attributeValues.empty()) {
        out << ",\n \"attribute_values\": ";
        out.list(project.attributeValues, "\n  ", [](JsonText& text, const AttributeValue& one) {
            text << "{\"column\": " << one.column << ", \"value\": " << one.value
                 << ", \"key\": " << one.key << "}";
        });
    }
    if (!project.deployments.empty()) {
        out << ",\n \"deployments\": ";
        out.list(project.deployments, "\n  ", writeDeployment);
    }
    out.optional("time_zone", project.timeZone);
    if (project.allSearched) {
        out << ",\n \"all_searched\": " << (*project.allSearched ? "true" : "false");
    }
    if (project.thresholds != Thresholds()) {
        writeThresholds(out, project.thresholds);
    }
    out << ",\n \"columns\": ";
    out.list(project.extraColumns, "", writePlainly);
    out << ",\n \"raven_label_column\": " << project.ravenLabelColumn
        << ",\n \"settings\": " << settingsObject(project.settings)
        << ",\n \"layout\": " << project.layout;
}

void writeRows(JsonText& out, const RecordingPatch& patch) {
    out << "{";
    const char* comma = "";
    for (const auto& [key, rows] : patch.rows) {
        out << std::exchange(comma, ", ") << QString::fromStdString(key) << ": ";
        out.list(rows, "", writePlainly);
    }
    out << "}";
}

} // namespace

QJsonArray deploymentsJson(const std::vector<Deployment>& deployments) {
    JsonText out;
    out.list(deployments, "", writeDeployment);
    return QJsonDocument::fromJson(out.bytes).array();
}

QByteArray changeJson(const ProjectChange& change, const QJsonObject& origin) {
    JsonText out;
    writeHead(out, change.in.items, origin, change.in.items.labels != change.out.items.labels);
    out << ",\n \"out\": ";
    out.list(change.out.rows, "", writePlainly);
    out << ", \"in\": ";
    out.list(change.in.rows, "", writePlainly);
    out << ", \"patches\": ";
    auto coming = change.in.recordings.begin();
    out.list(change.out.recordings, "\n ", [&](JsonText& text, const RecordingPatch& going) {
        text << "{\"index\": " << static_cast<double>(going.index) << ", \"out\": ";
        writeRows(text, going);
        text << ", \"in\": ";
        writeRows(text, *coming++);
        text << "}";
    });
    // Those that come whole, and then the items of each patch.
    std::vector<ProjectRecording> recordings = change.in.items.recordings;
    std::ranges::transform(change.in.recordings, std::back_inserter(recordings),
                           &RecordingPatch::items);
    writeRecordings(out, recordings, {});
    out << "}\n";
    return out.bytes;
}

qint64 streamProjectJson(const Project& project, const QString& folder, const QJsonObject& origin,
                         const std::function<void(const QByteArray&)>& write) {
    constexpr qsizetype leastPiece = 1 << 20;
    JsonText out;
    qint64 size = 0;
    const auto handOver = [&](qsizetype least) {
        if (size + out.bytes.size() > maxProjectBytes) { // it could not be opened again
            throw Error("a project may be at most " + std::to_string(maxProjectBytes >> 20) +
                        " MB.");
        }
        if (out.bytes.size() >= least) {
            size += out.bytes.size();
            write(std::exchange(out.bytes, {}));
        }
    };
    writeHead(out, project, origin, true);
    if (!project.rowOrder.empty()) {
        out << ",\n \"row_order\": ";
        out.list(project.rowOrder, "", writePlainly);
    }
    writeRecordings(out, project.recordings, folder, [&] { handOver(leastPiece); });
    out << "}\n";
    handOver(0);
    return size;
}

QByteArray projectJson(const Project& project, const QString& folder, const QJsonObject& origin) {
    QByteArray bytes;
    streamProjectJson(project, folder, origin, [&](const QByteArray& piece) { bytes += piece; });
    return bytes;
}

} // namespace chirpscope
