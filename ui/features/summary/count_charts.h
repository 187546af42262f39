#pragma once

#include "core/reports/survey/summary.h"
#include "ui/features/summary/chart.h"

namespace chirpscope::ui {

struct CountStyle {
    /// Events per hour recorded, in place of their number.
    bool asRate = false;
    /// The hours run from noon to noon, so that a night is in one piece.
    bool byNight = false;
    /// What has been counted, for the title: "owl, pond". Empty if it is everything.
    QString subject{};
    /// Of every label.
    QHash<QString, QColor> colours{};
};

/// A picture of a summary, in which each mark stands for some of its rows.
class CountChart : public Chart {
public:
    CountChart(Summary summary, CountStyle style);

    const Summary& summary() const { return summary_; }
    std::vector<SurveyedEvent> eventsAt(const QRectF& plot, QPointF point) const;
    /// A few words for those events.
    QString nameAt(const QRectF& plot, QPointF point) const;
    QString describe(const QRectF& plot, QPointF point) const final;
    bool leadsOn(const QRectF& plot, QPointF point) const final;

protected:
    using Rows = std::vector<const SummaryRow*>;
    struct Hit {
        QString name{};
        /// They all have the same time recorded.
        Rows rows{};
    };

    /// Empty outside the plot.
    virtual std::optional<Hit> hitAt(const QRectF& plot, QPointF point) const = 0;
    const CountStyle& style() const { return style_; }
    double valueOf(const SummaryRow& row) const;
    QString titleWith(const QString& axes) const;
    /// The hour of the day at `place` along the axis, and the other way round.
    int turned(int place) const { return (place + (style_.byNight ? 12 : 0)) % 24; }

private:
    Summary summary_;
    CountStyle style_;
};

/// "45 s", "12.5 min", "310 h".
QString recordedText(double seconds);

/// A bar for each hour of the day, with its labels stacked. The summary is by hour and label.
std::shared_ptr<const CountChart> hourBars(Summary summary, CountStyle style);
/// A cell for each hour of each date. The summary is by date or night, and hour.
std::shared_ptr<const CountChart> activityMap(Summary summary, CountStyle style);

} // namespace chirpscope::ui
