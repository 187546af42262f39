#pragma once

#include "core/base/setting.h"

#include <QString>

namespace chirpscope::batch {

using SettingTexts = std::map<std::string, std::string>;

/// The settings in a .settings.json, or in `groups` of a project; of the groups, the earlier wins.
/// Throws Error naming the file.
SettingTexts readSettings(const QString& path, const std::vector<std::string>& groups);

/// A .settings.json that holds `values`.
QByteArray settingsJson(const Settings& values);

} // namespace chirpscope::batch
