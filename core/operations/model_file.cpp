#include "core/operations/model_file.h"

#include "core/analysis/learn/descriptor.h"
#include "core/analysis/learn/frame_classifier.h"
#include "core/analysis/learn/segment_features.h"
#include "core/base/qt/output_file.h"
#include "core/tables/file_bytes.h"

#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>
#include <QtEndian>

#include <cmath>

namespace chirpscope {
namespace {

constexpr auto modelFormat = "chirpscope-model";
/// The weights mean something only with the features that they were fitted to, so a change to any
/// of those needs a new version, and the old one kept working. Version 2 adds the verifiers and the
/// rule for edges, and a finder that has neither searches as one of version 1.
constexpr int modelVersion = 2;

/// Calls `visit(key, member)` for all that a finder holds but its exemplars.
template <typename AnyFinder, typename Visit>
void forEachPart(AnyFinder& finder, const Visit& visit) {
    visit("low_hz", finder.lens.band.low);
    visit("high_hz", finder.lens.band.high);
    visit("window_s", finder.lens.windowS);
    visit("step_s", finder.lens.stepS);
    visit("shortest_s", finder.lens.shortestS);
    visit("usual_s", finder.lens.usualS);
    visit("longest_s", finder.lens.longestS);
    visit("faintest_db", finder.faintestDb);
    visit("odd_picture", finder.oddPicture);
    visit("slack_before_s", finder.before.seconds);
    visit("slack_before_share", finder.before.share);
    visit("slack_after_s", finder.after.seconds);
    visit("slack_after_share", finder.after.share);
    visit("usual_picture", finder.usualPicture);
    visit("usual_timbre", finder.usualTimbre);
    for (std::size_t i = 0; const QString curve : {"energy", "peak", "presence"}) {
        auto& relief = finder.usualReliefs[i++];
        visit(curve + "_mean", relief.mean);
        visit(curve + "_over_louder", relief.overLouder);
        visit(curve + "_over_quieter", relief.overQuieter);
        visit(curve + "_notch", relief.notch);
    }
    visit("presence", finder.presence);
    visit("judgement", finder.judgement);
}

template <typename AnyExemplar, typename Visit>
void forEachExemplarPart(AnyExemplar& exemplar, const Visit& visit) {
    visit("label", exemplar.label);
    visit("duration_s", exemplar.durationS);
    visit("low_hz", exemplar.band.low);
    visit("high_hz", exemplar.band.high);
    visit("picture", exemplar.look.picture);
    visit("timbre", exemplar.look.timbre);
}

template <typename AnyVerifier, typename Visit>
void forEachVerifierPart(AnyVerifier& verifier, const Visit& visit) {
    visit("label", verifier.label);
    visit("weights", verifier.weights);
    visit("offset", verifier.offset);
    visit("intercept", verifier.intercept);
    visit("first_stage_weight", verifier.firstStageWeight);
    visit("likeness_weight", verifier.likenessWeight);
    visit("commonness", verifier.commonness);
}

template <typename AnyRule, typename Visit>
void forEachEdgePart(AnyRule& rule, const Visit& visit) {
    visit("follows_peak", rule.followsPeak);
    visit("slack_before_s", rule.before.seconds);
    visit("slack_before_share", rule.before.share);
    visit("slack_after_s", rule.after.seconds);
    visit("slack_after_share", rule.after.share);
    visit("slack_below_share", rule.below);
    visit("slack_above_share", rule.above);
    visit("fits_band", rule.fitsBand);
}

struct ModelPartWriter {
    QJsonObject& object;

    void operator()(const QString& key, bool value) const { object[key] = value; }

    void operator()(const QString& key, double value) const { object[key] = value; }
    void operator()(const QString& key, std::size_t value) const {
        object[key] = static_cast<qint64>(value);
    }
    void operator()(const QString& key, std::span<const float> values) const {
        QByteArray bytes(static_cast<qsizetype>(values.size_bytes()), 0);
        qToLittleEndian<float>(values.data(), std::ssize(values), bytes.data());
        object[key] = QString::fromLatin1(bytes.toBase64());
    }
};

void requireSound(bool isSound, const QString& what) {
    if (!isSound) {
        throw Error("the model is damaged, at \"" + what.toStdString() + "\".");
    }
}

struct ModelPartReader {
    /// Beyond any frequency, duration or weight, yet safe to multiply.
    static constexpr double largest = 1e9;
    QJsonObject object;

