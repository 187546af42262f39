#pragma once

#include "core/views/standard/tile_source.h"
#include "ui/model/job.h"

#include <deque>
#include <map>

namespace chirpscope::ui {

/// Computes, in the background, the exact tiles that previews stand in for. Each tile is computed
/// once however many views want it, and is abandoned when none does.
class TileFiller : public QObject {
    Q_OBJECT

public:
    /// In order of urgency.
    enum class Client { Main, Panes, Overview };

    explicit TileFiller(JobPool& pool);

    /// Forgets all that was wanted, and stops what is under way. `source` may be null.
    void setSource(std::shared_ptr<TileSource> source);
    const std::shared_ptr<TileSource>& source() const { return source_; }

    /// Replaces what `client` wants.
    void want(Client client, std::vector<TileKey> keys);
    /// After a cancel or a failure nothing is computed until resume().
    bool isPaused() const { return paused_; }
    void resume();

signals:
    void tileReady();
    void pausedChanged();
    void failed(const QString& message);

private:
    struct Worker {
        explicit Worker(JobPool& pool) : job(pool, Lane::Background, tr("Exact spectrogram")) {}

        Job job;
        TileKey key;
    };

    void schedule();
    void pause();

    std::shared_ptr<TileSource> source_;
    std::map<Client, std::vector<TileKey>> wanted_;
    std::deque<Worker> workers_;
    /// Tiles finished since the filler was last idle, for the progress bar.
    double finished_ = 0;
    bool paused_ = false;
};

} // namespace chirpscope::ui
