#pragma once

#include "ui/features/compare/compared.h"

#include <QWidget>

namespace chirpscope::ui {

/// Spectrograms of some events in rows, all on the same axes. Each has levels of its own.
class SideBySide : public QWidget {
    Q_OBJECT

public:
    explicit SideBySide(Workspace& workspace);

    /// An event of the comparison, drawn `lagS` earlier so that it lines up with another.
    struct Panel {
        std::size_t index = 0;
        double lagS = 0;
    };
    void display(std::shared_ptr<const Compared> compared, std::vector<Panel> panels);
    const std::vector<Panel>& panels() const { return panels_; }
    /// How many fit at once. The wheel and the page keys show the others.
    int capacity() const { return columns() * rows(); }
    QRect pictureRect(int place) const;

signals:
    void clicked(std::size_t index);
    void doubleClicked();

protected:
    void keyPressEvent(QKeyEvent* event) override;
    void mouseDoubleClickEvent(QMouseEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    int columns() const;
    int rows() const;
    int shownCount() const;
    void turnPages(int pages);
    void redraw();
    void paintAxes(QPainter& painter, int place) const;

    Workspace& workspace_;
    std::shared_ptr<const Compared> compared_;
    std::vector<Panel> panels_;
    int first_ = 0;
    /// A touchpad turns the wheel by less than a notch at a time, and those parts add up here.
    int wheelAngle_ = 0;
    /// With times from the start of each box.
    Region axes_;
    std::vector<QImage> pictures_;
    Job job_;
};

} // namespace chirpscope::ui
