#pragma once

#include "core/render/figure.h"
#include "core/views/standard/spectrum.h"
#include "ui/features/exchange/figure_options.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

class MainWindow;

/// A figure as the window would show it, in a form that a worker can finish.
class FigurePlan {
public:
    FigurePlan(MainWindow& window, const FigureOptions& options);

    /// One letter each.
    static constexpr std::size_t mostEvents = 26;

    /// What one panel shows.
    struct Picture {
        std::shared_ptr<const ViewResult> view;
        std::shared_ptr<const PowerSpectrum> background{};
        std::optional<Waveform> waveform{};
        std::optional<PowerSpectrum> spectrum{};
        /// Those that suit it alone. Only events have them.
        Interval levelsDb{};
        QString recording{};
        double sampleRate = 0;
    };
    using Pictures = std::vector<std::shared_ptr<const Picture>>;

    /// Empty unless the figure cannot be made as asked.
    QString problem() const;
    /// The same for what only its pictures can show.
    QString problemWith(const Pictures& pictures) const;
    /// Finished panes give theirs at once, unless that would be too coarse.
    Pictures pictures(const Task& task) const;
    /// Whether one set of pictures() serves both plans, if they were made of the same window.
    bool hasPicturesOf(const FigurePlan& other) const;
    /// What the axes and the colours span where no limits are typed.
    const Region& automaticRegion() const { return automatic_; }
    Interval automaticLevels(const Pictures& pictures) const;
    StyledText caption(const Pictures& pictures) const;
    /// Fits into `room`, in pixels.
    QImage preview(const Pictures& pictures, QSize room, const Task& task) const;
    void save(const QString& path, const Task& task) const;

private:
    struct Sound {
        std::shared_ptr<const Signal> signal;
        /// Of its file, with the channel if there are several.
        QString name;
    };
    using View =
        std::function<std::shared_ptr<const ViewResult>(const Signal&, const Region&, const Task&)>;
    struct Source {
        StyledText name;
        /// As it was recorded.
        std::function<Sound(const Task&)> sound;
        /// What is pictured of that sound.
        std::function<std::shared_ptr<const Signal>(const std::shared_ptr<const Signal>&)> shown;
        /// In the sound's own times.
        Region region;
        std::string method = "standard";
        /// Null for the standard spectrogram with the window of the main one.
        View view{};
        /// The event that it is of, with its label and colour.
        std::optional<FigureBox> event{};
    };

    void addViews(MainWindow& window);
    void addPane(MainWindow& window, std::size_t index, Source source);
    void addEvents(MainWindow& window, const QColor& boxColour);
    void addMarks(MainWindow& window, const QColor& boxColour);
    View viewBy(const ViewMethod& method, const Settings& settings, std::size_t columns) const;
    StyledText labelOf(const QString& label) const;
    /// `title`, followed by what was removed from the sound.
    StyledText withRemoval(const StyledText& title) const;
    bool hasArea() const;
    int columns() const;
    Picture pictureOf(const Source& source, const Task& task) const;
    FigureContent contentOf(const Pictures& pictures) const;
    FigureStyle styleOf(const Pictures& pictures) const;

    FigureOptions options_;
    FigureStyle style_;
    /// All but the panels.
    FigureContent marks_;
    Region automatic_;
    std::vector<Source> sources_;
    Cleaning cleaning_;
    bool isSeparated_ = false;
    /// The standard spectrogram's.
    Settings settings_;
    double windowS_ = 0;
    Look look_;
    std::shared_ptr<ViewCache> cache_;
};

} // namespace chirpscope::ui
