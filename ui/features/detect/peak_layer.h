#pragma once

#include "ui/features/detect/peak_inspector.h"
#include "ui/frame/plot/layer.h"

namespace chirpscope::ui {

/// The dots on tonal peaks, the mark on the inspected one, and the Inspect tool's clicks.
class PeakLayer final : public QObject, public Layer {
    Q_OBJECT

public:
    /// It becomes a child of `inspector`.
    PeakLayer(Workspace& workspace, PeakInspector& inspector);

    void paint(QPainter& painter, const Canvas& canvas) override;
    void paintOverlay(QPainter& painter, const Canvas& canvas) override;
    std::optional<Gesture> gestureAt(Canvas& canvas, QPointF point,
                                     Qt::KeyboardModifiers modifiers) override;

private:
    struct Dot {
        double time;
        float hertz;
        bool prominent;
    };
    /// The tonal peaks around what one canvas shows.
    struct Dots {
        explicit Dots(JobPool& pool) : job(pool, Lane::Foreground, tr("Finding tonal peaks")) {}

        /// What has been asked for, though it may not have come yet.
        std::optional<Interval> span;
        std::vector<Dot> dots;
        Job job;
    };

    const std::vector<Dot>& dotsFor(const Canvas& canvas);

    Workspace& workspace_;
    PeakInspector& inspector_;
    std::map<const Canvas*, Dots> byCanvas_;
};

} // namespace chirpscope::ui
