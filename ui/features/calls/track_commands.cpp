#include "ui/features/calls/event_tracing.h"
#include "ui/features/calls/track_card.h"
#include "ui/features/calls/track_exports.h"
#include "ui/features/calls/track_layer.h"
#include "ui/features/calls/tracks_table.h"
#include "ui/features/features.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QInputDialog>
#include <QMenu>
#include <QStackedWidget>

namespace chirpscope::ui {
namespace {

QString text(const char* source) {
    return TrackEditor::tr(source);
}

void addTracing(Commands& commands, TrackEditor& editor) {
    Workspace& workspace = editor.workspace();
    commands.addTool(Tool::Trace,
                     {"traceTool",
                      text("Trace Tool"),
                      {Qt::Key_T},
                      Commands::Needs::Spectrogram,
                      text("Click a call to trace its line, or drag a box to trace all in it. Drag "
                           "along a selected track to mend it.")},
                     text("Trace"), "trace");
    const QString help = text("Follows the frequency of each call there, and draws it as a track.");
    commands.add({"tracksInEvent",
                  text("Trace All Sounds in the Selected Events"),
                  {},
                  Commands::Needs::Selection,
                  help},
                 [&editor] { editor.findInSelectedEvents(); });
    commands.add({"tracksInFocus",
                  text("Trace the Fo&cus"),
                  {text("Ctrl+T")},
                  Commands::Needs::Spectrogram,
                  help},
                 [&] { editor.find({workspace.focus.region()}); });
    commands.add({"tracksInView",
                  text("Trace What Is in View"),
                  {text("Ctrl+Shift+T")},
                  Commands::Needs::Spectrogram,
                  help},
                 [&] { editor.find({workspace.view.region()}); });
    commands.add({"tracksInRecording",
                  text("Trace the Whole &Recording"),
                  {},
                  Commands::Needs::Recording,
                  help},
                 [&] { editor.find({workspace.view.bounds()}); });
}

/// The commands on the tracks that events have, and the row for them on an event's card.
void addEventTracks(MainWindow& window, Commands& commands, TrackEditor& editor) {
    using Needs = Commands::Needs;
    Workspace& workspace = editor.workspace();
    TrackList& tracks = workspace.tracks;
    auto* tracing = new EventTracing(editor);
    commands.add({"traceEvents",
                  text("&Trace the Selected Events"),
                  {text("Shift+E")},
                  Needs::Selection,
                  text("Gives each the track of its main sound, which you can correct.")},
                 [tracing] { tracing->traceSelected(); });
    QAction* edit =
        commands.add({"editTrack",
                      text("Correct the Event's Track"),
                      {},
                      Needs::Selection,
                      text("Redraw or trim it, or choose its harmonic. The table follows."),
                      [&editor] { return editor.trackOfCurrentEvent() > 0; },
                      text("trace the event first")},
                     [tracing] { tracing->editCurrentTrack(); });
    const auto isOne = [&tracks](bool owned) {
        return [&tracks, owned] {
            return tracks.selection().size() == 1 &&
                   tracks.isOwned(tracks.selection().front()) == owned;
        };
    };
    commands.add({"eventOfTrack",
                  text("Go to the Track's Event"),
                  {},
                  Needs::SelectedTracks,
                  {},
                  isOne(true)},
                 [tracing] { tracing->showEventOfTrack(); });
    commands.add({"attachTrack",
                  text("Give the Track to Its Event"),
                  {},
                  Needs::SelectedTracks,
                  text("The event that it passes through is then measured by it."),
                  isOne(false)},
                 [&workspace, &tracks] {
                     if (!tracks.attach(tracks.selection().front())) {
                         emit workspace.succeeded(
                             text("This track passes through no event. E makes one."));
                     }
                 });
    commands.add({"releaseTracks",
                  text("Take the Track from Its Event"),
                  {},
                  Needs::SelectedTracks,
                  text("It stays, as a loose track."),
                  [&tracks] {
                      return std::ranges::any_of(tracks.selection(),
                                                 [&](int id) { return tracks.isOwned(id); });
                  }},
                 [&tracks] { tracks.release(std::vector(tracks.selection())); });

    auto* correct = new CommandButton(*edit, text("Correct the Track…"));
    correct->setObjectName("editTrackButton");
    QObject::connect(edit, &QAction::enabledChanged, correct, &QWidget::setVisible);
    correct->hide();
    window.eventCardRows << correct;
}

void askForLabel(TrackEditor& editor, QWidget& window) {
    const Track* only = editor.only();
    QStringList names{only != nullptr && only->voice ? QString::fromStdString(only->voice->label)
                                                     : QString()};
    for (const Label& label : *editor.workspace().labels()) {
        names << label.name;
    }
    names.removeDuplicates();
    bool isChosen = false;
    const QString name = QInputDialog::getItem(&window, text("Label the Tracks"), text("Label"),
                                               names, 0, true, &isChosen);
    if (isChosen) {
        editor.label(name.trimmed());
    }
}

void addEditing(Commands& commands, TrackEditor& editor, QWidget& window) {
    constexpr auto selected = Commands::Needs::SelectedTracks;
    Workspace& workspace = editor.workspace();
    const TrackList& tracks = workspace.tracks;
    const auto hasHarmonics = [&tracks] {
        return std::ranges::any_of(tracks.selection(), [&](int id) {
            const Track* track = tracks.find(id);
            return track != nullptr && track->voice;
        });
    };
    commands.keepToSpectrograms(commands.add({"labelCalls",
                                              text("Label the Tracks…"),
                                              {Qt::Key_Return, Qt::Key_Enter, Qt::Key_F2},
                                              selected,
                                              {},
                                              hasHarmonics},
                                             [&editor, &window] { askForLabel(editor, window); }));
    const auto hasFundamental = [&tracks, hasHarmonics] {
        return hasHarmonics() && std::ranges::none_of(tracks.selection(), [&](int id) {
                   const Track* track = tracks.find(id);
                   return track != nullptr && track->isNoisy();
               });
    };
    const QString octave = text("For a track that follows the wrong harmonic.");
    commands.add({"octaveUp",
                  text("Move the Track an Octave Up"),
                  {text("Ctrl+Shift+Up")},
                  selected,
                  octave,
                  hasFundamental},
                 [&editor] { editor.transpose(2); });
    commands.add({"octaveDown",
                  text("Move the Track an Octave Down"),
                  {text("Ctrl+Shift+Down")},
                  selected,
                  octave,
                  hasFundamental},
                 [&editor] { editor.transpose(0.5); });
    commands.add(
        {"thriceUp", text("Triple the Track's Frequency"), {}, selected, octave, hasFundamental},
        [&editor] { editor.transpose(3); });
    commands.add({"thriceDown",
                  text("Divide the Track's Frequency by Three"),
                  {},
                  selected,
                  octave,
                  hasFundamental},
                 [&editor] { editor.transpose(1.0 / 3); });
    commands.add({"splitTrack",
                  text("Cut the Track Where It Was Clicked"),
                  {Qt::Key_S},
                  selected,
                  text("Splits it into two tracks.")},
                 [&editor] { editor.split(); });
    commands.add({"joinTracks",
                  text("Join the Tracks"),
                  {Qt::Key_J},
                  selected,
                  text("Select two or more with Ctrl and a click."),
                  [&tracks] { return tracks.selection().size() > 1; }},
                 [&editor] { editor.join(); });
    commands.add({"trimTracks", text("Trim the Tracks to the Focus"), {}, selected},
                 [&] { editor.trim(workspace.focus.region().time); });
    commands.add({"eventsFromTracks",
                  text("Make Events of the Tracks"),
                  {Qt::Key_E},
                  selected,
                  text("Draws a box around each, which has it as its track."),
                  [&tracks] {
                      return !std::ranges::all_of(tracks.selection(),
                                                  [&](int id) { return tracks.isOwned(id); });
                  },
                  text("it has an event already")},
                 [&editor] { editor.makeEvents(); });
    commands.add(
        {"deleteTracks", text("Delete the Tracks"), {Qt::Key_Delete, Qt::Key_Backspace}, selected},
        [&editor] { editor.remove(); });
    commands.add({"selectVoice", text("Select the Track's Harmonics Too"), {}, selected}, [&] {
        const std::vector<Track> chosen = workspace.tracks.selected();
        std::vector<Track> voice = editor.shown();
        std::erase_if(voice, [&](const Track& track) {
            return std::ranges::find(chosen, track.group, &Track::group) == chosen.end();
        });
        workspace.tracks.select(idsOf(voice));
    });
    commands.add({"selectAllTracks", text("Select All Tracks"), {}, Commands::Needs::Tracks},
                 [&] { workspace.tracks.select(idsOf(editor.shown())); });
    commands.keepToSpectrograms(
        commands.add({"selectNoTracks", text("Select No Track"), {Qt::Key_Escape}, selected},
                     [&workspace] { workspace.tracks.select({}); }));
}

void addShowing(Commands& commands, TrackEditor& editor) {
    using Solo = TrackEditor::Solo;
    Observed<Solo>& solo = editor.solo;
    const auto addSolo = [&](const Commands::Entry& entry, Solo part) {
        commands.addChecked(
            entry, solo, [&solo, part] { return *solo == part; },
            [&solo, part] { solo.set(*solo == part ? Solo::Off : part); });
    };
    const QString help = text("Separates the sound of the selected tracks from the rest.");
    addSolo({"showTracksAlone",
             text("Show the Tracks' Sound Alone"),
             {Qt::Key_O},
             Commands::Needs::SelectedTracks,
             help},
            Solo::Tracks);
    addSolo({"showRest",
             text("Show the Sound Without the Tracks"),
             {text("Shift+O")},
             Commands::Needs::SelectedTracks,
             help},
            Solo::Rest);
    commands.addSwitch(
        {"hideTracks", text("Hide the Tracks"), {text("Shift+T")}, Commands::Needs::Tracks},
        editor.hidden);
}

void addExports(Commands& commands, TrackExports* exports) {
    const QString which = text(" It takes the selected tracks, or else all of the open recording.");
    commands.add(
        {"exportTrackSummary",
         text("Table of T&racks…"),
         {},
         Commands::Needs::Tracks,
         text("One row for each track, with the measurements of its sound alone.") + which},
        [exports] { exports->exportSummary(); });
    commands.add({"exportTrackPoints",
                  text("&Points of the Tracks…"),
                  {},
                  Commands::Needs::Tracks,
                  text("The time and frequency of every point.") + which},
                 [exports] { exports->exportPoints(); });
    commands.add({"exportTrackSounds",
                  text("Separated &Sounds of the Tracks…"),
                  {},
                  Commands::Needs::Tracks,
                  text("One sound file for each track, and one for the rest.") + which},
                 [exports] { exports->exportSounds(); });
}

/// The count of the tracks and a way to their settings, for the bar over their table.
QWidget* makeTableTools(MainWindow& window, const TracksTable& table, TrackCard& card) {
    QLabel* count = faintLabel();
    count->setObjectName("trackCount");
    QObject::connect(&table, &TracksTable::counted, count, [count](const TrackCensus& census) {
        count->setText(census.text());
        count->setToolTip(plainToolTip(census.explanation()));
    });
    auto* settings = new QPushButton(text("Tracing Settings"));
    settings->setFocusPolicy(Qt::TabFocus);
    QObject::connect(settings, &QPushButton::clicked, &window,
                     [&window, &card] { window.reveal(card.settings()); });
    auto* tools = new QWidget;
    auto* row = packed<QHBoxLayout>(tools);
    row->setContentsMargins(12, 1, 0, 1);
    row->setSpacing(12);
    row->addWidget(settings);
    row->addWidget(count);
    return tools;
}

/// The card shows its face for tracks while they are selected, or are about to be.
void addCard(MainWindow& window, TrackCard* card) {
    Workspace& workspace = window.workspace();
    QStackedWidget& faces = window.places().card();
    faces.addWidget(card);
    const auto choose = [&workspace, &faces, card] {
        const bool forTracks =
            !workspace.tracks.selection().empty() ||
            (*workspace.tool == Tool::Trace && workspace.events.selectedRows().empty());
        faces.setCurrentIndex(forTracks && !workspace.events.draft() ? faces.indexOf(card) : 0);
    };
    QObject::connect(&workspace.tracks, &TrackList::selectionChanged, card, choose);
    QObject::connect(&workspace.events, &EventList::selectionChanged, card, choose);
    QObject::connect(&workspace.events, &EventList::draftChanged, card, choose);
    workspace.tool.watch(card, choose);
}

} // namespace

void addTracks(MainWindow& window, Commands& commands) {
    auto* editor = new TrackEditor(window.workspace(), &commands);
    addTracing(commands, *editor);
    addEventTracks(window, commands, *editor);
    addEditing(commands, *editor, window);
    addShowing(commands, *editor);
    addExports(commands, new TrackExports(*editor, window));
    auto* menu = new QMenu(&window);
    commands.fill(*menu, {"playTracks", "playRest", "showTracksAlone", "showRest", "", "labelCalls",
                          "eventsFromTracks", "attachTrack", "releaseTracks", "", "splitTrack",
                          "joinTracks", "trimTracks", "octaveUp", "octaveDown", "", "selectVoice",
                          "deleteTracks"});
    new TrackLayer(*editor, *menu);

    auto* table = new TracksTable(*editor);
    auto* card = new TrackCard(*editor, commands, *menu);
    addCard(window, card);
    table->setContextMenuPolicy(Qt::CustomContextMenu);
    QObject::connect(
        table, &QWidget::customContextMenuRequested, menu,
        [table, menu](QPoint point) { menu->popup(table->viewport()->mapToGlobal(point)); });
    QObject::connect(table, &TracksTable::labelRequested, commands["labelCalls"],
                     &QAction::trigger);
    QObject::connect(table, &TracksTable::counted, card, &TrackCard::showCount);
    window.pages().add(table,
                       {.key = "tracks",
                        .title = text("Loose Tracks"),
                        .places = {Place::Study, Place::Annotate, Place::Results},
                        .items = Page::Items::Tracks,
                        .hint = text("These are the open recording's tracks that belong to no "
                                     "event. Export writes their table, points or sounds."),
                        .labelsOnEnter = true,
                        .tools = makeTableTools(window, *table, *card)});
    QObject::connect(editor, &TrackEditor::found, table,
                     [&window] { window.pages().choose(*window.workspace().place, "tracks"); });
}

} // namespace chirpscope::ui
