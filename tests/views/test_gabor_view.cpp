#include "core/base/error.h"
#include "tests/views/gabor_fixtures.h"

#include <QTest>

#include <numeric>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// A warbling whistle in noise, 2 s at 8 kHz.
const Signal& whistle() {
    static const MemorySignal signal(
        mixed(whiteNoise(2, 8000, 0.01),
              following(1.2, 8000, [](double t) { return 1800 + 500 * std::sin(7 * t); }), 3000),
        8000);
    return signal;
}

constexpr std::array lattices{"optimal", "rectangular", "rectangular-time",
                              "rectangular-frequency"};
constexpr Region aroundWhistle{{0.2, 1.8}, {1000, 2600}};

double meanOf(const TfImage& image, Interval freq) {
    const IndexRange bins = image.freq.inside(freq);
    double sum = 0;
    for (std::size_t frame = 0; frame < image.time.count; ++frame) {
        const auto part = image.frame(frame).subspan(bins.first, bins.count);
        sum = std::accumulate(part.begin(), part.end(), sum);
    }
    return sum / static_cast<double>(bins.count * image.time.count);
}

bool coversWithPower(const TfImage& image, const Region& region) {
    return image.time.extent().widened(1e-9).contains(region.time) &&
           image.freq.extent().contains(region.freq) &&
           std::ranges::all_of(image.power, [](float p) { return std::isfinite(p) && p >= 0; });
}

double number(const ViewResult& result, const std::string& key) {
    return std::get<double>(result.details.at(key));
}

} // namespace

class GaborViewTest : public QObject {
    Q_OBJECT

private slots:
    void whiteNoiseReadsItsDensityUpToTheEdgesOfTheBand() {
        const MemorySignal signal(whiteNoise(12, 8000, 0.1), 8000);
        const double density = 0.1 * 0.1 / 4000;
        for (const char* lattice : {"none", "smooth", "optimal", "rectangular-time"}) {
            for (const Interval band : {Interval{0, 4000}, Interval{1000, 2500}}) {
                const TfImage image = gaborView(signal, {{1, 11}, band},
                                                Settings().set(gabor_setting::lattice, lattice))
                                          .image;
                QCOMPARE_LT(std::abs(meanOf(image, band) / density - 1), 0.03);
                QCOMPARE_LT(std::abs(meanOf(image, {band.low, band.low + 150}) / density - 1), 0.1);
                QCOMPARE_LT(std::abs(meanOf(image, {band.high - 150, band.high}) / density - 1),
                            0.1);
            }
        }
    }

    void pictureHoldsTheEnergyOfASweep() {
        const MemorySignal signal(sweep(2, 8000, 1000, 900, 0.5), 8000);
        for (const char* segments : {"none", "auto"}) {
            const TfImage image =
                gaborView(signal, {{0.5, 1.5}, {1000, 3000}}, withSegments(segments)).image;
            const Interval band = image.freq.extent();
            QCOMPARE_LT(std::abs(meanOf(image, band) * band.size() / 0.125 - 1), 0.01);
        }
    }

    void windowsFinerThanTheCellsKeepTheEnergy() {
        const Samples swell = sampled(4, 8000, [](double t) {
            using std::numbers::pi;
            return std::pow(std::sin(pi * t / 4), 2) * std::cos(2 * pi * 1000.3 * t);
        });
        const MemorySignal signal(mixed(swell, whiteNoise(4, 8000, 0.01)), 8000);
        const double power = 3.0 / 16;
        for (const char* segments : {"none", "auto", "1"}) {
            const TfImage image = gaborView(signal, signal.bounds(), withSegments(segments)).image;
            const Interval band = image.freq.extent();
            QCOMPARE_LT(std::abs(10 * std::log10(meanOf(image, band) * band.size() / power)), 0.35);
        }
    }

    void segmentsOrALatticeSelectThePapersPicture() {
        const auto pictureOf = [](const Settings& settings) {
            const ViewResult result = gaborView(whistle(), aroundWhistle, settings);
            const bool whole =
                std::ranges::all_of(std::array{"segments", "window_mode", "norm", "lattice"},
                                    [&](const char* key) { return result.details.contains(key); });
            return whole ? std::get<std::string>(result.details.at("picture")) : "keys missing";
        };
        QCOMPARE(pictureOf({}), "local");
        QCOMPARE(pictureOf(Settings().set(gabor_setting::noChirp, "on")), "local");
        QCOMPARE(pictureOf(withSegments("auto")), "segments");
        QCOMPARE(pictureOf(Settings().set(gabor_setting::lattice, "smooth")), "segments");
        QCOMPARE(pictureOf(Settings().set(gabor_setting::norm, 4)), "segments");
    }

