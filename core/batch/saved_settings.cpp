#include "core/batch/saved_settings.h"

#include "core/base/number_text.h"
#include "core/tables/file_bytes.h"
#include "core/tables/project_file.h"

#include <QJsonDocument>

namespace chirpscope::batch {

SettingTexts readSettings(const QString& path, const std::vector<std::string>& groups) {
    SettingTexts texts;
    if (isProjectName(path)) {
        SettingGroups stored = readProject(path).project.settings;
        for (const std::string& group : groups) {
            if (group != groups.front()) {
                stored[group].erase("band"); // each group means its own by it
            }
            texts.merge(stored[group]);
        }
        return texts;
    }
    const QJsonValue settings =
        QJsonDocument::fromJson(readAtMost(path, qint64{256} << 20, "a file of settings"))
            .object()
            .value("settings");
    if (!settings.isObject()) {
        throw fileError(path, "this is neither a project nor a .settings.json file.");
    }
    const QJsonObject object = settings.toObject();
    for (auto entry = object.begin(); entry != object.end(); ++entry) {
        const QJsonValue value = *entry;
        if (!value.isNull()) {
            const std::string flag = value.toBool() ? "on" : "off";
            texts[entry.key().toStdString()] = value.isDouble()
                                                   ? exactText(value.toDouble())
                                                   : value.toString(flag.c_str()).toStdString();
        }
    }
    return texts;
}

QByteArray settingsJson(const Settings& values) {
    QJsonObject settings;
    for (const auto& [key, text] : values.values()) {
        settings.insert(QString::fromStdString(key), QString::fromStdString(text));
    }
    return QJsonDocument(QJsonObject{{"program", "Chirpscope"}, {"settings", settings}}).toJson();
}

} // namespace chirpscope::batch
