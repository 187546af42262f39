#pragma once

#include "core/views/standard/spectrum.h"
#include "ui/frame/plot/canvas.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// Level over frequency, in the band of the focus, with the recording's background and the
/// strongest peaks. The canvas's "time" is the frequency here, and its "frequency" the level.
class SpectrumPlot final : public Canvas {
    Q_OBJECT

public:
    enum class Kind {
        /// The mean over the current event, or else over the focus.
        Mean,
        /// One frame, at the cursor or else in the middle of the focus.
        Slice,
    };

    explicit SpectrumPlot(Workspace& workspace);

    Kind kind() const { return kind_; }
    void setKind(Kind kind);
    /// What it is the spectrum of.
    QString summary() const;
    /// Of the frequency under the mouse, or of the peak that the keys are on. May be empty.
    QString readout() const;
    /// Asks for a file, and writes the bins in view to it.
    void chooseExport();

signals:
    void changed();

protected:
    void paintContent(QPainter& painter) override;
    void paintOverlay(QPainter& painter) override;
    bool event(QEvent* event) override;
    void mouseMoveEvent(QMouseEvent* event) override;
    void mousePressEvent(QMouseEvent* event) override;
    void wheelEvent(QWheelEvent* event) override;

private:
    struct Request {
        std::shared_ptr<const Signal> signal;
        Stft stft;
        Interval time;
        Interval band;

        bool operator==(const Request&) const = default;
    };
    struct Result {
        Request request;
        PowerSpectrum spectrum;
        std::shared_ptr<const PowerSpectrum> background;
        std::vector<SpectrumPeak> peaks;
    };

    Request wanted() const;
    void refresh();
    void fitAxes();
    double alongOf(double hertz) const;
    double hertzAt(QPointF point) const;
    QPointF placeOf(const SpectrumPeak& spot) const;
    QPolygonF curveOf(const PowerSpectrum& spectrum) const;
    void pointAt(std::optional<SpectrumPeak> spot);
    void stepToPeak(bool higher);

    Workspace& workspace_;
    Kind kind_ = Kind::Mean;
    std::optional<Request> requested_;
    std::shared_ptr<const Result> result_;
    QString failure_;
    std::optional<SpectrumPeak> pointed_;
    /// Picked by a click or Enter. The readout counts from it.
    std::optional<SpectrumPeak> picked_;
    Job job_;
};

} // namespace chirpscope::ui
