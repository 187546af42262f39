#include "core/analysis/calls/settings.h"
#include "core/audio/clock_time.h"
#include "core/base/error.h"
#include "core/document/searches.h"
#include "core/document/verdicts.h"
#include "core/tables/project_json.h"
#include "core/tables/project_outline.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QSet>

#include <cmath>

namespace chirpscope {
namespace {

constexpr double largestStoredNumber = 1e15;

/// A value, and the way to it for a message. A missing one yields its fallback; one of the wrong
/// kind is damage. It refers to its parent, which must outlive it.
class Field {
public:
    explicit Field(QJsonValue value, const Field* parent = nullptr, QLatin1String key = {},
                   qsizetype index = 0)
        : value_(std::move(value)), parent_(parent), key_(key), index_(index) {}

    Field operator[](const char* key) const {
        expect(value_.isObject(), "an object");
        return Field(value_[QLatin1String(key)], this, QLatin1String(key));
    }

    /// `value` in the place of this one.
    Field holding(const QJsonValue& value) const { return Field(value, parent_, key_, index_); }

    bool isMissing() const { return value_.isUndefined() || value_.isNull(); }

    QString text(const QString& fallback = {}) const {
        expect(isMissing() || value_.isString(), "text");
        return value_.toString(fallback);
    }
    bool flag() const {
        expect(isMissing() || value_.isBool(), "true or false");
        return value_.toBool();
    }
    double number() const {
        expect(value_.isDouble() && std::abs(value_.toDouble()) < largestStoredNumber, "a number");
        return value_.toDouble();
    }
    std::optional<double> optionalNumber() const {
        return isMissing() ? std::nullopt : std::optional(number());
    }
    /// A result of analysis, which need not be finite.
    double anyNumber() const {
        if (value_.isDouble()) {
            return value_.toDouble();
        }
        const QString word = value_.toString();
        expect(word == "nan" || word == "inf" || word == "-inf", "a number");
        return word.toDouble();
    }
    int whole(int least, int fallback) const {
        const double value = optionalNumber().value_or(fallback);
        expect(value == std::floor(value) && value >= least && value <= 1e9,
               least > 0 ? "a whole number from 1" : "a whole number");
        return static_cast<int>(value);
    }
    QJsonObject object() const {
        expect(isMissing() || value_.isObject(), "an object");
        return value_.toObject();
    }

    /// Calls `use` with the name and the field of each member.
    template <typename Use>
    void forEachMember(const Use& use) const {
        const QJsonObject members = object();
        for (auto member = members.begin(); member != members.end(); ++member) {
            use(member.key(), Field(member.value(), this, QLatin1String("*")));
        }
    }
    template <typename Read>
    auto list(const Read& read) const {
        expect(isMissing() || value_.isArray(), "a list");
        const QJsonArray array = value_.toArray();
        std::vector<decltype(read(*this))> items;
        items.reserve(array.size());
        for (qsizetype index = 0; index < array.size(); ++index) {
            items.push_back(read(Field(array[index], this, {}, index)));
        }
        return items;
    }

