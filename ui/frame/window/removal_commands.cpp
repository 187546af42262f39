// The switches of Commands that take noise and echoes out of the sound.
#include "ui/frame/window/commands.h"

#include "ui/frame/window/main_window.h"

#include <QAction>

namespace chirpscope::ui {

void Commands::addRemoval() {
    Workspace& workspace = window_.workspace();
    const auto addPart = [&](const Entry& entry, const QString& shortText, bool Removal::* part) {
        addChecked(
            entry, workspace.measurementSettings,
            [&workspace, part] { return workspace.removal().*part; },
            [&workspace, part] {
                Removal removal = workspace.removal();
                removal.*part = !(removal.*part);
                workspace.setRemoval(removal);
            })
            ->setIconText(shortText);
    };
    addPart({"removeNoise",
             tr("Remove &Noise"),
             {tr("Ctrl+Shift+N")},
             Needs::Recording,
             tr("Takes the background noise out of what is measured, shown, traced and played.")},
            tr("Noise"), &Removal::noise);
    addPart({"removeEchoes",
             tr("Remove &Echoes"),
             {tr("Ctrl+Shift+H")},
             Needs::Recording,
             tr("Takes the echoes out of what is measured, shown, traced and played.")},
            tr("Echoes"), &Removal::echoes);

    QAction* removed = addSwitch({"showRemoved",
                                  tr("Show &What Was Removed"),
                                  {},
                                  Needs::Recording,
                                  tr("Shows and plays only what was taken out, so that you can "
                                     "check that the call is not in "
                                     "it. Measurements stay those of the call.")},
                                 workspace.showsRemoved);
    const auto offer = [removed, &workspace] { removed->setVisible(workspace.removal().any()); };
    workspace.measurementSettings.watch(removed, offer);
    offer();
}

} // namespace chirpscope::ui
