#include "ui/features/exchange/figure_plan.h"

#include "core/analysis/calls/settings.h"
#include "core/base/number_text.h"
#include "core/views/standard/auto_window.h"
#include "core/views/standard/standard_view.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/label_list.h"

namespace chirpscope::ui {

FigurePlan::FigurePlan(MainWindow& window, const FigureOptions& options) : options_(options) {
    Workspace& workspace = window.workspace();
    style_.setPrint(options.paper);
    style_.logFrequency = *workspace.logFrequency;
    style_.bare = !options.axes;
    style_.stacked = options.stacked;
    marks_.region = (options.panes.empty() ? workspace.view : workspace.focus).region();
    if (options.panes.empty()) {
        addMainSpectrogram(window);
    }
    for (const std::size_t pane : options.panes) {
        addPane(window, pane, style_.plotPixels(static_cast<int>(options.panes.size())).width());
    }
    style_.colours.map = options.colourMap;
    if (workspace.pictured() != workspace.signal()) { // a reader must not take it for the recording
        for (QString& name : names_) {
            name += QObject::tr(" (separated)");
        }
    }

    const MarkColours colours = markColours(options.colourMap);
    marks_.shade = colours.shade;
    const auto isInView = [&](int channel, Interval time) {
        return channel == workspace.channel() && time.overlaps(marks_.region.time);
    };
    for (const Event& event : workspace.events.table().events) {
        if (options.boxes && !event.candidateScore && isInView(event.channel, event.time)) {
            marks_.boxes.push_back({workspace.boxOf(event),
                                    options.labels ? event.label : QString(),
                                    workspace.labels().colourOf(event.label, colours.box)});
        }
    }
    const CallSettings calls = CallSettings::from(*workspace.settingsOf("calls"));
    for (const Track& track : workspace.tracks.all()) {
        if (options.tracks && calls.shows(track) && isInView(track.channel, track.time())) {
            marks_.tracks.push_back(track);
        }
    }
}

void FigurePlan::addMainSpectrogram(MainWindow& window) {
    Workspace& workspace = window.workspace();
    const QSize pixels = style_.plotPixels();
    style_.colours =
        workspace.coloursFor({marks_.region, pixels.width(), pixels.height(), style_.logFrequency});
    const Recording& recording = *workspace.recording();
    names_ << recording.info().fileName();
    if (recording.parts().size() > 1) {
        names_.back() += QObject::tr(" and %1 more").arg(recording.parts().size() - 1);
    }
    if (recording.info().channels > 1) {
        names_.back() += QObject::tr(", channel %1").arg(workspace.channel());
    }
    sources_.emplace_back([signal = workspace.pictured(),
                           settings = *workspace.spectrogramSettings(),
                           automatic = workspace.automatic->windowSize, region = marks_.region,
                           columns = pixels.width()](const Task& task) {
        const Stft stft = pictureStft(settings, automatic, signal->sampleRate(), region, columns);
        return std::make_shared<const ViewResult>(ViewResult{
            standardSpectrogram(*signal, stft, region, columns, task),
            durationText(static_cast<double>(stft.windowSize) / signal->sampleRate()) + " window"});
    });
}

void FigurePlan::addPane(MainWindow& window, std::size_t index, std::size_t columns) {
    Workspace& workspace = window.workspace();
    const PaneModel& pane = window.area().panes()[index]->model();
    style_.colours = workspace.look->scaleFor(*workspace.focusLevelsDb);
    names_ << qs(pane.method().title);
    constexpr std::size_t paneColumns = 2048; // a pane pools its frames down to this many
    if (const auto picture = pane.picture();
        pane.state() == PaneModel::State::Done && picture && picture->region == marks_.region &&
        (columns <= paneColumns || picture->result.image.time.count < paneColumns)) {
        sources_.emplace_back([picture](const Task&) {
            return std::shared_ptr<const ViewResult>(picture, &picture->result);
        });
        return;
    }
    sources_.emplace_back(
        [compute = pane.method().compute, signal = workspace.pictured(), region = marks_.region,
         settings = *workspace.settingsOf(pane.method().key), cache = workspace.viewCache,
         most = std::max(columns, paneColumns)](const Task& task) {
            return std::make_shared<const ViewResult>(
                compute({*signal, region, settings, most, cache.get()}, task));
        });
}

QString FigurePlan::problem() const {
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

FigurePlan::Pictures FigurePlan::pictures(const Task& task) const {
    Pictures all;
    const auto count = static_cast<double>(sources_.size());
    for (const Source& source : sources_) {
        const auto done = static_cast<double>(all.size());
        all.push_back(source(task.slice(done / count, (done + 1) / count)));
    }
    return all;
}

FigureContent FigurePlan::contentOf(const Pictures& pictures) const {
    FigureContent content = marks_;
    const bool narrow = pictures.size() > 1 && !options_.stacked;
    for (qsizetype index = 0; index < names_.size(); ++index) {
        const ViewResult& picture = *pictures[index];
        const QString letter =
            pictures.size() > 1 ? QString("(%1) ").arg(QChar('a' + static_cast<int>(index))) : "";
        const QString summary = narrow || picture.summary.empty() ? "" : ", " + qs(picture.summary);
        content.panels.push_back(
            {&picture.image, options_.titles ? letter + names_[index] + summary : ""});
    }
    return content;
}

QImage FigurePlan::preview(const Pictures& pictures, QSize room, const Task& task) const {
    FigureStyle small = style_;
    const QSizeF inches = options_.paper.millimetres / 25.4;
    small.print->dotsPerInch = std::max(
        1,
        static_cast<int>(std::min(room.width() / inches.width(), room.height() / inches.height())));
    return figureImage(contentOf(pictures), small, task);
}

void FigurePlan::save(const QString& path, const Task& task) const {
    const Pictures all = pictures(task.slice(0, 0.8));
    saveFigure(path, contentOf(all), style_, task.slice(0.8, 1));
}

} // namespace chirpscope::ui
