#include "core/base/number_text.h"
#include "core/render/typesetting.h"
#include "ui/features/summary/count_charts.h"
#include "ui/frame/style/theme.h"

namespace chirpscope::ui {
namespace {

class LabelBars final : public CountChart {
public:
    LabelBars(Summary counts, CountStyle look) : CountChart(std::move(counts), std::move(look)) {
        QHash<QString, std::size_t> totals;
        bars_.resize(panelCount());
        for (const SummaryRow& row : summary().rows) {
            totals[row.values[0]] += row.events.size();
            bars_[panelOf(row)].insert(row.values[0], &row);
            longest_ = std::max(longest_, valueOf(row));
        }
        longest_ = longest_ > 0 ? longest_ : 1;
        labels_ = totals.keys();
        const QString key = summary().keys.front();
        ofLabels_ = key == "label";
        std::ranges::sort(labels_, {},
                          [](const QString& name) { return naturalSortKey(name) + name; });
        if (ofLabels_) {
            std::ranges::stable_sort(labels_, std::greater(),
                                     [&](const QString& label) { return totals[label]; });
        }
        for (const QString& label : labels_) {
            names_.push_back(ofLabels_         ? labelText(label)
                             : label.isEmpty() ? tr("none")
                                               : printableText(label));
        }
        surround.keys = printableText(key);
        surround.titleBelow = valueTitle();
        surround.titleLeft = surround.keys.left(1).toUpper() + surround.keys.mid(1);
        surround.mostColumns = 4;
        surround.leastPanelHeight = std::max(3.0, 1.25 * static_cast<double>(labels_.size()));
    }

    bool isEmpty() const override { return labels_.empty(); }

private:
    double widthOfLeftLabels(const QFont& font, double width) const override {
        double widest = 0;
        for (const StyledText& name : names_) {
            widest = std::max(widest, textWidth(name, font));
        }
        return std::min(std::ceil(widest), width / 2);
    }

    void paintPanel(ChartPainter& out, const Place& place) const override {
        const QRectF& area = place.area;
        const double line = out.metrics.height();
        const double pitch =
            area.height() / static_cast<double>(std::max<qsizetype>(labels_.size(), 1));
        const double thickness = std::min(0.72 * pitch, 2 * line);
        // The longest bar leaves room for its number.
        const double room = out.metrics.horizontalAdvance(numberText(longest_) + "00");
        const double scale = std::max(area.width() - room, area.width() / 2) / longest_;
        for (int index = 0; index < labels_.size(); ++index) {
            const double y = area.top() + (index + 0.5) * pitch;
            const SummaryRow* row = bars_[place.index].value(labels_[index]);
            const double length = row != nullptr ? scale * valueOf(*row) : 0;
            out.painter.fillRect(QRectF(area.left(), y - thickness / 2, length, thickness),
                                 ofLabels_ ? style().colours.value(labels_[index], Qt::gray)
                                           : out.palette.color(QPalette::Link));
            if (row != nullptr) {
                out.label({area.left() + length + 4, y}, Qt::AlignLeft | Qt::AlignVCenter,
                          style().asRate && !row->eventsPerHour ? tr("no rate")
                                                                : numberText(valueOf(*row)));
            }
            if (place.leftmost) {
                out.text({area.left() - 6, y}, Qt::AlignRight | Qt::AlignVCenter,
                         shortened(names_[index], out.painter.font(), area.left() - 2 * line));
            }
        }
        ChartPainter::Marks marks;
        for (const double value : roundValues(area.width() / scale, area.width() / (4 * line))) {
            marks.push_back({area.left() + scale * value, place.lowest ? numberText(value) : ""});
        }
        out.axisBelow(area, marks, panelCount() > 1);
    }

    static QString numberText(double value) { return qs(roundedText(value, 3)); }

    Hit hitIn(const Place& place, QPointF point) const override {
        const int index = partAt(point.y() - place.area.top(), place.area.height(), names_.size());
        const SummaryRow* row = bars_[place.index].value(labels_[index]);
        return {names_[index].plain(), row != nullptr ? Rows{row} : Rows()};
    }

    /// From the top down.
    QStringList labels_;
    std::vector<StyledText> names_;
    /// By panel and label.
    std::vector<QHash<QString, const SummaryRow*>> bars_;
    double longest_ = 0;
    bool ofLabels_ = true;
};

} // namespace

std::shared_ptr<const CountChart> labelBars(Summary summary, CountStyle style) {
    return std::make_shared<LabelBars>(std::move(summary), std::move(style));
}

} // namespace chirpscope::ui