    void expect(bool holds, const char* kind) const {
        if (!holds) {
            throw Error("the project is damaged: " + place().toStdString() + " must be " + kind +
                        ".");
        }
    }
    /// "recordings[0].events[12].begin_s"
    QString place() const {
        QString way;
        for (const Field* step = this; step->parent_ != nullptr; step = step->parent_) {
            way.prepend(step->key_.isEmpty() ? QString("[%1]").arg(step->index_)
                                             : "." + QString(step->key_));
        }
        return way.mid(1);
    }

private:
    QJsonValue value_;
    const Field* parent_;
    QLatin1String key_;
    qsizetype index_;
};

TrackPoint storedPoint(const Field& field) {
    const auto values = field.list([](const Field& value) { return value.anyNumber(); });
    field.expect(values.size() >= 6, "a list of six numbers");
    return {values[0], values[1], values[2], values[3], values[4], values[5]};
}

Voice storedVoice(const Field& field) {
    const int harmonics = field["harmonics"].whole(1, 1);
    field["harmonics"].expect(harmonics <= 1000, "at most 1000");
    const auto kind = soundKindNamed(field["kind"].text("call").toStdString());
    field["kind"].expect(kind.has_value(), "call, echo, hum, click or artefact");
    const double confidence = field["confidence"].optionalNumber().value_or(1);
    field["confidence"].expect(confidence >= 0 && confidence <= 1, "from 0 to 1");
    Voice voice{harmonics, *kind, confidence, field["label"].text().toStdString()};
    if (const auto highHz = field["noisy_high_hz"].optionalNumber()) {
        const double lowHz = field["noisy_low_hz"].optionalNumber().value_or(0);
        field["noisy_low_hz"].expect(lowHz >= 0 && lowHz <= *highHz, "from 0 to noisy_high_hz");
        voice.noisyBand = Interval{lowHz, *highHz};
    }
    return voice;
}

Track storedTrack(const Field& field) {
    const int id = field["id"].whole(0, 0);
    Track track{id, field["channel"].whole(1, 1), field["group"].whole(0, id),
                field["harmonic"].whole(0, 1), field["points"].list(storedPoint)};
    if (const Field call = field["call"]; !call.isMissing()) {
        track.voice = storedVoice(call);
    }
    track.edited = field["edited"].flag();
    return track;
}

bool isUsable(const Track& track) {
    const auto placed = [](const TrackPoint& point) {
        return std::abs(point.timeS) + std::abs(point.freqHz) < largestStoredNumber;
    };
    return track.points.size() >= 2 && std::ranges::all_of(track.points, placed) &&
           std::ranges::is_sorted(track.points, {}, &TrackPoint::timeS);
}

Deployment storedDeployment(const Field& field) {
    Deployment read{field["folder"].text(),
                    field["site"].text(),
                    field["latitude"].optionalNumber(),
                    field["longitude"].optionalNumber(),
                    field["time_zone"].text(),
                    field["clock_zone"].text(),
                    field["clock_offset_s"].optionalNumber()};
    field["latitude"].expect(std::abs(read.latitude.value_or(0)) <= 90, "from -90 to 90");
    field["longitude"].expect(std::abs(read.longitude.value_or(0)) <= 180, "from -180 to 180");
    field["columns"].forEachMember(
        [&](const QString& name, const Field& value) { read.columns.insert(name, value.text()); });
    return read;
}

SearchRecord storedSearch(const Field& field) {
    const auto labels = field["labels"].list([](const Field& label) { return label.text(); });
    SearchRecord read{field["by"].text(), searchedLabels({labels.begin(), labels.end()})};
    if (!field["begin_s"].isMissing()) {
        read.time = Interval::between(field["begin_s"].number(), field["end_s"].number());
    }
    if (!field["channel"].isMissing()) {
        read.channel = field["channel"].whole(1, 1);
    }
    return read;
}

QString storedTime(const Field& field) {
    field.expect(field.text().isEmpty() || ClockTime::parse(field.text()), "an ISO 8601 time");
    return field.text();
}

RecordingFacts storedFacts(const Field& field) {
    constexpr double tenYearsS = 3.2e8;
    RecordingFacts read{field["duration_s"].number(), field["channels"].whole(1, 1),
                        storedTime(field["start_time"])};
    field["duration_s"].expect(read.durationS >= 0 && read.durationS < tenYearsS,
                               "from 0 to ten years");
    field["channels"].expect(read.channels <= 65535, "at most 65535");
    return read;
}

Thresholds storedThresholds(const Field& field) {
    Thresholds read;
    if (field.isMissing()) {
        return read;
    }
    field["labels"].list([&](const Field& one) {
        read.byLabel.insert(one["label"].text(), {one["score"].anyNumber(), one["by_hand"].flag()});
        return true;
    });
    read.ofDetectors = field["detectors"].optionalNumber();
    read.ofImports = field["imports"].optionalNumber();
    read.precision = field["precision"].optionalNumber();
    field["precision"].expect(read.precision.value_or(0.5) > 0 && read.precision.value_or(0.5) < 1,
                              "between 0 and 1");
    return read;
}

std::vector<int> storedRows(const Field& field) {
    return field.list([](const Field& row) { return row.whole(0, 0); });
}

RecordingPatch storedPatch(const Field& patch, const char* side) {
    RecordingPatch read{.index = static_cast<std::size_t>(patch["index"].whole(0, 0))};
    patch[side].forEachMember([&](const QString& key, const Field& rows) {
        read.rows[key.toStdString()] = storedRows(rows);
    });
    return read;
}

/// `part` begins after the lines of `before`.
QJsonObject parsedObject(QByteArrayView part, QByteArrayView before = {}) {
    QJsonParseError problem;
    const QByteArray text = QByteArray::fromRawData(part.data(), part.size());
    const QJsonDocument document = QJsonDocument::fromJson(text, &problem);
    if (problem.error != QJsonParseError::NoError && (!before.empty() || looksLikeProject(text))) {
        throw Error(
            QString("the project is damaged or cut short (line %1: %2).")
                .arg(std::ranges::count(before, '\n') + text.left(problem.offset).count('\n') + 1)
                .arg(problem.errorString())
                .toStdString());
    }
    return document.object();
}

class ProjectParser {
public:
    /// `bytes` and `outline`, which is of them, must outlive it.
    ProjectParser(const QByteArray& bytes, const ProjectOutline& outline, QString folder, Task task)
        : bytes_(bytes), outline_(outline), folder_(std::move(folder)), task_(std::move(task)) {}

