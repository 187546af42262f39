#include "ui/features/review/aside_grid.h"

#include "ui/frame/style/theme.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"
#include "ui/model/surroundings.h"

#include <QKeyEvent>
#include <QPainter>

#include <cmath>

namespace chirpscope::ui {

AsideGrid::AsideGrid(MainWindow& window, const QString& hintIfEmpty)
    : TileView(window.workspace(), 0, hintIfEmpty), window_(window) {
    setModel(&rows_);
    window.workspace().layers.push_back(this);
    addKey(Qt::Key_Escape, [this] { leave(); });
}

void AsideGrid::bringUp() {
    window_.workspace().events.select(EventList::noRow);
    window_.reveal(*this);
    setFocus();
}

void AsideGrid::leave() {
    window_.pages().choose(Place::Review, "grid");
    if (*window_.workspace().place == Place::Review) {
        window_.table().goToACandidate();
        window_.places().giveKeys();
    }
}

void AsideGrid::addKey(Qt::Key key, const std::function<void()>& run) {
    keys_[key] = run;
}

void AsideGrid::setCount(int count) {
    rows_.setStringList(QStringList(count));
}

std::vector<int> AsideGrid::selectedPlaces() const {
    std::vector<int> places;
    for (const QModelIndex& index : selectionModel()->selectedIndexes()) {
        places.push_back(index.row());
    }
    std::ranges::sort(places);
    return places;
}

void AsideGrid::goTo(int place) {
    selectionModel()->setCurrentIndex(rows_.index(std::min(place, rows_.rowCount() - 1)),
                                      QItemSelectionModel::ClearAndSelect);
}

Tile AsideGrid::selectedAs(Tile tile, int place) const {
    tile.isSelected = selectionModel()->isSelected(rows_.index(place));
    tile.isCurrent = currentIndex().row() == place;
    return tile;
}

void AsideGrid::paintOverlay(QPainter& painter, const Canvas& canvas) {
    if (!isVisible() || !currentIndex().isValid()) {
        return;
    }
    const Workspace& workspace = window_.workspace();
    const Tile tile = tileAt(currentIndex().row());
    if (const auto part = workspace.sequence().partOf(tile.ref.recording)) {
        Region box = workspace.boxOf(tile.ref.event)
                         .clippedTo({{-HUGE_VAL, HUGE_VAL}, workspace.view.region().freq});
        box.time = box.time.shifted(workspace.sequence().offsets[*part]);
        painter.setPen(QPen(markColours(workspace.look->colourMap).selected, 2, Qt::DotLine));
        painter.setBrush(Qt::NoBrush);
        painter.drawRect(canvas.rectOf(box));
    }
}

bool AsideGrid::event(QEvent* event) {
    if (event->type() == QEvent::Hide && !event->spontaneous() && window_.isVisible()) {
        emit window_.workspace().overlaysChanged();
    }
    if (event->type() == QEvent::ShortcutOverride || event->type() == QEvent::KeyPress) {
        const auto* key = static_cast<QKeyEvent*>(event);
        if ((key->modifiers() & ~Qt::KeypadModifier) == Qt::NoModifier &&
            keys_.contains(key->key())) {
            event->accept();
            if (event->type() == QEvent::KeyPress) {
                keys_[key->key()]();
            }
            return true;
        }
    }
    return TileView::event(event);
}

void AsideGrid::currentChanged(const QModelIndex& current, const QModelIndex& previous) {
    TileView::currentChanged(current, previous);
    if (current.isValid() && isVisible() && !window_.workspace().document.isChanging()) {
        const Tile tile = tileAt(current.row());
        const std::size_t recording = tile.ref.recording;
        const auto look = [&workspace = window_.workspace(), recording, event = tile.ref.event] {
            if (const auto part = workspace.sequence().partOf(recording)) {
                Event placed = event;
                placed.time = event.time.shifted(workspace.sequence().offsets[*part]);
                workspace.focus.set(surroundingsOf(workspace, placed));
                // As wide as it was, but for a view in which the event could not be made out.
                constexpr double mostFociInView = 25;
                const Region view = workspace.view.region();
                const double width =
                    std::clamp(view.time.size(), workspace.focus.region().time.size(),
                               mostFociInView * workspace.focus.region().time.size());
                if (!view.time.contains(placed.time) || width != view.time.size()) {
                    workspace.view.set({Interval::around(placed.time.centre(), width), view.freq});
                }
                emit workspace.overlaysChanged();
            }
        };
        const bool isThere = window_.project().wanted() == window_.project().shown() &&
                             window_.workspace().sequence().partOf(recording);
        isThere ? look() : window_.project().show({recording}, look);
    }
}

} // namespace chirpscope::ui
