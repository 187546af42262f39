#include "ui/model/tile_filler.h"

namespace chirpscope::ui {

TileFiller::TileFiller(JobPool& pool) {
    for (unsigned i = 0; i < hardwareThreads(); ++i) {
        Job& job = workers_.emplace_back(pool).job;
        job.onCancelled = [this] { pause(); };
        job.onFailure = [this](const QString& message) {
            pause();
            emit failed(message);
        };
    }
}

void TileFiller::setSource(std::shared_ptr<TileSource> source) {
    for (Worker& worker : workers_) {
        worker.job.drop();
    }
    source_ = std::move(source);
    wanted_.clear();
    resume();
}

void TileFiller::want(Client client, std::vector<TileKey> keys) {
    wanted_[client] = std::move(keys);
    schedule();
}

void TileFiller::pause() {
    paused_ = true;
    schedule();
    emit pausedChanged();
}

void TileFiller::resume() {
    paused_ = false;
    schedule();
    emit pausedChanged();
}

void TileFiller::schedule() {
    std::vector<TileKey> queue;
    for (auto& [client, keys] : wanted_) {
        std::erase_if(keys, [this](const TileKey& key) { return source_->cached(key) != nullptr; });
        std::ranges::copy_if(keys, std::back_inserter(queue), [&](const TileKey& key) {
            return !paused_ && std::ranges::find(queue, key) == queue.end();
        });
    }
    finished_ = queue.empty() ? 0 : finished_;
    const double total = finished_ + static_cast<double>(queue.size());
    for (Worker& worker : workers_) {
        // One whose tile is already cached is about to deliver, and the views must hear of it.
        if (worker.job.isRunning() && std::erase(queue, worker.key) == 0 &&
            !source_->cached(worker.key)) {
            worker.job.drop();
        }
    }
    for (Worker& worker : workers_) {
        if (worker.job.isRunning() || queue.empty()) {
            continue;
        }
        worker.key = queue.front();
        queue.erase(queue.begin());
        worker.job.start(
            [source = source_, key = worker.key, done = finished_ / total](const Task& task) {
                task.report(done);
                return source->get(key, task.inner());
            },
            [this](const std::shared_ptr<const Tile>&) {
                ++finished_;
                schedule();
                emit tileReady();
            });
    }
}

} // namespace chirpscope::ui
