#include "ui/frame/window/page_stack.h"

#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QStackedWidget>
#include <QTabBar>

namespace chirpscope::ui {
namespace {

bool belongsIn(const Page& page, Place place) {
    return std::ranges::count(page.places, place) > 0;
}

} // namespace

PageStack::PageStack(Observed<Place>& place)
    : place_(place), tabs_(new QTabBar), bar_(packed<QHBoxLayout>()),
      underBar_(packed<QHBoxLayout>()), stack_(new QStackedWidget) {
    tabs_->setAccessibleName(tr("Pages"));
    tabs_->setDrawBase(false);
    tabs_->setExpanding(false);
    tabs_->setUsesScrollButtons(false);
    tabs_->setElideMode(Qt::ElideRight); // rather than widen the window
    tabs_->setFocusPolicy(Qt::TabFocus);
    bar_->addWidget(tabs_, 0, Qt::AlignBottom);
    bar_->addStretch();
    // A page that needs the whole window must not keep the others from being made small.
    stack_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    stack_->setMinimumHeight(7 * fontMetrics().height() - 4);
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(bar_);
    column->addLayout(underBar_);
    column->addWidget(stack_, 1);
    connect(tabs_, &QTabBar::currentChanged, this, [this](int index) {
        chosen_[*place_] = index;
        arrange();
        if (!tabs_->hasFocus()) {
            current().widget->setFocus();
        }
    });
    place.watch(this, [this] { arrange(); });
}

void PageStack::add(QWidget* widget, Page page) {
    page.widget = widget;
    stack_->addWidget(widget);
    if (page.tools != nullptr) {
        bar_->insertWidget(1, page.tools);
    }
    for (const Place place : page.places) {
        chosen_.try_emplace(place, pages_.size());
    }
    const QSignalBlocker quiet(tabs_);
    tabs_->addTab(page.title);
    pages_.push_back(std::move(page));
    arrange();
}

void PageStack::setFilter(QWidget* filter) {
    bar_->addWidget(filter_ = filter);
    // The bar keeps its height on the pages that have no filter.
    bar_->addStrut(filter->sizeHint().height());
}

void PageStack::setLabelBar(QWidget* bar) {
    static_cast<QBoxLayout*>(layout())->insertWidget(0, labelBar_ = bar);
}

const Page& PageStack::pageIn(Place place) const {
    return pages_[chosen_.contains(place) ? chosen_.at(place) : 0];
}

void PageStack::choose(Place place, const QString& key) {
    if (const auto page = std::ranges::find(pages_, key, &Page::key);
        page != pages_.end() && belongsIn(*page, place)) {
        chosen_[place] = page - pages_.begin();
        arrange();
    }
}

void PageStack::bringUp(const QWidget& widget) {
    const Page& page = *std::ranges::find(pages_, &widget, &Page::widget);
    const Place place = belongsIn(page, *place_) ? *place_ : page.places.front();
    choose(place, page.key);
    place_.set(place);
}

void PageStack::arrange() {
    const QSignalBlocker quiet(tabs_);
    const Page& shown = current();
    int tabCount = 0;
    for (int index = 0; const Page& page : pages_) {
        const bool hasTab = belongsIn(page, *place_) && !page.isAside;
        // A call that changes nothing makes Qt forget that an earlier one needs a new layout.
        if (tabs_->isTabVisible(index) != hasTab) {
            tabs_->setTabVisible(index, hasTab);
        }
        ++index;
        tabCount += hasTab ? 1 : 0;
        if (page.tools != nullptr) {
            page.tools->setHidden(&page != &shown);
        }
    }
    tabs_->setHidden(tabCount < 2);
    tabs_->setCurrentIndex(static_cast<int>(&shown - pages_.data()));
    tabs_->updateGeometry();
    stack_->setCurrentWidget(shown.widget);
    if (filter_ != nullptr) {
        // Results has too many tabs to leave room for the filter beside them.
        if (QBoxLayout* row = *place_ == Place::Results ? underBar_ : bar_;
            row->indexOf(filter_) < 0) {
            (row == bar_ ? underBar_ : bar_)->removeWidget(filter_);
            row->addWidget(filter_, 0, row == bar_ ? Qt::Alignment() : Qt::AlignRight);
        }
        filter_->setHidden(shown.items != Page::Items::Events &&
                           shown.items != Page::Items::Summary);
    }
    if (labelBar_ != nullptr) {
        labelBar_->setHidden(shown.isAside ||
                             (*place_ != Place::Annotate && *place_ != Place::Review));
    }
    emit changed();
}

} // namespace chirpscope::ui
