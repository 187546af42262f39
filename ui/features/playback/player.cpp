#include "ui/features/playback/player.h"

#include "core/playback/renderer.h"
#include "ui/features/playback/speaker_feed.h"
#include "ui/frame/style/theme.h"

#include <QPainter>

namespace chirpscope::ui {

Player::Player(Workspace& workspace, QObject* parent)
    : QObject(parent), workspace_(workspace), job_(workspace.jobs, Lane::Interactive) {
    workspace.layers.push_back(this);
    playhead.watch(this, [this] { emit workspace_.overlaysChanged(); });
    job_.onFailure = [this](const QString& message) {
        stop();
        emit workspace_.noticed(
            {.kind = Notice::Kind::Warning, .text = message, .withdrawsGoodNews = true});
    };
}

Player::~Player() {
    std::erase(workspace_.layers, this);
}

void Player::play(const std::shared_ptr<const Signal>& signal, const Listening& listening,
                  std::optional<double> from) {
    job_.start(
        [this, open = openSpeaker, signal, listening, from](const Task& task,
                                                            const Job::Post& post) {
            const auto speaker = open();
            Renderer renderer(*signal, listening, speaker->sampleRate(), from);
            feedSpeaker(renderer, *speaker, task,
                        [&](double second) { post([this, second] { playhead.set(second); }); });
            return true;
        },
        [this](bool /*ended*/) { stop(); });
    playhead.set(from.value_or(listening.time.low));
}

void Player::stop() {
    job_.drop();
    playhead.set({});
}

void Player::paintOverlay(QPainter& painter, const Canvas& canvas) {
    if (!*playhead || !canvas.region().time.contains(**playhead)) {
        return;
    }
    const MarkColours colours = markColours(workspace_.look->colourMap);
    const double x = canvas.pointOf(**playhead, canvas.region().freq.high).x();
    const double top = canvas.plotRect().top();
    const QLineF line(x, top, x, canvas.plotRect().bottom() + 1);
    painter.save();
    painter.setRenderHint(QPainter::Antialiasing);
    painter.setPen(QPen(colours.shade, 3.5));
    painter.drawLine(line);
    painter.setPen(QPen(colours.neutral, 1.5));
    painter.drawLine(line);
    painter.setBrush(colours.neutral);
    painter.drawPolygon(QPolygonF{{x - 4, top}, {x + 4, top}, {x, top + 6}});
    painter.restore();
}

} // namespace chirpscope::ui
