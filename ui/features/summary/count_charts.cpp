#include "ui/features/summary/count_charts.h"

#include "core/base/number_text.h"
#include "core/render/colour_map.h"
#include "ui/frame/style/theme.h"

#include <QDate>

#include <array>

namespace chirpscope::ui {
namespace {

/// Round values from zero to `top`, about `count` of them.
std::vector<double> roundCounts(double top, double count, bool whole) {
    const double least = std::max(top / std::max(count, 1.0), whole ? 1.0 : 0.0);
    double step = std::pow(10, std::floor(std::log10(least)));
    step *= step >= least ? 1 : 2 * step >= least ? 2 : 5 * step >= least ? 5 : 10;
    std::vector<double> values;
    for (int n = 0; n * step <= top * 1.0001; ++n) {
        values.push_back(n * step);
    }
    return values;
}

/// Every few hours, where each needs `room` of the axis's `length`.
int hoursBetweenMarks(double length, double room) {
    for (const int step : {1, 2, 3, 6}) {
        if (step * length / 24 >= room) {
            return step;
        }
    }
    return 12;
}

QString hourName(int hour) {
    return QString::asprintf("%02d:00–%02d:00", hour, hour + 1);
}

/// Which of `count` equal parts of a length holds the point that far along it.
int partAt(double along, double length, std::size_t count) {
    const auto last = static_cast<int>(count) - 1;
    return std::clamp(static_cast<int>(along / length * static_cast<double>(count)), 0, last);
}

class HourBars final : public CountChart {
public:
    HourBars(Summary counts, CountStyle look) : CountChart(std::move(counts), std::move(look)) {
        chooseLayers();
        for (const SummaryRow& row : summary().rows) {
            if (!row.values[0].isEmpty()) {
                std::vector<Rows>& bar = bars_.at(turned(row.values[0].toInt()));
                bar.resize(names_.size() + 1);
                const qsizetype layer = names_.indexOf(row.values[1]);
                bar[layer < 0 ? names_.size() : layer].push_back(&row);
            }
        }
        for (const std::vector<Rows>& bar : bars_) {
            double total = 0;
            for (const Rows& layer : bar) {
                total += sumOf(layer);
            }
            top_ = std::max(top_, 1.04 * total);
        }
        top_ = top_ > 0 ? top_ : 1;
    }

    QRectF plotIn(QSizeF size, double line) const override {
        return QRectF(QPointF(), size)
            .adjusted(3.2 * line, 2.8 * line, -1.4 * line, -1.6 * line)
            .toRect();
    }

    void paint(ChartPainter& out, const QRectF& plot) const override {
        out.painter.fillRect(plot, out.palette.base());
        for (int place = 0; place < 24; ++place) {
            if (bars_.at(place).empty()) {
                out.hatch(columnOf(plot, place));
            }
            for (qsizetype layer = 0; const QRectF& piece : piecesOf(plot, place)) {
                out.painter.fillRect(piece, colourOf(layer++));
            }
        }
        out.frame(plot);
        ChartPainter::Marks marks;
        const int step = hoursBetweenMarks(plot.width(), 3.2 * out.metrics.height());
        for (int place = 0; place <= 24; place += step) {
            marks.push_back({plot.left() + plot.width() * place / 24,
                             QString::asprintf("%02d:00", turned(place))});
        }
        out.axisBelow(plot, marks);
        marks.clear();
        for (const double value :
             roundCounts(top_, plot.height() / (2 * out.metrics.height()), !style().asRate)) {
            marks.push_back(
                {plot.bottom() - plot.height() * value / top_, qs(roundedText(value, 4))});
        }
        out.axisLeft(plot, marks);
        out.title(plot.translated(0, -1.1 * out.metrics.height()), titleWith(tr("hour of the day")),
                  plot.right());
        double right = plot.right();
        for (qsizetype layer = 0; layer < names_.size() + (hasOthers_ ? 1 : 0); ++layer) {
            out.legend(plot, -out.metrics.height(), right, colourOf(layer), nameOf(layer));
        }
        if (std::ranges::any_of(bars_, [](const auto& bar) { return bar.empty(); })) {
            out.legend(plot, 0, right, {}, tr("not recorded"));
        }
    }

private:
    /// The commonest labels get a colour each. More could not be told apart.
    void chooseLayers() {
        constexpr qsizetype mostLayers = 6;
        QHash<QString, std::size_t> totals;
        for (const SummaryRow& row : summary().rows) {
            if (!row.events.empty()) {
                totals[row.values[1]] += row.events.size();
            }
        }
        names_ = totals.keys();
        names_.sort();
        std::ranges::stable_sort(names_, std::greater(),
                                 [&](const QString& name) { return totals[name]; });
        hasOthers_ = names_.size() > mostLayers;
        names_ = names_.mid(0, hasOthers_ ? mostLayers - 1 : mostLayers);
    }

