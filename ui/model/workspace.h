#pragma once

#include "core/analysis/measurements.h"
#include "core/audio/recording.h"
#include "core/operations/recipe.h"
#include "core/render/raster.h"
#include "core/views/standard/sparse_scan.h"
#include "core/views/view_method.h"
#include "ui/model/cleaning.h"
#include "ui/model/event_list.h"
#include "ui/model/label_checks.h"
#include "ui/model/label_list.h"
#include "ui/model/lookahead.h"
#include "ui/model/observed.h"
#include "ui/model/presets.h"
#include "ui/model/region_model.h"
#include "ui/model/settings_group.h"
#include "ui/model/tile_filler.h"
#include "ui/model/track_list.h"

namespace chirpscope {
class ProjectAudio;
}

namespace chirpscope::ui {

/// A message that lies over the window until it is dismissed.
struct Notice {
    /// News reports no fault. Unless it has a button, it goes by itself after a while.
    enum class Kind { News, Warning, Failure };

    Kind kind = Kind::Failure;
    QString text{};
    /// Shown on request.
    QStringList details{};
    /// An optional button.
    QString actionText{};
    std::function<void()> action{};
    /// The file that it is about, if writing that again would outdate it.
    QString file{};
    /// What the status bar has just announced did not come about.
    bool withdrawsGoodNews = false;
    /// It stays when another recording of the same project is shown.
    bool isAboutProject = false;
};

/// How levels become colours, in every view.
struct Look {
    std::string colourMap = display_setting::colourMap.fallback;
    /// Both from -1 to 1; zero keeps the automatic levels.
    double brightness = 0;
    double contrast = 0;

    ColourScale scaleFor(Interval automaticDb) const;
    bool operator==(const Look&) const = default;
};

/// Where the mouse is, shared by every plot.
struct Cursor {
    double time = 0;
    std::optional<double> hertz{};
    std::optional<double> levelDb{};

    bool operator==(const Cursor&) const = default;
};

/// What a drag on a spectrogram does.
enum class Tool { Box, Pan, Trace, Inspect, Ruler };

/// The four arrangements of the window, each for one job.
enum class Place { Annotate, Study, Review, Results };

class Layer;

/// What `preset` shows of `signal`. Runs on a worker.
AutoDisplay displayFor(const Signal& signal, const Preset& preset, const Task& task);

/// All that the window shows and edits. Widgets talk to this, never to each other. It belongs to
/// the GUI thread; workers get copies of what they need.
class Workspace : public QObject {
    Q_OBJECT

    Sequence sequence_;
    std::map<std::string, SettingsGroup> settings_;

public:
    Workspace();
    ~Workspace() override;

    JobPool jobs;
    TileFiller tiles{jobs};
    Document document;
    EventList events{document, sequence_};
    TrackList tracks{document, sequence_};
    LabelChecks checks{document, events, jobs};
    const LabelList& labels() const { return labels_; }
    /// Drawn on every spectrogram, in this order. Each outlives the canvases.
    std::vector<Layer*> layers;

    /// What the main spectrogram shows, and what the panes show.
    RegionModel view;
    RegionModel focus;
    /// Where the focus is likely to go next, the likeliest first.
    Observed<std::vector<Region>> nextFoci;

    Observed<Look> look;
    Observed<bool> logFrequency;
    Observed<bool> showContours;
    /// Pictures show how far each cell stands above the steady background at its frequency.
    Observed<bool> removeBackground;
    /// What removal() takes out is shown and played, in place of what it leaves.
    Observed<bool> showsRemoved;
    /// The time of day on the main axis, where it is known.
    Observed<bool> clockAxis;
    Observed<bool> stackChannels;
    Observed<Place> place{Place::Study};
    Observed<Tool> tool;
    /// What a click or a drag would do where the mouse is. Empty away from the plots.
    Observed<QString> hint;
    Observed<std::optional<Cursor>> cursor;
    Observed<Preset> preset;
    Observed<AutoDisplay> automatic;
    /// The panes share levels of their own, so that a faint call in the focus shows well.
    Observed<Interval> focusLevelsDb{Interval{-120, -60}};

    /// Values of MeasureOptions::declarations(). Nothing else changes a measurement.
    SettingsGroup& measurementSettings = settingsOf("measurement");
    /// The keys of the values that the card and the table show first.
    Observed<QStringList> pinnedColumns;
    /// Those of the preset, or else some that suit most sounds.
    QStringList usualPinnedColumns() const;
    /// Switches on a group of optional columns, and pins those of its `keys` that are not pinned.
    void showValues(const Setting& group, const QStringList& keys);
    /// The settings of a view method or a feature. The main spectrogram shares the standard
    /// method's.
    SettingsGroup& settingsOf(const std::string& key);
    SettingsGroup& spectrogramSettings() { return settingsOf("standard"); }
    /// Has every group take its values from a document that is new. Returns warnings.
    QStringList loadSettings();
    /// What the window would run now: the analysis with its settings, and with the options that its
    /// feature adds through `recipeOptions`.
    Recipe recipeOf(Analysis analysis);
    std::map<Analysis, std::function<void(Recipe&)>> recipeOptions;
    const std::shared_ptr<ViewCache> viewCache = std::make_shared<ViewCache>(std::size_t{48} << 20);

