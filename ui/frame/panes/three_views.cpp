#include "ui/frame/panes/three_views.h"

#include "core/views/registry.h"

#include <QApplication>
#include <QKeyEvent>

namespace chirpscope::ui {

ThreeViews::ThreeViews(Workspace& workspace) : workspace_(workspace) {
    constexpr std::size_t count = 3;
    // Long enough to take a picture in, and short enough to remember the last.
    constexpr int turnMs = 600;
    for (std::size_t index = 0; index < count; ++index) {
        auto* pane = panes_.emplace_back(new FocusPane(workspace, viewMethods()[index].key));
        pane->setParent(this);
        pane->show();
        connect(pane, &FocusPane::hideRequested, this, [this, index] { setShown(index, false); });
        connect(pane, &FocusPane::contentChanged, this, &ThreeViews::place);
    }
    setMinimumSize(500, 170);
    arrangement.watch(this, [this] { setTop(nullptr); });
    // Nothing may move under the hand, so a drag or the wheel in a view never rearranges them.
    connect(&workspace.focus, &RegionModel::changed, this, [this] {
        if (!underMouse()) {
            suitTheFocus();
        }
    });
    connect(&workspace.events, &EventList::selectionChanged, this, [this] {
        if (QApplication::mouseButtons() == Qt::NoButton) {
            suitTheFocus();
        }
    });
    connect(&workspace, &Workspace::signalChanged, this, &ThreeViews::suitTheFocus);
    turns_.setInterval(turnMs);
    connect(&turns_, &QTimer::timeout, this, [this] {
        tookTurns_ = true;
        showNext();
    });
}

std::vector<FocusPane*> ThreeViews::shownPanes() const {
    std::vector<FocusPane*> shown = panes_;
    std::erase_if(shown, [](const FocusPane* pane) { return pane->isHidden(); });
    return shown;
}

void ThreeViews::setShown(std::size_t index, bool shown) {
    if (shown || shownPanes() != std::vector{panes_[index]}) {
        panes_[index]->setVisible(shown);
    }
    setTop(nullptr);
}

bool ThreeViews::isStacked() const {
    return *arrangement == Arrangement::Automatic ? focusIsLong_
                                                  : *arrangement == Arrangement::Stacked;
}

void ThreeViews::suitTheFocus() {
    // A stacked view is nine times as oblong as one that stands beside the others. Stacking pays
    // once the focus holds this many times more windows in time than bins in frequency. The two
    // values keep events of about that shape from changing the arrangement at every step.
    constexpr double stacksFrom = 6;
    constexpr double unstacksBelow = 4;
    if (!workspace_.signal()) {
        return;
    }
    const Region& focus = workspace_.focus.region();
    const double windowS =
        static_cast<double>(workspace_.automatic->windowSize) / workspace_.signal()->sampleRate();
    const double shape = focus.time.size() / windowS / (focus.freq.size() * windowS);
    const bool isLong = shape > (focusIsLong_ ? unstacksBelow : stacksFrom);
    if (std::exchange(focusIsLong_, isLong) != isLong) {
        place();
    }
}

void ThreeViews::setTop(FocusPane* pane) {
    const bool hadKeys = isAncestorOf(window()->focusWidget());
    top_ = pane;
    place();
    if (pane != nullptr && hadKeys) {
        pane->canvas().setFocus();
    }
}

void ThreeViews::showNext() {
    const std::vector<FocusPane*> shown = shownPanes();
    const auto next = top_ == nullptr ? 0 : std::ranges::find(shown, top_) - shown.begin() + 1;
    setTop(shown[next % shown.size()]);
}

void ThreeViews::flip() {
    topBeforeKey_ = top_;
    tookTurns_ = false;
    showNext();
    if (QApplication::mouseButtons() == Qt::NoButton &&
        QApplication::activePopupWidget() == nullptr) {
        qApp->installEventFilter(this);
    }
}

bool ThreeViews::eventFilter(QObject* watched, QEvent* event) {
    const auto* key = dynamic_cast<QKeyEvent*>(event);
    // Only a key that repeats is known to be held: the command may also have come from a menu.
    if (key != nullptr && key->isAutoRepeat() && !turns_.isActive()) {
        tookTurns_ = true;
        showNext();
        turns_.start();
    } else if ((key != nullptr && !key->isAutoRepeat()) ||
               event->type() == QEvent::MouseButtonPress ||
               event->type() == QEvent::WindowDeactivate) {
        qApp->removeEventFilter(this);
        turns_.stop();
        if (tookTurns_) {
            setTop(topBeforeKey_);
        }
    }
    return QWidget::eventFilter(watched, event);
}

FocusPane& ThreeViews::active() const {
    const std::vector<FocusPane*> shown = shownPanes();
    const auto withKeys = std::ranges::find_if(shown, [this](const FocusPane* pane) {
        return pane->isAncestorOf(window()->focusWidget());
    });
    return top_ != nullptr ? *top_ : withKeys != shown.end() ? **withKeys : *shown.front();
}

void ThreeViews::resizeEvent(QResizeEvent* /*event*/) {
    place();
}

/// No layout does this: the pictures, not the panes, must be equally large to be compared by eye.
void ThreeViews::place() {
    const std::vector<FocusPane*> shown = shownPanes();
    if (top_ != nullptr) { // all are kept drawn, so that a flip is instant
        for (FocusPane* pane : shown) {
            pane->setFrame({});
            pane->setGeometry(rect());
        }
        top_->raise();
    } else if (isStacked()) {
        placeStacked(shown);
    } else {
        placeSideBySide(shown);
    }
    emit changed();
}

void ThreeViews::placeSideBySide(const std::vector<FocusPane*>& shown) {
    std::vector<FocusPane::Frame> frames;
    int room = width();
    for (std::size_t i = 0; i < shown.size(); ++i) {
        const bool last = i + 1 == shown.size();
        const bool colourBar = shown[i]->showsSpectrogram() &&
                               std::none_of(shown.begin() + static_cast<std::ptrdiff_t>(i) + 1,
                                            shown.end(), std::mem_fn(&FocusPane::showsSpectrogram));
        frames.push_back({.frequencyAxis = i == 0 || !shown[i]->showsSpectrogram() ||
                                           !shown[i - 1]->showsSpectrogram(),
                          .colourBar = colourBar,
                          .right = last || colourBar ? colourBarMargin : paneGap});
        room -= frames[i].left() + frames[i].right;
    }
    for (int i = 0, left = 0; i < std::ssize(shown); ++i) {
        const int own = frames[i].left() + room / static_cast<int>(shown.size()) + frames[i].right;
        shown[i]->setFrame(frames[i]);
        shown[i]->setGeometry(left, 0, own, height());
        left += own;
    }
}

void ThreeViews::placeStacked(const std::vector<FocusPane*>& shown) {
    const auto hasTimeAxis = [&](std::size_t i) {
        return i + 1 == shown.size() || !shown[i]->showsSpectrogram() ||
               shown[i + 1]->showsSpectrum();
    };
    int room = height();
    for (std::size_t i = 0; i < shown.size(); ++i) {
        room -= hasTimeAxis(i) ? timeAxisHeight : 0;
    }
    const auto first = std::ranges::find_if(shown, &FocusPane::showsSpectrogram);
    for (int i = 0, top = 0; i < std::ssize(shown); ++i) {
        const int own =
            room / static_cast<int>(shown.size()) + (hasTimeAxis(i) ? timeAxisHeight : 0);
        shown[i]->setFrame({.timeAxis = hasTimeAxis(i), .colourBar = shown.begin() + i == first});
        shown[i]->setGeometry(0, top, width(), own);
        top += own;
    }
}

} // namespace chirpscope::ui
