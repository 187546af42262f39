// The real speaker and its feeding, on a stand-in for cubeb that is as slow and as fast as we like.
#include "core/dsp/signal.h"
#include "tests/support/checks.h"
#include "tests/support/signals.h"
#include "ui/features/playback/speaker_feed.h"

#include <cubeb/cubeb.h>

#include <algorithm>
#include <deque>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// Its time advances by 10 ms at each step, and never by the clock.
struct Device {
    std::uint32_t preferredRate = 48000;
    /// Steps for which it plays nothing, although its estimate of the position runs on.
    int stepsAsleep = 0;
    double bufferSeconds = 0.05;

    std::uint32_t rate = 0;
    cubeb_data_callback fill = nullptr;
    void* user = nullptr;
    std::uint64_t estimate = 0;
    std::deque<float> buffer{};
    std::vector<float> heard{};

    void step() {
        const auto wanted = static_cast<std::size_t>(bufferSeconds * rate) - buffer.size();
        std::vector<float> frames(2 * wanted);
        fill(nullptr, user, nullptr, frames.data(), static_cast<long>(wanted));
        for (std::size_t frame = 0; frame < wanted; ++frame) {
            buffer.push_back(frames[2 * frame]);
        }
        const int count = static_cast<int>(rate) / 100;
        estimate += count;
        if (--stepsAsleep < 0) {
            heard.insert(heard.end(), buffer.begin(), buffer.begin() + count);
            buffer.erase(buffer.begin(), buffer.begin() + count);
        }
    }
};

Device& device() {
    static Device only;
    return only;
}

/// Lets the device run while the player waits.
class SteppedSpeaker final : public ui::Speaker {
public:
    double sampleRate() const override { return real_->sampleRate(); }
    std::size_t waitForRoom() override {
        device().step();
        return real_->waitForRoom();
    }
    void write(std::span<const float> samples) override { real_->write(samples); }
    std::int64_t played() const override { return real_->played(); }

private:
    std::unique_ptr<ui::Speaker> real_ = ui::openSystemSpeaker();
};

} // namespace

// NOLINTBEGIN(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)
int cubeb_init(cubeb** context, const char* /*name*/, const char* /*backend*/) {
    *context = reinterpret_cast<cubeb*>(&device());
    return CUBEB_OK;
}
int cubeb_get_preferred_sample_rate(cubeb* /*context*/, std::uint32_t* rate) {
    *rate = device().preferredRate;
    return CUBEB_OK;
}
int cubeb_stream_init(cubeb* /*context*/, cubeb_stream** stream, const char* /*name*/,
                      cubeb_devid /*input*/, cubeb_stream_params* /*inputFormat*/,
                      cubeb_devid /*output*/, cubeb_stream_params* format,
                      std::uint32_t /*latency*/, cubeb_data_callback fill,
                      cubeb_state_callback /*noteState*/, void* user) {
    *stream = reinterpret_cast<cubeb_stream*>(&device());
    device().rate = format->rate;
    device().fill = fill;
    device().user = user;
    return format->rate > 192000 ? CUBEB_ERROR_INVALID_FORMAT : CUBEB_OK;
}
int cubeb_stream_get_position(cubeb_stream* /*stream*/, std::uint64_t* position) {
    *position = device().estimate;
    return CUBEB_OK;
}
int cubeb_stream_start(cubeb_stream* /*stream*/) {
    return CUBEB_OK;
}
int cubeb_stream_stop(cubeb_stream* /*stream*/) {
    return CUBEB_OK;
}
void cubeb_stream_destroy(cubeb_stream* /*stream*/) {}
void cubeb_destroy(cubeb* /*context*/) {}
// NOLINTEND(readability-identifier-naming, readability-inconsistent-declaration-parameter-name)

class TestSpeaker : public QObject {
    Q_OBJECT

private slots:
    void allOfAShortCallIsHeard_data() {
        QTest::addColumn<int>("rate");
        QTest::addColumn<int>("stepsAsleep");
        QTest::addColumn<double>("bufferSeconds");
        QTest::newRow("prompt") << 44100 << 0 << 0.05;
        QTest::newRow("slow to start") << 48000 << 60 << 0.05;
        QTest::newRow("slow, and takes the whole call at once") << 48000 << 60 << 0.5;
        QTest::newRow("384 kHz") << 384000 << 0 << 0.05;
        QTest::newRow("705.6 kHz") << 705600 << 0 << 0.05;
    }

    void allOfAShortCallIsHeard() {
        QFETCH(int, rate);
        QFETCH(int, stepsAsleep);
        QFETCH(double, bufferSeconds);
        device() = {static_cast<std::uint32_t>(rate), stepsAsleep, bufferSeconds};
        const MemorySignal call(tone(0.15, 16000, 1000, 0.5), 16000);
        const Listening listening{.time = {0, 0.15}};
        SteppedSpeaker speaker;
        Renderer renderer(call, listening, speaker.sampleRate());
        ui::feedSpeaker(renderer, speaker, {}, [](double /*second*/) {});

        std::vector<float> expected(device().rate);
        expected.resize(Renderer(call, listening, device().rate).render(expected));
        CHECK_NEAR(static_cast<double>(expected.size()) / device().rate, 0.15, 1e-4);
        const auto isClose = [](float one, float other) { return std::abs(one - other) < 1e-5; };
        QVERIFY(!std::ranges::search(device().heard, expected, isClose).empty());
    }

    void aPositionThatWrapsIsFollowed() {
        constexpr std::int64_t waiting = 12000;
        for (const int bits : {27, 29, 32}) {
            const std::int64_t period = std::int64_t{1} << bits;
            for (const std::int64_t played :
                 {std::int64_t{0}, period - 1, period, 3 * period + 5}) {
                QCOMPARE(ui::unwrapPosition(static_cast<std::uint32_t>(played % period),
                                            played + waiting),
                         played);
            }
        }
    }
};

QTEST_GUILESS_MAIN(TestSpeaker)
#include "test_speaker.moc"
