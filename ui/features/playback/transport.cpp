#include "ui/features/playback/transport.h"

#include "core/analysis/calls/untraced_calls.h"
#include "core/base/number_text.h"
#include "core/operations/trace.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

/// Says what is done to the sound, so that nothing is hidden.
QString listeningText(const Listening& listening, Interval likelyBand) {
    QStringList parts{speedText(listening.speed)};
    if (listening.band) {
        parts << Transport::tr("only %1 to %2")
                     .arg(qs(frequencyText(listening.band->low)),
                          qs(frequencyText(listening.band->high)));
    }
    if (listening.heterodyneHz) {
        parts << Transport::tr("heterodyne at %1").arg(qs(frequencyText(*listening.heterodyneHz)));
    }
    if (listening.gainDb != 0) {
        parts << QString::asprintf("%+g dB", listening.gainDb);
    }
    if (listening.loop) {
        parts << Transport::tr("looping");
    }
    const double heardHz = listening.heterodyneHz ? 1000 : likelyBand.centre() * listening.speed;
    return parts.join(", ") +
           (heardHz > 18'000 ? Transport::tr(". Too high to hear? Press comma to slow it down.")
            : heardHz < 60   ? Transport::tr(". Too low to hear? Press full stop to speed it up.")
                             : QString());
}

} // namespace

QString speedText(double speed) {
    return (speed < 1 ? "1/" + QString::number(1 / speed, 'g', 3)
                      : QString::number(speed, 'g', 3)) +
           u'×';
}

Transport::Transport(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace), settings_(workspace.settingsOf("playback")),
      player_(workspace, this),
      separationJob_(workspace.jobs, Lane::Foreground, tr("Separating the tracks")) {
    connect(&workspace, &Workspace::recordingChanged, this, [this] {
        stop();
        piece_ = {}; // lets go of the recording
        selectedId_.reset();
        followSelection(); // it may be what brought this recording up
    });
    connect(&workspace, &Workspace::signalChanged, this, [this] {
        if (workspace_.signal() != piece_.signal) {
            stop();
        }
    });
    connect(&workspace.events, &EventList::selectionChanged, this, &Transport::followSelection);
    connect(&workspace, &Workspace::picturedChanged, this, [this] {
        if (*player_.playhead && piece_.cleanedFor) {
            start(piece_, *player_.playhead);
        }
    });
    settings_.watch(this, [this] { followSettings(); });
    player_.playhead.watch(this, [this] { turnPage(); });
}

void Transport::set(const Setting& setting, const std::string& text) {
    settings_.set(Settings(*settings_).set(setting, text));
}

void Transport::stepSpeed(int direction) {
    const double now = Listening::from(*settings_, {}, 0).speed;
    auto speeds = playback_setting::speed.choices;
    if (direction < 0) {
        std::ranges::reverse(speeds);
    }
    const auto next = std::ranges::find_if(speeds, [&](const std::string& speed) {
        return (*parseNumber(speed) - now) * direction > 0;
    });
    if (next != speeds.end()) {
        set(playback_setting::speed, *next);
    }
}

void Transport::stepGain(double decibels) {
    const Setting& gain = playback_setting::gain;
    const double next = gain.limits.clamp(Listening::from(*settings_, {}, 0).gainDb + decibels);
    emit workspace_.succeeded(tr("Gain %1 dB").arg(QString::asprintf("%+g", next)));
    set(gain, exactText(next));
}

Transport::Piece Transport::pieceOf(const Region& box, const QString& title) const {
    // What is heard is cleaned as the panes are if it lies in the focus, and else as the main view.
    const Region& focus = workspace_.focus.region();
    return {.signal = workspace_.signal(),
            .box = box,
            .title = title,
            .likelyBand = focus.freq,
            .cleanedFor = focus.time.contains(box.time) ? focus : workspace_.home()};
}

std::optional<Transport::Piece> Transport::currentEvent() const {
    if (workspace_.events.currentEvent() == nullptr) {
        return std::nullopt;
    }
    const Event& event = *workspace_.events.currentEvent();
    Piece piece = pieceOf(workspace_.boxOf(event), tr("event %1").arg(event.id.left(40)));
    piece.eventId = event.id;
    piece.likelyBand = piece.box.freq;
    if (event.channel >= 1 && event.channel <= workspace_.recording()->info().channels) {
        piece.signal = workspace_.recording()->channel(event.channel);
    }
    if (event.time.size() <= 0) { // a point
        piece.box.time = Interval::around(event.time.low, 0.5);
    }
    if (piece.box.freq.size() <= 0) {
        piece.box.freq = piece.signal->bounds().freq;
    }
    return piece;
}

