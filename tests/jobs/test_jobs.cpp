#include "core/base/error.h"
#include "tests/support/checks.h"
#include "tests/support/signals.h"
#include "ui/model/tile_filler.h"

#include <atomic>
#include <thread>

using namespace chirpscope;
using namespace chirpscope::test;
using namespace chirpscope::ui;

namespace {

int untilStopped(const Task& task) {
    for (;;) {
        task.report(0.5);
        std::this_thread::yield();
    }
}

} // namespace

/// The workers and the caches, with no window. `packaging/sanitize thread` runs these too.
class TestJobs : public QObject {
    Q_OBJECT

private slots:
    void onlyTheLastOfManyStartsDeliversAndItsPostsComeFirst() {
        JobPool pool;
        Job job(pool, Lane::Interactive);
        std::vector<int> heard;
        for (int run = 1; run <= 200; ++run) {
            job.start(
                [run, &heard](const Task& task, const Job::Post& post) {
                    post([run, &heard] { heard.push_back(-run); });
                    task.checkpoint();
                    return std::vector(100, run);
                },
                [&](const std::vector<int>& result) { heard.push_back(result.back()); });
        }
        QTRY_VERIFY(pool.isIdle());
        QCOMPARE(heard, std::vector({-200, 200}));
    }

    void failuresAndCancelsReachTheOwner() {
        JobPool pool;
        Job failing(pool, Lane::Foreground);
        Job endless(pool, Lane::Files, "Endless");
        QStringList heard;
        failing.onFailure = [&](const QString& message) { heard << message; };
        endless.onCancelled = [&] { heard << "cancelled"; };
        failing.start([](const Task&) -> int { throw Error("no"); }, [&](int) { heard << "done"; });
        endless.start(&untilStopped, [&](int) { heard << "done"; });
        QTRY_VERIFY(!heard.empty() && pool.activity()->progress == 0.5);
        pool.cancelActivity();
        QTRY_VERIFY(pool.isIdle());
        QCOMPARE(heard, QStringList({"no", "cancelled"}));
    }

    void aPoolThatGoesStopsItsWorkAndLetsGoOfIt() {
        const auto held = std::make_shared<std::atomic<bool>>(false);
        {
            JobPool pool;
            Job job(pool, Lane::Background);
            job.start(
                [held](const Task& task) {
                    *held = true;
                    return untilStopped(task);
                },
                [](int) {});
            QTRY_VERIFY(*held);
        }
        QCOMPARE(held.use_count(), 1);
    }

    void aCrowdedCacheKeepsToItsSizeAndItsKeys() {
        ByteCache<std::size_t, std::size_t> cache(50);
        std::atomic<int> wrong = 0;
        parallelFor(20000, {.threads = 8}, [&](std::size_t i) {
            const std::size_t key = i * i % 97;
            if (const auto found = cache.find(key)) {
                wrong += *found == key ? 0 : 1;
            } else {
                cache.insert(key, std::make_shared<std::size_t>(key), 2);
            }
        });
        QCOMPARE(wrong, 0);
        QCOMPARE(cache.usedBytes(), 50U);
    }

    void tilesFilledWhileTheViewMovesAreThoseOfOneThread() {
        const auto signal = std::make_shared<MemorySignal>(whiteNoise(120, 8000, 0.1), 8000);
        const auto source = std::make_shared<TileSource>(signal);
        const TileLevel level = TileLevel::forZoom({}, 8000, 0.01, {0, 4000});
        JobPool pool;
        TileFiller filler(pool);
        filler.setSource(source);
        for (std::int64_t first = 0; first < 6; ++first) {
            filler.want(TileFiller::Client::Main, {{level, first}, {level, first + 1}});
            filler.want(TileFiller::Client::Panes, {{level, first + 1}});
            QTest::qWait(1);
        }
        QTRY_VERIFY(pool.isIdle());
        for (const std::int64_t index : {5, 6}) {
            const auto tile = source->cached({level, index});
            QVERIFY(tile != nullptr);
            QVERIFY(std::ranges::equal(tile->image.frame(0),
                                       TileSource(signal).get({level, index}, {})->image.frame(0)));
        }
    }

    void closingTheRecordingStopsTheTilesUnderWay() {
        JobPool pool;
        TileFiller filler(pool);
        filler.setSource(std::make_shared<TileSource>(
            std::make_shared<MemorySignal>(whiteNoise(10, 8000, 0.1), 8000)));
        filler.want(TileFiller::Client::Main, {{TileLevel::forZoom({}, 8000, 0.01, {0, 4000}), 0}});
        QVERIFY(pool.activity().has_value());
        filler.setSource({});
        QVERIFY(!pool.activity().has_value());
        QTRY_VERIFY(pool.isIdle());
    }
};

QTEST_GUILESS_MAIN(TestJobs)
#include "test_jobs.moc"
