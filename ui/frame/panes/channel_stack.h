#pragma once

#include "ui/frame/panes/main_spectrogram.h"

class QVBoxLayout;

namespace chirpscope::ui {

/// The main spectrogram, and around it the other channels when they are stacked. Working in one of
/// those makes it the workspace's channel, and the main spectrogram takes its place.
class ChannelStack : public QWidget {
    Q_OBJECT

public:
    /// Takes over `main`.
    ChannelStack(Workspace& workspace, MainSpectrogram* main);

private:
    void arrange();
    void giveClock(Canvas& canvas);

    Workspace& workspace_;
    MainSpectrogram* main_;
    QVBoxLayout* column_;
    /// By channel.
    std::map<int, SpectrogramCanvas*> lanes_;
    /// Tells whether the lanes are of the recording that is open.
    std::shared_ptr<const Signal> firstChannel_;
};

} // namespace chirpscope::ui
