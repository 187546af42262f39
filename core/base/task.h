#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <functional>
#include <memory>

namespace chirpscope {

/// These two stand for std::stop_token and its source, which Apple's library lacked until 2025.
struct StopToken {
    std::shared_ptr<const std::atomic<bool>> flag;

    bool isRequested() const { return flag && *flag; }
};

class StopSource {
public:
    void requestStop() const { *flag_ = true; }
    bool isRequested() const { return *flag_; }
    StopToken token() const { return {flag_}; }

private:
    std::shared_ptr<std::atomic<bool>> flag_ = std::make_shared<std::atomic<bool>>(false);
};

/// What long work needs from its caller: when to stop, where to report, how many threads to use.
/// The default never stops, reports nowhere and uses one thread.
struct Task {
    StopToken stop{};
    /// Takes the fraction done, 0 to 1. May be called from any thread.
    std::function<void(double)> onProgress{};
    unsigned threads = 1;

    /// Throws Cancelled once a stop is requested. Call it every few milliseconds of work.
    void checkpoint() const;
    /// A checkpoint that also reports progress.
    void report(double fraction) const;
    /// The same task, with progress 0 to 1 mapped onto `from` to `to` of this one.
    Task slice(double from, double to) const;
    /// For work that mostly waits for the disk, which serves many scattered reads at once.
    Task scattered() const { return {stop, onProgress, threads > 1 ? std::max(threads, 12U) : 1}; }
    /// For work inside a parallelFor: stops with this task, but is silent and single-threaded.
    Task inner() const { return {stop, {}, 1}; }
};

/// The number of threads that this machine runs at once, at least 1.
unsigned hardwareThreads();

/// Runs `body(0)` to `body(count - 1)` on the task's threads, the caller's among them. Items start
/// in order, and each finished one counts as progress. The first exception stops the loop and is
/// rethrown.
void parallelFor(std::size_t count, const Task& task, const std::function<void(std::size_t)>& body);

} // namespace chirpscope