    LoadedProject parse(const Field& root) {
        Project& project = loaded_.project;
        for (const QString& name : root["columns"].list([](const Field& f) { return f.text(); })) {
            column(name);
        }
        project.ravenLabelColumn = root["raven_label_column"].text(project.ravenLabelColumn);
        project.labels = root["labels"].list([](const Field& label) {
            return Label{label["name"].text(), label["colour"].text(), label["key"].text()};
        });
        project.attributeValues = root["attribute_values"].list([](const Field& one) {
            return AttributeValue{one["column"].text(), one["value"].text(), one["key"].text()};
        });
        root["settings"].forEachMember([&](const QString& name, const Field& group) {
            auto& values = project.settings[name.toStdString()];
            group.forEachMember([&](const QString& key, const Field& value) {
                values[key.toStdString()] = value.text().toStdString();
            });
        });
        project.deployments = root["deployments"].list(storedDeployment);
        project.timeZone = root["time_zone"].text();
        if (const Field all = root["all_searched"]; !all.isMissing()) {
            project.allSearched = all.flag();
        }
        searches_ = root["searches"].list(storedSearch);
        project.layout = root["layout"].object();
        project.thresholds = storedThresholds(root["thresholds"]);
        if (const QJsonValue old = project.layout.take("threshold"); old.isDouble()) {
            project.thresholds.ofDetectors = old.toDouble(); // as versions 1 and 2 kept it
        }
        project.rowOrder = storedRows(root["row_order"]);
        project.recordings =
            root["recordings"].list([&](const Field& f) { return recording(filled(f)); });
        if (const Field origin = root["origin"]; !origin.isMissing()) {
            loaded_.path = origin["path"].text();
            loaded_.stamp = origin["stamp"].text().toLatin1();
        }
        return std::move(loaded_);
    }

private:
    /// The next recording, which the outline has left empty.
    Field filled(const Field& place) {
        if (!place.object().isEmpty() || taken_ == outline_.recordings.size()) {
            return place;
        }
        const QByteArrayView text = outline_.recordings[taken_++];
        const QByteArrayView before(bytes_.constData(), text.data());
        task_.report(static_cast<double>(before.size()) / static_cast<double>(bytes_.size()));
        return place.holding(parsedObject(text, before));
    }

