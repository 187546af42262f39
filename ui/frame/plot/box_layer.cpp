#include "ui/frame/plot/box_layer.h"

#include "core/base/number_text.h"
#include "ui/frame/plot/grip.h"
#include "ui/frame/plot/painting.h"

#include <QPainter>

namespace chirpscope::ui {

QRectF BoxLayer::rectOf(const Event& event) const {
    return canvas_.rectOf(workspace_.boxOf(event));
}

bool BoxLayer::isInView(const Event& event) const {
    const Region& shown = canvas_.region();
    return event.channel == channel() && event.time.overlaps(shown.time) &&
           workspace_.boxOf(event).freq.overlaps(shown.freq);
}

std::vector<int> BoxLayer::paintNarrowElements(QPainter& painter) const {
    constexpr double leastBoxWidth = 14;
    constexpr double barHeight = 5;
    const EventList& events = workspace_.events;
    const QRectF plot = canvas_.plotRect();
    const auto most = static_cast<std::size_t>(plot.width() / 2);
    auto entries = events.index().elements.entriesIn(channel(), canvas_.region().time, most + 1);
    if (entries.empty() || entries.size() > most) {
        return {};
    }
    const auto widthOf = [&](const EventIndex::Entry& entry) {
        return rectOf(events.at(entry.row)).width();
    };
    // All are drawn alike, so that a short note does not look like another kind of thing.
    const auto usual = entries.begin() + std::ssize(entries) / 2;
    std::ranges::nth_element(entries, usual, {}, widthOf);
    const bool areWide = widthOf(*usual) >= leastBoxWidth;
    const MarkColours colours = markColours(workspace_.look->colourMap);
    std::vector<int> wide;
    for (const EventIndex::Entry& entry : entries) {
        const Event& event = events.at(entry.row);
        if (areWide) {
            wide.push_back(entry.row);
        } else if (!hasTiersBelow) {
            const QRectF box = rectOf(event);
            painter.fillRect(QRectF(box.left(), plot.top() + (barHeight + 2) * (entry.level - 2),
                                    std::max(1.0, box.width() - 0.5), barHeight),
                             events.isSelected(entry.row)
                                 ? colours.selected
                                 : workspace_.labels().colourOf(event.label, colours.box));
        }
    }
    std::ranges::sort(wide, {}, [&](int row) { return events.at(row).time.low; });
    return wide;
}

void BoxLayer::paint(QPainter& painter) const {
    constexpr std::size_t mostTags = 64;
    const EventList& events = workspace_.events;
    const auto mostBoxes = static_cast<std::size_t>(canvas_.plotRect().width() / 8);
    const ShownEvents& index = events.index();
    const QColor markColour = markColours(workspace_.look->colourMap).box;
    std::vector<int> rows;
    std::ranges::transform(index.boxes.entriesIn(channel(), canvas_.region().time, mostBoxes + 1),
                           std::back_inserter(rows), &EventIndex::Entry::row);
    if (rows.size() > mostBoxes) { // so many boxes would bury the picture
        paintEventMarks(painter, canvas_, index.boxes, channel(), markColour);
        rows.clear();
    }
    if (!hasTiersBelow && index.anyLacksBand) {
        paintEventMarks(painter, canvas_, index.inTiers, channel(), markColour);
    }
    std::ranges::copy(paintNarrowElements(painter), std::back_inserter(rows));
    std::erase_if(rows,
                  [&](int row) { return row == events.currentRow() || !isInView(events.at(row)); });
    for (const int row : rows) {
        paintBox(painter, events.at(row), events.isSelected(row), false);
    }
    auto current = events.shownEvent();
    if (current && !isInView(*current)) {
        current.reset();
    }
    const QRectF currentTag = current ? tagOf(painter, *current).rect : QRectF();
    QRectF lastTag;
    for (const int row : rows.size() <= mostTags ? rows : std::vector<int>()) {
        const Tag tag = tagOf(painter, events.at(row));
        if (!tag.rect.intersects(lastTag) && !tag.rect.intersects(currentTag)) {
            paintTag(painter, tag, events.at(row), events.isSelected(row));
            lastTag = tag.rect;
        }
    }
    if (current) {
        paintBox(painter, *current, true, true);
        paintTag(painter, tagOf(painter, *current), *current, true);
    }
    if (current && events.draft() && canvas_.underMouse()) {
        paintNote(painter, canvas_, rectOf(*current), sizeText(workspace_.boxOf(*current)),
                  markColours(workspace_.look->colourMap));
    }
}

QString BoxLayer::nameOf(const Event& event, const QString& label) {
    return event.isCandidate()
               ? QString("%1? %2")
                     .arg(label, event.score ? QString::number(*event.score, 'g', 3) : QString())
                     .trimmed()
           : label.isEmpty() ? event.id
                             : label;
}

QString BoxLayer::tagTextOf(const Event& event, const QString& label) {
    return label.isEmpty() && !event.parent.isEmpty() ? QString() : nameOf(event, label);
}

QString BoxLayer::sizeText(const Region& box) {
    return qs(durationText(box.time.size()) + " × " + frequencyText(box.freq.size()));
}

void BoxLayer::paintBox(QPainter& painter, const Event& event, bool selected, bool current) const {
    const MarkColours colours = markColours(workspace_.look->colourMap);
    // A box that ends at the edge of the plot keeps that side in sight.
    const QRectF plot = QRectF(canvas_.plotRect()).adjusted(0, 0, -1, -1);
    QRectF rect = rectOf(event);
    const Region shown = canvas_.viewport().region;
    if (workspace_.boxOf(event).freq.low >= shown.freq.low) {
        rect.setBottom(std::min(rect.bottom(), plot.bottom()));
    }
    if (event.time.high <= shown.time.high) {
        rect.setRight(std::min(rect.right(), plot.right()));
    }
    const QColor colour = selected
                              ? colours.selected
                              : withAlpha(workspace_.labels().colourOf(event.label, colours.box),
                                          event.parent.isEmpty() ? 210 : 170);
    painter.setBrush(Qt::NoBrush);
    painter.setPen(QPen(colour, 1, event.isCandidate() ? Qt::DashLine : Qt::SolidLine));
    painter.drawRect(rect);
    if (current && rect.width() > 14 && rect.height() > 14) {
        for (const QPointF corner :
             {rect.topLeft(), rect.topRight(), rect.bottomLeft(), rect.bottomRight()}) {
            painter.fillRect(QRectF(corner - QPointF(2, 2), QSizeF(5, 5)), colour);
        }
    }
}

BoxLayer::Tag BoxLayer::tagOf(const QPainter& painter, const Event& event) const {
    const QFontMetrics metrics = painter.fontMetrics();
    const QString name = metrics.elidedText(event.label.simplified(), Qt::ElideMiddle, 220);
    const QString text = tagTextOf(event, name);
    const QRectF box = rectOf(event);
    const QRectF plot = canvas_.plotRect();
    // Above the box, but always in view, so that a box larger than the view still shows.
    QRectF tag(0, 0, metrics.horizontalAdvance(text) + 6, metrics.height());
    tag.moveTo(qBound(plot.left(), box.left(), std::max(plot.left(), plot.right() - tag.width())),
               std::max(plot.top(), box.top() - tag.height()));
    return {text, text.isEmpty() ? QRectF() : tag};
}

void BoxLayer::paintTag(QPainter& painter, const Tag& tag, const Event& event,
                        bool selected) const {
    const MarkColours colours = markColours(workspace_.look->colourMap);
    painter.fillRect(tag.rect, selected ? colours.selected : withAlpha(colours.shade, 130));
    painter.setPen(selected ? colours.shade
                            : workspace_.labels().colourOf(event.label, colours.box));
    painter.drawText(tag.rect, Qt::AlignCenter, tag.text);
}

int BoxLayer::rowAt(QPointF point) const {
    const EventList& events = workspace_.events;
    int best = EventList::noRow;
    double bestArea = 0;
    const Interval near{canvas_.timeAt(point - QPointF(4, 0)),
                        canvas_.timeAt(point + QPointF(4, 0))};
    std::vector<int> rows;
    for (const EventIndex* index : {&events.index().boxes, &events.index().elements}) {
        std::ranges::transform(index->entriesIn(channel(), near), std::back_inserter(rows),
                               &EventIndex::Entry::row);
    }
    // The current event is drawn even if it has no band, or fails the filter.
    if (events.currentEvent() != nullptr) {
        rows.push_back(events.currentRow());
    }
    for (const int row : rows) {
        if (!isInView(events.at(row))) {
            continue;
        }
        const QRectF rect = rectOf(events.at(row)).adjusted(-3, -3, 3, 3);
        const double area = rect.width() * rect.height();
        if (rect.contains(point) && (best == EventList::noRow || area < bestArea)) {
            best = row;
            bestArea = area;
        }
    }
    return best;
}

std::optional<Gesture> BoxLayer::editGesture(QPointF point, bool edgesOnly) const {
    EventList& events = workspace_.events;
    const int row = events.currentRow();
    if (events.currentEvent() == nullptr || !isInView(events.at(row))) {
        return std::nullopt;
    }
    const Event original = events.at(row);
    Grip grip = gripAt(rectOf(original), point);
    // An event with no band fills the whole height, and must leave room to draw boxes within it.
    if (!grip && !edgesOnly && !lacksBand(original) && rectOf(original).contains(point)) {
        grip = wholeGrip;
    }
    if (!grip) {
        return std::nullopt;
    }
    const auto drag = [=, this, &events](QPointF to) {
        const Region before = workspace_.boxOf(original);
        const Region after = dragged(canvas_, before, grip, point, to, workspace_.view.bounds());
        Event draft = original;
        draft.time = after.time;
        if (after.freq != before.freq) { // an event with no band keeps none until it is given one
            draft.setBox(after);
        }
        events.setDraft(draft);
    };
    const auto drop = [=, this, &events] {
        const Event edited = events.draft().value_or(original);
        events.replace(row, edited,
                       grip == wholeGrip ? EventList::tr("move box") : EventList::tr("resize box"));
        events.setDraft({});
        if (!steadyFocus || !workspace_.focus.region().contains(workspace_.boxOf(edited))) {
            workspace_.focusOnCurrentEvent();
        }
    };
    return Gesture{.drag = drag,
                   .drop = drop,
                   .cancel = [&events] { events.setDraft({}); },
                   .shape = shapeOf(grip),
                   .hint = grip == wholeGrip
                               ? EventList::tr("Drag to move the box, or double-click to label it. "
                                               "With Shift, a drag draws another.")
                               : EventList::tr("Drag to resize the box.")};
}

Gesture BoxLayer::drawGesture(QPointF point) const {
    EventList& events = workspace_.events;
    const auto drag = [=, this, &events](QPointF to) {
        events.select(EventList::noRow);
        Event draft{.channel = channel(), .label = events.lastLabel()};
        draft.setBox(spanned(canvas_, point, to));
        events.setDraft(draft);
    };
    const auto drop = [this, &events] {
        // A slip of the hand along one axis is not a box.
        if (const auto draft = events.draft();
            draft && rectOf(*draft).width() >= 1 && rectOf(*draft).height() >= 2) {
            events.add(*draft);
        }
        events.setDraft({});
    };
    const QString label = events.lastLabel().simplified();
    return {
        .drag = drag,
        .drop = drop,
        .cancel = [&events] { events.setDraft({}); },
        .shape = Qt::CrossCursor,
        .hint =
            rowAt(point) != EventList::noRow
                ? EventList::tr("Click to select this event, or double-click to label it. "
                                "A right click has more.")
            : label.isEmpty()
                ? EventList::tr("Drag a box around a call. The wheel zooms, and a right drag pans.")
                : EventList::tr("Drag a box to add a “%1”. The wheel zooms, and a right drag pans.")
                      .arg(label)};
}

} // namespace chirpscope::ui
