#pragma once

#include <QTimer>
#include <QWidget>

class QComboBox;

namespace chirpscope::ui {

class EventsModel;
class MainWindow;
class ScatterCanvas;

/// The scatter plot, and the choice of its two columns. It does nothing while it is hidden.
class ScatterPage final : public QWidget {
    Q_OBJECT

public:
    explicit ScatterPage(MainWindow& window);

    void exportFigure();

protected:
    void showEvent(QShowEvent* event) override;

private:
    QComboBox* makeChoice(const QString& key, const QString& title, const QString& usual);
    void listColumns();
    void replot();
    int columnIn(const QComboBox& box) const;

    MainWindow& window_;
    const EventsModel& model_;
    ScatterCanvas* canvas_;
    /// The data of each item is its column's heading.
    QComboBox* up_;
    QComboBox* across_;
    QStringList listed_;
    QTimer soon_;
};

} // namespace chirpscope::ui
