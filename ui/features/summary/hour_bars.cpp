#include "core/base/number_text.h"
#include "ui/features/summary/count_charts.h"
#include "ui/frame/style/theme.h"

#include <array>

namespace chirpscope::ui {
namespace {

/// More labels than this could not be told apart by their colours, so the rarest share a layer.
constexpr qsizetype mostLayers = 12;

/// `wanted`, unless that is too like one of `taken`. A project's colours repeat after ten labels.
QColor distinctColour(const QColor& wanted, const std::vector<QColor>& taken) {
    const auto distanceOf = [&](const QColor& colour) {
        int least = std::numeric_limits<int>::max();
        for (const QColor& other : taken) {
            least = std::min(least, std::abs(colour.red() - other.red()) +
                                        std::abs(colour.green() - other.green()) +
                                        std::abs(colour.blue() - other.blue()));
        }
        return least;
    };
    constexpr int leastDistance = 60;
    static const std::vector<QColor> spares{0x1f5fa8, 0x1d7a3a, 0xa8322a, 0x6b46b8,
                                            0x8a5a1e, 0xa8307a, 0x0f6f73, 0x6f7a12};
    return wanted.isValid() && distanceOf(wanted) >= leastDistance
               ? wanted
               : std::ranges::max(spares, {}, distanceOf);
}

class HourBars final : public CountChart {
public:
    HourBars(Summary counts, CountStyle look) : CountChart(std::move(counts), std::move(look)) {
        const QString key = summary().keys.front();
        sunEvent_ = key == "sunrise_hour"  ? tr("sunrise")
                    : key == "sunset_hour" ? tr("sunset")
                                           : "";
        chooseLayers();
        panels_.resize(panelCount());
        for (const SummaryRow& row : summary().rows) {
            if (const std::optional<int> place = placeAlongAxis(row)) {
                Bar& bar = panels_[panelOf(row)].at(*place);
                bar.resize(names_.size() + 1);
                const qsizetype layer = names_.indexOf(row.values[1]);
                bar[layer < 0 ? names_.size() : layer].push_back(&row);
                isEmpty_ = false;
            }
        }
        bool hasGaps = false;
        for (const Day& day : panels_) {
            for (const Bar& bar : day) {
                double total = 0;
                for (const Rows& layer : bar) {
                    total += sumOf(layer);
                }
                top_ = std::max(top_, 1.04 * total);
                hasGaps = hasGaps || bar.empty();
            }
        }
        top_ = top_ > 0 ? top_ : 1;
        if (hasGaps) {
            surround.legend.push_back({{}, tr("not recorded or searched")});
        }
        surround.keys =
            sunEvent_.isEmpty() ? tr("hour of the day") : tr("hour from %1").arg(sunEvent_);
        surround.titleBelow =
            sunEvent_.isEmpty() ? tr("Time of day") : tr("Hours from %1").arg(sunEvent_);
        surround.titleLeft = valueTitle();
        surround.mostColumns = panelCount() <= 3 ? 1 : panelCount() <= 8 ? 2 : 3;
        surround.leastPanelHeight = panelCount() == 1 ? 12 : 5.5;
    }

    bool isEmpty() const override { return isEmpty_; }

private:
    /// By layer; the last layer holds the rarer labels. Empty where nothing was recorded.
    using Bar = std::vector<Rows>;
    using Day = std::array<Bar, 24>;

    /// Hours by the sun run from -12 to 11. Only near a polar day or night are there many others.
    std::optional<int> placeAlongAxis(const SummaryRow& row) const {
        const int hour = row.values[0].toInt();
        const int place = sunEvent_.isEmpty() ? turned(hour) : hour + 12;
        return !row.values[0].isEmpty() && place >= 0 && place < 24 ? std::optional(place)
                                                                    : std::nullopt;
    }

    ChartPainter::Marks marksBelow(const QRectF& area, double line) const {
        ChartPainter::Marks marks =
            hourMarks(area.left(), area.width(), (sunEvent_.isEmpty() ? 3.6 : 3) * line);
        for (ChartPainter::Mark& mark : marks) {
            if (!sunEvent_.isEmpty()) {
                mark.text = signedHour(qRound(24 * (mark.at - area.left()) / area.width()) - 12);
            }
        }
        return marks;
    }

    static QString signedHour(int hour) {
        return (hour < 0 ? "−" : hour > 0 ? "+" : "") + QString::number(std::abs(hour));
    }

