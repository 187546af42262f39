#include "ui/frame/window/carry_over.h"

#include "core/analysis/energy_settings.h"
#include "core/base/number_text.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

namespace chirpscope::ui {
namespace {

/// Names the notices about what a project may take over from the last, so that they can be
/// withdrawn.
QString carriedOver() {
    return "carried over";
}

void offerLabelsOf(const Project& last, Workspace& workspace) {
    if (last.labels.empty() && last.attributeValues.empty()) {
        return;
    }
    const auto take = [&workspace, last] {
        workspace.document.edit(FileCommands::tr("keep labels"), [&](Project& project) {
            if (project.attributeValues.empty()) {
                project.attributeValues = last.attributeValues;
            }
            addLabels(project.labels, project.attributeValues, last.labels);
        });
    };

    emit workspace.noticed(
        {Notice::Kind::News,
         FileCommands::tr("Do you want the last project's labels and attributes here too?"),
         {},
         FileCommands::tr("Use Them"),
         take,
         carriedOver()});
}

} // namespace

void startProjectWith(MainWindow& window, const QStringList& files,
                      const std::function<void()>& adopt) {
    // Labels go on to the next file of a folder, and wherever they would be lost otherwise. For
    // what may be another study, they are only offered.
    Workspace& workspace = window.workspace();
    ProjectStore& store = window.store();
    const ProjectModel& old = window.project();
    const bool elsewhere =
        old.size() > 0 && QFileInfo(old.at(0).path).dir() != QFileInfo(files.front()).dir();
    const bool passOn = !elsewhere || store.hasUnsavedLabels();
    const Project labels = store.labelsToPassOn();
    store.startAfresh(passOn ? ProjectStore::Keep::SettingsAndLabels
                             : ProjectStore::Keep::Settings);
    // One band for all events would give nonsense for another animal.
    SettingsGroup& measuring = workspace.measurementSettings;
    const Settings before = *measuring;
    const bool dropsBand = elsewhere && before.isSet(energy_setting::band);
    if (dropsBand) {
        measuring.set(Settings(before).set(energy_setting::band, std::string()));
    }
    window.places().openIn(files.size() > 1 ? Place::Annotate : Place::Study);
    adopt();
    if (!passOn) {
        offerLabelsOf(labels, workspace);
    }
    if (const Preset& preset = *workspace.preset; elsewhere && preset.band) {
        emit workspace.noticed(
            {Notice::Kind::News,
             FileCommands::tr("The animal preset is still “%1”, which shows %2 to %3.")
                 .arg(preset.name, qs(frequencyText(preset.band->low, 3)),
                      qs(frequencyText(preset.band->high, 3))),
             {},
             FileCommands::tr("Use Auto"),
             [&workspace] { workspace.applyPreset({}); },
             carriedOver()});
    }
    if (dropsBand) {
        emit workspace.noticed(
            {Notice::Kind::News,
             FileCommands::tr(
                 "The last project measured all events in one band. Here each box has its own."),
             {},
             FileCommands::tr("Use That Band"),
             [&measuring, band = before.text(energy_setting::band)] {
                 measuring.set(Settings(*measuring).set(energy_setting::band, band));
             },
             carriedOver()});
    }
    // Whoever starts to work, or chooses a preset, has answered them all.
    QObject::connect(
        &workspace, &Workspace::presetApplied, &workspace,
        [&workspace] { emit workspace.rewritten(carriedOver()); }, Qt::SingleShotConnection);
    QObject::connect(
        &workspace.document, &Document::changed, &workspace,
        [&workspace] { emit workspace.rewritten(carriedOver()); }, Qt::SingleShotConnection);
}

} // namespace chirpscope::ui
