#include "ui/frame/panes/spectrum_plot.h"

#include "core/base/number_text.h"
#include "core/tables/plain_table.h"
#include "core/views/standard/auto_window.h"
#include "ui/frame/plot/painting.h"
#include "ui/frame/window/export_dialog.h"

#include <QDir>
#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace chirpscope::ui {

SpectrumPlot::SpectrumPlot(Workspace& workspace)
    : Canvas({.time = true, .frequency = true}, {axisMargin, 0, paneGap, timeAxisHeight}),
      workspace_(workspace), job_(workspace.jobs, Lane::Foreground, tr("Computing the spectrum")) {
    setAccessibleName(tr("Spectrum"));
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::CrossCursor);
    setTicksOf(Qt::Vertical, levelTicks);
    setTicksOf(Qt::Horizontal, [this](Interval span, double pixels) {
        const bool logarithmic = *workspace_.logFrequency && result_;
        Ticks ticks =
            frequencyTicks(logarithmic ? Interval{std::exp(span.low), std::exp(span.high)} : span,
                           pixels / 2, logarithmic);
        Ticks placed;
        for (std::size_t i = 0; result_ && i < ticks.values.size(); ++i) {
            placed.values.push_back(alongOf(ticks.values[i]));
            placed.labels.push_back(ticks.labelWithUnit(i));
        }
        return placed;
    });
    const auto follow = [this] { refresh(); };
    connect(&workspace.focus, &RegionModel::changed, this, follow);
    for (const auto change : {&Workspace::signalChanged, &Workspace::picturedChanged}) {
        connect(&workspace, change, this, follow);
    }
    for (const auto change :
         {&EventList::changed, &EventList::selectionChanged, &EventList::draftChanged}) {
        connect(&workspace.events, change, this, follow);
    }
    workspace.cursor.watch(this, follow);
    workspace.automatic.watch(this, follow);
    workspace.spectrogramSettings().watch(this, follow);
    workspace.logFrequency.watch(this, [this] { fitAxes(); });
    job_.onFailure = [this](const QString& message) {
        failure_ = message;
        result_.reset();
        fitAxes();
    };
    job_.onCancelled = [this] { job_.onFailure(tr("Cancelled. Move the focus to go on.")); };
}

void SpectrumPlot::setKind(Kind kind) {
    kind_ = kind;
    refresh();
}

SpectrumPlot::Request SpectrumPlot::wanted() const {
    constexpr int paneColumns = 1000;
    const Region& focus = workspace_.focus.region();
    Stft stft = pictureStft(*workspace_.spectrogramSettings(), workspace_.automatic->windowSize,
                            workspace_.signal()->sampleRate(), focus, paneColumns);
    // Squared Hann windows a quarter apart weigh every sample alike.
    stft.hop = kind_ == Kind::Slice ? 1 : std::max<std::int64_t>(1, stft.windowSize / 4);
    const auto event = workspace_.events.shownEvent();
    const auto& cursor = *workspace_.cursor;
    const double moment = cursor ? cursor->time : focus.time.centre();
    const Interval time = kind_ == Kind::Slice ? Interval{moment, moment}
                          : event              ? event->time
                                               : focus.time;
    return {workspace_.picturedCloseUp()(focus), stft, time, focus.freq};
}

void SpectrumPlot::refresh() {
    constexpr std::size_t mostPeaks = 8;
    if (!workspace_.signal() || !isVisible()) {
        job_.drop();
        requested_.reset();
        result_.reset();
        return;
    }
    const Request request = wanted();
    // Under a moving mouse a running job finishes first, or nothing would ever show.
    const bool moving = kind_ == Kind::Slice || workspace_.events.draft();
    if (requested_ == request || (moving && job_.isRunning())) {
        return;
    }
    requested_ = request;
    job_.start(
        [request, cache = workspace_.viewCache](const Task& task) {
            auto result = std::make_shared<Result>();
            result->request = request;
            result->background =
                backgroundOf(*request.signal, request.stft, cache.get(), task.slice(0, 0.1));
            result->spectrum =
                meanSpectrum(*request.signal, request.stft, request.time, task.slice(0.1, 1));
            result->peaks = peaksOf(result->spectrum, request.band, mostPeaks);
            return result;
        },
        [this](std::shared_ptr<Result> result) {
            result_ = std::move(result);
            failure_.clear();
            pointed_.reset();
            picked_.reset();
            fitAxes();
            refresh();
        });
}

