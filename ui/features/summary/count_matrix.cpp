#include "core/base/number_text.h"
#include "core/render/typesetting.h"
#include "core/reports/survey/history.h"
#include "ui/features/summary/count_charts.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

/// A summary with its last key spread over columns.
class CountMatrix final : public CountChart {
public:
    enum class Shows { Rates, Detections };

    CountMatrix(Summary counts, CountStyle look, Shows shows)
        : CountChart(std::move(counts), std::move(look)), shows_(shows),
          history_({std::shared_ptr<const Summary>(), &summary()}) {
        for (const DetectionHistory::Row& row : history_.rows()) {
            rows_.push_back(&row);
        }
        if (shows == Shows::Rates) {
            std::ranges::stable_sort(rows_, std::greater(), eventsIn);
        }
        rows_.resize(std::min(rows_.size(), mostMatrixRows));
        const auto startsLabel = [this](std::size_t row) {
            return row == 0 || rows_[row]->values[0] != rows_[row - 1]->values[0];
        };
        for (std::size_t place = 0; const DetectionHistory::Row* row : rows_) {
            const QString site = printableText(row->values.value(1));
            names_.push_back(summary().keys.front() == "label"
                                 ? labelText(row->values[0]) + (site.isEmpty() ? site : ", " + site)
                                 : StyledText(printableText(row->values[0])));
            // A label is named once, on the first of its sites.
            startsLabel_.push_back(startsLabel(place++));
            shortNames_.push_back(startsLabel_.back() ? names_.back() : StyledText(site));
            for (const auto& cell : row->cells) {
                top_ = std::max(top_, valueOf(*cell.second));
            }
        }
        top_ = top_ > 0 ? top_ : 1;
        const QString key = printableText(summary().keys.back());
        surround.keys = tr("label and site");
        surround.titleBelow = key.left(1).toUpper() + key.mid(1);
        surround.legend = {{noneFound, tr("searched, none found")}, {{}, tr("not searched")}};
        surround.leastPanelHeight = std::max(3.0, 1.25 * static_cast<double>(rows_.size()));
        // Under more rows than this, the columns' names are out of sight, so they are above too.
        constexpr std::size_t rowsInSight = 20;
        surround.roomAbove = rows_.size() > rowsInSight ? 1 : 0;
        if (shows == Shows::Rates) {
            surround.roomRight = roomForColourScale(top_);
        } else {
            surround.title = tr("Detection history");
            surround.legend.insert(surround.legend.begin(), {found, tr("found")});
        }
    }

    bool isEmpty() const override { return rows_.empty(); }

private:
    static constexpr QColor found{0x2a, 0x9d, 0x6f};

    static std::size_t eventsIn(const DetectionHistory::Row* row) {
        std::size_t events = 0;
        for (const auto& cell : row->cells) {
            events += cell.second->events.size();
        }
        return events;
    }

    QString columnName(qsizetype column) const {
        const QString name = printableText(history_.occasions()[column]);
        return name.isEmpty() ? tr("none") : name;
    }

    double widthOfLeftLabels(const QFont& font, double width) const override {
        double widest = 0;
        for (const StyledText& name : shortNames_) {
            widest = std::max(widest, textWidth(name, font));
        }
        return std::min(std::ceil(widest), width / 2.5);
    }

    /// Sites and labels are named upright if they must be. Of many dates, some are enough.
    double linesOfLowerLabels(const QFont& font, double width) const override {
        constexpr double mostLines = 9;
        const QFontMetricsF metrics(font);
        double widest = 0;
        for (qsizetype column = 0; shows_ == Shows::Rates && column < columnCount(); ++column) {
            widest = std::max(widest, metrics.horizontalAdvance(columnName(column) + ' '));
        }
        const double room =
            width - widthOfLeftLabels(font, width) - (surround.roomRight + 3) * metrics.height();
        return widest * static_cast<double>(columnCount()) <= room
                   ? 1
                   : std::clamp(widest / metrics.height(), 1.5, mostLines);
    }

    qsizetype columnCount() const { return history_.occasions().size(); }

    void paintCell(ChartPainter& out, const QRectF& cell, const SummaryRow& row) const {
        const bool hasRate = !style().asRate || row.eventsPerHour;
        const QColor colour = row.events.empty()       ? noneFound
                              : shows_ == Shows::Rates ? colourOf(valueOf(row), top_)
                                                       : found;
        out.painter.fillRect(cell, out.palette.base());
        const double gap = cell.width() > 5 ? 0.5 : 0;
        out.painter.fillRect(cell.adjusted(gap, 0.5, -gap, -0.5), colour);
        const QString text = shows_ == Shows::Detections ? QString(row.events.empty() ? "0" : "1")
                             : hasRate                   ? qs(roundedText(valueOf(row), 3))
                                                         : tr("no rate");
        if (out.metrics.horizontalAdvance(text + '0') < cell.width()) {
            out.painter.setPen(row.events.empty()          ? out.palette.placeholderText().color()
                               : qGray(colour.rgb()) > 140 ? QColor(Qt::black)
                                                           : QColor(Qt::white));
            out.painter.drawText(cell, Qt::AlignCenter, text);
        }
    }