void Transport::playOrStop() {
    const auto event = currentEvent();
    const bool movedOn = event && piece_.eventId && event->eventId != piece_.eventId;
    if ((*player_.playhead && !movedOn) || separationJob_.isRunning()) {
        stop();
        emit workspace_.succeeded(tr("Stopped"));
    } else if (event) {
        start(*event);
    } else {
        playView();
    }
}

void Transport::playView() {
    start(pieceOf(workspace_.view.region(), tr("the view")));
}

void Transport::playFocus() {
    start(pieceOf(workspace_.focus.region(), tr("the focus")));
}

void Transport::playOn() {
    Piece piece = pieceOf(workspace_.view.region(), tr("to the end"));
    piece.box.time.high = workspace_.view.bounds().time.high;
    piece.turnsPages = true;
    start(piece);
}

void Transport::playTracks(Part part) {
    const std::vector<Track> chosen = workspace_.tracks.selected();
    if (chosen.empty() || !workspace_.recording()) {
        return;
    }
    const int channel = chosen.front().channel;
    Interval time = chosen.front().time();
    std::vector<int> ids;
    for (const Track& track : chosen) {
        if (track.channel == channel) {
            ids.push_back(track.id);
            time = {std::min(time.low, track.time().low), std::max(time.high, track.time().high)};
        }
    }
    std::vector<Track> all = workspace_.tracks.all();
    std::erase_if(all, [&](const Track& track) { return track.channel != channel; });
    const bool areCalls = chosen.front().voice.has_value();
    const QString which =
        ids.size() == 1 ? tr("track %1").arg(ids.front()) : tr("%1 tracks").arg(ids.size());
    Piece piece = pieceOf({time.widened(time.size() / 10), workspace_.view.region().freq},
                          (part == Part::Tracks ? tr("%1 alone") : tr("without %1")).arg(which));
    const auto& points = chosen.front().points;
    piece.likelyBand = Interval::around(points[points.size() / 2].freqHz, 0);
    piece.cleanedFor.reset();
    piece.title = Cleaning(workspace_.removal(), SoundPart::Cleaned).after(piece.title);
    stop();
    separationJob_.start(
        [sound = soundToTrace(workspace_.recording()->channel(channel),
                              workspace_.recipeOf(areCalls ? Analysis::Calls : Analysis::Tracks)),
         all, ids, part](const Task& task) {
            return separated(sound, withUntracedCalls(*sound, all, ids, task), ids, part, task);
        },
        [this, piece](const std::shared_ptr<const Signal>& signal) {
            Piece ready = piece;
            ready.signal = signal;
            start(ready);
        });
}

void Transport::stop() {
    separationJob_.drop();
    player_.stop();
}

void Transport::start(const Piece& piece, std::optional<double> from) {
    separationJob_.drop();
    piece_ = piece;
    listening_ = Listening::from(*settings_, piece.box, piece.likelyBand.centre());
    const Cleaning cleaning = piece.cleanedFor ? workspace_.cleaning() : Cleaning();
    player_.play(cleaning.of(piece.signal, piece.cleanedFor.value_or(piece.box)), listening_, from);
    emit workspace_.succeeded(
        tr("Playing %1 at %2")
            .arg(cleaning.after(piece.title), listeningText(listening_, piece.likelyBand)));
}

void Transport::followSettings() {
    if (*player_.playhead &&
        Listening::from(*settings_, piece_.box, piece_.likelyBand.centre()) != listening_) {
        start(piece_, *player_.playhead);
    }
}

void Transport::followSelection() {
    const auto event = currentEvent();
    const auto id = event ? event->eventId : std::nullopt;
    if (std::exchange(selectedId_, id) != id && event &&
        settings_->flag(playback_setting::playOnSelecting)) {
        start(*event);
    }
}

/// Someone who has scrolled away from the playhead is left there.
void Transport::turnPage() {
    const std::optional<double> second = *player_.playhead;
    Region view = workspace_.view.region();
    if (second && piece_.turnsPages && playheadWasInView_ && !view.time.contains(*second)) {
        view.time = view.time.shifted(*second - view.time.low - view.time.size() / 50);
        workspace_.view.set(view);
    }
    playheadWasInView_ = second && workspace_.view.region().time.contains(*second);
}

} // namespace chirpscope::ui
