#include "core/views/gabor/window_map.h"

#include "core/views/gabor/frame.h"
#include "core/views/gabor/pulse_trains.h"

#include <cmath>

namespace chirpscope::gabor {
namespace {

// Distances are in standard deviations of the plain window, and levels in nepers.

/// From one place to the next. Closer follows corners better, at a higher cost.
constexpr double placeSpacing = 2;
/// The reach of the evidence for a window. Wider finds fainter calls; narrower lets neighbouring
/// voices differ, and keeps a call's window out of the noise beside it.
constexpr double evidenceRadius = 2.2;
/// Power counts as nothing once it is under this part of the usual level within ambientRadius.
/// Being relative, it makes noise and echoes of any loudness equally unconvincing. Lower rewards
/// deeper valleys between harmonics; higher is less swayed by the chance holes in noise.
constexpr float floorOfAmbient = 0.45F;
constexpr double ambientRadius = 3;
/// Nor does power count this far under the mean nearby, however clean the recording.
constexpr float floorOfLoudest = 1e-4F;
/// What a window must gain over the plain one, and more for each doubling of its stretch. Lower
/// sharpens fainter calls; higher leaves more noise unbrushed.
constexpr double leastGain = 0.2;
constexpr double gainPerDoubling = 0.04;
/// The price, on a ridge, of each neper of power that a window carries out of the neighbourhood,
/// as one that outlasts the call does. Lower draws short notes too long and too faint.
constexpr float lostPowerPrice = 1.5F;
/// A place is in the noise beside a call, and keeps the plain window, when the power right at it is
/// under this part of its neighbourhood's and the fitted window would not lower it by the gain.
constexpr float besideRidge = 0.2F;
constexpr float besideGain = 2;
constexpr double besideRadius = 1;
/// Places this near the recording's ends give no evidence, or the cut would pass for a click.
constexpr double endMargin = 2.5;

/// Places beyond the region, so that those at its edges are judged like any other.
constexpr std::size_t marginPlaces = 3;
/// Smaller tiles share the work out better, and larger ones repeat less of it in their margins.
constexpr std::size_t columnsPerTile = 104;

Places placesFor(const Band& band, Shape plain) {
    const auto around = [](Interval span, double step, std::size_t multiple) {
        const std::size_t least =
            static_cast<std::size_t>(std::ceil(span.size() / step)) + 1 + 2 * marginPlaces;
        const std::size_t count = (least + multiple - 1) / multiple * multiple;
        return Grid{span.centre() - step * static_cast<double>(count - 1) / 2, step, count};
    };
    // The transform's size is rounded up, so a little is taken off first.
    const std::size_t size = frameSize(0.85 / (placeSpacing * plain.bandwidth()));
    return {around(band.span(), std::round(placeSpacing * plain.sigma), 1),
            around(band.frequencies(), 1 / static_cast<double>(size), kernelBlock), size};
}

/// Chooses for a run of columns, from their own sound and that of a margin on each side.
class TileChooser {
public:
    TileChooser(const Band& band, const WindowMap& map, IndexRange columns)
        : band_(band), map_(map), columns_(columns), plain_(map.bank.plain()) {}