void SpectrumPlot::fitAxes() {
    constexpr double stepDb = 10;
    constexpr double widestDb = 100;
    if (result_) {
        const Interval band =
            *workspace_.logFrequency ? loggable(result_->request.band) : result_->request.band;
        const Grid& freq = result_->spectrum.freq;
        const IndexRange bins = freq.insideOrNearest(band);
        // A slice keeps the scale of the focus, so that it does not jump as the mouse moves.
        double top = kind_ == Kind::Slice ? workspace_.focusLevelsDb->high - stepDb / 2
                                          : std::numeric_limits<double>::lowest();
        double bottom = std::numeric_limits<double>::max();
        for (std::int64_t bin = bins.first; bin < bins.end(); ++bin) {
            const double background = result_->background->levelAt(freq.at(bin));
            top = std::max({top, background, result_->spectrum.levelAt(freq.at(bin))});
            bottom = std::min(bottom, background);
        }
        top = stepDb * std::ceil(top / stepDb + 0.6); // with room for the peaks' labels
        bottom = std::max(top - widestDb, stepDb * std::floor(bottom / stepDb - 0.6));
        setRegion({{alongOf(band.low), alongOf(band.high)}, {bottom, top}}, false);
    }
    redraw();
    emit changed();
}

double SpectrumPlot::alongOf(double hertz) const {
    return *workspace_.logFrequency ? std::log(std::max(hertz, 1e-3)) : hertz;
}

double SpectrumPlot::hertzAt(QPointF point) const {
    const double along = region().time.clamp(timeAt(point));
    return *workspace_.logFrequency ? std::exp(along) : along;
}

QPointF SpectrumPlot::placeOf(const SpectrumPeak& spot) const {
    return pointOf(alongOf(spot.hertz), region().freq.widened(1).clamp(spot.levelDb));
}

QString SpectrumPlot::summary() const {
    if (!result_ || !workspace_.signal()) {
        return {};
    }
    const Request& of = result_->request;
    const QString window =
        qs(durationText(static_cast<double>(of.stft.windowSize) / of.signal->sampleRate()));
    const int decimals = of.signal->sampleRate() > 1e5 ? 4 : 3;
    return kind_ == Kind::Slice
               ? tr("at %1 s, %2 window").arg(qs(fixedText(of.time.low, decimals)), window)
               : (workspace_.events.shownEvent() ? tr("the box's %1, %2 window")
                                                 : tr("the focus's %1, %2 window"))
                     .arg(qs(durationText(of.time.size())), window);
}

QString SpectrumPlot::readout() const {
    if (!result_ || !pointed_) {
        return {};
    }
    const double over = pointed_->levelDb - result_->background->levelAt(pointed_->hertz);
    QString text = tr("%1   %2 dB FS/Hz\n%3 dB over the background")
                       .arg(qs(frequencyText(pointed_->hertz, 4)),
                            qs(fixedText(pointed_->levelDb, 1)), qs(fixedText(over, 1)));
    if (picked_ && picked_->hertz != pointed_->hertz) {
        text += tr("\n%1 and %2 dB from the mark")
                    .arg(qs(frequencyText(pointed_->hertz - picked_->hertz, 4)),
                         qs(fixedText(pointed_->levelDb - picked_->levelDb, 1)));
    }
    return text;
}