    const std::optional<Recording>& recording() const { return recording_; }
    /// The recordings of the document that it is made of.
    const Sequence& sequence() const { return sequence_; }
    /// With a snapshot of the document, this gives a worker the sound of any event.
    const std::shared_ptr<ProjectAudio>& audio() const { return audio_; }
    int channel() const { return channel_; }
    /// Null while no recording is open.
    const std::shared_ptr<const Signal>& signal() const { return signal_; }
    /// What the switches take out of the sound. It is one of the measurement settings.
    Removal removal() const { return Removal::from(*measurementSettings); }
    void setRemoval(Removal removal);
    /// What is done to the sound that is shown and played. picturedChanged() tells of a change.
    const Cleaning& cleaning() const { return cleaning_; }
    /// What the main spectrogram is of: signal() after cleaning(), unless a feature has put part of
    /// it in its place.
    const std::shared_ptr<const Signal>& pictured() const { return part_ ? part_ : cleaned_; }
    /// The same for a close look at any one region, with a cleaning that suits the sound there.
    using CloseUp = std::function<std::shared_ptr<const Signal>(const Region&)>;
    CloseUp picturedCloseUp() const;
    bool picturesPart() const { return part_ != nullptr; }
    /// Null goes back to the whole sound, as does a change of channel. Levels and measurements
    /// never follow.
    void picture(std::shared_ptr<const Signal> part);
    Region boxOf(const Event& event) const { return event.box(view.bounds().freq.high); }
    /// The colours for the standard spectrogram of `viewport`.
    ColourScale coloursFor(const Viewport& viewport) const;
    /// Those for the panes.
    ColourScale focusColours() const;
    /// A part that stands in for the signal has no background.
    bool showsOverBackground() const { return *removeBackground && !part_; }
    /// The whole recording, in the band worth showing.
    Region home() const { return {view.bounds().time, automatic->band}; }

    /// Shows `recording`, whose parts are the document's recordings of these `indices`.
    void show(const Recording& recording, const AutoDisplay& display,
              const std::vector<std::size_t>& indices);
    /// Goes back to having no recording.
    void close();
    void setChannel(int channel);
    /// Sets the picture, the measuring window and the pinned values together.
    void applyPreset(const Preset& chosen);

    /// Moves the focus to the current event, with a margin.
    void focusOnCurrentEvent();
    /// Moves the main view as little as shows the current event clearly.
    void revealCurrentEvent();
    /// Moves the focus to the most prominent sound in the main view.
    void focusOnProminentSound();

signals:
    /// Other recordings, or none, are about to be shown. Nothing has changed yet.
    void aboutToShowOther();
    /// A new recording, another of its channels, or none at all.
    void signalChanged();
    void recordingChanged();
    void picturedChanged();
    /// The user has chosen a preset in place of this one. Opening a project does not tell this.
    void presetApplied(const Preset& before);
    void layersChanged();
    /// Any of settingsOf().
    void settingsChanged();
    void overlaysChanged();
    void noticed(const chirpscope::ui::Notice& notice);
    /// Notices about this file no longer hold.
    void rewritten(const QString& file);
    /// Good news, which needs no dismissing.
    void succeeded(const QString& text);

private:
    void follow(const DocumentChange& change);
    void setSequence(Sequence sequence);
    void useChannel(int channel);
    void followRemoval();
    void makePictured();
    void chooseDisplay(bool showItsBand);
    void measureAs(const Preset& chosen, const Preset& before);
    void chooseFocusLevels();
    void prepareFocusLevels();
    void reportNewWarnings();

    LabelList labels_{document};
    std::optional<Recording> recording_;
    std::shared_ptr<ProjectAudio> audio_;
    int channel_ = 1;
    std::shared_ptr<const Signal> signal_;
    Cleaning cleaning_;
    std::shared_ptr<const Signal> cleaned_;
    std::shared_ptr<const Signal> part_;
    QStringList reportedWarnings_;
    Job displayJob_{jobs, Lane::Foreground};
    Job focusJob_{jobs, Lane::Foreground};
    Job focusLevelsJob_{jobs, Lane::Interactive};
    Lookahead<Interval> nextLevels_{jobs};
};

} // namespace chirpscope::ui