    void silenceAndNoiseGetOnePlainWindowAndAMessage() {
        for (const Samples& samples : {Samples(16000), whiteNoise(2, 8000, 0.1)}) {
            const MemorySignal signal(samples, 8000);
            const ViewResult result = gaborView(signal, signal.bounds());
            QCOMPARE(segmentsOf(result).size(), 1U);
            QCOMPARE(segmentAt(result, 1).at("chirp_rate_hz_per_s"), 0.0);
            QVERIFY(Interval({0.004, 0.02}).contains(segmentAt(result, 1).at("sigma_s")));
            QVERIFY(result.warnings.at(0).starts_with("No sound"));
            QVERIFY(std::ranges::all_of(result.contours.at(0).values,
                                        [](double value) { return std::isnan(value); }));
            QVERIFY(coversWithPower(result.image, signal.bounds()));
        }
    }

    void tinyRegionsGetAPictureAndAMessage() {
        for (const Region& region :
             {Region{{1, 1.0001}, {0, 4000}}, Region{{0, 2}, {1800, 1800.01}},
              Region{{1.999, 2}, {3999, 4000}}}) {
            for (const Settings& settings :
                 {Settings(), withSegments("5").set(gabor_setting::redundancy, 2)}) {
                const ViewResult result = gaborView(whistle(), region, settings);
                QVERIFY(coversWithPower(result.image, region));
                QVERIFY(result.warnings.back().starts_with("This region is too small"));
            }
        }
    }

    void segmentsTakeACountOrTimes() {
        using Times = std::vector<double>;
        const std::array<std::pair<const char*, Times>, 7> cases{{{"1", {}},
                                                                  {"4", {0.6, 1, 1.4}},
                                                                  {"1.0", {1}},
                                                                  {"1,", {1}},
                                                                  {",", {}},
                                                                  {"1.5, 0.5,1.5", {0.5, 1.5}},
                                                                  {"0.1,0.2,0.9,7", {0.9}}}};
        for (const auto& [text, times] : cases) {
            const ViewResult result = gaborView(whistle(), aroundWhistle, withSegments(text));
            QVERIFY2(std::ranges::equal(result.boundaries, times,
                                        [](double a, double b) { return qFuzzyCompare(a, b); }),
                     text);
            QCOMPARE(segmentsOf(result).size(), times.size() + 1);
            QCOMPARE(segmentsOf(result).front().at("start_s"), 0.2);
            QCOMPARE(segmentsOf(result).back().at("end_s"), 1.8);
            QCOMPARE(result.boundarySetting, &gabor_setting::segments);
        }
        for (const char* text : {"0", "-2", "many", "1,x", "99999999999"}) {
            QVERIFY_THROWS_EXCEPTION(SettingError,
                                     gaborView(whistle(), aroundWhistle, withSegments(text)));
        }
    }

    void handingBackTheBoundariesKeepsTheWindows() {
        const ViewResult automatic = gaborView(whistle(), aroundWhistle, withSegments("auto"));
        std::string list;
        for (const double time : automatic.boundaries) {
            list += std::to_string(time) + ",";
        }
        const ViewResult edited = gaborView(whistle(), aroundWhistle, withSegments(list));
        for (const double time : stripOf(automatic, "sigma_s").times) {
            const auto shapeIn = [&](const ViewResult& result) {
                const WindowShape window = result.windowAt(time, 1800);
                return gabor::Shape{window.sigmaS, window.rateHzPerS};
            };
            QCOMPARE_LT(gabor::mismatch(shapeIn(edited), shapeIn(automatic)), 0.02);
        }
    }

