#pragma once

#include "core/base/task.h"
#include "core/dsp/grid.h"

#include <vector>

namespace chirpscope {

/// Cuts `frames` into stretches of `length`, whatever the number of threads. `look(stretch, task)`
/// runs on the task's threads, and `take` gets each result in order on the caller's. Only a few
/// results are held at a time.
template <typename Look, typename Take>
void inStretches(IndexRange frames, std::int64_t length, const Task& task, const Look& look,
                 const Take& take) {
    const std::int64_t count = (frames.count + length - 1) / length;
    const std::int64_t wave = 4 * std::int64_t{task.threads};
    for (std::int64_t first = 0; first < count; first += wave) {
        std::vector<std::invoke_result_t<Look, IndexRange, const Task&>> results(
            std::min(wave, count - first));
        const auto share = [&](std::int64_t done) {
            return static_cast<double>(done) / static_cast<double>(count);
        };
        parallelFor(results.size(), task.slice(share(first), share(first + std::ssize(results))),
                    [&](std::size_t i) {
                        const std::int64_t skipped =
                            (first + static_cast<std::int64_t>(i)) * length;
                        results[i] =
                            look({frames.first + skipped, std::min(length, frames.count - skipped)},
                                 task.inner());
                    });
        for (const auto& result : results) {
            task.checkpoint();
            take(result);
        }
    }
}

} // namespace chirpscope