    /// The layers are the first entries of the legend, the commonest label first.
    void chooseLayers() {
        QHash<QString, std::size_t> totals;
        for (const SummaryRow& row : summary().rows) {
            if (!row.events.empty() && !row.values[0].isEmpty()) {
                totals[row.values[1]] += row.events.size();
            }
        }
        names_ = totals.keys();
        names_.sort();
        std::ranges::stable_sort(names_, std::greater(),
                                 [&](const QString& name) { return totals[name]; });
        const qsizetype rarer = names_.size() > mostLayers ? names_.size() - mostLayers + 1 : 0;
        names_.resize(names_.size() - rarer);
        const QColor grey(0x80, 0x80, 0x80);
        std::vector<QColor> taken(rarer > 0 ? 1 : 0, grey);
        for (const QString& name : names_) {
            taken.push_back(distinctColour(style().colours.value(name), taken));
            surround.legend.push_back({taken.back(), labelText(name)});
        }
        if (rarer > 0) {
            surround.legend.push_back({grey, tr("%1 rarer labels").arg(rarer)});
        }
    }

    double widthOfLeftLabels(const QFont& font, double /*width*/) const override {
        return QFontMetricsF(font).horizontalAdvance(qs(roundedText(top_, 3)));
    }

    void paintPanel(ChartPainter& out, const Place& place) const override {
        const QRectF& area = place.area;
        const double line = out.metrics.height();
        for (int hour = 0; hour < 24; ++hour) {
            if (panels_[place.index].at(hour).empty()) {
                out.hatch(columnOf(area, hour));
            }
            for (std::size_t layer = 0; const QRectF& piece : piecesOf(place, hour)) {
                if (piece.height() > 0) {
                    out.painter.fillRect(piece, surround.legend[layer].colour);
                }
                ++layer;
            }
        }
        if (!sunEvent_.isEmpty()) {
            out.painter.fillRect(QRectF(area.center().x() - 0.5, area.top(), 1, area.height()),
                                 out.palette.text());
        }
        const auto labelledIf = [](bool labelled, ChartPainter::Marks marks) {
            for (ChartPainter::Mark& mark : marks) {
                mark.text = labelled ? mark.text : QString();
            }
            return marks;
        };
        out.axisBelow(area, labelledIf(place.lowest, marksBelow(area, line)),
                      surround.mostColumns > 1);
        ChartPainter::Marks marks;
        for (const double value : roundValues(top_, area.height() / (2 * line))) {
            marks.push_back(
                {area.bottom() - area.height() * value / top_, qs(roundedText(value, 4))});
        }
        out.axisLeft(area, labelledIf(place.leftmost, marks));
    }

    double sumOf(const Rows& layer) const {
        double sum = 0;
        for (const SummaryRow* row : layer) {
            sum += valueOf(*row);
        }
        return sum;
    }

    static QRectF columnOf(const QRectF& area, int hour) {
        return {area.left() + area.width() * hour / 24, area.top(), area.width() / 24,
                area.height()};
    }

    /// One for each layer, from the bottom up.
    std::vector<QRectF> piecesOf(const Place& place, int hour) const {
        const QRectF column = columnOf(place.area, hour).adjusted(1, 0, -1, 0);
        std::vector<QRectF> pieces;
        double bottom = place.area.bottom();
        for (const Rows& layer : panels_[place.index].at(hour)) {
            const double height = place.area.height() * sumOf(layer) / top_;
            bottom -= height;
            pieces.emplace_back(column.left(), bottom, column.width(), height);
        }
        return pieces;
    }

    /// A layer of a bar, or above it the whole bar.
    Hit hitIn(const Place& place, QPointF point) const override {
        const int hour = partAt(point.x() - place.area.left(), place.area.width(), 24);
        Hit whole{sunEvent_.isEmpty()
                      ? hourName(turned(hour))
                      : tr("%1 to %2 h from %3")
                            .arg(signedHour(hour - 12), signedHour(hour - 11), sunEvent_)};
        for (std::size_t layer = 0; const QRectF& piece : piecesOf(place, hour)) {
            const Rows& own = panels_[place.index].at(hour)[layer];
            if (piece.height() > 0 && point.y() >= piece.top()) {
                return {whole.name + ", " + surround.legend[layer].name.plain(), own};
            }
            whole.rows.insert(whole.rows.end(), own.begin(), own.end());
            ++layer;
        }
        return whole;
    }

    /// "sunrise" or "sunset", if the hours count from one.
    QString sunEvent_;
    QStringList names_;
    std::vector<Day> panels_;
    double top_ = 0;
    bool isEmpty_ = true;
};

} // namespace

std::shared_ptr<const CountChart> hourBars(Summary summary, CountStyle style) {
    return std::make_shared<HourBars>(std::move(summary), std::move(style));
}

} // namespace chirpscope::ui
