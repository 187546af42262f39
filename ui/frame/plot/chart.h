#pragma once

#include "core/base/task.h"
#include "core/render/styled_text.h"
#include "core/render/ticks.h"

#include <QCoreApplication>
#include <QPainter>
#include <QWidget>

#include <memory>

namespace chirpscope::ui {

/// The span of an axis for these values, with a margin. It is never empty.
Interval withRoom(Interval span);

/// Ticks for a quantity of any kind.
Ticks numberTicks(Interval span, double pixels);

/// A label as a legend shows it.
QString legendText(const QString& label);

/// Paints the parts that all charts share, on the screen or on paper.
class ChartPainter {
public:
    struct Mark {
        /// In pixels, along its axis.
        double at = 0;
        QString text{};
    };
    using Marks = std::vector<Mark>;

    ChartPainter(QPainter& target, QPalette colours);

    static Marks marksOf(const Ticks& ticks, const std::function<double(double)>& placeOf);

    /// Draws `text` so that the given sides of it touch `anchor`.
    void label(QPointF anchor, Qt::Alignment sides, const QString& text, bool faint = true);
    /// The same for one line in the full text colour.
    void text(QPointF anchor, Qt::Alignment sides, const StyledText& words);
    void textUpwards(QPointF centre, const StyledText& words);
    /// Over the plot's left end, cut short at `right`. Returns where it ends.
    double title(const QRectF& plot, const QString& text, double right);
    /// Leaves out a label that would touch the one before. Labels may have two lines. If the plot
    /// `hasNeighbours`, one that would reach under them is left out too.
    void axisBelow(const QRectF& plot, const Marks& marks, bool hasNeighbours = false);
    void axisLeft(const QRectF& plot, const Marks& marks);
    /// To the right of the plot.
    void colourBar(const QRectF& plot, const std::string& colourMap, const Marks& marks);
    /// The look of a time that was not recorded.
    void hatch(const QRectF& area);
    void frame(const QRectF& plot);
    /// A small square that begins at `left`. An invalid colour stands for the hatching.
    void swatch(QPointF left, const QColor& colour);
    /// Adds a swatch and its name to a legend that grows leftwards from `right`, if there is room
    /// before `left`.
    void legend(const QRectF& plot, double left, double& right, const QColor& colour,
                const QString& text);

    QPainter& painter;
    const QPalette palette;
    const QFontMetricsF metrics;
};

/// Where the data go in a chart.
struct ChartPlot : QRectF {
    /// The size of the whole chart, and the height of a line of its text.
    QSizeF page;
    double line = 0;
};

/// A picture of results. It never changes, so a worker can put it on paper.
class Chart {
    Q_DECLARE_TR_FUNCTIONS(Chart)

public:
    Chart() = default;
    Chart(const Chart&) = delete;
    Chart& operator=(const Chart&) = delete;
    virtual ~Chart() = default;

    virtual ChartPlot plotIn(QSizeF size, const QFont& font) const = 0;
    /// Under this height it could not be read.
    virtual double leastHeight(double /*width*/, const QFont& font) const {
        return 6 * QFontMetricsF(font).height();
    }
    virtual void paint(ChartPainter& out, const ChartPlot& plot) const = 0;
    /// What lies at `point`, in words. Empty if nothing does.
    virtual QString describe(const ChartPlot& /*plot*/, QPointF /*point*/) const { return {}; }
    virtual bool leadsOn(const ChartPlot& /*plot*/, QPointF /*point*/) const { return false; }
};

/// Dark on white, a page wide and as high as it needs, as PNG, SVG or PDF. It has the font that was
/// last chosen for a figure. Runs on a worker.
void saveChart(const QString& path, const Chart& chart, const Task& task);

class ChartView : public QWidget {
    Q_OBJECT

public:
    ChartView(const QString& name, const QString& accessibleName);

    /// Null leaves it blank.
    void setChart(std::shared_ptr<const Chart> chart);
    /// There must be a chart.
    ChartPlot plot() const;

    /// For a point that leads on.
    std::function<void(QPointF)> onClick;

protected:
    bool event(QEvent* event) override;
    void paintEvent(QPaintEvent* event) override;
    void resizeEvent(QResizeEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mouseReleaseEvent(QMouseEvent* event) override;

private:
    void keepLeastHeight();

    std::shared_ptr<const Chart> chart_;
};

} // namespace chirpscope::ui
