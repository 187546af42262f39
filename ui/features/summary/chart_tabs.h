#pragma once

#include "ui/features/summary/count_charts.h"

#include <array>

class QCheckBox;
class QLabel;
class QStackedWidget;
class QTabBar;

namespace chirpscope::ui {

/// Shows one of the count charts at a time, under the switches for how they are drawn. A chart that
/// lacks room scrolls, and is never squeezed.
class ChartTabs : public QWidget {
    Q_OBJECT

public:
    enum Kind { ByLabel, ByHour, ByDateAndHour, BySite, KindCount };
    using Charts = std::array<std::shared_ptr<const CountChart>, KindCount>;

    ChartTabs();

    /// Null charts leave it blank.
    void setCharts(const Charts& charts);
    /// Whether there are several sites to compare.
    void offerSites(bool several);
    /// What the switches say. The rest is left at its default.
    CountStyle chosenStyle() const;

signals:
    void styleChosen();
    void eventsChosen(const std::vector<chirpscope::SurveyedEvent>& events, const QString& title);

protected:
    void showEvent(QShowEvent* event) override;

private:
    void showChosen();

    Charts charts_;
    QTabBar* tabs_;
    QStackedWidget* pages_;
    std::array<ChartView*, KindCount> views_{};
    /// The last page, in place of a chart that would be empty.
    QLabel* hint_;
    QCheckBox* bySite_;
    QCheckBox* asRate_;
    QCheckBox* italicNames_;
};

} // namespace chirpscope::ui