    template <std::floating_point Real>
    void operator()(const QString& key, Real& value) const {
        requireSound(std::abs(object[key].toDouble(HUGE_VAL)) <= largest, key);
        value = static_cast<Real>(object[key].toDouble());
    }
    void operator()(const QString& key, bool& value) const {
        requireSound(object[key].isBool(), key);
        value = object[key].toBool();
    }
    void operator()(const QString& key, std::size_t& value) const {
        requireSound(object[key].toInt(-1) >= 0, key);
        value = static_cast<std::size_t>(object[key].toInt());
    }
    void operator()(const QString& key, std::span<float> values) const {
        const QByteArray bytes = QByteArray::fromBase64(object[key].toString().toLatin1());
        requireSound(std::cmp_equal(bytes.size(), values.size_bytes()), key);
        qFromLittleEndian<float>(bytes.data(), std::ssize(values), values.data());
        requireSound(
            std::ranges::all_of(values, [](float value) { return std::abs(value) <= largest; }),
            key);
    }
};

QJsonArray jsonOfExemplars(const std::vector<learn::Exemplar>& exemplars) {
    QJsonArray array;
    for (const learn::Exemplar& exemplar : exemplars) {
        QJsonObject object;
        forEachExemplarPart(exemplar, ModelPartWriter{object});
        array.append(object);
    }
    return array;
}

std::vector<learn::Exemplar> exemplarsFrom(const QJsonValue& array, std::size_t labels) {
    std::vector<learn::Exemplar> exemplars;
    for (const auto& value : array.toArray()) {
        learn::Exemplar& exemplar = exemplars.emplace_back();
        forEachExemplarPart(exemplar, ModelPartReader{value.toObject()});
        requireSound(exemplar.label < labels, "label");
        requireSound(exemplar.durationS > 0, "duration_s");
        requireSound(exemplar.band.size() > 0, "high_hz");
    }
    return exemplars;
}

QJsonObject jsonOfFinder(const learn::Finder& finder) {
    QJsonArray verifiers;
    for (const learn::Verifier& verifier : finder.verifiers) {
        QJsonObject object;
        forEachVerifierPart(verifier, ModelPartWriter{object});
        verifiers.append(object);
    }
    QJsonObject object{{"wanted", jsonOfExemplars(finder.wanted)},
                       {"unwanted", jsonOfExemplars(finder.unwanted)},
                       {"verifiers", verifiers}};
    forEachPart(finder, ModelPartWriter{object});
    if (finder.edges) {
        QJsonObject edges;
        forEachEdgePart(*finder.edges, ModelPartWriter{edges});
        object["edges"] = edges;
    }
    return object;
}

learn::Finder finderFrom(const QJsonObject& object, std::size_t labels) {
    learn::Finder finder;
    finder.presence.resize(learn::frameFeatureCount);
    finder.judgement.resize(learn::FeatureVector().size());
    forEachPart(finder, ModelPartReader{object});
    const learn::FrontEnd& lens = finder.lens;
    requireSound(lens.band.low >= 0 && lens.band.size() > 0, "high_hz");
    requireSound(lens.shortestS > 0 && lens.shortestS <= lens.usualS &&
                     lens.usualS <= lens.longestS,
                 "usual_s");
    requireSound(lens.windowS > 1e-9 && lens.stepS >= lens.windowS / 16 &&
                     lens.stepS >= lens.usualS / 1000,
                 "step_s");
    finder.wanted = exemplarsFrom(object["wanted"], labels);
    finder.unwanted = exemplarsFrom(object["unwanted"], labels);
    requireSound(!finder.wanted.empty(), "wanted");
    for (const auto& value : object["verifiers"].toArray()) {
        learn::Verifier& verifier = finder.verifiers.emplace_back();
        verifier.weights.resize(learn::descriptorSize);
        forEachVerifierPart(verifier, ModelPartReader{value.toObject()});
        requireSound(verifier.label < labels, "label");
    }
    if (object.contains("edges")) {
        forEachEdgePart(finder.edges.emplace(), ModelPartReader{object["edges"].toObject()});
    }
    finder.lens.hasWideBand = finder.edges || !finder.verifiers.empty();
    return finder;
}

learn::Model modelFrom(const QByteArray& bytes) {
    const QJsonObject root = QJsonDocument::fromJson(bytes).object();
    if (root["format"] != modelFormat) {
        throw Error("this is not a whole model that Chirpscope has saved.");
    }
    if (root["version"].toInt() > modelVersion) {
        throw Error("a later Chirpscope (" + root["program_version"].toString().toStdString() +
                    ") saved this model. Update, or learn again from the examples.");
    }
    requireSound(root["version"].toInt() >= 1, "version");
    learn::Model model;
    for (const auto& label : root["labels"].toArray()) {
        model.labels.push_back(label.toString().toStdString());
    }
    for (const auto& finder : root["finders"].toArray()) {
        model.finders.push_back(finderFrom(finder.toObject(), model.labels.size()));
    }
    requireSound(!model.finders.empty(), "finders");
    return model;
}

} // namespace

void writeModel(const QString& path, const learn::Model& model) {
    QJsonArray labels;
    for (const std::string& label : model.labels) {
        labels.append(QString::fromStdString(label));
    }
    QJsonArray finders;
    for (const learn::Finder& finder : model.finders) {
        finders.append(jsonOfFinder(finder));
    }
    writeWhole(path, QJsonDocument(QJsonObject{{"format", modelFormat},
                                               {"version", modelVersion},
                                               {"program_version", CHIRPSCOPE_VERSION},
                                               {"labels", labels},
                                               {"finders", finders}})
                         .toJson());
}

learn::Model readModel(const QString& path) {
    constexpr qint64 mostBytes = 1 << 27;
    QFile file(path);
    openForReading(file);
    return namingFile(
        path, [&] { return modelFrom(file.size() > mostBytes ? QByteArray() : file.readAll()); });
}

} // namespace chirpscope
