#pragma once

#include "core/analysis/calls/voices.h"
#include "core/analysis/tracks/plane.h"

#include <QWidget>

class QCPColorMap;
class QCustomPlot;
class QLabel;

namespace chirpscope::ui {

/// The number of voices over time; the frequency, chirp rate and level of some tracks; and the
/// chirp plane at one moment.
class TrackPlots : public QWidget {
    Q_OBJECT

public:
    TrackPlots();

    /// These two are not in its layout. The caller puts them where they are wanted.
    QWidget& voicesPart() const { return *voicesPart_; }
    QWidget& planePart() const { return *planePart_; }

    /// With none, that plot is hidden.
    void showVoices(const std::vector<VoiceCount>& voices, Interval time);
    void showTracks(const std::vector<Track>& tracks);
    void showPlane(const ChirpPlane& plane, const std::string& colourMap);
    void clearPlane();

protected:
    void changeEvent(QEvent* event) override;

private:
    void restyle();

    QWidget* voicesPart_ = new QWidget;
    QWidget* planePart_ = new QWidget;
    QCustomPlot* voices_;
    std::array<QCustomPlot*, 3> curves_{};
    QCustomPlot* plane_;
    QCPColorMap* map_;
    QLabel* reading_;
};

} // namespace chirpscope::ui
