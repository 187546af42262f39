#include "core/base/byte_cache.h"
#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/base/setting.h"
#include "core/base/task.h"

#include <QTest>

#include <atomic>

using namespace chirpscope;

class TestBase : public QObject {
    Q_OBJECT

private slots:
    void exactTextReadsBackExactly() {
        for (const double value : {0.1, 1.0 / 3, 100000.0, 36000.000020833, 2.5e-17, -7e22}) {
            QVERIFY(parseNumber(exactText(value)) == value);
        }
        QCOMPARE(exactText(100000), "100000");
        QCOMPARE(exactText(-0.0), "0");
    }

    void onlyWholeFiniteNumbersParse() {
        for (const char* text : {"", "1,5", "1.5 s", "nan", "inf", "1e999", "+-1"}) {
            QVERIFY2(!parseNumber(text), text);
        }
        QVERIFY(parseNumber("+1e3") == 1000);
    }

    void clockTextCarriesIntoMinutesAndHours() {
        QCOMPARE(clockText(59.996, 2), "1:00.00");
        QCOMPARE(clockText(3599.7, 0), "1:00:00");
        QCOMPARE(clockText(36062.5, 1), "10:01:02.5");
    }

    void aRefusedSettingChangesNothing() {
        const Setting size{
            .key = "size", .title = "Size", .kind = Setting::Kind::Integer, .limits = {4, 64}};
        Settings settings;
        QVERIFY(!settings.number(size));
        settings.set(size, "8");
        for (const char* text : {"3", "65", "8.5", "eight"}) {
            QVERIFY_THROWS_EXCEPTION(SettingError, settings.set(size, text));
        }
        QVERIFY(settings.number(size) == 8);
        QVERIFY(!settings.set(size, "auto").number(size));
    }

    void intervalsSlideIntoBoundsWithoutShrinking() {
        QVERIFY(Interval(-1, 2).movedInto({0, 10}) == Interval(0, 3));
        QVERIFY(Interval(9, 12).movedInto({0, 10}) == Interval(7, 10));
        QVERIFY(Interval(-5, 20).movedInto({0, 10}) == Interval(0, 10));
    }

    void parallelForRunsEveryItemOnceAndReportsInOrder() {
        std::vector<std::atomic<int>> runs(500);
        std::vector<double> reports;
        const Task task{{}, [&](double fraction) { reports.push_back(fraction); }, 4};
        parallelFor(runs.size(), task.slice(0.5, 1), [&](std::size_t i) { ++runs[i]; });
        QVERIFY(std::ranges::all_of(runs, [](const auto& count) { return count == 1; }));
        QVERIFY(std::ranges::is_sorted(reports));
        QVERIFY(reports.front() > 0.5);
        QCOMPARE(reports.back(), 1.0);
    }

    void parallelForStopsOnCancelAndPassesOnErrors() {
        StopSource stop;
        std::atomic<int> started = 0;
        const auto cancel = [&](std::size_t) {
            ++started;
            stop.requestStop();
        };
        QVERIFY_THROWS_EXCEPTION(Cancelled, parallelFor(1000, {stop.token(), {}, 3}, cancel));
        QVERIFY(started <= 3);
        const auto fail = [](std::size_t) { throw Error("no"); };
        QVERIFY_THROWS_EXCEPTION(Error, parallelFor(9, {.threads = 3}, fail));
    }

    void theCacheDropsWhatWasUsedLongestAgo() {
        ByteCache<int, int> cache(30);
        for (const int key : {1, 2, 3}) {
            cache.insert(key, std::make_shared<int>(key), 10);
        }
        const auto held = cache.find(1);
        cache.insert(4, std::make_shared<int>(4), 10);
        QVERIFY(cache.find(1) && !cache.find(2) && cache.find(3) && cache.find(4));
        cache.insert(5, std::make_shared<int>(5), 31);
        QCOMPARE(cache.usedBytes(), 0U);
        QCOMPARE(*held, 1);
    }
};

QTEST_APPLESS_MAIN(TestBase)
#include "test_base.moc"
