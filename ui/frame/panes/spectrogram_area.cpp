#include "ui/frame/panes/spectrogram_area.h"

#include "ui/frame/panes/channel_stack.h"
#include "ui/frame/panes/overview_strip.h"
#include "ui/frame/panes/pane_strip.h"
#include "ui/frame/panes/tier_strip.h"
#include "ui/frame/panes/waveform_plot.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QSplitter>

namespace chirpscope::ui {
namespace {

/// The parts of the splitter.
enum AreaPart { WaveformPart, MainPart, ViewsPart, FocusWaveformPart };

} // namespace

SpectrogramArea::SpectrogramArea(Workspace& workspace)
    : workspace_(workspace), main_(new MainSpectrogram(workspace)),
      views_(new ThreeViews(workspace)), overview_(new OverviewStrip(workspace)),
      splitter_(new QSplitter(Qt::Vertical)) {
    auto* picture = new QWidget;
    auto* tiers = new TierStrip(workspace);
    packed<QVBoxLayout>(picture)->addWidget(new ChannelStack(workspace, main_), 1);
    picture->layout()->addWidget(tiers);
    connect(tiers, &TierStrip::heightChanged, picture, [picture, tiers] {
        // The tiers take their room from the views, once the spectrogram has no more to give.
        constexpr int leastPictureLines = 7;
        picture->setMinimumHeight(tiers->isHidden()
                                      ? 0
                                      : tiers->height() +
                                            leastPictureLines * picture->fontMetrics().height());
    });
    connect(tiers, &TierStrip::labelRequested, main_, &SpectrogramCanvas::editLabel);

    auto* underViews = new QWidget;
    auto* column = packed<QVBoxLayout>(underViews);
    for (FocusPane* pane : panes()) {
        column->addWidget(curves_.emplace_back(new PaneStrip(workspace, pane->model())));
        connect(pane, &FocusPane::maximiseRequested, this, [this, pane] { toggleEnlarged(*pane); });
    }
    column->addWidget(new FocusWaveform(workspace), 1);

    splitter_->addWidget(new RecordingWaveform(workspace, main_->feed()));
    splitter_->addWidget(picture);
    splitter_->addWidget(views_);
    splitter_->addWidget(underViews);
    splitter_->setCollapsible(MainPart, false);
    splitter_->setCollapsible(ViewsPart, false);
    packed<QVBoxLayout>(this)->addWidget(overview_);
    layout()->addWidget(splitter_);
    connect(views_, &ThreeViews::changed, this, &SpectrogramArea::arrange);
    arrange();
}

SpectrogramCanvas& SpectrogramArea::activeCanvas() {
    FocusPane& pane = views_->active();
    const bool takesKeys = enlarged_ || pane.isAncestorOf(window()->focusWidget());
    return !views_->isHidden() && pane.showsSpectrogram() && takesKeys
               ? static_cast<SpectrogramCanvas&>(pane.canvas())
               : *main_;
}

void SpectrogramArea::toggleEnlarged(FocusPane& pane) {
    enlarged_ = views_->top() == nullptr;
    views_->setTop(enlarged_ ? &pane : nullptr);
    activeCanvas().setFocus();
}

void SpectrogramArea::arrange() {
    const Place place = *workspace_.place;
    enlarged_ = enlarged_ && place == Place::Study && views_->top() != nullptr;
    overview_->setHidden(place == Place::Review || enlarged_);
    splitter_->widget(WaveformPart)->setHidden(place != Place::Annotate);
    splitter_->widget(MainPart)->setHidden(enlarged_);
    splitter_->widget(ViewsPart)->setHidden(place != Place::Study);
    splitter_->widget(FocusWaveformPart)->setHidden(place != Place::Study);
    for (std::size_t index = 0; index < curves_.size(); ++index) {
        curves_[index]->setHidden(!views_->isShown(index) || !panes()[index]->wantsCurves());
    }
}

void SpectrogramArea::resizeEvent(QResizeEvent* /*event*/) {
    // On a small screen the overview gives way to the pictures.
    overview_->setFixedHeight(std::clamp(window()->height() / 32, 22, 40));
}

} // namespace chirpscope::ui
