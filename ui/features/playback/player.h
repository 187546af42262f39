#pragma once

#include "core/dsp/signal.h"
#include "core/playback/settings.h"
#include "ui/features/playback/speaker.h"
#include "ui/frame/plot/layer.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// Plays one sound at a time on a worker, and draws the playhead.
class Player : public QObject, public Layer {
    Q_OBJECT

public:
    Player(Workspace& workspace, QObject* parent);
    ~Player() override;

    /// Asked at each start, because headphones come and go.
    SpeakerOpener openSpeaker = &openSystemSpeaker;
    /// The recording's second that is being heard; empty while nothing is playing.
    Observed<std::optional<double>> playhead;

    /// Takes the place of whatever is playing. With no audio device it says so instead.
    void play(const std::shared_ptr<const Signal>& signal, const Listening& listening,
              std::optional<double> from = {});
    void stop();

    void paintOverlay(QPainter& painter, const Canvas& canvas) override;

private:
    Workspace& workspace_;
    Job job_;
};

} // namespace chirpscope::ui
