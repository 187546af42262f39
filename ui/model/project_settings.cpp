#include "ui/model/project_settings.h"

#include "core/dsp/stft_settings.h"
#include "core/reports/measure_options.h"
#include "core/tables/project_file.h"
#include "ui/model/declared_settings.h"
#include "ui/model/label_list.h"

namespace chirpscope::ui {
namespace {

constexpr auto measurementGroup = "measurement";

std::map<std::string, Observed<Settings>*> declaredGroups(Workspace& workspace) {
    declareSettings(workspace.measurementSettings, MeasureOptions::declarations());
    std::map<std::string, Observed<Settings>*> groups{
        {measurementGroup, &workspace.measurementSettings}};
    for (const std::string& key : workspace.settingsKeys()) {
        if (!declaredSettings(workspace.settingsOf(key)).empty()) {
            groups[key] = &workspace.settingsOf(key);
        }
    }
    return groups;
}

} // namespace

void storeSettings(Workspace& workspace, Project& project) {
    for (const auto& [key, values] : declaredGroups(workspace)) {
        project.settings[key] = (*values)->values();
        project.settings[key].erase(values->property("passing").toString().toStdString());
    }
    std::erase_if(project.settings, [](const auto& group) { return group.second.empty(); });
    project.labels.clear();
    for (const LabelStyle& label : *workspace.labels()) {
        project.labels.push_back({label.name, label.colour.name(), label.key});
    }
}

QStringList restoreSettings(const Project& project, Workspace& workspace) {
    QStringList warnings;
    for (const auto& [key, values] : declaredGroups(workspace)) {
        Settings stored = storedSettings(project, key, declaredSettings(*values), warnings);
        try { // these two are relied on to hold no conflict
            if (values == &workspace.measurementSettings) {
                MeasureOptions::from(stored);
            } else if (values == &workspace.spectrogramSettings()) {
                resolveStft(stored);
            }
        } catch (const SettingError& error) {
            warnings << QObject::tr("The %1 settings are back at their defaults. %2")
                            .arg(QString::fromStdString(key), error.what());
            stored = {};
        }
        values->set(stored);
    }
    workspace.labels().set({});
    workspace.labels().add(stylesOf(project.labels), false);
    return warnings;
}

} // namespace chirpscope::ui
