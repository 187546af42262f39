#include "ui/features/measure/value_highlight.h"

#include "ui/frame/plot/painting.h"

#include <QPainter>

namespace chirpscope::ui {

void ValueHighlight::show(const Measurement* measurement,
                          std::shared_ptr<const EnergyDistribution> energy) {
    const bool marked = measurement_ != nullptr;
    measurement_ = energy ? measurement : nullptr;
    energy_ = std::move(energy);
    if (marked || measurement_ != nullptr) {
        emit workspace_.overlaysChanged();
    }
}

void ValueHighlight::paintOverlay(QPainter& painter, const Canvas& canvas) {
    if (measurement_ == nullptr || !measurement_->value(*energy_)) {
        return;
    }
    const EnergyDistribution& energy = *energy_;
    const Highlight highlight = measurement_->highlight(energy);
    const QColor colour = markColours(workspace_.look->colourMap).highlight;
    painter.setPen(QPen(colour, 2));
    if (highlight.contour != Highlight::Contour::None) {
        paintContour(painter, canvas, energy.contourTimes,
                     highlight.contour == Highlight::Contour::Center ? energy.centerContour
                                                                     : energy.peakContour,
                     markColours(workspace_.look->colourMap));
        return;
    }
    const QRectF rect = canvas.rectOf({highlight.time.value_or(energy.times.extent()),
                                       highlight.freq.value_or(energy.frequencies.extent())});
    if (!highlight.parts.empty()) {
        for (const Interval part : highlight.parts) {
            painter.fillRect(canvas.rectOf(highlight.time
                                               ? Region{part, energy.frequencies.extent()}
                                               : Region{energy.times.extent(), part}),
                             withAlpha(colour, 80));
        }
        return;
    }
    painter.setBrush(withAlpha(colour, 22));
    if (rect.isNull()) {
        painter.setRenderHint(QPainter::Antialiasing);
        painter.drawEllipse(rect.center(), 7, 7);
    } else {
        painter.drawRect(rect);
    }
}

} // namespace chirpscope::ui
