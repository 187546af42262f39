#include "ui/features/compare/matrix_view.h"

#include "ui/frame/style/theme.h"

#include <QMouseEvent>
#include <QPainter>
#include <QToolTip>

namespace chirpscope::ui {
namespace {

constexpr int labelStripe = 6;

} // namespace

MatrixView::MatrixView(const Workspace& workspace) : workspace_(workspace) {
    setAccessibleName(tr("Similarity matrix"));
    setFocusPolicy(Qt::StrongFocus);
    setCursor(Qt::PointingHandCursor);
}

QImage MatrixView::pictureOf(const Compared& compared, const Task& task) {
    const std::size_t size = compared.order.size();
    const int side = static_cast<int>(std::min<std::size_t>(size, 1024));
    const std::string mapName = "viridis"; // GCC takes a temporary here for a dangling reference
    const ColourMap& colours = colourMapNamed(mapName);
    QImage picture(side, side, QImage::Format_RGB32);
    const auto eventAt = [&](int pixel) { return compared.order[pixel * size / side]; };
    for (int y = 0; y < side; ++y) {
        task.checkpoint();
        for (int x = 0; x < side; ++x) {
            const float similarity = compared.likeness.at(eventAt(y), eventAt(x)).similarity;
            picture.setPixel(x, y, colours[static_cast<std::size_t>(255 * similarity)]);
        }
    }
    return picture;
}

void MatrixView::display(std::shared_ptr<const Compared> compared, QImage picture) {
    compared_ = std::move(compared);
    picture_ = std::move(picture);
    forgetPair();
}

void MatrixView::forgetPair() {
    chosen_.reset();
    update();
}

QRect MatrixView::square() const {
    const int side = std::min(width(), height()) - labelStripe - 12;
    return {labelStripe + 6, labelStripe + 6, side, side};
}

std::optional<QPoint> MatrixView::cellAt(QPoint point) const {
    const QRect area = square();
    if (count() == 0 || !area.contains(point)) {
        return std::nullopt;
    }
    return QPoint((point.x() - area.left()) * count() / area.width(),
                  (point.y() - area.top()) * count() / area.height());
}

void MatrixView::choose(QPoint cell) {
    chosen_ = cell;
    update();
    emit pairChosen(compared_->order[cell.y()], compared_->order[cell.x()]);
}

bool MatrixView::event(QEvent* event) {
    if (event->type() != QEvent::ToolTip) {
        return QWidget::event(event);
    }
    const auto* help = static_cast<QHelpEvent*>(event);
    QString text;
    if (const auto cell = cellAt(help->pos())) {
        const std::size_t a = compared_->order[cell->y()];
        const std::size_t b = compared_->order[cell->x()];
        text =
            tr("%1 and %2: %3")
                .arg(captionOf(compared_->source.events[a]), captionOf(compared_->source.events[b]),
                     QString::number(compared_->likeness.at(a, b).similarity, 'f', 2));
    }
    QToolTip::showText(help->globalPos(), plainToolTip(text), this);
    return true;
}

void MatrixView::keyPressEvent(QKeyEvent* event) {
    const auto is = [&](Qt::Key key) { return event->key() == key ? 1 : 0; };
    const QPoint step(is(Qt::Key_Right) - is(Qt::Key_Left), is(Qt::Key_Down) - is(Qt::Key_Up));
    if (step.isNull() || count() == 0) {
        QWidget::keyPressEvent(event);
    } else if (const QPoint cell = chosen_.value_or(QPoint()) + step;
               QRect(0, 0, count(), count()).contains(cell)) {
        choose(cell);
    }
}

void MatrixView::mousePressEvent(QMouseEvent* event) {
    if (const auto cell = cellAt(event->pos())) {
        choose(*cell);
    }
}

void MatrixView::resizeEvent(QResizeEvent* /*event*/) {
    setFixedWidth(std::min(height(), parentWidget()->width() / 3));
}

void MatrixView::paintEvent(QPaintEvent* /*event*/) {
    if (count() == 0) {
        return;
    }
    QPainter painter(this);
    const QRectF area = square();
    const double step = area.width() / count();
    painter.drawImage(area, picture_);
    for (double along = 0; const std::size_t index : compared_->order) {
        const QColor colour = workspace_.labels().colourOf(
            compared_->source.events[index].event.label, palette().color(QPalette::Window));
        painter.fillRect(QRectF(area.left() + along, 4, step, labelStripe), colour);
        painter.fillRect(QRectF(4, area.top() + along, labelStripe, step), colour);
        along += step;
    }
    if (chosen_) {
        const QRectF cell(area.topLeft() + step * QPointF(*chosen_), QSizeF(step, step));
        for (const auto& [colour, margin] : {std::pair(Qt::black, 3), std::pair(Qt::white, 2)}) {
            painter.setPen(colour);
            painter.drawRect(cell.adjusted(-margin, -margin, margin, margin));
        }
    }
}

} // namespace chirpscope::ui
