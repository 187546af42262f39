#include "core/batch/manifest.h"

#include "core/base/error.h"
#include "core/tables/project_json.h"

#include <QCryptographicHash>
#include <QDataStream>
#include <QJsonArray>
#include <QJsonDocument>

namespace chirpscope::batch {
namespace {

QString packedText(const Fingerprints& fingerprints) {
    QByteArray bytes;
    QDataStream stream(&bytes, QIODevice::WriteOnly);
    for (const quint32 fingerprint : fingerprints) {
        stream << fingerprint;
    }
    return bytes.toBase64();
}

Fingerprints unpackedFingerprints(const QString& text) {
    QDataStream stream(QByteArray::fromBase64(text.toLatin1()));
    Fingerprints fingerprints;
    while (!stream.atEnd()) {
        stream >> fingerprints.emplace_back();
    }
    return fingerprints;
}

} // namespace

QByteArray Manifest::stamp() const {
    const Manifest bare{recipe, survey, recordings, shard, shards, columns};
    return QCryptographicHash::hash(bare.bytes(), QCryptographicHash::Md5);
}

QByteArray Manifest::bytes() const {
    QJsonArray headings;
    QJsonObject words;
    for (const ValueColumn& column : columns) {
        if (!column.words.empty()) {
            words.insert(column.name, QJsonArray::fromStringList(column.words));
        }
        headings.append(QJsonArray::fromStringList(QStringList{column.name, column.ravenName} +
                                                   column.aliases));
    }
    QJsonObject leftOut;
    for (auto entry = rows.leftOut.begin(); entry != rows.leftOut.end(); ++entry) {
        leftOut.insert(entry.key(), *entry);
    }
    QJsonObject root{{"recipe", recipe},         {"survey", QString(survey.toHex())},
                     {"recordings", recordings}, {"shard", shard},
                     {"shards", shards},         {"columns", headings}};
    if (rows.read > 0 || passedOver > 0) {
        root.insert("rows_read", rows.read);
        root.insert("rows_left_out", leftOut);
        root.insert("passed_over", passedOver);
    }
    if (!words.empty()) {
        root.insert("words", words);
    }
    if (!sounds.empty()) {
        root.insert("sounds", packedText(sounds));
        root.insert("tables", packedText(tables));
    }
    if (!deployments.empty()) {
        root.insert("deployments", deploymentsJson(deployments));
    }
    return QJsonDocument(root).toJson(QJsonDocument::Compact);
}

Manifest Manifest::from(const QByteArray& bytes) {
    const QJsonObject root = QJsonDocument::fromJson(bytes).object();
    Manifest manifest{
        root["recipe"].toObject(), QByteArray::fromHex(root["survey"].toString().toLatin1()),
        root["recordings"].toInteger(), root["shard"].toInt(), root["shards"].toInt()};
    for (const auto column : root["columns"].toArray()) {
        const QStringList names = column.toVariant().toStringList();
        manifest.columns.push_back({names.value(0), names.value(1), names.mid(2)});
        manifest.columns.back().words = root["words"][names.value(0)].toVariant().toStringList();
    }
    manifest.sounds = unpackedFingerprints(root["sounds"].toString());
    manifest.tables = unpackedFingerprints(root["tables"].toString());
    manifest.deployments = storedDeployments(root);
    manifest.passedOver = root["passed_over"].toInteger();
    manifest.rows.read = root["rows_read"].toInteger();
    const QJsonObject leftOut = root["rows_left_out"].toObject();
    for (auto entry = leftOut.begin(); entry != leftOut.end(); ++entry) {
        manifest.rows.leaveOut(entry.key(), entry->toInteger());
    }
    if (manifest.shard < 1 || manifest.shard > manifest.shards || manifest.shards > mostShards) {
        throw Error("a stored result is damaged.");
    }
    return manifest;
}

} // namespace chirpscope::batch
