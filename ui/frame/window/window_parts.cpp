#include "ui/frame/window/window_parts.h"

#include "ui/frame/panes/overview_strip.h"
#include "ui/frame/panes/spectrogram_area.h"
#include "ui/frame/panes/waveform_strip.h"

#include <QTabWidget>

namespace chirpscope::ui {

std::vector<WindowParts::Layout> WindowParts::layouts() {
    return {{"layoutAll",
             tr("Everything"),
             tr("Show every part of the window"),
             {},
             21,
             50,
             "eventsPage"},
            {"layoutAnnotate",
             tr("Annotate"),
             tr("A tall spectrogram over the table"),
             {Panes},
             32,
             50,
             "eventsPage"},
            {"layoutStudy",
             tr("Study"),
             tr("Large panes, for a close look at one call"),
             {Overview, Waveform, Table},
             21,
             68},
            {"layoutReview",
             tr("Review"),
             tr("A grid of the events, under the spectrogram"),
             {Overview, Waveform, Panes},
             58,
             50,
             "reviewPage"}};
}

QString WindowParts::titleOf(Part part) {
    return QStringList{tr("&Overview"), tr("&Waveform"), tr("&Panes"), tr("&Table"),
                       tr("&Side Panel")}
        .at(part);
}

QString WindowParts::keyOf(Part part) {
    return QStringList{"overview", "waveform", "panes", "table", "side"}.at(part);
}

WindowParts::WindowParts(SpectrogramArea& area, QTabWidget& bottom, QTabWidget& side)
    : area_(area), bottom_(bottom), side_(side) {
    connect(&area, &SpectrogramArea::panesChanged, this, &WindowParts::changed);
}

QWidget& WindowParts::widgetOf(Part part) const {
    if (part == Overview) {
        return *area_.findChild<OverviewStrip*>();
    }
    if (part == Waveform) {
        return *area_.findChild<WaveformStrip*>();
    }
    return part == Table ? bottom_ : side_;
}

QSplitter& WindowParts::aboveBottom() const {
    return *qobject_cast<QSplitter*>(bottom_.parentWidget());
}

bool WindowParts::isShown(Part part) const {
    if (part == Panes) {
        return area_.showsPanes();
    }
    // Before the window is first shown, a part can be hidden without anyone having asked for it.
    const QWidget& widget = widgetOf(part);
    return !widget.isHidden() || !widget.testAttribute(Qt::WA_WState_ExplicitShowHide);
}

void WindowParts::setShown(Part part, bool shown) {
    if (part == Panes) {
        panesGaveWay_ = false;
        area_.setShowsPanes(shown);
    } else if (shown != isShown(part)) {
        widgetOf(part).setVisible(shown);
        if (auto* splitter = qobject_cast<QSplitter*>(widgetOf(part).parentWidget())) {
            splitter->refresh();
        }
        emit changed();
    }
}

void WindowParts::arrange(const Layout& layout) {
    QStringList keys;
    std::ranges::transform(layout.hidden, std::back_inserter(keys), keyOf);
    setHiddenKeys(keys);
    constexpr int largerThanAnyScreen = 100;
    const auto shares = [](int lower) {
        return QList<int>{largerThanAnyScreen * (100 - lower), largerThanAnyScreen * lower};
    };
    aboveBottom().setSizes(shares(layout.tableShare));
    area_.setSizes(shares(layout.panesShare));
}

bool WindowParts::isArranged(const Layout& layout) const {
    return std::ranges::equal(hiddenKeys(), layout.hidden, {}, {}, keyOf);
}

QStringList WindowParts::hiddenKeys() const {
    QStringList keys;
    for (const Part part : {Overview, Waveform, Panes, Table, Side}) {
        if (!isShown(part) && (part != Panes || !panesGaveWay_)) {
            keys << keyOf(part);
        }
    }
    return keys;
}

void WindowParts::setHiddenKeys(const QStringList& keys) {
    for (const Part part : {Overview, Waveform, Panes, Table, Side}) {
        setShown(part, !keys.contains(keyOf(part)));
    }
}

void WindowParts::fitPage(bool tall) {
    constexpr int leastLinesForAll = 64;
    if (std::exchange(pageIsTall_, tall) == tall) {
        return;
    }
    const QList<int> heights = aboveBottom().sizes();
    const bool cramped = aboveBottom().height() < leastLinesForAll * area_.fontMetrics().height();
    if (tall && cramped && area_.showsPanes()) {
        panesGaveWay_ = true;
        area_.setShowsPanes(false);
    } else if (!tall && panesGaveWay_) {
        setShown(Panes, true);
    }
    aboveBottom().setSizes(std::exchange(otherHeights_, heights));
}

} // namespace chirpscope::ui
