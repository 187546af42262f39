#pragma once

#include "ui/features/review/tile_view.h"
#include "ui/frame/plot/layer.h"

#include <QStringListModel>

namespace chirpscope::ui {

class MainWindow;

/// Tiles that are not the table's rows, on a page of Review that stands in for the grid until
/// Escape. The spectrogram goes to the current tile, and marks it.
class AsideGrid : public TileView, public Layer {
    Q_OBJECT

public:
    AsideGrid(MainWindow& window, const QString& hintIfEmpty);

    /// Makes this the page of Review, with the keyboard.
    void bringUp();
    void leave();
    /// In rising order.
    std::vector<int> selectedPlaces() const;
    /// Selects that tile alone. A place past the end means the last.
    void goTo(int place);

    void paintOverlay(QPainter& painter, const Canvas& canvas) override;

protected:
    /// `run` takes this key from any command while the grid has the keyboard.
    void addKey(Qt::Key key, const std::function<void()>& run);
    void setCount(int count);
    /// `tile` with the state of the selection.
    Tile selectedAs(Tile tile, int place) const;

    bool event(QEvent* event) override;
    void currentChanged(const QModelIndex& current, const QModelIndex& previous) override;

    MainWindow& workbench() const { return window_; }

private:
    MainWindow& window_;
    /// Only its number of rows matters.
    QStringListModel rows_;
    std::map<int, std::function<void()>> keys_;
};

} // namespace chirpscope::ui