    /// The one copy of a column's name that all events share. An unlisted column joins the list.
    QString column(const QString& name) {
        if (!columns_.contains(name)) {
            loaded_.project.extraColumns << name;
        }
        return *columns_.insert(name);
    }

    void readReview(const Field& field, Event& read) {
        const Field waiting = field["candidate_score"];
        if (!waiting.isMissing() || field["candidate"].flag()) {
            read.status = Status::Candidate;
        }
        if (const Field score = waiting.isMissing() ? field["score"] : waiting;
            !score.isMissing()) {
            read.score = score.anyNumber();
        }
        const QString source = field["source"].text();
        const QString author = field["author"].text();
        const QString proposed = field["proposed_label"].text(
            read.isCandidate() && !source.isEmpty() ? read.label : QString());
        read.origin = origins_.of({source, author, proposed});
    }

    Event event(const Field& field) {
        task_.checkpoint();
        Event read{.id = field["id"].text(),
                   .channel = field["channel"].whole(1, 1),
                   .time = {field["begin_s"].number(), field["end_s"].number()},
                   .lowHz = field["low_hz"].optionalNumber(),
                   .highHz = field["high_hz"].optionalNumber(),
                   .label = *labels_.insert(field["label"].text()),
                   .parent = field["parent"].text()};
        if (const Field stored = field["track"]; !stored.isMissing()) {
            if (Track track = storedTrack(stored); isUsable(track)) {
                read.track = std::move(track);
            } else {
                loaded_.warnings << "The track of " + field.place() +
                                        " is left out: it needs two or more points in rising time.";
            }
        }
        readReview(field, read);
        field["extras"].forEachMember([&](const QString& name, const Field& value) {
            read.extras.insert(column(name), value.text());
        });

        cells_.share(read);
        const bool upsideDown = read.lowHz && read.highHz && *read.highHz < *read.lowHz;
        if (upsideDown) {
            std::swap(read.lowHz, read.highHz);
        }
        if (upsideDown || read.time.size() < 0) {
            read.time = Interval::between(read.time.low, read.time.high);
            loaded_.warnings << "The edges of " + field.place() +
                                    " were reversed, and are swapped.";
        }
        return read;
    }

    QString path(const Field& field) const {
        const QString text = field.text();
        return text.isEmpty() || folder_.isEmpty()
                   ? text
                   : QDir::cleanPath(QDir(folder_).absoluteFilePath(text));
    }

    ProjectRecording recording(const Field& field) {
        const auto events = [this](const Field& f) { return event(f); };
        ProjectRecording read;
        read.path = path(field["path"]);
        read.timeExpansion = field["time_expansion"].optionalNumber();
        field["time_expansion"].expect(read.timeExpansion.value_or(1) > 0, "above zero");
        read.fileBytes = static_cast<qint64>(field["file_bytes"].optionalNumber().value_or(0));
        read.nameInTable = field["name_in_table"].text();
        read.runsInto = path(field["runs_into"]);
        read.site = field["site"].text();
        read.notes = field["notes"].text();
        read.reviewed = field["reviewed"].flag();
        read.startTime = storedTime(field["start_time"]);
        if (const Field header = field["header"]; !header.isMissing()) {
            read.facts = storedFacts(header);
        }
        read.searches = field["searched"].list([this](const Field& place) {
            const std::size_t index = place.whole(0, 0);
            place.expect(index < searches_.size(), "the place of one of the searches");
            return searches_[index];
        });
        read.events = field["events"].list(events);
        read.tracks = field["tracks"].list(storedTrack);
        read.rejected = field["rejected"].list([this](const Field& f) {
            Event rejected = event(f);
            rejected.status = Status::Rejected;
            return rejected;
        });
        QSet<int> ids;
        std::erase_if(read.tracks.edit(), [&](const Track& track) {
            if (isUsable(track) && !ids.contains(track.id)) {
                ids.insert(track.id);
                return false;
            }
            loaded_.warnings << QString("Track %1 of %2 is left out: it needs an id of its own and "
                                        "two or more points in rising time.")
                                    .arg(QString::number(track.id), field.place());
            return true;
        });
        return read;
    }

