#include "ui/features/compare/side_by_side.h"

#include "core/render/ticks.h"
#include "core/views/standard/auto_window.h"
#include "core/views/standard/standard_view.h"
#include "ui/frame/plot/canvas.h"
#include "ui/frame/style/theme.h"

#include <QMouseEvent>
#include <QPainter>

#include <cmath>

namespace chirpscope::ui {
namespace {

constexpr QSize leastPanel{130, 140};

QImage panelPicture(const Signal& signal, const Viewport& viewport, const Look& look,
                    const Task& task) {
    const Region& region = viewport.region;
    const Region heard = region.clippedTo(signal.bounds());
    if (heard.time.size() <= 0 || heard.freq.size() <= 0) {
        return {};
    }
    const double rate = signal.sampleRate();
    const double window = rate * std::sqrt(region.time.size() / region.freq.size());
    const Stft stft = pictureStft({}, roundWindowSize(std::clamp(window, 32.0, 16384.0)), rate,
                                  heard, viewport.width);
    const TfImage image =
        standardSpectrogram(signal, stft.fromTheStart(), heard, viewport.width, task);
    if (image.empty()) {
        return {};
    }
    const double peakDb = 10 * std::log10(std::max<double>(std::ranges::max(image.power), 1e-30));
    return Raster(FrameSource::of(image), viewport, look.scaleFor({peakDb - 50, peakDb}), task)
        .image();
}

} // namespace

SideBySide::SideBySide(Workspace& workspace)
    : workspace_(workspace), job_(workspace.jobs, Lane::Foreground) {
    setAccessibleName(tr("Events side by side"));
    setFocusPolicy(Qt::StrongFocus);
    setFont(plotFont(*this));
    job_.delayMs = 20;
    workspace.look.watch(this, [this] { redraw(); });
    connect(&workspace.events, &EventList::selectionChanged, this, qOverload<>(&QWidget::update));
}

void SideBySide::display(std::shared_ptr<const Compared> compared, std::vector<Panel> panels) {
    compared_ = std::move(compared);
    panels_ = std::move(panels);
    first_ = 0;
    axes_ = {{0, 0}, {HUGE_VAL, 0}};
    double nyquistHz = 0;
    const CompareSettings settings = compared_ ? compared_->source.settings() : CompareSettings();
    for (const Panel& panel : panels_) {
        const Region& box = compared_->source.events[panel.index].box;
        nyquistHz = std::max(nyquistHz, compared_->source.events[panel.index].nyquistHz);
        const Interval band = settings.band.value_or(box.freq);
        axes_ = {{std::min(axes_.time.low, -panel.lagS),
                  std::max(axes_.time.high, box.time.size() - panel.lagS)},
                 {std::min(axes_.freq.low, band.low), std::max(axes_.freq.high, band.high)}};
    }
    axes_.time = axes_.time.widened(std::max(axes_.time.size() / 12, 1e-4));
    axes_.freq =
        axes_.freq.widened(std::max(axes_.freq.size() / 12, 1.0)).clippedTo({0, nyquistHz});
    pictures_.clear();
    redraw();
}

int SideBySide::columns() const {
    return std::max(
        1, std::min((width() - axisMargin) / leastPanel.width(), static_cast<int>(panels_.size())));
}

int SideBySide::rows() const {
    const int needed = (static_cast<int>(panels_.size()) + columns() - 1) / columns();
    return std::max(1, std::min(height() / leastPanel.height(), needed));
}

int SideBySide::shownCount() const {
    return std::min(capacity(), static_cast<int>(panels_.size()) - first_);
}

QRect SideBySide::pictureRect(int place) const {
    const int line = fontMetrics().height() + 4;
    const QSize cell((width() - axisMargin) / columns(), height() / rows());
    return {axisMargin + place % columns() * cell.width(), place / columns() * cell.height() + line,
            std::max(1, cell.width() - 8), std::max(1, cell.height() - 2 * line)};
}

void SideBySide::redraw() {
    update();
    if (panels_.empty()) {
        job_.drop();
        return;
    }
    const std::vector<Panel> shown(panels_.begin() + first_,
                                   panels_.begin() + first_ + shownCount());
    job_.start(
        [compared = compared_, shown, axes = axes_, look = *workspace_.look,
         size = pictureRect(0).size() * devicePixelRatioF()](const Task& task) {
            std::vector<QImage> pictures(shown.size());
            parallelFor(shown.size(), task, [&](std::size_t i) {
                const ComparedEvent& event = compared->source.events[shown[i].index];
                const Region region{axes.time.shifted(event.box.time.low + shown[i].lagS),
                                    axes.freq};
                pictures[i] =
                    panelPicture(*compared->source.signalOf(event, task.inner()),
                                 {region, size.width(), size.height()}, look, task.inner());
            });
            return pictures;
        },
        [this](std::vector<QImage> pictures) {
            pictures_ = std::move(pictures);
            update();
        });
}

void SideBySide::turnPages(int pages) {
    const int first = std::max(0, first_ + pages * capacity());
    if (first != first_ && first < std::ssize(panels_)) {
        first_ = first;
        pictures_.clear();
        redraw();
    }
}

void SideBySide::keyPressEvent(QKeyEvent* event) {
    if (event->key() == Qt::Key_PageDown || event->key() == Qt::Key_PageUp) {
        turnPages(event->key() == Qt::Key_PageDown ? 1 : -1);
    } else {
        QWidget::keyPressEvent(event);
    }
}

void SideBySide::wheelEvent(QWheelEvent* event) {
    wheelAngle_ += event->angleDelta().y();
    if (const int notches = wheelAngle_ / QWheelEvent::DefaultDeltasPerStep; notches != 0) {
        wheelAngle_ %= QWheelEvent::DefaultDeltasPerStep;
        turnPages(-notches);
    }
}

void SideBySide::mousePressEvent(QMouseEvent* event) {
    for (int place = 0; place < shownCount(); ++place) {
        if (pictureRect(place).contains(event->pos())) {
            emit clicked(panels_[first_ + place].index);
        }
    }
}

void SideBySide::mouseDoubleClickEvent(QMouseEvent* /*event*/) {
    emit doubleClicked();
}

void SideBySide::resizeEvent(QResizeEvent* /*event*/) {
    redraw();
}

void SideBySide::paintAxes(QPainter& painter, int place) const {
    const QRect area = pictureRect(place);
    const Viewport viewport{axes_, area.width(), area.height()};
    const int line = fontMetrics().height();
    painter.setPen(palette().color(QPalette::PlaceholderText));
    const bool inMs = axes_.time.size() < 2;
    for (const double time : levelTicks(axes_.time, area.width() / 2.0).values) {
        const int x = area.left() + static_cast<int>(viewport.xOf(time));
        painter.drawLine(x, area.bottom(), x, area.bottom() + 3);
        painter.drawText(QRect(x - 40, area.bottom() + 3, 80, line), Qt::AlignCenter,
                         time != 0 ? QString::number(inMs ? 1000 * time : time)
                         : inMs    ? tr("0 ms")
                                   : tr("0 s"));
    }
    if (place % columns() == 0) {
        for (const double hertz : levelTicks(axes_.freq, area.height()).values) {
            const int y = area.top() + static_cast<int>(viewport.yOf(hertz));
            painter.drawText(QRect(0, y - line / 2, axisMargin - 4, line), Qt::AlignRight,
                             tr("%1 kHz").arg(hertz / 1000));
        }
    }
}

void SideBySide::paintEvent(QPaintEvent* /*event*/) {
    QPainter painter(this);
    if (panels_.empty()) {
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(rect(), Qt::AlignCenter,
                         tr("Select two or more events, from any recordings, and press Compare.\n"
                            "With fewer selected, it takes all of the table's."));
        return;
    }
    const MarkColours colours = markColours(workspace_.look->colourMap);
    for (int place = 0; place < shownCount(); ++place) {
        const Panel& panel = panels_[first_ + place];
        const ComparedEvent& one = compared_->source.events[panel.index];
        const QRect area = pictureRect(place);
        painter.fillRect(area, colours.shade);
        if (place < std::ssize(pictures_)) {
            painter.drawImage(area, pictures_[place]);
        }
        const Viewport viewport{axes_, area.width() - 1, area.height() - 1};
        const Interval band = one.box.freq.clippedTo(axes_.freq);
        const int row = rowNow(one, workspace_.events);
        const bool isCurrent = row != EventList::noRow && row == workspace_.events.currentRow();
        painter.setPen(QPen(isCurrent ? colours.selected
                                      : workspace_.labels().colourOf(one.event.label, colours.box),
                            isCurrent ? 2 : 1,
                            one.event.isCandidate() ? Qt::DashLine : Qt::SolidLine));
        painter.drawRect(
            QRectF(QPointF(viewport.xOf(-panel.lagS), viewport.yOf(band.high)),
                   QPointF(viewport.xOf(one.box.time.size() - panel.lagS), viewport.yOf(band.low)))
                .translated(area.topLeft()));
        const QRect caption(area.left(), area.top() - fontMetrics().height() - 1, area.width(),
                            fontMetrics().height());
        painter.setPen(palette().color(QPalette::Text));
        painter.drawText(caption, Qt::AlignLeft, captionOf(one));
        painter.setPen(palette().color(QPalette::PlaceholderText));
        painter.drawText(caption, Qt::AlignRight,
                         fontMetrics().elidedText(
                             one.event.file, Qt::ElideLeft,
                             area.width() - fontMetrics().horizontalAdvance(captionOf(one)) - 8));
        paintAxes(painter, place);
    }
}

} // namespace chirpscope::ui
