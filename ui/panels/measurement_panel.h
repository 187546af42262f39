#pragma once

#include "ui/model/workspace.h"
#include "ui/panels/energy_plots.h"

class QLabel;
class QStackedLayout;
class QToolButton;
class QTreeWidget;
class QTreeWidgetItem;

namespace chirpscope::ui {

class ElidedLabel;

/// The current event's energy distribution, drawn and listed. It follows a box while it is dragged.
class MeasurementPanel : public QWidget {
    Q_OBJECT

public:
    explicit MeasurementPanel(Workspace& workspace);

    /// The row of measurements()[index]. Its second column holds the exact value as user data.
    const QTreeWidgetItem& itemOf(std::size_t index) const { return *items_[index]; }

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    struct Measured {
        std::shared_ptr<const EnergyDistribution> energy = std::make_shared<EnergyDistribution>();
        EnergyCurves curves;
    };

    QWidget* makeSettings();
    void makeValueList();
    void measure();
    void display(const Measured& measured);
    /// Highlights and explains the item's measurement; null for none.
    void pointAt(const QTreeWidgetItem* item);

    Workspace& workspace_;
    QToolButton* settingsButton_ = nullptr;
    ElidedLabel* title_;
    QLabel* warning_;
    EnergyPlots* plots_;
    QTreeWidget* values_;
    QLabel* help_;
    QStackedLayout* pages_;
    std::vector<QTreeWidgetItem*> items_;

    /// What is shown, or being measured.
    std::optional<std::pair<Event, EnergySettings>> subject_;
    std::shared_ptr<const EnergyDistribution> energy_;
    Job job_;
};

} // namespace chirpscope::ui
