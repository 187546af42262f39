#include "core/analysis/energy_settings.h"
#include "ui/features/features.h"
#include "ui/features/measure/event_card.h"
#include "ui/features/measure/event_value_lists.h"
#include "ui/features/measure/ruler.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/suited_settings.h"

#include <QStackedWidget>

namespace chirpscope::ui {

void addMeasure(MainWindow& window, Commands& commands) {
    using Needs = Commands::Needs;
    Workspace& workspace = window.workspace();
    auto* highlight = new ValueHighlight(workspace, &commands);
    workspace.layers.push_back(highlight);
    auto* card = new EventCard(workspace, commands, *highlight, *window.area().panes().front(),
                               std::exchange(window.eventCardRows, {}));
    window.places().card().insertWidget(0, card);
    window.places().card().setCurrentWidget(card);

    workspace.layers.push_back(new Ruler(workspace, &commands));
    commands.addTool(
        Tool::Ruler,
        {"rulerTool",
         Ruler::tr("Ruler Tool"),
         {Qt::SHIFT | Qt::Key_U},
         Needs::Spectrogram,
         Ruler::tr("Drag on a spectrogram or a waveform to read a time, a bandwidth or a slope. "
                   "From one pulse to the next, it gives the pulse rate.")},
        Ruler::tr("Ruler"), "ruler");
    commands.add({"measurements",
                  EventCard::tr("Show All Values of the Event"),
                  {EventCard::tr("Ctrl+M")},
                  Needs::Selection},
                 [&window, card] { window.reveal(card->values().all()); });
    commands.add(
        {"measuringBand", EventCard::tr("Measure All Events in One Band…"), {}, Needs::Recording},
        [&window, card] {
            for (const SettingsForm* form : card->findChildren<SettingsForm*>()) {
                for (const auto& [setting, field] : form->fields()) {
                    if (setting == &energy_setting::band) {
                        window.reveal(*field);
                    }
                }
            }
        });
    commands.add({"suitSettings",
                  EventCard::tr("Measure with a Window That Suits the Events"),
                  {},
                  Needs::Events},
                 [&workspace] { useSuitedSettings(workspace); });
}

} // namespace chirpscope::ui