void SpectrumPlot::chooseExport() {
    const std::shared_ptr<const Result> shown = result_;
    if (!shown) {
        return;
    }
    const QString path =
        askExportPath(*window(), tr("Export Spectrum"), plainTableFormats(),
                      exportSuggestion(workspace_.recording()->info().path, ".spectrum.csv"));
    if (path.isEmpty()) {
        return;
    }
    const QString done = tr("Spectrum exported to %1").arg(QDir::toNativeSeparators(path));
    startExport(*this, workspace_, path, done, [shown, path](const Task&) {
        const char separator = separatorFor(path);
        writePlainTable(path, [&](const TextSink& write) {
            write(QByteArray("freq_hz,level_db,background_db,peak_freq_hz,peak_level_db\n")
                      .replace(',', separator));
            const Grid& freq = shown->spectrum.freq;
            const IndexRange bins = freq.insideOrNearest(shown->request.band);
            for (std::int64_t bin = bins.first; bin < bins.end(); ++bin) {
                const double hertz = freq.at(bin);
                const auto peak = std::ranges::find(shown->peaks, static_cast<std::size_t>(bin),
                                                    &SpectrumPeak::bin);
                const std::string line =
                    exactText(hertz) + ',' + exactText(shown->spectrum.levelAt(hertz)) + ',' +
                    exactText(shown->background->levelAt(hertz)) + ',' +
                    (peak == shown->peaks.end()
                         ? ","
                         : exactText(peak->hertz) + ',' + exactText(peak->levelDb));
                write(QByteArray::fromStdString(line + '\n').replace(',', separator));
            }
        });
    });
}

/// Bins that share a pixel column leave their lowest and highest point.
QPolygonF SpectrumPlot::curveOf(const PowerSpectrum& spectrum) const {
    const IndexRange bins =
        spectrum.freq.insideOrNearest(result_->request.band.widened(spectrum.freq.step));
    QPolygonF curve;
    for (std::int64_t bin = bins.first; bin < bins.end(); ++bin) {
        const double hertz = spectrum.freq.at(bin);
        const QPointF point = placeOf({hertz, spectrum.levelAt(hertz)});
        if (const qsizetype size = curve.size(); size >= 2 && point.x() - curve[size - 2].x() < 1) {
            const auto [top, bottom] =
                std::minmax({curve[size - 2].y(), curve[size - 1].y(), point.y()});
            curve[size - 2].setY(top);
            curve[size - 1].setY(bottom);
        } else {
            curve << point;
        }
    }
    return curve;
}

void SpectrumPlot::paintContent(QPainter& painter) {
    const QRectF plot = plotRect();
    const QColor faint = palette().color(QPalette::PlaceholderText);
    painter.fillRect(plot, palette().base());
    painter.setPen(faint);
    if (!result_) {
        painter.drawText(plot, Qt::AlignCenter | Qt::TextWordWrap,
                         failure_.isEmpty() ? tr("Computing…") : failure_);
        return;
    }
    painter.drawText(plot.adjusted(5, 0, 0, -3), Qt::AlignLeft | Qt::AlignBottom, tr("background"));
    painter.setPen(withAlpha(faint, 40));
    for (const double level : levelTicks(region().freq, plot.height()).values) {
        const double y = pointOf(0, level).y();
        painter.drawLine(QLineF(plot.left(), y, plot.right(), y));
    }
    painter.setRenderHint(QPainter::Antialiasing);
    QPolygonF background = curveOf(*result_->background);
    background << QPointF(background.back().x(), plot.bottom())
               << QPointF(background.front().x(), plot.bottom());
    painter.setPen(Qt::NoPen);
    painter.setBrush(withAlpha(faint, 60));
    painter.drawPolygon(background);
    painter.setPen(QPen(palette().color(QPalette::Link), 1.3));
    const QPolygonF curve = curveOf(result_->spectrum);
    for (qsizetype i = 1; i < curve.size(); ++i) { // one wide, jagged path is slow to stroke
        painter.drawLine(curve[i - 1], curve[i]);
    }

    std::vector<SpectrumPeak> peaks = result_->peaks;
    std::ranges::sort(peaks, std::greater(), &SpectrumPeak::levelDb);
    std::vector<QRectF> taken;
    painter.setPen(amber(palette()));
    painter.setBrush(amber(palette()));
    for (const SpectrumPeak& peak : peaks) {
        const QString text = qs(frequencyText(peak.hertz, 4));
        QRectF label = painter.fontMetrics().boundingRect(text).adjusted(-2, 0, 2, 0);
        label.moveCenter(placeOf(peak) - QPointF(0, label.height() / 2 + 3));
        label.moveLeft(std::max(plot.left(), std::min(label.left(), plot.right() - label.width())));
        painter.drawEllipse(placeOf(peak), 1.5, 1.5);
        if (std::ranges::none_of(taken,
                                 [&](const QRectF& other) { return other.intersects(label); })) {
            painter.drawText(label, Qt::AlignCenter, text);
            taken.push_back(label);
        }
    }
}

