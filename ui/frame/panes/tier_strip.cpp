#include "ui/frame/panes/tier_strip.h"

#include "ui/frame/plot/box_layer.h"
#include "ui/frame/plot/painting.h"
#include "ui/frame/style/theme.h"
#include "ui/model/event_index.h"

#include <QMouseEvent>
#include <QPainter>

namespace chirpscope::ui {
namespace {

constexpr double gripPixels = 4;

} // namespace

TierStrip::TierStrip(Workspace& workspace)
    : InteractiveCanvas(workspace, workspace.view, {}, {axisMargin, 0, colourBarMargin, 2}) {
    setAccessibleName(tr("Tiers of events"));
    const auto follow = [this] { setRegion(model().region(), false); };
    connect(&workspace.view, &RegionModel::changed, this, follow);
    connect(&workspace, &Workspace::signalChanged, this, follow);
    connect(&workspace, &Workspace::recordingChanged, this, [this] {
        tiers_ = 0;
        fitHeight();
    });
    connect(&workspace, &Workspace::signalChanged, this, &TierStrip::fitHeight,
            Qt::QueuedConnection);
    for (const auto change : {&EventList::changed, &EventList::passingChanged}) {
        connect(&workspace.events, change, this, &TierStrip::fitHeight, Qt::QueuedConnection);
    }
    for (const auto change : {&EventList::selectionChanged, &EventList::draftChanged}) {
        connect(&workspace.events, change, this, &Canvas::redraw);
    }
    workspace.labels().watch(this, [this] { redraw(); });
    hide();
}

void TierStrip::fitHeight() {
    tiers_ = std::max(tiers_, workspace().events.index().inTiers.tierCount(workspace().channel()));
    setFixedHeight(tiers_ * tierHeight() + 2);
    setVisible(tiers_ > 0);
    emit heightChanged();
    redraw();
}

QRectF TierStrip::barOf(Interval time, int tier) const {
    const QRectF span = rectOf({time, region().freq});
    return {span.left(), 1.0 * tier * tierHeight() + 1, std::max(1.0, span.width() - 1),
            tierHeight() - 2.0};
}

QRectF TierStrip::barOf(int row) const {
    const EventList& events = workspace().events;
    for (const auto& entry :
         events.index().inTiers.entriesIn(workspace().channel(), events.at(row).time)) {
        if (entry.row == row) {
            return barOf(entry.time, entry.tier);
        }
    }
    return {};
}

int TierStrip::rowAt(QPointF point) const {
    const QPointF reach(gripPixels / 2, 0);
    int row = EventList::noRow;
    for (const auto& entry : workspace().events.index().inTiers.entriesIn(
             workspace().channel(), {timeAt(point - reach), timeAt(point + reach)})) {
        if (entry.tier == static_cast<int>(point.y()) / tierHeight() &&
            (row == EventList::noRow || entry.time.contains(timeAt(point)))) {
            row = entry.row;
        }
    }
    return row;
}

Gesture TierStrip::spanGesture(const Event& event, int row, double fixed) {
    EventList& events = workspace().events;
    const auto drag = [=, this, &events](QPointF to) {
        if (row == EventList::noRow) {
            events.select(EventList::noRow);
        }
        Event draft = event;
        draft.time = Interval::between(fixed, region().time.clamp(timeAt(to)));
        events.setDraft(draft);
    };
    const auto drop = [row, &events] {
        if (const auto draft = events.draft(); draft && row != EventList::noRow) {
            events.replace(row, *draft, EventList::tr("resize box"));
        } else if (draft && draft->time.size() > 0) {
            events.add(*draft);
        }
        events.setDraft({});
    };
    return {.drag = drag, .drop = drop, .cancel = [&events] { events.setDraft({}); }};
}

Gesture TierStrip::selectGesture(QPointF from) {
    const auto drag = [this, from](QPointF to) {
        EventList& events = workspace().events;
        std::vector<int> rows;
        for (const auto& entry : events.index().inTiers.entriesIn(
                 workspace().channel(), Interval::between(timeAt(from), timeAt(to)))) {
            if (entry.tier == static_cast<int>(from.y()) / tierHeight()) {
                rows.push_back(entry.row);
            }
        }
        events.select(rows, events.currentRow());
    };
    return {.drag = drag,
            .drop = [] {},
            .hint = tr(
                "Click an element to select it, or drag along several. Enter labels them. To add "
                "one, draw its box on the spectrogram.")};
}

bool TierStrip::holdsElements(QPointF point) const {
    const auto entries =
        workspace().events.index().inTiers.entriesIn(workspace().channel(), region().time);
    return std::ranges::any_of(entries, [&](const EventIndex::Entry& entry) {
        return entry.level > 1 && entry.tier == static_cast<int>(point.y()) / tierHeight();
    });
}

Gesture TierStrip::gestureAt(QPointF point, Qt::MouseButton button,
                             Qt::KeyboardModifiers modifiers) {
    const EventList& events = workspace().events;
    const int row = rowAt(point);
    if (button != Qt::LeftButton || !plotRect().contains(point.toPoint())) {
        Gesture pan = InteractiveCanvas::gestureAt(point, button, modifiers);
        if (button == Qt::RightButton) {
            pan.click = [=, this] { requestMenu(point, row); };
        }
        return pan;
    }
    Gesture gesture = spanGesture({.channel = workspace().channel(), .label = events.lastLabel()},
                                  EventList::noRow, timeAt(point));
    gesture.hint =
        row == EventList::noRow
            ? tr("Drag to add an event with no band.")
            : tr("%1. Click to select it, or double-click to label it.")
                  .arg(BoxLayer::nameOf(events.at(row), events.at(row).label.simplified()));
    if (holdsElements(point)) {
        gesture = selectGesture(point);
    }
    if (const Event* current = events.currentEvent(); current != nullptr) {
        const QRectF bar = barOf(events.currentRow());
        const bool nearerEnd = point.x() > bar.center().x();
        const bool hasRoom = lacksBand(*current) ? !bar.isEmpty() : bar.width() > 3 * gripPixels;
        if (hasRoom && point.y() >= bar.top() && point.y() <= bar.bottom() &&
            std::abs(point.x() - (nearerEnd ? bar.right() : bar.left())) <= gripPixels) {
            gesture = spanGesture(*current, events.currentRow(),
                                  nearerEnd ? current->time.low : current->time.high);
            gesture.shape = Qt::SizeHorCursor;
            gesture.hint = tr("Drag to move this end of the event.");
        }
    }
    gesture.click = [=, this, &events] {
        const QRectF from =
            events.currentEvent() != nullptr ? barOf(events.currentRow()) : QRectF();
        if (modifiers.testFlag(Qt::ShiftModifier) && !from.isEmpty()) {
            selectGesture(from.center()).drag(point);
        } else {
            selectByClick(row, modifiers);
        }
    };
    return gesture;
}

void TierStrip::mouseDoubleClickEvent(QMouseEvent* event) {
    if (event->button() == Qt::LeftButton && event->modifiers() == Qt::NoModifier &&
        rowAt(event->position()) != EventList::noRow) {
        emit labelRequested();
    } else {
        mousePressEvent(event);
    }
}

void TierStrip::paintBar(QPainter& painter, const Event& event, int tier, bool selected) const {
    const QColor colour =
        workspace().labels().colourOf(event.label, palette().color(QPalette::Link));
    const QRectF bar = barOf(event.time, tier);
    if (bar.width() < 4) { // outlines would run together
        painter.fillRect(bar, selected ? palette().color(QPalette::Text) : colour);
        return;
    }
    painter.fillRect(bar, withAlpha(colour, selected ? 150 : event.isCandidate() ? 30 : 80));
    painter.setPen(QPen(selected ? palette().color(QPalette::Text) : colour, 1,
                        event.isCandidate() ? Qt::DashLine : Qt::SolidLine));
    painter.drawRect(bar);
    const QRectF room = (bar & plotRect()).adjusted(2, 0, -1, 0);
    const QFontMetrics metrics = painter.fontMetrics();
    QString text = BoxLayer::tagTextOf(event, event.label.simplified());
    if (metrics.horizontalAdvance(text) > room.width()) { // the colour says more than a stump would
        constexpr int fewestLetters = 10;
        text = metrics.elidedText(text, Qt::ElideMiddle, qRound(room.width()));
        text = text.size() < fewestLetters ? QString() : text;
    }
    painter.setPen(palette().color(QPalette::Text));
    painter.drawText(room, Qt::AlignCenter, text);
}

void TierStrip::paintContent(QPainter& painter) {
    const EventList& events = workspace().events;
    const EventIndex& index = events.index().inTiers;
    painter.fillRect(plotRect(), palette().base());
    const auto mostBars = static_cast<std::size_t>(plotRect().width() / 2);
    const auto entries = index.entriesIn(workspace().channel(), region().time, mostBars + 1);
    if (entries.size() > mostBars) {
        paintEventMarks(painter, *this, index, workspace().channel(),
                        palette().color(QPalette::Link));
        return;
    }
    std::optional<int> draftTier;
    for (const auto& entry : entries) {
        if (events.draft() && entry.row == events.currentRow()) {
            draftTier = entry.tier;
        } else {
            paintBar(painter, events.at(entry.row), entry.tier, events.isSelected(entry.row));
        }
    }
    if (events.draft() && (draftTier || lacksBand(*events.draft()))) {
        paintBar(painter, *events.draft(), draftTier.value_or(0), true);
    }
}

} // namespace chirpscope::ui
