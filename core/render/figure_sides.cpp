// The waveform above a figure's panel, and the spectrum beside it.
#include "core/render/figure_painter.h"
#include "core/views/standard/spectrum.h"

#include <QPainter>

namespace chirpscope {

void paintFigureWaveform(QPainter& painter, const QRectF& area, const Viewport& viewport,
                         const FigureContent& content, std::size_t index) {
    const auto stepsOf = [&](const FigurePanel& panel) {
        return panel.waveform->time.inside(viewport.region.time.shifted(panel.timeOffset));
    };
    // Each panel is centred on its own samples, so that an offset does not flatten the sound.
    const auto rangeOf = [&](const FigurePanel& panel) {
        const IndexRange steps = stepsOf(panel);
        Interval range = steps.count > 0 ? panel.waveform->samples[steps.first] : Interval();
        for (std::int64_t step = steps.first; step < steps.end(); ++step) {
            const Interval samples = panel.waveform->samples[step];
            range = {std::min(range.low, samples.low), std::max(range.high, samples.high)};
        }
        return range;
    };
    double span = 1e-12;
    for (const FigurePanel& panel : content.panels) {
        span = std::max(span, rangeOf(panel).size());
    }
    const FigurePanel& panel = content.panels[index];
    const double centre = rangeOf(panel).centre();
    const IndexRange steps = stepsOf(panel);
    QPolygonF outline(2 * steps.count);
    for (std::int64_t i = 0; i < steps.count; ++i) {
        const Interval samples = panel.waveform->samples[steps.first + i];
        const double x =
            area.left() + viewport.xOf(panel.waveform->time.at(steps.first + i) - panel.timeOffset);
        const auto at = [&](double sample) {
            return QPointF(x, area.center().y() - (sample - centre) / span * area.height());
        };
        outline[i] = at(samples.high);
        outline[outline.size() - 1 - i] = at(samples.low);
    }
    painter.save();
    painter.setBrush(painter.pen().color());
    painter.setPen(QPen(painter.pen().color(), 0.4, Qt::SolidLine, Qt::FlatCap, Qt::BevelJoin));
    painter.drawPolygon(outline);
    painter.restore();
}

void paintFigureSpectrum(QPainter& painter, const QRectF& area, const Viewport& viewport,
                         const FigureContent& content, std::size_t index) {
    constexpr double spanDb = figureSpectrumDb;
    const Interval band = viewport.region.freq;
    double top = std::numeric_limits<double>::lowest();
    for (const FigurePanel& panel : content.panels) {
        const IndexRange bins = panel.spectrum->freq.insideOrNearest(band);
        for (std::int64_t bin = bins.first; bin < bins.end(); ++bin) {
            top = std::max(top, panel.spectrum->levelAt(panel.spectrum->freq.at(bin)));
        }
    }
    const Interval levels{top + 2 - spanDb, top + 2};
    const PowerSpectrum& spectrum = *content.panels[index].spectrum;
    const IndexRange bins = spectrum.freq.insideOrNearest(band.widened(spectrum.freq.step));
    QPolygonF line;
    for (std::int64_t bin = bins.first; bin < bins.end(); ++bin) {
        const double hertz = band.clamp(spectrum.freq.at(bin));
        const double across = (levels.clamp(spectrum.levelAt(hertz)) - levels.low) / spanDb;
        line << area.topLeft() + QPointF(across * area.width(), viewport.yOf(hertz));
    }
    painter.drawPolyline(line);
}

} // namespace chirpscope
