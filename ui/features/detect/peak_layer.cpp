#include "ui/features/detect/peak_layer.h"

#include "ui/frame/plot/painting.h"

#include <QPainter>

namespace chirpscope::ui {
namespace {

/// More than these would take long to classify, and would bury the picture in dots.
constexpr double mostPointsInView = 1 << 24;

/// Whether a peak is 9 dB above most of those around it, which noise all but never is.
bool standsOut(std::span<const SpectralPeak> peaks, std::size_t index) {
    constexpr std::size_t reach = 8;
    const std::size_t first = index - std::min(index, reach);
    const auto near = peaks.subspan(first, std::min(index + reach + 1, peaks.size()) - first);
    const auto lower = std::ranges::count_if(
        near, [&](const SpectralPeak& other) { return 8 * other.power < peaks[index].power; });
    return 2 * lower >= std::ssize(near) - 1;
}

} // namespace

PeakLayer::PeakLayer(Workspace& workspace, PeakInspector& inspector)
    : QObject(&inspector), workspace_(workspace), inspector_(inspector) {
    const auto forget = [this] {
        byCanvas_.clear();
        emit workspace_.layersChanged();
    };
    inspector.settings.watch(this, forget);
    inspector.showsTonalPeaks.watch(this, forget);
    connect(&workspace, &Workspace::signalChanged, this, forget);
    connect(&inspector, &PeakInspector::changed, &workspace, &Workspace::overlaysChanged);
    workspace.tool.watch(this, [this] { emit workspace_.overlaysChanged(); });
}

const std::vector<PeakLayer::Dot>& PeakLayer::dotsFor(const Canvas& canvas) {
    Dots& own = byCanvas_.try_emplace(&canvas, workspace_.jobs).first->second;
    const Interval time = canvas.region().time;
    if (!own.span || !own.span->contains(time)) {
        own.span = time.widened(time.size() / 3);
        own.job.start(
            [signal = workspace_.signal(), span = *own.span,
             settings = *inspector_.settings](const Task& task) {
                std::vector<Dot> dots;
                forEachPeakFrame(*signal, {span, signal->bounds().freq}, settings, task,
                                 [&](std::span<const SpectralPeak> peaks) {
                                     for (std::size_t i = 0; i < peaks.size(); ++i) {
                                         if (peaks[i].tonal) {
                                             dots.push_back({peaks[i].time,
                                                             static_cast<float>(peaks[i].hertz),
                                                             standsOut(peaks, i)});
                                         }
                                     }
                                 });
                return dots;
            },
            [this, &own](std::vector<Dot> dots) {
                own.dots = std::move(dots);
                emit workspace_.layersChanged();
            });
    }
    return own.dots;
}

void PeakLayer::paint(QPainter& painter, const Canvas& canvas) {
    if (!*inspector_.showsTonalPeaks || !workspace_.signal()) {
        return;
    }
    const MarkColours colours = markColours(workspace_.look->colourMap);
    const Region& region = canvas.region();
    const Stft& stft = inspector_.settings->stft;
    const double frames = region.time.size() / stft.times(*workspace_.signal()).step;
    if (frames * static_cast<double>(stft.fftSize) > mostPointsInView) {
        paintBadge(painter, canvas, Qt::AlignTop | Qt::AlignRight, tr("Zoom in to see tonal peaks"),
                   colours);
        return;
    }
    // Noise has its share of tonal peaks, so those that do not stand out are drawn faintly.
    QList<QPointF> quiet;
    QList<QPointF> loud;
    const std::vector<Dot>& dots = dotsFor(canvas);
    for (auto dot = std::ranges::lower_bound(dots, region.time.low, {}, &Dot::time);
         dot != dots.end() && dot->time <= region.time.high; ++dot) {
        if (region.freq.contains(dot->hertz)) {
            (dot->prominent ? loud : quiet) << canvas.pointOf(dot->time, dot->hertz);
        }
    }
    const bool sparse = 2 * frames < canvas.plotRect().width();
    const auto paintDots = [&](const QList<QPointF>& points, const QColor& colour, double size) {
        painter.setPen(QPen(colour, size, Qt::SolidLine, sparse ? Qt::RoundCap : Qt::SquareCap));
        painter.drawPoints(points.data(), static_cast<int>(points.size()));
    };
    painter.setRenderHint(QPainter::Antialiasing, sparse);
    paintDots(quiet, withAlpha(colours.highlight, 110), sparse ? 2.5 : 1);
    if (sparse) {
        paintDots(loud, withAlpha(colours.shade, 190), 5);
    }
    paintDots(loud, colours.highlight, sparse ? 3 : 2);
}

void PeakLayer::paintOverlay(QPainter& painter, const Canvas& canvas) {
    const auto& inspection = inspector_.inspection();
    if (!inspection || *workspace_.tool != Tool::Inspect ||
        !canvas.region().time.contains(inspection->peak.time)) {
        return;
    }
    const double time = inspection->peak.time;
    QRectF mark = canvas.rectOf({{time, time}, inspection->extent});
    const double growth = std::max(0.0, 6 - mark.height() / 2);
    mark.adjust(-6, -growth, 6, growth);
    const MarkColours colours = markColours(workspace_.look->colourMap);
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setBrush(Qt::NoBrush);
    for (const QPen& pen : {QPen(colours.shade, 3.5), QPen(colours.neutral, 1.5)}) {
        painter.setPen(pen);
        painter.drawRoundedRect(mark, 6, 6);
    }
}

std::optional<Gesture> PeakLayer::gestureAt(Canvas& canvas, QPointF point,
                                            Qt::KeyboardModifiers /*modifiers*/) {
    if (*workspace_.tool != Tool::Inspect) {
        return std::nullopt;
    }
    const auto inspect = [this, &canvas](QPointF at) {
        const double hertz = canvas.frequencyAt(at);
        inspector_.pointAt(canvas.region().time.clamp(canvas.timeAt(at)),
                           canvas.region().freq.clamp(hertz),
                           canvas.frequencyAt(at - QPointF(0, 4)) - hertz);
    };
    return Gesture{.drag = inspect,
                   .click = [inspect, point] { inspect(point); },
                   .shape = Qt::PointingHandCursor};
}

} // namespace chirpscope::ui
