#include "ui/frame/window/places.h"

#include "ui/frame/panes/spectrogram_area.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QJsonArray>
#include <QStackedWidget>

namespace chirpscope::ui {

QString keyOf(Place place) {
    return QStringList{"annotate", "study", "review", "results"}.at(static_cast<int>(place));
}

std::optional<Place> placeNamed(const QString& key) {
    const auto* found = std::ranges::find(allPlaces, key, keyOf);
    return found == allPlaces.end() ? std::nullopt : std::optional(*found);
}

QString titleOf(Place place) {
    return QStringList{Places::tr("Annotate"), Places::tr("Study"), Places::tr("Review"),
                       Places::tr("Results")}
        .at(static_cast<int>(place));
}

Places::Places(Workspace& workspace, SpectrogramArea* area)
    : workspace_(workspace), area_(area), pages_(new PageStack(workspace.place)),
      middle_(new QSplitter(Qt::Vertical)), files_(new QWidget), side_(new QStackedWidget),
      card_(new QStackedWidget) {
    packed<QVBoxLayout>(files_);
    middle_->addWidget(area);
    middle_->addWidget(pages_);
    middle_->setCollapsible(0, false);
    side_->addWidget(card_);
    side_->setMinimumWidth(40 * fontMetrics().horizontalAdvance('0'));
    addWidget(files_);
    addWidget(middle_);
    addWidget(side_);
    setStretchFactor(1, 1);
    setCollapsible(1, false);
    for (const QSplitter* splitter : splitters()) {
        connect(splitter, &QSplitter::splitterMoved, this, [this] {
            std::ranges::transform(splitters(), sizes_[*workspace_.place].begin(),
                                   &QSplitter::sizes);
        });
    }
    connect(&workspace.events, &EventList::scopeChanged, this,
            [this] { widenedTheScope_ = false; });
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.changesList()) {
            QMetaObject::invokeMethod(this, &Places::suitTheScope, Qt::QueuedConnection);
        }
    });
    connect(pages_, &PageStack::changed, this, &Places::choosePanel);
    connect(pages_, &PageStack::changed, this, &Places::changed);
    workspace.place.watch(this, [this] {
        suitTheScope();
        arrange();
        giveKeys();
    });
    arrange();
}

void Places::setFileList(QWidget* list) {
    files_->layout()->addWidget(list);
}

void Places::setReviewPanel(QWidget* panel) {
    side_->addWidget(panel);
}

void Places::addPanel(QWidget* panel) {
    side_->addWidget(panel);
}

void Places::choosePanel() {
    QWidget* own = pages_->all().empty() ? nullptr : pages_->current().panel;
    side_->setCurrentIndex(*workspace_.place != Place::Review ? 0
                           : own != nullptr                   ? side_->indexOf(own)
                                                              : 1);
}

std::array<QSplitter*, 3> Places::splitters() {
    return {this, middle_, &area_->splitter()};
}

/// The heights are shares, larger than any screen. The sides get the least width that they need.
Places::Sizes Places::usualSizes(Place place) {
    const QList<int> across{1, 10000, 1};
    switch (place) {
    case Place::Annotate:
        return {across, {7100, 2900}, {900, 9100, 0, 0}};
    case Place::Study: // the views' pictures cover a quarter of 1366x768 and a third of 1920x1080
        return {across, {8450, 1550}, {0, 2350, 6950, 700}};
    default:
        return {across, {2500, 7500}, {0, 10000, 0, 0}};
    }
}

void Places::suitTheScope() {
    EventList& events = workspace_.events;
    if (*workspace_.place == Place::Results && !events.listsAll() &&
        events.project().recordings.size() >
            std::max<std::size_t>(1, workspace_.sequence().size())) {
        events.setListsAll(true);
        widenedTheScope_ = true;
    } else if (*workspace_.place != Place::Results && widenedTheScope_ && workspace_.recording() &&
               std::ranges::all_of(events.selectedRows(),
                                   [&](int row) { return events.isShown(row); })) {
        events.setListsAll(false);
    }
}

void Places::arrange() {
    const Place place = *workspace_.place;
    files_->setHidden(place != Place::Annotate);
    area_->setHidden(place == Place::Results);
    area_->arrange();
    side_->setHidden(place != Place::Study && place != Place::Review);
    choosePanel();
    const Sizes sizes = sizes_.contains(place) ? sizes_[place] : usualSizes(place);
    for (std::size_t index = 0; index < sizes.size(); ++index) {
        splitters()[index]->setSizes(sizes[index]);
    }
}

bool Places::shows(Page::Items items) const {
    return !pages_->current().isAside &&
           (*workspace_.place != Place::Results || pages_->current().items == items);
}

void Places::bringUp(QWidget& widget) {
    const auto holds = [&](const QWidget* outer) {
        return outer == &widget || outer->isAncestorOf(&widget);
    };
    QSplitter* splitter = this;
    if (holds(side_)) {
        if (!holds(card_) && pages_->pageIn(Place::Review).isAside) {
            pages_->choose(Place::Review, "grid");
        }
        workspace_.place.set(holds(card_) ? Place::Study : Place::Review);
        for (int face = 0; face < card_->count(); ++face) {
            if (holds(card_->widget(face))) {
                card_->setCurrentIndex(face);
            }
        }
    } else if (const auto page = std::ranges::find_if(pages_->all(), holds, &Page::widget);
               page != pages_->all().end()) {
        pages_->bringUp(*page->widget);
        splitter = middle_;
    } else {
        return;
    }
    if (isVisible() && splitter->sizes().back() == 0) { // the user has dragged it shut
        sizes_.erase(*workspace_.place);
        arrange();
    }
}

void Places::giveKeys() {
    const bool onPlots = *workspace_.place == Place::Annotate || *workspace_.place == Place::Study;
    onPlots ? area_->activeCanvas().setFocus() : pages_->current().widget->setFocus();
}

void Places::openIn(Place usual) {
    workspace_.place.set(std::exchange(first, std::nullopt).value_or(usual));
}

QJsonObject Places::state() const {
    QJsonObject state{{"place", keyOf(*workspace_.place)}};
    for (const Place place : allPlaces) {
        const Page& page = pages_->pageIn(place);
        QJsonObject own{{"page", page.isAside ? QString() : page.key}};
        if (sizes_.contains(place)) {
            QJsonArray all;
            for (const QList<int>& sizes : sizes_.at(place)) {
                QJsonArray one;
                std::ranges::copy(sizes, std::back_inserter(one));
                all.append(one);
            }
            own["sizes"] = all;
        }
        state[keyOf(place)] = own;
    }
    return state;
}

void Places::restore(const QJsonObject& state) {
    constexpr int largerThanAnyScreen = 10000;
    for (const Place place : allPlaces) {
        const QJsonValue own = state[keyOf(place)];
        pages_->choose(place, own["page"].toString("events"));
        Sizes sizes = usualSizes(place);
        for (std::size_t index = 0; index < sizes.size(); ++index) {
            QList<int> stored;
            for (const auto& size : own["sizes"][static_cast<qsizetype>(index)].toArray()) {
                stored << std::clamp(size.toInt(), 0, largerThanAnyScreen);
            }
            if (stored.size() == sizes[index].size() && std::ranges::max(stored) > 0) {
                sizes[index] = stored;
                sizes_[place] = sizes;
            }
        }
    }
    arrange();
}

} // namespace chirpscope::ui
