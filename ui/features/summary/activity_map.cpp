#include "ui/features/summary/count_charts.h"

#include <QDate>

#include <array>

namespace chirpscope::ui {
namespace {

class ActivityMap final : public CountChart {
public:
    ActivityMap(Summary counts, CountStyle look) : CountChart(std::move(counts), std::move(look)) {
        // A longer pause is drawn as a break, so that seasons, or a clock that was never set, leave
        // room for the days that were recorded.
        constexpr int longestPause = 31;
        for (const SummaryRow& row : summary().rows) {
            const QDate date = QDate::fromString(row.values[0], Qt::ISODate);
            if (!date.isValid() || row.values[1].isEmpty()) {
                continue;
            }
            if (!days_.empty() && days_.back().date.daysTo(date) > longestPause) {
                days_.emplace_back();
            }
            while (days_.empty() || days_.back().date < date) {
                const QDate last = days_.empty() ? QDate() : days_.back().date;
                days_.push_back({last.isValid() ? last.addDays(1) : date});
            }
            days_.back().panels[panelOf(row)].at(turned(row.values[1].toInt())) = &row;
            top_ = std::max(top_, valueOf(row));
        }
        top_ = top_ > 0 ? top_ : 1;
        surround.keys = style().byNight ? tr("night and hour") : tr("date and hour");
        surround.titleBelow = style().byNight ? tr("Night, by its first date") : tr("Date");
        surround.titleLeft = tr("Time of day");
        surround.legend = {{noneFound, tr("none found")}, {{}, tr("not recorded or searched")}};
        surround.mostColumns = panelCount() == 4 ? 2 : 3;
        surround.leastPanelHeight = panelCount() == 1 ? 12 : 8;
        surround.roomRight = roomForColourScale(top_);
    }

    bool isEmpty() const override { return days_.empty(); }

private:
    /// By place along the axis; null where nothing was recorded.
    using Hours = std::array<const SummaryRow*, 24>;
    struct Day {
        /// Invalid for a break.
        QDate date{};
        /// Only the panels whose site was recorded on that day.
        std::map<std::size_t, Hours> panels{};

        Hours hoursIn(std::size_t panel) const {
            return panels.contains(panel) ? panels.at(panel) : Hours();
        }
    };

    double widthOfLeftLabels(const QFont& font, double /*width*/) const override {
        return QFontMetricsF(font).horizontalAdvance("00:00");
    }

    void paintPanel(ChartPainter& out, const Place& place) const override {
        const QRectF& area = place.area;
        out.hatch(area);
        ChartPainter::Marks marks;
        const double width =
            area.width() / static_cast<double>(std::max<std::size_t>(days_.size(), 1));
        const double height = area.height() / 24;
        for (double x = area.left(); const Day& day : days_) {
            if (!day.date.isValid()) {
                out.painter.fillRect(QRectF(x, area.top(), width, area.height()),
                                     out.palette.base());
                out.label({x + width / 2, area.center().y()}, Qt::AlignCenter, "⋯");
            } else if (place.lowest) {
                marks.push_back({x + width / 2, day.date.toString(Qt::ISODate)});
            }
            for (int hour = 0; const SummaryRow* row : day.hoursIn(place.index)) {
                const QRectF cell(x, area.top() + height * hour++, std::max(width, 1.0), height);
                if (row != nullptr) {
                    out.painter.fillRect(cell, out.palette.base());
                    out.painter.fillRect(cell, valueOf(*row) > 0 ? colourOf(valueOf(*row), top_)
                                                                 : noneFound);
                }
            }
            x += width;
        }
        out.axisBelow(area, marks, panelCount() > 1);
        if (place.leftmost) {
            out.axisLeft(area, hourMarks(area.top(), area.height(), 1.6 * out.metrics.height()));
        }
    }

    void paintAround(ChartPainter& out, const ChartPlot& plot) const override {
        paintColourScale(out, plot, top_);
    }

    Hit hitIn(const Place& place, QPointF point) const override {
        const QRectF& area = place.area;
        const Day& day = days_[partAt(point.x() - area.left(), area.width(), days_.size())];
        if (!day.date.isValid()) {
            return {tr("More than a month")};
        }
        const int hour = partAt(point.y() - area.top(), area.height(), 24);
        const QString date = day.date.toString(Qt::ISODate);
        Hit hit{(style().byNight ? tr("Night of %1").arg(date) : date) + '\n' +
                hourName(turned(hour))};
        if (const SummaryRow* row = day.hoursIn(place.index).at(hour)) {
            hit.rows.push_back(row);
        }
        return hit;
    }

    std::vector<Day> days_;
    double top_ = 0;
};

} // namespace

std::shared_ptr<const CountChart> activityMap(Summary summary, CountStyle style) {
    return std::make_shared<ActivityMap>(std::move(summary), std::move(style));
}

} // namespace chirpscope::ui
