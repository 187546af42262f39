#include "ui/features/review/thumbnails.h"

#include "core/base/error.h"
#include "core/dsp/statistics.h"
#include "core/views/standard/auto_window.h"
#include "core/views/standard/standard_view.h"
#include "ui/model/surroundings.h"

#include <cmath>

namespace chirpscope::ui {
namespace {

/// From the background to the peak, but never so narrow that plain noise looks like a call.
Interval thumbnailLevels(const TfImage& image) {
    std::vector<double> power(image.power.begin(), image.power.end());
    const auto decibels = [](double value) { return 10 * std::log10(std::max(value, 1e-30)); };
    const double peak = decibels(std::ranges::max(power));
    const double low = std::max(decibels(medianOf<double>(power)), peak - 55);
    return {low, std::max(peak, low + 30)};
}

} // namespace

Thumbnails::Thumbnails(Workspace& workspace)
    : workspace_(workspace), job_(workspace.jobs, Lane::Foreground) {
    startSoon_.setSingleShot(true);
    connect(&startSoon_, &QTimer::timeout, this, &Thumbnails::start);
    connect(&workspace, &Workspace::recordingChanged, this, &Thumbnails::forget);
    for (const Notifier* setting : std::initializer_list<const Notifier*>{
             &workspace.look, &workspace.automatic, &workspace.spectrogramSettings()}) {
        connect(setting, &Notifier::changed, this, &Thumbnails::forget);
    }
}

void Thumbnails::forget() {
    job_.drop();
    wanted_.clear();
    cache_.clear();
    emit arrived();
}

const Thumbnails::Picture* Thumbnails::of(const Event& event, QSize size) {
    constexpr std::size_t mostWanted = 150;
    const Region region = surroundingsOf(workspace_, event);
    const QString key =
        QString::asprintf("%d %a %a %a %a %d %d", event.channel, region.time.low, region.time.high,
                          region.freq.low, region.freq.high, size.width(), size.height());
    if (const Picture* picture = cache_.object(key)) {
        return picture;
    }
    std::erase_if(wanted_, [&](const Order& order) { return order.key == key; });
    if (wanted_.size() == mostWanted) { // the oldest have been scrolled out of sight
        wanted_.erase(wanted_.begin());
    }
    wanted_.push_back({key, event.channel, {region, size.width(), size.height()}});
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
        [orders, recording = *workspace_.recording(), look = *workspace_.look,
         settings = *workspace_.spectrogramSettings(),
         windowSize = workspace_.automatic->windowSize](const Task& task) {
            std::vector<Picture> pictures(orders.size());
            parallelFor(orders.size(), task, [&](std::size_t i) {
                const Viewport& viewport = pictures[i].viewport = orders[i].viewport;
                try {
                    const auto signal = recording.channel(orders[i].channel);
                    if (!signal->bounds().contains(viewport.region) ||
                        viewport.region.freq.size() <= 0 || viewport.region.time.size() <= 0) {
                        return;
                    }
                    const Stft stft = pictureStft(settings, windowSize, signal->sampleRate(),
                                                  viewport.region, viewport.width);
                    const TfImage image = standardSpectrogram(*signal, stft, viewport.region,
                                                              viewport.width, task.inner());
                    if (!image.empty()) {
                        pictures[i].image =
                            Raster(FrameSource::of(image), viewport,
                                   look.scaleFor(thumbnailLevels(image)), task.inner())
                                .image();
                    }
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
