#pragma once

#include "ui/features/compare/compared.h"

#include <QWidget>

namespace chirpscope::ui {

/// The similarities as a square picture in clustered order, with the labels' colours along two
/// sides. A click or an arrow key chooses a pair.
class MatrixView : public QWidget {
    Q_OBJECT

public:
    explicit MatrixView(const Workspace& workspace);

    /// At most some thousand pixels a side. Runs on a worker.
    static QImage pictureOf(const Compared& compared, const Task& task);
    void display(std::shared_ptr<const Compared> compared, QImage picture);
    void forgetPair();
    const QImage& picture() const { return picture_; }
    /// Where the cells are.
    QRect square() const;

signals:
    /// Indices of the events.
    void pairChosen(std::size_t a, std::size_t b);

protected:
    bool event(QEvent* event) override;
    void keyPressEvent(QKeyEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;

private:
    int count() const { return compared_ ? static_cast<int>(compared_->order.size()) : 0; }
    std::optional<QPoint> cellAt(QPoint point) const;
    void choose(QPoint cell);

    const Workspace& workspace_;
    std::shared_ptr<const Compared> compared_;
    QImage picture_;
    std::optional<QPoint> chosen_;
};

} // namespace chirpscope::ui