void SpectrumPlot::paintOverlay(QPainter& painter) {
    if (!result_) {
        return;
    }
    const QColor ink = palette().color(QPalette::Text);
    if (const auto& cursor = *workspace_.cursor; cursor && cursor->hertz) {
        paintTimeLine(painter, *this, alongOf(*cursor->hertz), withAlpha(ink, 70));
    }
    if (picked_) {
        paintTimeLine(painter, *this, alongOf(picked_->hertz), QPen(ink, 1, Qt::DashLine));
    }
    if (pointed_) {
        paintTimeLine(painter, *this, alongOf(pointed_->hertz), withAlpha(ink, 110));
        painter.setRenderHint(QPainter::Antialiasing);
        painter.setPen(ink);
        painter.drawEllipse(placeOf(*pointed_), 3.5, 3.5);
        const bool onTheLeft = placeOf(*pointed_).x() < plotRect().center().x();
        paintBadge(painter, *this, Qt::AlignBottom | (onTheLeft ? Qt::AlignRight : Qt::AlignLeft),
                   readout(), {ink, ink, ink, palette().color(QPalette::Window), ink});
    }
}

void SpectrumPlot::pointAt(std::optional<SpectrumPeak> spot) {
    pointed_ = spot;
    setAccessibleDescription(readout());
    redrawOverlay();
}

void SpectrumPlot::stepToPeak(bool higher) {
    std::vector<SpectrumPeak> peaks = result_->peaks;
    if (!higher) {
        std::ranges::reverse(peaks);
    }
    const auto next = std::ranges::find_if(peaks, [&](const SpectrumPeak& peak) {
        return !pointed_ || (higher ? peak.hertz > pointed_->hertz : peak.hertz < pointed_->hertz);
    });
    pointAt(next != peaks.end() ? *next : pointed_);
}

bool SpectrumPlot::event(QEvent* event) {
    if (event->type() == QEvent::Show || event->type() == QEvent::Hide) {
        refresh();
    } else if (event->type() == QEvent::Leave) {
        pointAt({});
    } else if (result_ &&
               (event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress)) {
        const int key = static_cast<QKeyEvent*>(event)->key();
        if (key == Qt::Key_Left || key == Qt::Key_Right || key == Qt::Key_Return) {
            if (event->type() == QEvent::KeyPress && key == Qt::Key_Return) {
                picked_ = pointed_;
                redrawOverlay();
            } else if (event->type() == QEvent::KeyPress) {
                stepToPeak(key == Qt::Key_Right);
            }
            event->accept();
            return true;
        }
    }
    return Canvas::event(event);
}

void SpectrumPlot::mouseMoveEvent(QMouseEvent* event) {
    constexpr double snapPixels = 6;
    if (!result_ || !plotRect().contains(event->pos())) {
        pointAt({});
        return;
    }
    const auto distance = [&](const SpectrumPeak& peak) {
        return std::abs(placeOf(peak).x() - event->position().x());
    };
    const auto nearest = std::ranges::min_element(result_->peaks, {}, distance);
    const double hertz = hertzAt(event->position());
    pointAt(nearest != result_->peaks.end() && distance(*nearest) <= snapPixels
                ? *nearest
                : SpectrumPeak{hertz, result_->spectrum.levelAt(hertz)});
}

void SpectrumPlot::mousePressEvent(QMouseEvent* event) {
    mouseMoveEvent(event);
    const bool again = picked_ && pointed_ && picked_->hertz == pointed_->hertz;
    picked_ = again ? std::nullopt : pointed_;
}

void SpectrumPlot::wheelEvent(QWheelEvent* event) {
    if (result_) {
        workspace_.focus.zoomFrequency(std::pow(0.8, event->angleDelta().y() / 120.0),
                                       hertzAt(event->position()), *workspace_.logFrequency);
    }
}

} // namespace chirpscope::ui