    QString nameOf(qsizetype layer) const {
        return layer == names_.size()    ? tr("others")
               : names_[layer].isEmpty() ? tr("no label")
                                         : names_[layer];
    }

    QColor colourOf(qsizetype layer) const {
        return layer == names_.size() ? QColor(0x80, 0x80, 0x80) : style().colours[names_[layer]];
    }

    double sumOf(const Rows& rows) const {
        double sum = 0;
        for (const SummaryRow* row : rows) {
            sum += valueOf(*row);
        }
        return sum;
    }

    static QRectF columnOf(const QRectF& plot, int place) {
        return {plot.left() + plot.width() * place / 24, plot.top(), plot.width() / 24,
                plot.height()};
    }

    /// One for each layer, from the bottom up.
    std::vector<QRectF> piecesOf(const QRectF& plot, int place) const {
        const QRectF column = columnOf(plot, place).adjusted(1, 0, -1, 0);
        std::vector<QRectF> pieces;
        double bottom = plot.bottom();
        for (const Rows& layer : bars_.at(place)) {
            const double height = plot.height() * sumOf(layer) / top_;
            bottom -= height;
            pieces.emplace_back(column.left(), bottom, column.width(), height);
        }
        return pieces;
    }

    /// A layer of a bar, or above it the whole bar.
    std::optional<Hit> hitAt(const QRectF& plot, QPointF point) const override {
        if (!plot.contains(point)) {
            return std::nullopt;
        }
        const int place = partAt(point.x() - plot.left(), plot.width(), 24);
        Hit whole{hourName(turned(place))};
        for (qsizetype layer = 0; const QRectF& piece : piecesOf(plot, place)) {
            const Rows& rows = bars_.at(place)[layer];
            if (piece.height() > 0 && point.y() >= piece.top()) {
                return Hit{whole.name + ", " + nameOf(layer), rows};
            }
            whole.rows.insert(whole.rows.end(), rows.begin(), rows.end());
            ++layer;
        }
        return whole;
    }

    QStringList names_;
    bool hasOthers_ = false;
    /// By place and layer; the last layer holds the other labels. Empty where nothing was recorded.
    std::array<std::vector<Rows>, 24> bars_;
    double top_ = 0;
};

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
            days_.back().hours.at(turned(row.values[1].toInt())) = &row;
            top_ = std::max(top_, valueOf(row));
        }
        top_ = top_ > 0 ? top_ : 1;
    }

    QRectF plotIn(QSizeF size, double line) const override {
        return QRectF(QPointF(), size)
            .adjusted(3.2 * line, 2.8 * line, -4 * line, -1.6 * line)
            .toRect();
    }

    void paint(ChartPainter& out, const QRectF& plot) const override {
        const QColor none = withAlpha(QColor(0x80, 0x80, 0x80), 90);
        const double line = out.metrics.height();
        out.painter.fillRect(plot, out.palette.base());
        out.hatch(plot);
        ChartPainter::Marks marks;
        const double width =
            plot.width() / static_cast<double>(std::max<std::size_t>(days_.size(), 1));
        for (double x = plot.left(); const Day& day : days_) {
            if (!day.date.isValid()) {
                out.painter.fillRect(QRectF(x, plot.top(), width, plot.height()),
                                     out.palette.base());
                out.label({x + width / 2, plot.center().y()}, Qt::AlignCenter, "⋯");
            } else {
                marks.push_back({x + width / 2, day.date.toString(Qt::ISODate)});
            }
            for (int place = 0; const SummaryRow* row : day.hours) {
                const QRectF cell(x, yOf(plot, place++), std::max(width, 1.0), plot.height() / 24);
                if (row != nullptr) {
                    out.painter.fillRect(cell, out.palette.base());
                    out.painter.fillRect(cell, valueOf(*row) > 0 ? colourOf(valueOf(*row)) : none);
                }
            }
            x += width;
        }
        out.frame(plot);
        out.axisBelow(plot, marks);
        marks.clear();
        const int step = hoursBetweenMarks(plot.height(), 1.6 * line);
        for (int place = 0; place <= 24; place += step) {
            marks.push_back({yOf(plot, place), QString::asprintf("%02d:00", turned(place))});
        }
        out.axisLeft(plot, marks);
        marks.clear();
        for (const double value : roundCounts(top_, plot.height() / (2 * line), !style().asRate)) {
            marks.push_back(
                {plot.bottom() - plot.height() * shareOf(value), qs(roundedText(value, 4))});
        }
        out.colourBar(plot, colourMap, marks);
        out.title(plot.translated(0, -1.1 * line),
                  titleWith(style().byNight ? tr("night and hour") : tr("date and hour")),
                  plot.right() + 3 * line);
        double right = plot.right();
        out.legend(plot, 0, right, {}, tr("not recorded"));
        out.legend(plot, 0, right, none, tr("none found"));
    }

