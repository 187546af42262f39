#pragma once

#include "ui/frame/panes/focus_pane.h"

#include <QTimer>

namespace chirpscope::ui {

/// The three views of the focus: side by side on one frequency axis, stacked on one time axis, or
/// on top of each other so that they can be flipped through in one place.
class ThreeViews : public QWidget {
    Q_OBJECT

public:
    enum class Arrangement { Automatic, SideBySide, Stacked };

    explicit ThreeViews(Workspace& workspace);

    const std::vector<FocusPane*>& panes() const { return panes_; }
    bool isShown(std::size_t index) const { return !panes_[index]->isHidden(); }
    /// The last one that is shown stays.
    void setShown(std::size_t index, bool shown);

    Observed<Arrangement> arrangement;
    bool isStacked() const;

    /// The view that lies over the others, or null while each has a place of its own.
    FocusPane* top() const { return top_; }
    void setTop(FocusPane* pane);
    /// Lays the next view over the others. While the key that asked for this stays down, they take
    /// turns, and then go back to how they were.
    void flip();
    /// The view on top, or else the one that has the keyboard, or else the first that is shown.
    FocusPane& active() const;

signals:
    void changed();

protected:
    void resizeEvent(QResizeEvent* event) override;
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    std::vector<FocusPane*> shownPanes() const;
    void showNext();
    /// Stacks the views if the focus is long.
    void suitTheFocus();
    void place();
    void placeSideBySide(const std::vector<FocusPane*>& shown);
    void placeStacked(const std::vector<FocusPane*>& shown);

    Workspace& workspace_;
    std::vector<FocusPane*> panes_;
    FocusPane* top_ = nullptr;
    bool focusIsLong_ = false;
    /// Runs while the key is down.
    QTimer turns_;
    bool tookTurns_ = false;
    FocusPane* topBeforeKey_ = nullptr;
};

} // namespace chirpscope::ui
