#include "ui/features/playback/speaker_feed.h"

#include "core/base/error.h"

#include <QDeadlineTimer>

namespace chirpscope::ui {

void feedSpeaker(Renderer& renderer, Speaker& speaker, const Task& task,
                 const std::function<void(double)>& heard) {
    constexpr int patienceMs = 5000;
    constexpr int frameMs = 25;
    std::vector<float> block;
    std::int64_t made = 0;
    bool ended = false;
    QDeadlineTimer stalled(patienceMs);
    QDeadlineTimer nextReport(frameMs);
    const auto margin = static_cast<std::int64_t>(speaker.sampleRate() / 10); // for its own delay
    while (!ended || speaker.played() < made + margin) {
        task.checkpoint();
        // Silence follows the sound, because a device starts only once its buffer is full.
        block.assign(speaker.waitForRoom(), 0);
        if (!block.empty()) {
            const std::size_t count = renderer.render(block, task);
            made += static_cast<std::int64_t>(count);
            ended = count < block.size();
            speaker.write(block);
            if (count > 0) {
                stalled.setRemainingTime(patienceMs);
            }
        }
        if (stalled.hasExpired()) {
            throw Error("The audio device has stopped taking sound.");
        }
        if (nextReport.hasExpired()) {
            nextReport.setRemainingTime(frameMs);
            heard(renderer.timeAt(speaker.played()));
        }
    }
}

} // namespace chirpscope::ui
