#include "ui/features/review/tile_painter.h"

#include "core/base/number_text.h"
#include "core/document/event_edits.h"
#include "ui/frame/plot/canvas.h"
#include "ui/frame/style/elision.h"
#include "ui/frame/style/theme.h"

#include <QDate>
#include <QFileInfo>
#include <QPainter>

namespace chirpscope::ui {

Tile tileOf(const EventRef& ref) {
    const Event& event = ref.event;
    const QString suggestion = event.extras.value(suggestionColumn.toString());
    const auto score = scoreOf(event);
    const QString sign = event.isCandidate() ? "?" : event.status == Status::Rejected ? "✗" : "✓";
    return {ref,
            !event.label.isEmpty() ? event.label.simplified()
            : suggestion.isEmpty() ? QObject::tr("no label")
                                   : suggestion.simplified() + '?',
            score ? sign + ' ' + QString::number(*score, 'g', 3) : sign, event.isCandidate()};
}

QRect TilePainter::pictureIn(const QRect& place) const {
    return place.adjusted(4, 4, -4, -2 - captionLines * view_.fontMetrics().height());
}

void TilePainter::prepare(const Tile& tile, const QRect& place) const {
    thumbnails_.of(tile.ref, pictureIn(place).size() * view_.devicePixelRatioF());
}

QString TilePainter::keyOf(const Content& content, QSize size) const {
    const Tile& tile = content.tile;
    const Interval other = tile.other != nullptr ? tile.other->time : Interval();
    const qint64 picture = content.picture != nullptr ? content.picture->image.cacheKey() : 0;
    const std::size_t flags =
        qHashMulti(0, tile.isOpen, tile.isSelected, tile.isCurrent, tile.isOnlyTheirs,
                   tile.ref.event.isCandidate(), other.low, other.high, tile.ref.event.label);
    return QString::asprintf("%d %d %lld %lld %zx %x ", size.width(), size.height(), picture,
                             view_.palette().cacheKey(), flags,
                             workspace_.labels().colourOf(tile.ref.event.label).rgba()) +
           QStringList{qs(workspace_.look->colourMap), view_.font().key(), tile.name, tile.mark,
                       content.origin}
               .join('\n');
}

void TilePainter::paint(QPainter& painter, const Tile& tile, const QRect& place) const {
    const double ratio = view_.devicePixelRatioF();
    const QSize area = pictureIn(place).size();
    const Content content{tile, thumbnails_.of(tile.ref, area * ratio),
                          originText(tile.ref, QFontMetrics(plotFont(view_)), area.width())};
    const QSize pixels = place.size() * ratio;
    const QString key = keyOf(content, pixels);
    if (const QPixmap* known = painted_.object(key)) {
        painter.drawPixmap(place.topLeft(), *known);
        return;
    }
    QPixmap fresh(pixels);
    fresh.setDevicePixelRatio(ratio);
    fresh.fill(view_.palette().color(QPalette::Base));
    QPainter own(&fresh);
    own.setFont(view_.font());
    paintAfresh(own, content, QRect({}, place.size()));
    own.end();
    painter.drawPixmap(place.topLeft(), fresh);
    painted_.insert(key, new QPixmap(fresh), qsizetype{pixels.width()} * pixels.height());
}

void TilePainter::paintAfresh(QPainter& painter, const Content& content, const QRect& place) const {
    const Tile& tile = content.tile;
    const QPalette& palette = view_.palette();
    const QRect cell = place.adjusted(1, 1, -1, -1);
    const QRect area = pictureIn(place);

    if (tile.isSelected) {
        painter.fillRect(cell, palette.highlight());
    }
    if (tile.isCurrent) {
        painter.setPen(QPen(palette.link(), 2, Qt::SolidLine, Qt::SquareCap, Qt::MiterJoin));
        painter.drawRect(QRectF(cell).adjusted(1, 1, -1, 0));
    }
    const QRect line(area.left(), area.bottom() + 1, area.width(), view_.fontMetrics().height());
    QRect name = line;
    if (const QColor colour = workspace_.labels().colourOf(tile.ref.event.label);
        colour.isValid()) {
        painter.fillRect(name.left(), name.center().y() - 3, 8, 8, colour);
        name.setLeft(name.left() + 11);
    }
    painter.setPen(
        palette.color(tile.ref.event.label.isEmpty() ? QPalette::PlaceholderText : QPalette::Text));
    painter.drawText(name, Qt::AlignVCenter,
                     painter.fontMetrics().elidedText(tile.name, Qt::ElideMiddle, name.width()));
    painter.setFont(plotFont(view_));
    painter.setPen(palette.color(QPalette::PlaceholderText));
    painter.drawText(line.translated(0, line.height()), Qt::AlignVCenter, content.origin);
    paintPicture(painter, content, area);
}

void TilePainter::paintCorner(QPainter& painter, const QRect& area, Qt::Alignment corner,
                              const QString& text, const QColor& colour) const {
    const QRect place =
        painter.boundingRect(area.adjusted(2, 0, -2, 0), static_cast<int>(corner.toInt()), text);
    painter.fillRect(place.adjusted(-2, 0, 2, 0),
                     withAlpha(markColours(workspace_.look->colourMap).shade, 200));
    painter.setPen(colour);
    painter.drawText(place, text);
}

void TilePainter::paintPicture(QPainter& painter, const Content& content, const QRect& area) const {
    const Tile& tile = content.tile;
    const Event& event = tile.ref.event;
    const MarkColours colours = markColours(workspace_.look->colourMap);
    const QColor plain = withAlpha(colours.neutral, 190);
    painter.fillRect(area, colours.shade);
    const Thumbnails::Picture* picture = content.picture;
    if (picture != nullptr && !picture->image.isNull()) {
        painter.drawImage(area, picture->image);
        const Viewport shown{picture->viewport.region, area.width() - 1, area.height() - 1};
        const auto paintBox = [&](const Event& boxed, const QPen& pen) {
            const Region box = boxed.box(shown.region.freq.high).clippedTo(shown.region);
            painter.setPen(pen);
            painter.drawRect(QRectF(QPointF(shown.xOf(box.time.low), shown.yOf(box.freq.high)),
                                    QPointF(shown.xOf(box.time.high), shown.yOf(box.freq.low)))
                                 .translated(area.topLeft()));
        };
        if (!tile.isOnlyTheirs) {
            paintBox(event,
                     QPen(withAlpha(workspace_.labels().colourOf(event.label, colours.box), 170), 1,
                          event.isCandidate() ? Qt::DashLine : Qt::SolidLine));
        }
        if (tile.other != nullptr) {
            paintBox(*tile.other, QPen(colours.neutral, 1, Qt::DotLine));
        }
        // Each picture has a scale of its own, so its corners give its band and the event's
        // duration.
        paintCorner(painter, area, Qt::AlignLeft | Qt::AlignTop,
                    qs(frequencyText(shown.region.freq.high, 2)), plain);
        paintCorner(painter, area, Qt::AlignLeft | Qt::AlignBottom,
                    qs(frequencyText(shown.region.freq.low, 2)), plain);
        paintCorner(painter, area, Qt::AlignRight | Qt::AlignBottom,
                    qs(durationText(event.time.size(), 2)), plain);
    }
    QPalette onPicture;
    onPicture.setColor(QPalette::Window, colours.shade);

    paintCorner(painter, area, Qt::AlignRight | Qt::AlignTop, tile.mark,
                tile.isOpen ? amber(onPicture) : plain);
}

QString TilePainter::originText(const EventRef& ref, const QFontMetrics& metrics, int width) const {
    const auto& recordings = workspace_.document.project().recordings;
    const double second = ref.event.time.low + ref.offset;
    QString time = second < 100 ? qs(fixedText(second, ref.event.time.size() < 0.1 ? 2 : 1)) + " s"
                                : qs(clockText(second, 0));
    if (recordings.size() < 2 ||
        (!workspace_.events.listsAll() && workspace_.sequence().partOf(ref.recording))) {
        return time;
    }
    const QString clock = workspace_.document.clockTimeOf(ref.recording, ref.event.time.low);
    if (!clock.isEmpty()) {
        time = QLocale().toString(QDate::fromString(clock.left(10), Qt::ISODate), "d MMM ") +
               clock.mid(11, 5);
    }
    time.prepend(" · ");
    const int room = width - metrics.horizontalAdvance(time);
    const Sites& sites = workspace_.document.sites();
    if (!clock.isEmpty() || sites.nameOf(0) != sites.nameOf(recordings.size() - 1)) {
        return metrics.elidedText(sites.nameOf(ref.recording), Qt::ElideMiddle, room) + time;
    }
    // Where all recordings are of one site and have no clock, their names say more.
    const auto nameAt = [&](std::size_t index) {
        return QFileInfo(recordings[std::min(index, recordings.size() - 1)].path)
            .completeBaseName();
    };
    return elidedAmong(
               nameAt(ref.recording),
               {nameAt(ref.recording == 0 ? 0 : ref.recording - 1), nameAt(ref.recording + 1)},
               metrics, room) +
           time;
}

} // namespace chirpscope::ui
