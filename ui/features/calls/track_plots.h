#pragma once

#include "core/analysis/tracks/plane.h"

#include <QWidget>

class QCPColorMap;
class QCustomPlot;
class QLabel;

namespace chirpscope::ui {

/// Frequency, chirp rate and level of some tracks over time, and the chirp plane at one moment.
class TrackPlots : public QWidget {
    Q_OBJECT

public:
    TrackPlots();

    void showTracks(const std::vector<Track>& tracks);
    void showPlane(const ChirpPlane& plane, const std::string& colourMap);
    void clearPlane();

protected:
    void changeEvent(QEvent* event) override;

private:
    void restyle();

    std::array<QCustomPlot*, 3> curves_{};
    QCustomPlot* plane_;
    QCPColorMap* map_;
    QLabel* reading_;
};

} // namespace chirpscope::ui
