#include "ui/frame/panes/waveform_strip.h"

#include "core/base/number_text.h"
#include "ui/frame/plot/painting.h"

#include <QPainter>

namespace chirpscope::ui {

WaveformStrip::WaveformStrip(Workspace& workspace, const TileFeed& feed)
    : InteractiveCanvas(workspace, workspace.view, {}, {axisMargin, 2, colourBarMargin, 2}),
      feed_(feed) {
    setAccessibleName(tr("Waveform"));
    setFixedHeight(54);
    connect(&workspace.view, &RegionModel::changed, this,
            [this] { setRegion(model().region(), false); });
    connect(&workspace, &Workspace::signalChanged, this,
            [this] { setRegion(model().region(), false); });
    connect(&feed, &TileFeed::pictureChanged, this, &Canvas::redraw);
    for (const auto change :
         {&EventList::changed, &EventList::selectionChanged, &EventList::draftChanged}) {
        connect(&workspace.events, change, this, &Canvas::redraw);
    }
}

void WaveformStrip::paintContent(QPainter& painter) {
    painter.fillRect(plotRect(), palette().base());
    if (const auto event = workspace().events.shownEvent()) {
        painter.fillRect(rectOf({event->time, viewport().region.freq}), palette().highlight());
    }
    range_ = feed_.picture() ? paintWaveform(painter, *this, feed_.picture()->waveform,
                                             palette().color(QPalette::PlaceholderText))
                             : Interval();
}

void WaveformStrip::paintMargins(QPainter& painter) {
    const QRect labels(0, plotRect().top(), axisMargin - 5, plotRect().height());
    painter.setPen(palette().color(QPalette::PlaceholderText));
    painter.drawText(labels, Qt::AlignRight | Qt::AlignTop, qs(roundedText(range_.high, 2)));
    painter.drawText(labels, Qt::AlignRight | Qt::AlignBottom, qs(roundedText(range_.low, 2)));
}

} // namespace chirpscope::ui
