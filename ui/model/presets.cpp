#include "ui/model/presets.h"

#include "core/base/qt/files.h"
#include "core/base/qt/output_file.h"
#include "core/dsp/stft_settings.h"
#include "ui/model/user_folders.h"

#include <QDir>
#include <QJsonArray>
#include <QJsonDocument>
#include <QJsonObject>

namespace chirpscope::ui {

constexpr int formatVersion = 1;

Preset presetFrom(const QJsonObject& object) {
    Preset preset{.name = object["name"].toString()};
    if (object["window_s"].toDouble() > 0) {
        preset.windowS = std::min(object["window_s"].toDouble(), 600.0);
    }
    if (object["measuring_window_s"].toDouble() > 0) {
        preset.measuringWindowS = object["measuring_window_s"].toDouble();
    }
    preset.values = object["values"].toVariant().toStringList();
    const Interval band{object["low_hz"].toDouble(), object["high_hz"].toDouble()};
    if (band.low >= 0 && band.size() > 0) {
        preset.band = band;
    }
    for (const Setting* setting : stftSettings()) {
        const QJsonValue value = object["spectrogram"][QString::fromStdString(setting->key)];
        preset.spectrogram.set(*setting, value.toVariant().toString().toStdString());
    }
    resolveStft(preset.spectrogram);
    return preset;
}

QJsonObject objectFrom(const Preset& preset) {
    QJsonObject object{{"name", preset.name}};
    if (preset.windowS) {
        object["window_s"] = *preset.windowS;
    }
    if (preset.band) {
        object["low_hz"] = preset.band->low;
        object["high_hz"] = preset.band->high;
    }
    if (preset.measuringWindowS) {
        object["measuring_window_s"] = *preset.measuringWindowS;
    }
    if (!preset.values.empty()) {
        object["values"] = QJsonArray::fromStringList(preset.values);
    }
    QJsonObject spectrogram;
    for (const auto& [key, value] : preset.spectrogram.values()) {
        spectrogram[QString::fromStdString(key)] = QString::fromStdString(value);
    }
    object["spectrogram"] = spectrogram;
    return object;
}

std::vector<Preset> builtInPresets() {
    return readPresets(":/presets.json");
}

QString userPresetsPath() {
    return configFolder() + "/presets.json";
}

std::vector<Preset> readPresets(const QString& path) {
    QFile file(path);
    if (!file.exists()) {
        return {};
    }
    openForReading(file);
    const QJsonDocument document = QJsonDocument::fromJson(file.readAll());
    if (document["version"].toInt() > formatVersion) {
        throw fileError(path, "these presets were saved by a newer version of Chirpscope.");
    }
    if (!document["presets"].isArray()) {
        throw fileError(path, "the presets are damaged.");
    }
    std::vector<Preset> presets;
    try {
        for (const auto& item : document["presets"].toArray()) {
            presets.push_back(presetFrom(item.toObject()));
        }
    } catch (const SettingError& error) {
        throw fileError(path, error.what());
    }
    return presets;
}

void writePresets(const QString& path, const std::vector<Preset>& presets) {
    QJsonArray list;
    std::ranges::transform(presets, std::back_inserter(list), objectFrom);
    QDir().mkpath(QFileInfo(path).path());
    writeWhole(path, QJsonDocument({{"version", formatVersion}, {"presets", list}}).toJson());
}

} // namespace chirpscope::ui
