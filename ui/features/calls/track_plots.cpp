#include "ui/features/calls/track_plots.h"

#include "core/base/number_text.h"
#include "core/render/colour_map.h"
#include "core/render/track_colour.h"
#include "ui/frame/plot/canvas.h"
#include "ui/frame/plot/plot_style.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <qcustomplot.h>

namespace chirpscope::ui {

namespace {

/// Hz/s with a prefix, since rates run from whales' few to bats' millions.
class RateTicker final : public QCPAxisTicker {
public:
    RateTicker() { setTickCount(3); }

protected:
    QString getTickLabel(double tick, const QLocale& /*locale*/, QChar /*format*/,
                         int /*precision*/) override {
        return withPrefix(tick);
    }

public:
    static QString withPrefix(double value) {
        const double size = std::abs(value);
        const QString text = size >= 1e6   ? QString::number(value / 1e6, 'g', 3) + " M"
                             : size >= 1e3 ? QString::number(value / 1e3, 'g', 3) + " k"
                                           : QString::number(size < 1e-9 ? 0 : value, 'g', 3);
        return QString(text).replace('-', QChar(0x2212));
    }
};

QLabel* addCaption(QBoxLayout& column, const QString& text, const QFont& font) {
    QLabel* caption = faintLabel(text);
    caption->setFont(font);
    caption->setWordWrap(true);
    column.addWidget(caption);
    return caption;
}

void tickInHertz(QCPAxis& axis) {
    setTicks(axis, [](Interval band, double pixels) {
        return frequencyTicks(band, 1.5 * pixels, false);
    });
}

} // namespace

TrackPlots::TrackPlots()
    : voices_(new QCustomPlot), plane_(new QCustomPlot),
      map_(new QCPColorMap(plane_->xAxis, plane_->yAxis)) {
    auto* column = packed<QVBoxLayout>(this);
    voices_->setAccessibleName(tr("Voices at once, over the spectrogram's page"));
    voices_->setFixedHeight(52 + timeAxisHeight);
    voices_->addGraph()->setLineStyle(QCPGraph::lsStepLeft);
    const auto wholeNumbers = QSharedPointer<QCPAxisTickerFixed>::create();
    wholeNumbers->setScaleStrategy(QCPAxisTickerFixed::ssMultiples);
    wholeNumbers->setTickCount(3);
    voices_->yAxis->setTicker(wholeNumbers);
    setTicks(*voices_->xAxis, timeTicks);
    addCaption(*packed<QVBoxLayout>(voicesPart_), voices_->accessibleName(), plotFont(*this));
    voicesPart_->layout()->addWidget(voices_);
    const QStringList titles{tr("Frequency"), tr("Chirp rate (Hz/s)"),
                             tr("Amplitude (dB of full scale)")};
    for (std::size_t i = 0; i < curves_.size(); ++i) {
        const bool isLast = i + 1 == curves_.size();
        curves_[i] = new QCustomPlot;
        curves_[i]->setAccessibleName(titles[static_cast<int>(i)]);
        curves_[i]->setFixedHeight(58 + (isLast ? timeAxisHeight : 0));
        curves_[i]->yAxis->setTicker(QSharedPointer<RateTicker>::create());
        setTicks(*curves_[i]->xAxis, timeTicks);
        addCaption(*column, curves_[i]->accessibleName(), plotFont(*this));
        column->addWidget(curves_[i]);
    }
    tickInHertz(*curves_[0]->yAxis);
    tickInHertz(*plane_->yAxis);
    plane_->xAxis->setTicker(QSharedPointer<RateTicker>::create());
    plane_->setFixedHeight(160);
    plane_->setAccessibleName(tr("Chirp plane"));
    plane_->setToolTip(plainToolTip(
        tr("How well each chirp rate and frequency fits the sound at the cursor. A call shows as a "
           "double cone. The cross is the chosen maximum, and the box is where it was sought.")));
    column = packed<QVBoxLayout>(planePart_);
    addCaption(*column, tr("Frequency against chirp rate (Hz/s)"), plotFont(*this));
    column->addWidget(plane_);
    reading_ = addCaption(*column, {}, plotFont(*this));
    reading_->setObjectName("planeReading");
    showVoices({}, {});
    showTracks({});
    clearPlane();
    restyle();
}

void TrackPlots::showVoices(const std::vector<VoiceCount>& voices, Interval time) {
    voicesPart_->setHidden(voices.empty());
    if (voices.empty()) {
        return;
    }
    QCPGraph& graph = *voices_->graph();
    graph.data()->clear();
    graph.addData(std::min(time.low, voices.front().timeS) - 1, 0);
    int most = 2;
    for (const VoiceCount& step : voices) {
        graph.addData(step.timeS, step.voices);
        most = std::max(most, step.voices);
    }
    graph.addData(std::max(time.high, voices.back().timeS) + 1, 0);
    voices_->xAxis->setRange(time.low, time.high);
    voices_->yAxis->setRange(0, most + 0.3);
    voices_->replot(QCustomPlot::rpQueuedReplot);
}

void TrackPlots::showTracks(const std::vector<Track>& tracks) {
    for (std::size_t i = 0; i < curves_.size(); ++i) {
        QCustomPlot& plot = *curves_[i];
        plot.clearGraphs();
        for (const Track& track : tracks) {
            QCPGraph* graph = plot.addGraph();
            graph->setPen(palette().color(QPalette::Base).lightness() > 128
                              ? trackColour(track).darker(150)
                              : trackColour(track));
            for (const TrackPoint& point : track.points) {
                graph->addData(point.timeS,
                               std::array{point.freqHz, point.rateHzPerS,
                                          20 * std::log10(point.amplitude + 1e-10)}[i]);
            }
        }
        plot.rescaleAxes();
        plot.yAxis->scaleRange(1.15);
        plot.yAxis->setVisible(!tracks.empty());
        plot.xAxis->setVisible(!tracks.empty() && i + 1 == curves_.size());
        plot.replot(QCustomPlot::rpQueuedReplot);
    }
}

void TrackPlots::clearPlane() {
    plane_->clearItems();
    for (QCPLayerable* part :
         std::initializer_list<QCPLayerable*>{map_, plane_->xAxis, plane_->yAxis}) {
        part->setVisible(false);
    }
    reading_->setText(tr("Point at a call on a spectrogram."));
    plane_->replot(QCustomPlot::rpQueuedReplot);
}

void TrackPlots::showPlane(const ChirpPlane& plane, const std::string& colourMap) {
    constexpr int size = ChirpPlane::size;
    plane_->clearItems();
    map_->data()->setSize(size, size);
    map_->data()->setRange({plane.rateHzPerS.low, plane.rateHzPerS.high},
                           {plane.freqHz.low, plane.freqHz.high});
    for (int cell = 0; cell < size * size; ++cell) {
        map_->data()->setCell(cell / size, cell % size, plane.levelsDb[cell]);
    }
    QCPColorGradient gradient;
    const ColourMap& colours = colourMapNamed(colourMap);
    for (std::size_t i = 0; i < colours.size(); i += 15) {
        gradient.setColorStopAt(static_cast<double>(i) / 255, colours[i]);
    }
    map_->setGradient(gradient);
    const double top = std::ranges::max(plane.levelsDb);
    map_->setDataRange({top - 20, top});
    for (QCPLayerable* part :
         std::initializer_list<QCPLayerable*>{map_, plane_->xAxis, plane_->yAxis}) {
        part->setVisible(true);
    }
    plane_->rescaleAxes();

    const QColor ink(0, 110, 255);
    if (plane.searchedRates) {
        auto* window = new QCPItemRect(plane_);
        window->topLeft->setCoords(plane.searchedRates->low, plane.searchedFreqs.high);
        window->bottomRight->setCoords(plane.searchedRates->high, plane.searchedFreqs.low);
        window->setPen(QPen(ink, 1.2));
    }
    auto* cross = new QCPItemTracer(plane_);
    cross->setStyle(QCPItemTracer::tsPlus);
    cross->setSize(8);
    cross->setPen(QPen(ink, 1.5));
    cross->position->setCoords(plane.maximum.rateHzPerS, plane.maximum.freqHz);
    const QString rate = RateTicker::withPrefix(plane.maximum.rateHzPerS);
    reading_->setText(tr("%1 s: %2, %3Hz/s, window %4")
                          .arg(qs(fixedText(plane.maximum.timeS, 3)),
                               qs(frequencyText(plane.maximum.freqHz, 4)),
                               rate.back().isDigit() ? rate + ' ' : rate,
                               qs(durationText(plane.maximum.sigmaS, 2))));
    plane_->replot(QCustomPlot::rpQueuedReplot);
}

void TrackPlots::restyle() {
    const QColor accent = palette().color(QPalette::Highlight);
    voices_->graph()->setPen(accent);
    voices_->graph()->setBrush(withAlpha(accent, 110));
    for (QCustomPlot* plot : {voices_, curves_[0], curves_[1], curves_[2], plane_}) {
        stylePlot(*plot);
        plot->axisRect()->setBackground(palette().base());
        const bool hasAxisBelow = plot == curves_[2] || plot == plane_ || plot == voices_;
        plot->axisRect()->setMargins({axisMargin, 5, 0, 4 + (hasAxisBelow ? timeAxisHeight : 0)});
        plot->replot(QCustomPlot::rpQueuedReplot);
    }
}

void TrackPlots::changeEvent(QEvent* event) {
    if (event->type() == QEvent::PaletteChange) {
        restyle();
    }
}

} // namespace chirpscope::ui
