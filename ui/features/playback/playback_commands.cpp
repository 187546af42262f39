#include "ui/features/features.h"
#include "ui/features/playback/clip_export.h"
#include "ui/features/playback/listening_controls.h"
#include "ui/features/playback/transport.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QWidgetAction>

namespace chirpscope::ui {
namespace {

class ListeningAction final : public QWidgetAction {
public:
    ListeningAction(Transport& transport, QObject* parent)
        : QWidgetAction(parent), transport_(transport) {}

protected:
    QWidget* createWidget(QWidget* parent) override {
        return makeListeningControls(transport_, parent);
    }

private:
    Transport& transport_;
};

void addPlayCommands(Commands& commands, Transport& transport) {
    const auto tr = [](const char* text) { return Transport::tr(text); };

    QAction* play =
        commands.add({"play",
                      tr("&Play or Stop"),
                      {Qt::Key_Space},
                      Commands::Needs::Recording,
                      tr("Plays the selected event, or else all that the spectrogram shows.")},
                     [&transport] { transport.playOrStop(); });
    play->setAutoRepeat(false);
    play->setIcon(icon("play"));
    play->setIconVisibleInMenu(false);
    transport.player().playhead.watch(play, [play, &transport, shown = false]() mutable {
        const bool playing = transport.player().playhead->has_value();
        if (std::exchange(shown, playing) != playing) {
            play->setIcon(icon(playing ? "stop" : "play"));
        }
    });
    commands.add({"playView", tr("Play What Is in &View"), {tr("Shift+Space")}},
                 [&transport] { transport.playView(); });
    commands.add({"playOn", tr("Play &On to the End"), {tr("Ctrl+Space")}},
                 [&transport] { transport.playOn(); });
    commands.add({"playFocus", tr("Play the Focus")}, [&transport] { transport.playFocus(); });
}

void addTrackPlayCommands(Commands& commands, Transport& transport) {
    constexpr auto tracks = Commands::Needs::SelectedTracks;
    commands.add({"playTracks",
                  Transport::tr("Play the Tracks Alone"),
                  {Transport::tr("Ctrl+Shift+Space")},
                  tracks},
                 [&transport] { transport.playTracks(Part::Tracks); });
    commands.add({"playRest", Transport::tr("Play Without the Tracks"), {}, tracks},
                 [&transport] { transport.playTracks(Part::Rest); });
}

void addListeningCommands(Commands& commands, Transport& transport) {
    const auto tr = [](const char* text) { return Transport::tr(text); };

    using playback_setting::loop;
    const auto isOn = [&transport] { return transport.settings()->flag(loop); };
    commands.addChecked(
        {"loop", tr("&Loop"), {}, Commands::Needs::Recording, translated(loop.help)},
        transport.settings(), isOn,
        [&transport, isOn] { transport.set(loop, isOn() ? "off" : "on"); });

    constexpr double gainStepDb = 6;
    commands.add({"slower", tr("Play &Slower"), {Qt::Key_Comma}},
                 [&transport] { transport.stepSpeed(-1); });
    commands.add({"faster", tr("Play &Faster"), {Qt::Key_Period}},
                 [&transport] { transport.stepSpeed(1); });
    commands.add({"quieter", tr("Play Quieter"), {tr("Ctrl+,")}},
                 [&transport] { transport.stepGain(-gainStepDb); });
    commands.add({"louder", tr("Play Louder"), {tr("Ctrl+.")}},
                 [&transport] { transport.stepGain(gainStepDb); });
}

} // namespace

void addPlayback(MainWindow& window, Commands& commands) {
    auto* transport = new Transport(window.workspace(), &commands);
    addPlayCommands(commands, *transport);
    addTrackPlayCommands(commands, *transport);
    addListeningCommands(commands, *transport);
    (new ListeningAction(*transport, &commands))->setObjectName("playSpeed");

    auto* clips = new ClipExport(window, &commands);
    commands.add({"exportClips",
                  Transport::tr("Sound &Clips of the Events…"),
                  {},
                  Commands::Needs::Events,
                  Transport::tr("One sound file for each event.")},
                 [clips] { clips->choose(); });
}

} // namespace chirpscope::ui
