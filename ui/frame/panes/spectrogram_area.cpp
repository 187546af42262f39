#include "ui/frame/panes/spectrogram_area.h"

#include "core/views/registry.h"
#include "ui/frame/panes/channel_stack.h"
#include "ui/frame/panes/overview_strip.h"
#include "ui/frame/panes/waveform_strip.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QEvent>

namespace chirpscope::ui {

SpectrogramArea::SpectrogramArea(Workspace& workspace)
    : QSplitter(Qt::Vertical), top_(new QWidget), paneRow_(new QWidget),
      main_(new MainSpectrogram(workspace)) {
    constexpr std::size_t paneCount = 3;
    auto* column = packed<QVBoxLayout>(top_);
    column->addWidget(new OverviewStrip(workspace));
    column->addWidget(new WaveformStrip(workspace, main_->feed()));
    column->addWidget(new ChannelStack(workspace, main_), 1);

    for (std::size_t index = 0; index < paneCount; ++index) {
        auto* pane = new FocusPane(workspace, viewMethods()[index].key);
        pane->setParent(paneRow_);
        panes_.push_back(pane);
        shown_.push_back(true);
        connect(pane, &FocusPane::maximiseRequested, this, [this, pane] { toggleMaximised(pane); });
        connect(pane, &FocusPane::hideRequested, this,
                [this, index] { setPaneShown(index, false); });
    }
    paneRow_->setMinimumSize(600, 170);
    paneRow_->installEventFilter(this);
    top_->installEventFilter(this);
    addWidget(top_);
    addWidget(paneRow_);
    setChildrenCollapsible(false);
    setSizes({5000, 5000});
    arrange();
}

SpectrogramCanvas& SpectrogramArea::activeCanvas() {
    FocusPane* pane = activePane();
    if (pane != nullptr && !pane->showsSpectrum() &&
        (pane == maximised_ || pane->isAncestorOf(window()->focusWidget()))) {
        return pane->canvas();
    }
    return *main_;
}

FocusPane* SpectrogramArea::activePane() const {
    FocusPane* first = nullptr;
    for (FocusPane* pane : panes_) {
        if (!pane->isHidden() &&
            (first == nullptr || pane->isAncestorOf(window()->focusWidget()))) {
            first = pane;
        }
    }
    return first;
}

void SpectrogramArea::setPaneShown(std::size_t index, bool shown) {
    shown_[index] = shown;
    showsPanes_ = showsPanes_ || shown;
    maximised_ = nullptr;
    arrange();
}

void SpectrogramArea::setShowsPanes(bool shown) {
    showsPanes_ = shown;
    if (shown && !showsPanes()) {
        shown_.assign(shown_.size(), true);
    }
    maximised_ = nullptr;
    arrange();
}

void SpectrogramArea::toggleMaximised(FocusPane* pane) {
    maximised_ = maximised_ == pane ? nullptr : pane;
    arrange();
    activeCanvas().setFocus();
}

void SpectrogramArea::arrange() {
    FocusPane* last = nullptr;
    for (std::size_t index = 0; index < panes_.size(); ++index) {
        const bool visible =
            maximised_ == nullptr ? showsPanes_ && shown_[index] : panes_[index] == maximised_;
        panes_[index]->setVisible(visible);
        last = visible ? panes_[index] : last;
    }
    for (FocusPane* pane : panes_) {
        pane->setColourBar(pane == last);
    }
    placePanes();
    paneRow_->setVisible(last != nullptr);
    top_->setVisible(maximised_ == nullptr);
    emit panesChanged();
}

/// No layout does this: the plots, not the panes, must be equally wide to be compared by eye.
void SpectrogramArea::placePanes() {
    std::vector<FocusPane*> visible;
    std::ranges::copy_if(panes_, std::back_inserter(visible),
                         [](FocusPane* pane) { return !pane->isHidden(); });
    int left = 0;
    for (FocusPane* pane : visible) {
        const int width = (paneRow_->width() - colourBarMargin + paneRightMargin) /
                          static_cast<int>(visible.size());
        pane->setGeometry(left, 0,
                          width + (pane == visible.back() ? colourBarMargin - paneRightMargin : 0),
                          paneRow_->height());
        left += width;
    }
}

bool SpectrogramArea::eventFilter(QObject* watched, QEvent* event) {
    if (watched == paneRow_ && event->type() == QEvent::Resize) {
        placePanes();
    } else if (watched == top_ && event->type() == QEvent::Resize) {
        // On a small screen the strips give way to the spectrogram.
        top_->findChild<OverviewStrip*>()->setFixedHeight(std::clamp(top_->height() / 9, 26, 40));
        top_->findChild<WaveformStrip*>()->setFixedHeight(std::clamp(top_->height() / 7, 36, 54));
    }
    return QSplitter::eventFilter(watched, event);
}

} // namespace chirpscope::ui