    void paintPanel(ChartPainter& out, const Place& place) const override {
        const QRectF& area = place.area;
        const double line = out.metrics.height();
        const QSizeF cell(area.width() / static_cast<double>(std::max<qsizetype>(columnCount(), 1)),
                          area.height() /
                              static_cast<double>(std::max<std::size_t>(rows_.size(), 1)));
        const auto leftOf = [&](qsizetype column) {
            return area.left() + cell.width() * static_cast<double>(column);
        };
        out.hatch(area);
        for (std::size_t row = 0; row < rows_.size(); ++row) {
            const double top = area.top() + cell.height() * static_cast<double>(row);
            for (const auto& [column, counted] : rows_[row]->cells) {
                if (rows_[row]->outcomeAt(column) != DetectionHistory::Outcome::NotSearched) {
                    paintCell(out, {{leftOf(column), top}, cell}, *counted);
                }
            }
            if (shows_ == Shows::Detections && row > 0 && startsLabel_[row]) {
                out.painter.fillRect(QRectF(line, top - 0.5, area.right() - line, 1),
                                     out.palette.placeholderText());
            }
            out.text({area.left() - 6, top + cell.height() / 2}, Qt::AlignRight | Qt::AlignVCenter,
                     shortened(shortNames_[row], out.painter.font(), area.left() - 2 * line));
        }
    }

    void paintAround(ChartPainter& out, const ChartPlot& plot) const override {
        if (shows_ == Shows::Rates) {
            paintColourScale(out, plot, top_);
        }
        const QFont font = out.painter.font();
        const double lines = linesOfLowerLabels(font, plot.page.width());
        ChartPainter::Marks marks;
        double named = -HUGE_VAL;
        for (qsizetype column = 0; column < columnCount(); ++column) {
            const double x = plot.left() + plot.width() * (static_cast<double>(column) + 0.5) /
                                               static_cast<double>(columnCount());
            marks.push_back({x, lines > 1 ? QString() : columnName(column)});
            if (lines > 1 && x - named > 0.8 * plot.line) {
                named = x;
                const StyledText name = shortened(columnName(column), font, lines * plot.line);
                out.textUpwards({x, plot.bottom() + 0.4 * plot.line + textWidth(name, font) / 2},
                                name);
            }
        }
        out.axisBelow(plot, marks);
        if (surround.roomAbove > 0) {
            double free = 0;
            for (const auto& [x, text] : marks) {
                const double half = out.metrics.horizontalAdvance(text + '0') / 2;
                if (x - half > free && x + half < plot.page.width()) {
                    out.label({x, plot.top() - 2}, Qt::AlignHCenter | Qt::AlignBottom, text);
                    free = x + half;
                }
            }
        }
    }

    Hit hitIn(const Place& place, QPointF point) const override {
        const QPointF within = point - place.area.topLeft();
        const int row = partAt(within.y(), place.area.height(), rows_.size());
        const int column = partAt(within.x(), place.area.width(), columnCount());
        Hit hit{names_[row].plain() + ", " + columnName(column)};
        if (rows_[row]->outcomeAt(column) != DetectionHistory::Outcome::NotSearched) {
            hit.rows.push_back(rows_[row]->at(column));
        }
        return hit;
    }

    Shows shows_;
    /// Of summary(), which it does not own.
    DetectionHistory history_;
    /// From the top down.
    std::vector<const DetectionHistory::Row*> rows_;
    std::vector<StyledText> names_;
    std::vector<StyledText> shortNames_;
    std::vector<bool> startsLabel_;
    double top_ = 0;
};

} // namespace

std::shared_ptr<const CountChart> siteMatrix(Summary summary, CountStyle style) {
    // Sites are seldom recorded for equally long, so only rates compare them.
    style.asRate = std::ranges::any_of(
        summary.rows, [](const SummaryRow& row) { return row.eventsPerHour.has_value(); });
    return std::make_shared<CountMatrix>(std::move(summary), std::move(style),
                                         CountMatrix::Shows::Rates);
}

std::shared_ptr<const CountChart> historyMatrix(Summary summary, CountStyle style) {
    return std::make_shared<CountMatrix>(std::move(summary), std::move(style),
                                         CountMatrix::Shows::Detections);
}

} // namespace chirpscope::ui
