#include "core/analysis/learn/presence_fit.h"

#include "core/analysis/learn/logistic.h"
#include "core/analysis/learn/presence.h"
#include "core/dsp/statistics.h"

namespace chirpscope::learn {
namespace {

/// Rows of each class that the presence is fitted to.
constexpr std::size_t mostFittedRows = 2000;
/// A row is of no call if it is quieter than this share of the examples' rows.
constexpr double quietShare = 0.3;
/// Rows take turns to stand for fainter and louder calls.
constexpr std::array<float, 4> levelFactors{1, 0.6F, 1, 1.6F};
constexpr double presenceStiffness = 0.01;

} // namespace

std::vector<float> presenceFrom(const std::vector<Page>& pages, const Lens& lens,
                                const Task& task) {
    using Row = std::pair<std::size_t, std::int64_t>;
    std::vector<Row> inside;
    std::vector<float> levels;
    std::vector<CueReader> readers;
    for (const Page& page : pages) {
        for (const Example& example : page.examples) {
            const IndexRange rows = page.strip.rowsOf(example.box.time);
            for (std::int64_t row = rows.first; row < rows.end(); ++row) {
                inside.emplace_back(readers.size(), row);
                levels.push_back(page.strip.peak.values()[row]);
            }
        }
        readers.emplace_back(page.strip, lens);
    }
    const auto quiet = quantileOf<float>(levels, quietShare);
    std::vector<Row> beside;
    std::vector<Row> between;
    for (std::size_t index = 0; index < pages.size(); ++index) {
        const Page& page = pages[index];
        for (std::int64_t row = 0; row < page.strip.size(); ++row) {
            const Interval time = Interval::around(page.strip.times.at(row), lens.stepS / 100);
            if (page.shareInCalls(time) > 0) {
                continue;
            }
            const bool isKnown = page.isComplete(time) || page.strip.peak.values()[row] < quiet;
            if (page.shareInCalls(time.widened(lens.usualS * (isKnown ? 0.5 : 0.1))) > 0) {
                beside.emplace_back(index, row);
            } else if (isKnown) {
                between.emplace_back(index, row);
            }
        }
    }
    Cases cases;
    const auto add = [&](const std::vector<Row>& rows, double target, double weight) {
        const std::size_t count = std::min(rows.size(), mostFittedRows);
        for (std::size_t i = 0; i < count; ++i) {
            const auto [index, row] = rows[i * rows.size() / count];
            const float stretch = levelFactors[i % levelFactors.size()];
            cases.add(readers[index].at(row, stretch), target, weight / static_cast<double>(count));
        }
    };
    add(inside, 1, 1);
    add(beside, 0, 0.5);
    add(between, 0, 0.5);
    return fitLogistic(cases, Cues{}, presenceStiffness, task);
}

} // namespace chirpscope::learn
