#pragma once

#include "core/reports/survey/summary.h"
#include "ui/frame/plot/chart.h"

namespace chirpscope::ui {

struct CountStyle {
    /// Events per hour recorded, in place of their number.
    bool asRate = false;
    /// The hours run from noon to noon, so that a night is in one piece.
    bool byNight = false;
    /// The summary's last key is the site, and each site gets a panel, all on equal axes.
    bool bySite = false;
    /// See StyledText::label().
    bool italicNames = false;
    /// What has been counted, for the title: "owl, pond". Empty if it is everything.
    StyledText subject{};
    /// Of every label.
    QHash<QString, QColor> colours{};
};

/// A picture of a summary, in which each mark stands for some of its rows. This class lays out the
/// title, the legend, the panels and the axes' titles, and its subclasses fill the panels.
class CountChart : public Chart {
public:
    const Summary& summary() const { return summary_; }
    std::vector<SurveyedEvent> eventsAt(const ChartPlot& plot, QPointF point) const;
    /// A few words for those events.
    QString nameAt(const ChartPlot& plot, QPointF point) const;
    /// Whether there is nothing to draw, as when no recording has a clock time.
    virtual bool isEmpty() const = 0;

    ChartPlot plotIn(QSizeF size, const QFont& font) const final;
    double leastHeight(double width, const QFont& font) const final;
    void paint(ChartPainter& out, const ChartPlot& plot) const final;
    QString describe(const ChartPlot& plot, QPointF point) const final;
    bool leadsOn(const ChartPlot& plot, QPointF point) const final;

protected:
    using Rows = std::vector<const SummaryRow*>;
    struct Hit {
        QString name{};
        /// They all have the same time recorded.
        Rows rows{};
    };
    struct LegendEntry {
        /// An invalid colour stands for the hatching.
        QColor colour{};
        StyledText name{};
    };
    /// What stands around the panels. A subclass fills it in when it is made.
    struct Surround {
        /// What the events are counted by, for the title.
        QString keys{};
        /// In place of the usual one.
        QString title{};
        QString titleBelow{};
        QString titleLeft{};
        std::vector<LegendEntry> legend{};
        int mostColumns = 1;
        /// In lines of text.
        double leastPanelHeight = 6;
        double roomRight = 1.6;
        double roomAbove = 0;
    };
    /// Where a panel lies. Only those at the edges label their axes.
    struct Place {
        QRectF area;
        std::size_t index = 0;
        bool lowest = true;
        bool leftmost = true;
    };

    CountChart(Summary summary, CountStyle style);

    virtual void paintPanel(ChartPainter& out, const Place& place) const = 0;
    /// Paints what all panels share, in the room beside them.
    virtual void paintAround(ChartPainter& /*out*/, const ChartPlot& /*plot*/) const {}
    /// The width of the labels on the left axis, in a chart that is `width` wide.
    virtual double widthOfLeftLabels(const QFont& font, double width) const = 0;
    /// The height of the labels under the axis, in lines of text.
    virtual double linesOfLowerLabels(const QFont& /*font*/, double /*width*/) const { return 1; }
    /// `point` lies in the panel.
    virtual Hit hitIn(const Place& place, QPointF point) const = 0;

    const CountStyle& style() const { return style_; }
    std::size_t panelCount() const { return sites_.size(); }
    std::size_t panelOf(const SummaryRow& row) const;
    double valueOf(const SummaryRow& row) const;
    QString valueTitle() const;
    StyledText labelText(const QString& label) const;
    /// Round values from zero to `top`, about `count` of them.
    std::vector<double> roundValues(double top, double count) const;
    /// The hour of the day at `place` along the axis, and the other way round.
    int turned(int place) const { return (place + (style_.byNight ? 12 : 0)) % 24; }
    /// Marks for the hours along an axis from `start`, at least `apart` from each other.
    ChartPainter::Marks hourMarks(double start, double length, double apart) const;
    static QString hourName(int hour);
    /// The colour of `value` among values up to `top`, and their scale to the right of the plot.
    static QColor colourOf(double value, double top);
    void paintColourScale(ChartPainter& out, const ChartPlot& plot, double top) const;
    /// The room that this scale needs, in lines of text.
    static double roomForColourScale(double top);

    /// A group that was searched, and had no events.
    static constexpr QColor noneFound{0x80, 0x80, 0x80, 90};
    /// Which of `count` equal parts of a length holds the point that far along it.
    static int partAt(double along, double length, std::size_t count);

    Surround surround;

private:
    int columns() const;
    int rows() const;
    QMarginsF marginsIn(double width, const QFont& font) const;
    /// Where each entry begins: in pixels across, and in lines down.
    std::vector<QPointF> legendPlaces(double width, const QFont& font) const;
    Place placeOf(const ChartPlot& plot, std::size_t index) const;
    QString siteName(std::size_t index) const;
    /// Empty outside the panels.
    std::optional<Hit> hitAt(const ChartPlot& plot, QPointF point) const;

    Summary summary_;
    CountStyle style_;
    /// One for each panel.
    QStringList sites_;
};

/// "45 s", "12.5 min", "310 h".
QString recordedText(double seconds);

// With CountStyle::bySite, each of these summaries has the site as a further key.

/// A bar for each value of the summary's key. Labels stand with the commonest first, and other
/// values in the order of their names.
std::shared_ptr<const CountChart> labelBars(Summary summary, CountStyle style);
/// A bar for each hour of the day, with its labels stacked. The summary is by label and, before
/// that, by `hour`, `sunrise_hour` or `sunset_hour`.
std::shared_ptr<const CountChart> hourBars(Summary summary, CountStyle style);
/// A cell for each hour of each date. The summary is by date or night, and hour.
std::shared_ptr<const CountChart> activityMap(Summary summary, CountStyle style);

/// A cell for each label at each site, with its events per hour. The summary is by
/// label and site, in either order.
std::shared_ptr<const CountChart> siteMatrix(Summary summary, CountStyle style);
/// A cell for each row and occasion of the summary's DetectionHistory.
std::shared_ptr<const CountChart> historyMatrix(Summary summary, CountStyle style);
/// A matrix with more rows than this shows only the first ones.
inline constexpr std::size_t mostMatrixRows = 300;

} // namespace chirpscope::ui
