#pragma once

#include "core/analysis/peaks/inspection.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// The shares of the peaks of noise, and of those in the focus, that have each slope.
struct SlopeHistograms {
    Grid slopes;
    std::vector<double> noise;
    std::vector<double> focus;
};

/// The peak that the Inspect tool points at, kept up to date with the settings.
class PeakInspector : public QObject {
    Q_OBJECT

public:
    PeakInspector(Workspace& workspace, QObject* parent);

    /// Values of PeakSettings::declarations(), kept in the project.
    SettingsGroup& values() const { return workspace_.settingsOf("peaks"); }
    /// Unless those values fix a window, it is the spectrogram's, so that peaks are as they look.
    Observed<PeakSettings> settings;
    Observed<Approach> approach{Approach::MagnitudeEnvelope};
    Observed<bool> showsTonalPeaks;

    void pointAt(double time, double hertz, double reachHz);
    bool hasPoint() const { return point_.has_value(); }
    /// Empty until a peak is pointed at, and in silence.
    const std::optional<PeakInspection>& inspection() const { return inspection_; }
    /// For the approach of the inspection, or empty while they are being made.
    const SlopeHistograms& histograms() const { return histograms_; }

signals:
    void changed();

private:
    struct Point {
        double time;
        double hertz;
        double reachHz;
    };

    void updateSettings();
    void inspect();
    void countSlopes();

    Workspace& workspace_;
    std::optional<Point> point_;
    std::optional<PeakInspection> inspection_;
    SlopeHistograms histograms_;
    Job peakJob_;
    Job histogramJob_;
};

} // namespace chirpscope::ui
