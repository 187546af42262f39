#include "ui/features/exchange/figure_plan.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/views/standard/auto_window.h"
#include "core/views/standard/standard_view.h"
#include "ui/features/exchange/figure_caption.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

/// On paper the background should be white, not grey, so the print style leaves out so many of the
/// faintest decibels.
constexpr double printLiftDb = 6;
/// Typed limits must lie so far apart, or the axes would have no ticks worth the name.
constexpr double leastFigureSeconds = 1e-5;
constexpr double leastFigureHertz = 0.01;
constexpr double leastFigureDb = 0.1;

} // namespace

bool FigurePlan::hasArea() const {
    return marks_.region.time.size() >= leastFigureSeconds &&
           marks_.region.freq.size() >= leastFigureHertz;
}

QString FigurePlan::problem() const {
    if (options_.events && (sources_.empty() || sources_.size() > mostEvents)) {
        return QObject::tr("Select from 1 to %1 events first.").arg(mostEvents);
    }
    if (marks_.region.time.size() < leastFigureSeconds) {
        return QObject::tr("The time limits must rise, and lie within the recording.");
    }
    if (!hasArea()) {
        return QObject::tr("The frequency limits must rise, and lie below half the sample rate.");
    }
    if (qint64{style_.pixels().width()} * style_.pixels().height() > maxFigurePixels) {
        return QObject::tr("That is more than %1 million pixels. Lower the resolution.")
            .arg(maxFigurePixels / 1'000'000);
    }
    if (options_.axes && !style_.hasAxes(static_cast<int>(sources_.size()))) {
        return QObject::tr(
            "There is no room for axes. Make the figure larger, or its text smaller.");
    }
    return {};
}

QString FigurePlan::problemWith(const Pictures& pictures) const {
    return styleOf(pictures).colours.levelsDb.size() >= leastFigureDb
               ? QString()
               : QObject::tr("The level limits must rise.");
}

int FigurePlan::columns() const {
    return style_.plotPixels(static_cast<int>(sources_.size())).width();
}

bool FigurePlan::hasPicturesOf(const FigurePlan& other) const {
    const auto key = [](const FigurePlan& plan) {
        const FigureOptions& chosen = plan.options_;
        // The hop of the standard spectrogram follows its width, and the caption states it.
        const bool followsWidth = !plan.sources_.empty() && !plan.sources_.front().view;
        return std::tuple(chosen.panes, chosen.events, chosen.plateMethod, chosen.waveform,
                          chosen.spectrum, plan.marks_.region, followsWidth ? plan.columns() : 0);
    };
    return key(*this) == key(other);
}

FigurePlan::Picture FigurePlan::pictureOf(const Source& source, const Task& task) const {
    const auto [recorded, name] = source.sound(task.inner());
    const Region region = source.region.clippedTo(recorded->bounds());
    if (region.time.size() <= 0 || region.freq.size() <= 0) {
        throw Error(
            QObject::tr("%1 has no sound within the figure's limits.").arg(name).toStdString());
    }
    const std::shared_ptr<const Signal> sound = source.shown(recorded);
    const Signal& signal = *sound;
    const double rate = signal.sampleRate();
    const std::int64_t windowSize =
        std::clamp<std::int64_t>(std::llround(windowS_ * rate), 16, 65536);
    const Stft stft = pictureStft(settings_, windowSize, rate, source.region, columns());
    const Task most = task.slice(0, options_.spectrum || options_.waveform ? 0.5 : 1);
    Picture picture;
    picture.recording = name;
    picture.sampleRate = rate;
    if (source.view) {
        picture.view = source.view(signal, region, most);
    } else {
        auto view = std::make_shared<ViewResult>();
        view->image = standardSpectrogram(signal, stft.fromTheStart(), region, columns(), most);
        view->summary = QObject::tr("%1 window")
                            .arg(qs(durationText(static_cast<double>(stft.windowSize) / rate)))
                            .toStdString();
        view->details = {{"fft", static_cast<double>(stft.fftSize)},
                         {"window_size", static_cast<double>(stft.windowSize)},
                         {"hop", static_cast<double>(stft.hop)},
                         {"window", windowName(stft.window)}};
        picture.view = std::move(view);
    }
    if (style_.colours.overBackground) {
        picture.background =
            source.view
                ? backgroundUnder(*picture.view, *recorded, windowSize, cache_.get(), task.inner())
                : backgroundOf(*recorded, stft, cache_.get(), task.inner());
    }
    if (source.event) {
        picture.levelsDb = sound == recorded ? autoLevels(picture.view->image)
                                             : levelsOfCleaned(picture.view->image, *recorded,
                                                               region, task.inner());
    }
    // Views of one sound share the waveform and the spectrum of the first.
    if (!source.event && &source != &sources_.front()) {
        return picture;
    }
    if (options_.waveform) {
        picture.waveform = waveformOf(
            signal, region.time, source.event ? columns() : style_.pixels().width(), task.inner());
    }
    if (options_.spectrum) {
        const Interval time =
            source.event ? source.event->region.time.shifted(source.region.time.low) : region.time;
        picture.spectrum = meanSpectrum(signal, stft, time, task.slice(0.5, 1));
    }
    return picture;
}

