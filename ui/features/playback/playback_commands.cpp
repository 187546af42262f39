#include "ui/features/features.h"
#include "ui/features/playback/clip_export.h"
#include "ui/features/playback/listening_controls.h"
#include "ui/features/playback/transport.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QMenu>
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
    QMenu* menu = commands.playMenu();
    QAction* play = commands.add(
        menu, {"play", tr("&Play or Stop"), {Qt::Key_Space}, Commands::Needs::Recording, "play"},
        [&transport] { transport.playOrStop(); });
    play->setAutoRepeat(false);
    play->setToolTip(tr("Play the selected event, or else the view  (Space)"));
    commands.contextMenu()->addAction(play);
    transport.player().playhead.watch(play, [play, &transport, shown = false]() mutable {
        const bool playing = transport.player().playhead->has_value();
        if (std::exchange(shown, playing) != playing) {
            play->setIcon(icon(playing ? "stop" : "play"));
        }
    });
    commands.add(menu, {"playView", tr("Play the &View"), {tr("Shift+Space")}},
                 [&transport] { transport.playView(); });
    commands.add(menu, {"playOn", tr("Play &On to the End"), {tr("Ctrl+Space")}},
                 [&transport] { transport.playOn(); });
    commands.add(menu, {"playFocus", tr("Play the Fo&cus")},
                 [&transport] { transport.playFocus(); });
}

void addTrackPlayCommands(Commands& commands, Transport& transport, TrackList& tracks) {
    // Not through Commands::add, which would enable them whatever tracks are selected.
    const auto add = [&](const QString& name, const QString& text, const QString& keys, Part part) {
        auto* action = new QAction(text, &commands);
        action->setObjectName(name);
        action->setShortcut(keys);
        action->setEnabled(false);
        commands.playMenu()->addAction(action);
        QObject::connect(action, &QAction::triggered, &transport,
                         [&transport, part] { transport.playTracks(part); });
        const auto update = [action, &tracks] { action->setEnabled(!tracks.selection().empty()); };
        QObject::connect(&tracks, &TrackList::selectionChanged, action, update);
        QObject::connect(&tracks, &TrackList::changed, action, update);
    };
    add("playTracks", Transport::tr("Play Selec&ted Calls Alone"), "Ctrl+Shift+Space",
        Part::Tracks);
    add("playRest", Transport::tr("Play &Without Selected Calls"), {}, Part::Rest);
}

void addListeningCommands(Commands& commands, Transport& transport) {
    const auto tr = [](const char* text) { return Transport::tr(text); };
    QMenu* menu = commands.playMenu();
    const auto addSwitch = [&](const Commands::Entry& entry, const Setting& setting) {
        QAction* action = commands.add(menu, entry, [&transport, &setting] {
            transport.set(setting, transport.settings()->flag(setting) ? "off" : "on");
        });
        action->setCheckable(true);
        transport.settings().watch(action, [action, &transport, &setting] {
            action->setChecked(transport.settings()->flag(setting));
        });
    };
    addSwitch({"loop", tr("&Loop")}, playback_setting::loop);
    addSwitch({"bandOnly", tr("&Band Only")}, playback_setting::bandOnly);
    addSwitch({"heterodyne", tr("&Heterodyne")}, playback_setting::heterodyne);
    addSwitch({"playOnSelecting", tr("Play on S&electing")}, playback_setting::playOnSelecting);
    menu->addSeparator();
    constexpr double gainStepDb = 6;
    commands.add(menu, {"slower", tr("&Slower"), {Qt::Key_Comma}},
                 [&transport] { transport.stepSpeed(-1); });
    commands.add(menu, {"faster", tr("&Faster"), {Qt::Key_Period}},
                 [&transport] { transport.stepSpeed(1); });
    commands.add(menu, {"quieter", tr("&Quieter"), {tr("Ctrl+,")}},
                 [&transport] { transport.stepGain(-gainStepDb); });
    commands.add(menu, {"louder", tr("Lou&der"), {tr("Ctrl+.")}},
                 [&transport] { transport.stepGain(gainStepDb); });
}

} // namespace

void addPlayback(MainWindow& window, Commands& commands) {
    auto* transport = new Transport(window.workspace(), &commands);
    addPlayCommands(commands, *transport);
    addTrackPlayCommands(commands, *transport, window.workspace().tracks);
    commands.playMenu()->addSeparator();
    addListeningCommands(commands, *transport);
    (new ListeningAction(*transport, &commands))->setObjectName("playSpeed");

    auto* clips = new ClipExport(window, &commands);
    commands.add(commands.fileMenu(),
                 {"exportClips", Transport::tr("Export &Clips…"), {}, Commands::Needs::Events},
                 [clips] { clips->choose(); });
}

} // namespace chirpscope::ui
