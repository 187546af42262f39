#include "ui/features/review/thumbnails.h"

#include "core/base/error.h"
#include "core/document/verdicts.h"
#include "core/dsp/statistics.h"
#include "core/operations/project_audio.h"
#include "core/views/standard/auto_window.h"
#include "core/views/standard/standard_view.h"
#include "ui/model/event_index.h"
#include "ui/model/surroundings.h"

#include <cmath>

namespace chirpscope::ui {
namespace {

/// From the background to the peak, but never so narrow that plain noise looks like a call.
/// With no band, the peak is often a rumble far above the call, so the background sets the levels.
Interval thumbnailLevels(const TfImage& image, bool hasBand) {
    constexpr double rangeWithNoBandDb = 45;
    std::vector<double> power(image.power.begin(), image.power.end());
    const auto decibels = [](double value) { return 10 * std::log10(std::max(value, 1e-30)); };
    const double peak = decibels(std::ranges::max(power));
    const double background = decibels(medianOf<double>(power));
    if (!hasBand) {
        return {background, std::clamp(peak, background + 30, background + rangeWithNoBandDb)};
    }
    const double low = std::max(background, peak - 55);
    return {low, std::max(peak, low + 30)};
}

/// A window that blurs the box about as much in time as in frequency.
std::int64_t windowForBox(const Region& box, double sampleRate) {
    constexpr Interval sizes{32, 16384};
    const double seconds = std::sqrt(box.time.size() / std::max(box.freq.size(), 1e-9));
    return roundWindowSize(box.time.size() > 0 ? sizes.clamp(seconds * sampleRate) : 512);
}

Thumbnails::Picture drawThumbnail(const Signal& signal, const Event& event, QSize size,
                                  const Settings& settings, const Look& look, const Task& task) {
    const double rate = signal.sampleRate();
    Region box = event.box(rate / 2);
    if (!signal.bounds().time.overlaps(box.time) || box.freq.low >= rate / 2) {
        return {};
    }
    const bool isBare = !event.lowHz && !event.highHz;
    if (isBare && event.score && isImported(event.origin->source)) {
        // A classifier may mean a faint call beside the loudest, so all that it heard is shown.

        box.freq.high = event.origin->source == "BirdNET" ? std::min(box.freq.high, birdNetTopHz)
                                                          : box.freq.high;
    } else if (isBare && box.time.size() > 0) {
        box.freq = autoDisplay(signal, box.clippedTo(signal.bounds()), task).band;
    }
    const std::int64_t windowSize = windowForBox(box, rate);
    const Viewport viewport{
        surroundingsOf(box, static_cast<double>(windowSize) / rate, signal.bounds()), size.width(),
        size.height()};
    if (viewport.region.freq.size() <= 0 || viewport.region.time.size() <= 0) {
        return {};
    }
    const Stft stft = pictureStft(settings, windowSize, rate, viewport.region, viewport.width);
    const TfImage image =
        standardSpectrogram(signal, stft.fromTheStart(), viewport.region, viewport.width, task);
    if (image.empty()) {
        return {};
    }
    const Raster raster(FrameSource::of(image), viewport,
                        look.scaleFor(thumbnailLevels(image, !lacksBand(event))), task);
    return {viewport, raster.image()};
}

} // namespace

Thumbnails::Thumbnails(Workspace& workspace)
    : workspace_(workspace), job_(workspace.jobs, Lane::Foreground) {
    startSoon_.setSingleShot(true);
    connect(&startSoon_, &QTimer::timeout, this, &Thumbnails::start);
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.changesList()) {
            forget();
        }
    });
    for (const Notifier* setting : std::initializer_list<const Notifier*>{
             &workspace.look, &workspace.spectrogramSettings()}) {
        connect(setting, &Notifier::changed, this, &Thumbnails::forget);
    }
}

void Thumbnails::forget() {
    job_.drop();
    wanted_.clear();
    cache_.clear();
    emit arrived();
}

const Thumbnails::Picture* Thumbnails::of(const EventRef& ref, QSize size) {
    constexpr std::size_t mostWanted = 150;
    const Event& event = ref.event;
    const QString key = QString::asprintf("%zu %d %a %a %a %a %d %d", ref.recording, event.channel,
                                          event.time.low, event.time.high, event.lowHz.value_or(-1),
                                          event.highHz.value_or(-1), size.width(), size.height());
    if (const Picture* picture = cache_.object(key)) {
        return picture;
    }
    std::erase_if(wanted_, [&](const Order& order) { return order.key == key; });
    if (wanted_.size() == mostWanted) { // the oldest have been scrolled out of sight
        wanted_.erase(wanted_.begin());
    }
    wanted_.push_back({key, ref.recording, event, size});
    startSoon_.start();
    return nullptr;
}

void Thumbnails::start() {
    constexpr std::size_t batchSize = 8;
    std::erase_if(wanted_, [this](const Order& order) { return cache_.contains(order.key); });
    if (job_.isRunning() || wanted_.empty()) {
        return;
    }
    // Whatever is still in sight is asked for again when these arrive.
    std::vector<Order> orders = std::exchange(wanted_, {});
    orders.resize(std::min(orders.size(), batchSize));
    job_.start(
        [orders, project = workspace_.document.snapshot(), audio = workspace_.audio(),
         look = *workspace_.look, settings = *workspace_.spectrogramSettings()](const Task& task) {
            std::vector<Picture> pictures(orders.size());
            parallelFor(orders.size(), task, [&](std::size_t i) {
                const Event& event = orders[i].event;
                try {
                    const Recording recording =
                        audio->under(*project, orders[i].recording, event.time, task);
                    pictures[i] = drawThumbnail(*recording.channel(event.channel), event,
                                                orders[i].size, settings, look, task.inner());
                } catch (const Error&) {
                    pictures[i].image = {}; // selecting the event gives the cause
                }
            });
            return pictures;
        },
        [this, orders](const std::vector<Picture>& pictures) {
            for (std::size_t i = 0; i < orders.size(); ++i) {
                cache_.insert(orders[i].key, new Picture(pictures[i]),
                              1000 + pictures[i].image.sizeInBytes());
            }
            emit arrived();
        });
}

} // namespace chirpscope::ui