FigurePlan::Pictures FigurePlan::pictures(const Task& task) const {
    Pictures all;
    const auto count = static_cast<double>(sources_.size());
    for (const Source& source : sources_) {
        const auto done = static_cast<double>(all.size());
        all.push_back(std::make_shared<const Picture>(
            pictureOf(source, task.slice(done / count, (done + 1) / count))));
    }
    return all;
}

StyledText FigurePlan::withRemoval(const StyledText& title) const {
    const QString words = cleaning_.words();
    return title + (title.isEmpty() || words.isEmpty() ? words : ", " + words);
}

FigureContent FigurePlan::contentOf(const Pictures& pictures) const {
    FigureContent content = marks_;
    const bool isAlone = pictures.size() == 1;
    const bool hasOwnTitle = isAlone && !options_.title.isEmpty();
    for (std::size_t index = 0; index < sources_.size(); ++index) {
        const Source& source = sources_[index];
        const Picture& picture = *pictures[index];
        FigurePanel panel;
        panel.image = &picture.view->image;
        if (options_.titles) {
            StyledText name = hasOwnTitle ? StyledText::marked(options_.title) : source.name;
            if (isSeparated_) { // a reader must not take it for the recording
                name += QObject::tr(" (separated)");
            }
            panel.title = isAlone ? withRemoval(name) : StyledText(panelLetter(index) + ' ') + name;
            panel.subtitle = hasOwnTitle || source.event ? QString() : windowsOf(*picture.view);
        }
        panel.timeOffset = source.region.time.low - marks_.region.time.low;
        if (source.event && options_.boxes) {
            panel.boxes = {*source.event};
        }
        const Picture& sides = source.event ? picture : *pictures.front();
        panel.waveform = sides.waveform ? &*sides.waveform : nullptr;
        panel.spectrum = sides.spectrum ? &*sides.spectrum : nullptr;
        panel.background = picture.background;
        content.panels.push_back(std::move(panel));
    }
    return content;
}

Interval FigurePlan::automaticLevels(const Pictures& pictures) const {
    constexpr double widestDb = 50;
    Interval levels = style_.colours.levelsDb;
    if (options_.events && !style_.colours.overBackground) {
        levels = pictures.front()->levelsDb;
        for (const auto& picture : pictures) {
            levels = {std::min(levels.low, picture->levelsDb.low),
                      std::max(levels.high, picture->levelsDb.high)};
        }
        levels.low = std::max(levels.low + 3, levels.high - widestDb);
        levels = look_.scaleFor(levels).levelsDb;
    }
    if (options_.printStyle) {
        levels.low += std::min(printLiftDb, levels.size() / 4);
    }
    return levels;
}

FigureStyle FigurePlan::styleOf(const Pictures& pictures) const {
    FigureStyle style = style_;
    style.colours.levelsDb = options_.levelsDb.over(automaticLevels(pictures));
    return style;
}

StyledText FigurePlan::caption(const Pictures& pictures) const {
    CaptionFacts facts;
    facts.title = StyledText::marked(options_.title);
    facts.isPlate = options_.events;
    facts.cleaning = cleaning_;
    facts.isSeparated = isSeparated_;
    for (std::size_t index = 0; index < sources_.size(); ++index) {
        const Source& source = sources_[index];
        const Picture& picture = *pictures[index];
        facts.panels.push_back(
            {source.method, picture.view.get(), picture.sampleRate, picture.recording,
             source.event ? source.event->region.time.shifted(source.region.time.low)
                          : source.region.time,
             source.event ? source.name : StyledText()});
    }
    return figureCaption(facts, contentOf(pictures), styleOf(pictures));
}

QImage FigurePlan::preview(const Pictures& pictures, QSize room, const Task& task) const {
    FigureStyle small = styleOf(pictures);
    const QSizeF inches = options_.paper.millimetres / 25.4;
    small.print->dotsPerInch = std::max(
        1,
        static_cast<int>(std::min(room.width() / inches.width(), room.height() / inches.height())));
    return figureImage(contentOf(pictures), small, task);
}

void FigurePlan::save(const QString& path, const Task& task) const {
    const Pictures all = pictures(task.slice(0, 0.8));
    if (const QString problem = problemWith(all); !problem.isEmpty()) {
        throw Error(problem.toStdString());
    }
    saveFigure(path, contentOf(all), styleOf(all), task.slice(0.8, 1));
}

} // namespace chirpscope::ui
