#pragma once

#include "ui/features/compare/compared.h"

#include <QWidget>

class QLabel;
class QPushButton;

namespace chirpscope::ui {

class MainWindow;
class MatrixView;
class SideBySide;

/// The page "Compare": its settings, the matrix, and the events side by side.
class ComparePage : public QWidget {
    Q_OBJECT

public:
    explicit ComparePage(MainWindow& window);

    /// The selected events if there are several, and else all of the table's.
    void compare();

    void exportTable(bool asMatrix);
    void exportFigure();

signals:
    void playWanted();
    void mapWanted();

private:
    QWidget* makeControls();
    void start(EventsToCompare source);
    void display(std::shared_ptr<const Compared> compared, QImage picture);
    void showAll();
    void showPair(std::size_t a, std::size_t b);
    void goTo(std::size_t index);
    /// Whether there is a comparison. If there is none, it tells the user.
    bool hasCompared();

    MainWindow& window_;
    Workspace& workspace_;
    std::shared_ptr<const Compared> compared_;
    MatrixView* matrix_;
    SideBySide* panels_;
    QLabel* verdict_;
    QPushButton* showAll_;

    Recipe startedWith_;
    Job job_;
};

} // namespace chirpscope::ui