    /// Fills in the choice and the bids of each of its places.
    void choose(std::span<std::uint8_t> chosen, std::span<RivalBids> rivals,
                const Task& task) const {
        const std::int64_t margin = reachOf(evidenceRadius);
        const Places places = widened(margin);
        PlaceSums sums(band_, places, plain_.sigma * map_.bank.greatestStretch());
        sums.setFloor(floorOver(margin, task));

        const PlaceSums::Means plain = sums.under(plain_, task);
        const PlaceValues plainAround = blur(plain.power, evidenceRadius);
        const std::vector<float> plainCost = blur(plain.level, evidenceRadius).values;
        std::vector<float> least = plainCost;
        std::vector<RivalBids> bids(least.size());
        std::vector<float> chosenPower = plain.power.values;
        std::vector<std::uint8_t> choices(least.size());
        for (std::size_t index = 1; index < map_.bank.entries.size(); ++index) {
            const auto& [shape, stretch, angle] = map_.bank.entries[index];
            const auto price = static_cast<float>(leastGain + gainPerDoubling * std::log2(stretch));
            PlaceSums::Means means = sums.under(shape, task);
            for (std::size_t column = 0; column < places.times.count; ++column) {
                const Interval near =
                    Interval::around(places.times.at(column), 2 * endMargin * plain_.sigma);
                if (!band_.recorded().contains(near)) {
                    std::ranges::copy(plain.level.column(column),
                                      means.level.column(column).begin());
                    std::ranges::copy(plain.power.column(column),
                                      means.power.column(column).begin());
                }
            }
            const PlaceValues level = blur(means.level, evidenceRadius);
            const PlaceValues around = blur(means.power, evidenceRadius);
            for (std::size_t i = 0; i < least.size(); ++i) {
                float cost = level.values[i] + price;
                if (cost > plainCost[i] + price) { // it is no better than the plain one
                    continue;
                }
                if (around.values[i] < plainAround.values[i]) {
                    const float ridge =
                        std::min(1.0F, plain.power.values[i] / plainAround.values[i]);
                    cost += lostPowerPrice * ridge *
                            std::log(plainAround.values[i] / (around.values[i] + silentPower));
                }
                bids[i].offer(map_.bank, index, plainCost[i] - cost);
                if (cost < least[i]) {
                    least[i] = cost;
                    chosenPower[i] = means.power.values[i];
                    choices[i] = static_cast<std::uint8_t>(index);
                }
            }
        }

        const PlaceValues plainHere = blur(plain.power, besideRadius);
        for (std::size_t i = 0; i < choices.size(); ++i) {
            if (plainHere.values[i] < besideRidge * plainAround.values[i] &&
                plain.power.values[i] < besideGain * chosenPower[i]) {
                choices[i] = 0;
            }
        }
        const auto rows = static_cast<std::int64_t>(places.frequencies.count);
        std::copy_n(choices.begin() + margin * rows, chosen.size(), chosen.begin());
        std::copy_n(bids.begin() + margin * rows, rivals.size(), rivals.begin());
    }

private:
    std::int64_t reachOf(double radius) const {
        return blurReach(radius * plain_.sigma / map_.places.times.step);
    }

    PlaceValues blur(const PlaceValues& values, double radius) const {
        return blurred(values, radius * plain_.sigma / map_.places.times.step,
                       radius * plain_.bandwidth() / map_.places.frequencies.step);
    }

    Places widened(std::int64_t margin) const {
        Places places = map_.places;
        places.times = places.times.part({columns_.first - margin, columns_.count + 2 * margin});
        return places;
    }

    PlaceValues floorOver(std::int64_t margin, const Task& task) const {
        const std::int64_t more = reachOf(ambientRadius);
        const auto means =
            PlaceSums(band_, widened(margin + more), plain_.sigma).under(plain_, task);
        const PlaceValues level = blur(means.level, ambientRadius);
        const PlaceValues power = blur(means.power, ambientRadius);
        PlaceValues floor(widened(margin));
        const std::size_t skipped = more * floor.rows;
        for (std::size_t i = 0; i < floor.values.size(); ++i) {
            floor.values[i] = floorOfAmbient * std::exp(level.values[skipped + i]) +
                              floorOfLoudest * power.values[skipped + i] + silentPower;
        }
        return floor;
    }

    const Band& band_;
    const WindowMap& map_;
    IndexRange columns_;
    Shape plain_;
};

} // namespace

Shape WindowMap::at(double time, double frequency) const {
    return bank.entries[column(places.times.nearest(time))[places.frequencies.nearest(frequency)]]
        .shape;
}

WindowMap chooseWindows(const Band& band, bool chirped, const Task& task) {
    WindowMap map;
    map.bank = WindowBank::suiting(band, chirped);
    map.places = placesFor(band, map.bank.plain());
    const std::size_t columns = map.places.times.count;
    const std::size_t rows = map.places.frequencies.count;
    map.choices.resize(columns * rows);
    std::vector<RivalBids> bids(map.choices.size());
    // An even number, so that two threads finish together.
    const std::size_t tiles = 2 * ((columns - 1) / (2 * columnsPerTile) + 1);
    parallelFor(tiles, task, [&](std::size_t tile) {
        const auto first = static_cast<std::int64_t>(tile * columns / tiles);
        const auto end = static_cast<std::int64_t>((tile + 1) * columns / tiles);
        const std::size_t count = (end - first) * rows;
        TileChooser(band, map, {first, end - first})
            .choose(std::span(map.choices).subspan(first * rows, count),
                    std::span(bids).subspan(first * rows, count), task);
    });
    drawPulseTrainsOneWay(bids, map);
    return map;
}

} // namespace chirpscope::gabor