    void everyModeAndLatticeReportsAFaithfulInverse() {
        for (const Settings& mode : {bestRealWindow(), withSegments("1"), Settings()}) {
            std::map<std::string, double> ratios;
            for (const char* lattice : lattices) {
                Settings settings = mode;
                settings.set(gabor_setting::lattice, lattice).set(gabor_setting::redundancy, 2);
                const ViewResult result = gaborView(whistle(), aroundWhistle, settings);
                QCOMPARE_LT(number(result, "reconstruction_error_db"), -100);
                QCOMPARE(number(result, "redundancy"), 2.0);
                QVERIFY(result.warnings.empty() && coversWithPower(result.image, aroundWhistle));
                ratios[lattice] = number(result, "frame_bound_ratio");
            }
            QCOMPARE_LT(ratios["optimal"], ratios["rectangular-time"]);
            QCOMPARE_LT(ratios["optimal"], ratios["rectangular-frequency"]);
        }
    }

    void latticeIsDrawnWithAsManyCellsAsItsRedundancySays() {
        // In noise each cell has a value of its own. Cut cells at the edges add a few.
        const MemorySignal signal(whiteNoise(2, 8000, 0.1), 8000);
        for (const char* lattice : lattices) {
            Settings settings;
            settings.set(gabor_setting::lattice, lattice).set(gabor_setting::redundancy, 3);
            std::vector<float> values =
                gaborView(signal, {{0.5, 1.5}, {1000, 2000}}, settings).image.power;
            std::ranges::sort(values);
            const auto cells = std::unique(values.begin(), values.end()) - values.begin();
            QVERIFY2(cells >= 2950 && cells < 3300, std::to_string(cells).c_str());
        }
    }

    void columnsArePooledByMaximum() {
        const TfImage whole = gaborView(whistle(), aroundWhistle).image;
        const TfImage pooled =
            viewMethod("gabor").compute({whistle(), aroundWhistle, {}, 50}, {}).image;
        QCOMPARE(pooled.time.count, 50U);
        QCOMPARE(std::ranges::max(pooled.power), std::ranges::max(whole.power));
        QVERIFY(coversWithPower(pooled, aroundWhistle));
    }

    void regionOfSeveralPiecesIsFollowedThroughout() {
        const auto curve = [](double t) { return 250 + 150 * std::sin(t / 3); };
        const MemorySignal signal(following(150, 1000, curve), 1000);
        const ViewResult result =
            viewMethod("gabor").compute({signal, signal.bounds(), {}, 500}, {.threads = 2});
        const Series& contour = result.contours.at(0);
        for (std::size_t i = 0; i < contour.times.size(); ++i) {
            QCOMPARE_LT(std::abs(contour.values[i] - curve(contour.times[i])), 1.5);
        }
    }

    void threadsDraftsAndTheCacheLeaveTheResultAlone() {
        const ViewResult plain = gaborView(whistle(), whistle().bounds());
        ViewCache cache(1 << 20);
        std::vector<ViewResult> drafts;
        const ViewRequest request{
            .signal = whistle(),
            .region = whistle().bounds(),
            .cache = &cache,
            .onDraft = [&](ViewResult draft) { drafts.push_back(std::move(draft)); }};
        for (const unsigned threads : {1, 3}) {
            const ViewResult result = viewMethod("gabor").compute(request, {.threads = threads});
            QVERIFY(result.image.power == plain.image.power && result.details == plain.details);
        }
        QCOMPARE(drafts.size(), 4U); // each time, a sketch and then the picture without its curves
        QVERIFY(coversWithPower(drafts[0].image, whistle().bounds()));
        QVERIFY(drafts[1].image.power == plain.image.power);
    }

    void stopsAtAnyStage() {
        for (const double stopAt : {0.0, 0.3, 0.549, 0.72, 0.78, 0.89}) {
            StopSource source;
            const Task task{source.token(), [&](double done) {
                                if (done >= stopAt) {
                                    source.requestStop();
                                }
                            }};
            const Settings settings = withSegments("1").set(gabor_setting::lattice, "optimal");
            QVERIFY_THROWS_EXCEPTION(
                Cancelled, viewMethod("gabor").compute({whistle(), aroundWhistle, settings}, task));
            source = {};
            const Task again{source.token(), task.onProgress};
            QVERIFY_THROWS_EXCEPTION(
                Cancelled, viewMethod("gabor").compute({whistle(), aroundWhistle}, again));
        }
    }
};

QTEST_APPLESS_MAIN(GaborViewTest)
#include "test_gabor_view.moc"
