#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/tables/project_json.h"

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

void writeEvent(JsonText& out, const Event& event) {
    if (!std::isfinite(event.time.size() + event.lowHz.value_or(0) + event.highHz.value_or(0))) {
        throw Error("an edge of event " + event.id.toStdString() + " is not a number.");
    }
    out << "{\"id\": " << event.id << ", \"channel\": " << event.channel
        << ", \"begin_s\": " << event.time.low << ", \"end_s\": " << event.time.high;
    out.optional("low_hz", event.lowHz);
    out.optional("high_hz", event.highHz);
    out << ", \"label\": " << event.label;
    out.optional("candidate_score", event.candidateScore);
    const char* lead = ", \"extras\": {";
    for (auto extra = event.extras.begin(); extra != event.extras.end(); ++extra) {
        out << std::exchange(lead, ", ") << extra.key() << ": " << extra.value();
    }
    out << (event.extras.empty() ? "}" : "}}");
}

void writeTrack(JsonText& out, const Track& track) {
    out << "{\"id\": " << track.id << ", \"channel\": " << track.channel
        << ", \"group\": " << track.group << ", \"harmonic\": " << track.harmonic
        << ", \"points\": ";
    out.list(track.points, "\n    ", [](JsonText& text, const TrackPoint& point) {
        text << "[" << point.timeS << ", " << point.freqHz << ", " << point.rateHzPerS << ", "
             << point.amplitude << ", " << point.snrDb << ", " << point.sigmaS << "]";
    });
    out << "}";
}

void writeRecording(JsonText& out, const ProjectRecording& recording, const QString& folder) {
    const bool asItIs = folder.isEmpty() || recording.path.isEmpty();
    out << "{\"path\": "
        << (asItIs ? recording.path : QDir(folder).relativeFilePath(recording.path));
    out.optional("time_expansion", recording.timeExpansion);
    if (recording.fileBytes > 0) {
        out.optional("file_bytes", static_cast<double>(recording.fileBytes));
    }
    if (!recording.nameInTable.isEmpty()) {
        out << ", \"name_in_table\": " << recording.nameInTable;
    }
    out << ",\n  \"events\": ";
    out.list(recording.events, "\n   ", writeEvent);
    out << ",\n  \"tracks\": ";
    out.list(recording.tracks, "\n   ", writeTrack);
    out << "}";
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

} // namespace

QByteArray projectJson(const Project& project, const QString& folder, const QJsonObject& origin) {
    const auto plainly = [](JsonText& text, const auto& value) { text << value; };
    JsonText out;
    out << R"({"format": "chirpscope-project", "version": )" << projectVersion
        << R"(, "written_by": ")" CHIRPSCOPE_VERSION "\"";
    if (!origin.isEmpty()) {
        out << ",\n \"origin\": " << origin;
    }
    out << ",\n \"labels\": ";
    out.list(project.labels, "\n  ", [](JsonText& text, const Label& label) {
        text << "{\"name\": " << label.name << ", \"colour\": " << label.colour
             << ", \"key\": " << label.key << "}";
    });
    out << ",\n \"columns\": ";
    out.list(project.extraColumns, "", plainly);
    out << ",\n \"raven_label_column\": " << project.ravenLabelColumn
        << ",\n \"settings\": " << settingsObject(project.settings)
        << ",\n \"layout\": " << project.layout;
    if (!project.rowOrder.empty()) {
        out << ",\n \"row_order\": ";
        out.list(project.rowOrder, "", plainly);
    }
    out << ",\n \"recordings\": ";
    out.list(project.recordings, "\n ", [&](JsonText& text, const ProjectRecording& recording) {
        writeRecording(text, recording, folder);
    });
    out << "}\n";
    if (out.bytes.size() > maxProjectBytes) { // it could not be opened again
        throw Error("a project may be at most " + std::to_string(maxProjectBytes >> 20) + " MB.");
    }
    return out.bytes;
}

} // namespace chirpscope
