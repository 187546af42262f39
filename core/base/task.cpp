#include "core/base/task.h"

#include "core/base/error.h"

#include <algorithm>
#include <atomic>
#include <future>
#include <mutex>
#include <thread>
#include <vector>

namespace chirpscope {

void Task::checkpoint() const {
    if (stop.isRequested()) {
        throw Cancelled();
    }
}

void Task::report(double fraction) const {
    checkpoint();
    if (onProgress) {
        onProgress(fraction);
    }
}

Task Task::slice(double from, double to) const {
    Task part = *this;
    if (onProgress) {
        part.onProgress = [whole = onProgress, from, to](double fraction) {
            whole(from + fraction * (to - from));
        };
    }
    return part;
}

unsigned hardwareThreads() {
    return std::max(1U, std::thread::hardware_concurrency());
}

void parallelFor(std::size_t count, const Task& task,
                 const std::function<void(std::size_t)>& body) {
    std::atomic<std::size_t> next = 0;
    std::mutex mutex;
    std::size_t done = 0;
    std::exception_ptr failure;
    const auto work = [&] {
        try {
            for (std::size_t item = next++; item < count; item = next++) {
                task.checkpoint();
                body(item);
                const std::scoped_lock lock(mutex);
                task.report(static_cast<double>(++done) / static_cast<double>(count));
            }
        } catch (...) {
            next = count;
            const std::scoped_lock lock(mutex);
            if (!failure) {
                failure = std::current_exception();
            }
        }
    };
    {
        std::vector<std::future<void>> others; // each waits for its thread when destroyed
        for (std::size_t i = 1; i < std::min<std::size_t>(task.threads, count); ++i) {
            others.push_back(std::async(std::launch::async, work));
        }
        work();
    }
    if (failure) {
        std::rethrow_exception(failure);
    }
}

} // namespace chirpscope
