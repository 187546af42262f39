#pragma once

#include <QFrame>

class QLabel;
class QStackedWidget;

namespace chirpscope::ui {

/// A panel that lies over the right edge of its parent for as long as it is wanted, so that nothing
/// moves for it. It holds what few people need, such as the settings of the views.
class SideSheet : public QFrame {
    Q_OBJECT

public:
    explicit SideSheet(QWidget* parent);

    /// Takes over `page`, whose accessible name becomes the title.
    void add(QWidget* page);
    /// Shows the page that holds `widget`, if there is one.
    void bringUp(const QWidget& widget);
    /// Closes the sheet if it shows `page`.
    void putAway(const QWidget& page);

signals:
    /// It no longer shows this page.
    void left(const QWidget* page);

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void hideEvent(QHideEvent* event) override;

private:
    void place();

    QLabel* title_;
    QStackedWidget* pages_;
};

} // namespace chirpscope::ui