    const QByteArray& bytes_;
    const ProjectOutline& outline_;
    std::size_t taken_ = 0;
    QString folder_;
    Task task_;
    LoadedProject loaded_;
    std::vector<SearchRecord> searches_;
    QSet<QString> columns_;
    /// Events share them.
    QSet<QString> labels_;
    OriginPool origins_;
    CellPool cells_;
};

bool isProject(const QJsonObject& root) {
    return root["format"].toString() == "chirpscope-project";
}

void refuseIfLater(const QJsonObject& root) {
    if (const double version = root["version"].toDouble(); version > projectVersion) {
        throw Error(
            QString("this project was saved by a newer Chirpscope (format version %1; this "
                    "one knows up to %2). It is left as it is: update Chirpscope to use it.")
                .arg(version)
                .arg(projectVersion)
                .toStdString());
    }
}

} // namespace

std::vector<Deployment> storedDeployments(const QJsonObject& owner) {
    const Field top(owner);
    return top["deployments"].list(storedDeployment);
}

bool looksLikeProject(const QByteArray& bytes) {
    const QByteArray start = bytes.left(200).replace("\xEF\xBB\xBF", "").simplified();
    return start.startsWith("{\"") || start.startsWith("{ \"");
}

void refuseLaterVersion(const QByteArray& bytes) {
    if (const QJsonObject root = QJsonDocument::fromJson(ProjectOutline(bytes).text).object();
        isProject(root)) {
        refuseIfLater(root);
    }
}

LoadedProject parseProject(const QByteArray& bytes, const QString& folder, const Task& task) {
    LoadedProject loaded = parseAsStored(bytes, folder, task);
    bringUpToDate(loaded);
    return loaded;
}

LoadedProject parseAsStored(const QByteArray& bytes, const QString& folder, const Task& task) {
    const ProjectOutline outline(bytes);
    const QJsonObject root = parsedObject(outline.text);
    if (!isProject(root)) {
        throw Error(bytes.isEmpty() ? "the file is empty." : "this is not a Chirpscope project.");
    }
    refuseIfLater(root);
    const Field top(root);
    const int version = top["version"].whole(1, 0);
    LoadedProject loaded = ProjectParser(bytes, outline, folder, task).parse(top);
    loaded.version = version;
    return loaded;
}

void applyChangeJson(const QByteArray& bytes, LoadedProject& loaded, const Task& task) {
    const ProjectOutline outline(bytes);
    const Field top(parsedObject(outline.text));
    const Field patches = top["patches"];
    patches.expect(!patches.isMissing(), "a list");
    LoadedProject read = ProjectParser(bytes, outline, {}, task).parse(top);
    ProjectChange change;
    change.out.rows = storedRows(top["out"]);
    change.in.rows = storedRows(top["in"]);
    change.out.recordings = patches.list([](const Field& f) { return storedPatch(f, "out"); });
    change.in.recordings = patches.list([](const Field& f) { return storedPatch(f, "in"); });
    std::vector<ProjectRecording>& recordings = read.project.recordings;
    patches.expect(recordings.size() == change.in.rows.size() + change.in.recordings.size(),
                   "as many as their recordings");
    for (std::size_t n = 0; n < change.in.recordings.size(); ++n) {
        change.in.recordings[n].items = std::move(recordings[change.in.rows.size() + n]);
    }
    recordings.resize(change.in.rows.size());
    change.in.items = std::move(read.project);
    change.in.items.rowOrder = loaded.project.rowOrder;
    if (top["labels"].isMissing()) {
        change.in.items.labels = loaded.project.labels;
    }
    applyChange(loaded.project, change.out, change.in);
    loaded.path = read.path;
    loaded.stamp = read.stamp;
    loaded.warnings += read.warnings;
}

} // namespace chirpscope