private:
    struct Day {
        /// Invalid for a break.
        QDate date{};
        /// By place; null where nothing was recorded.
        std::array<const SummaryRow*, 24> hours{};
    };
    static constexpr auto colourMap = "viridis";

    static double yOf(const QRectF& plot, int place) {
        return plot.top() + plot.height() * place / 24;
    }

    /// By the square root, or one busy hour would leave all the others in the first colour.
    double shareOf(double value) const { return std::sqrt(value / top_); }

    QColor colourOf(double value) const {
        return colourMapNamed(colourMap).at(std::lround(255 * shareOf(value)));
    }

    std::optional<Hit> hitAt(const QRectF& plot, QPointF point) const override {
        if (!plot.contains(point) || days_.empty()) {
            return std::nullopt;
        }
        const Day& day = days_[partAt(point.x() - plot.left(), plot.width(), days_.size())];
        if (!day.date.isValid()) {
            return Hit{tr("More than a month")};
        }
        const int place = partAt(point.y() - plot.top(), plot.height(), 24);
        const QString date = day.date.toString(Qt::ISODate);
        Hit hit{(style().byNight ? tr("Night of %1").arg(date) : date) + '\n' +
                hourName(turned(place))};
        if (const SummaryRow* row = day.hours.at(place)) {
            hit.rows.push_back(row);
        }
        return hit;
    }

    std::vector<Day> days_;
    double top_ = 0;
};

} // namespace

CountChart::CountChart(Summary summary, CountStyle style)
    : summary_(std::move(summary)), style_(std::move(style)) {}

double CountChart::valueOf(const SummaryRow& row) const {
    return style_.asRate ? row.eventsPerHour.value_or(0) : static_cast<double>(row.events.size());
}

QString CountChart::titleWith(const QString& axes) const {
    const QString title =
        (style_.asRate ? tr("Events per hour recorded, by %1") : tr("Events by %1")).arg(axes);
    return style_.subject.isEmpty() ? title : title + ": " + style_.subject;
}

std::vector<SurveyedEvent> CountChart::eventsAt(const QRectF& plot, QPointF point) const {
    std::vector<SurveyedEvent> events;
    const Hit hit = hitAt(plot, point).value_or(Hit());
    for (const SummaryRow* row : hit.rows) {
        events.insert(events.end(), row->events.begin(), row->events.end());
    }
    return events;
}

QString CountChart::nameAt(const QRectF& plot, QPointF point) const {
    const QString name = hitAt(plot, point).value_or(Hit()).name.simplified();
    return style_.subject.isEmpty() ? name : name + ", " + style_.subject;
}

bool CountChart::leadsOn(const QRectF& plot, QPointF point) const {
    const Hit hit = hitAt(plot, point).value_or(Hit());
    return std::ranges::any_of(hit.rows,
                               [](const SummaryRow* row) { return !row->events.empty(); });
}

QString CountChart::describe(const QRectF& plot, QPointF point) const {
    const std::optional<Hit> hit = hitAt(plot, point);
    if (!hit || hit->rows.empty()) {
        return hit ? tr("%1: not recorded").arg(hit->name) : QString();
    }
    QString text = hit->name + '\n' + tr("Events: %1").arg(eventsAt(plot, point).size());
    if (const auto seconds = hit->rows.front()->recordedSeconds) {
        text += '\n' + tr("Recorded: %1").arg(recordedText(*seconds));
    }
    return text;
}

QString recordedText(double seconds) {
    return seconds < 60     ? qs(durationText(seconds))
           : seconds < 3600 ? Chart::tr("%1 min").arg(qs(roundedText(seconds / 60, 3)))
                            : Chart::tr("%1 h").arg(qs(roundedText(seconds / 3600, 3)));
}

std::shared_ptr<const CountChart> hourBars(Summary summary, CountStyle style) {
    return std::make_shared<HourBars>(std::move(summary), std::move(style));
}

std::shared_ptr<const CountChart> activityMap(Summary summary, CountStyle style) {
    return std::make_shared<ActivityMap>(std::move(summary), std::move(style));
}

} // namespace chirpscope::ui
