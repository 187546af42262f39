#pragma once

#include "core/base/region.h"
#include "ui/model/job.h"

namespace chirpscope::ui {

/// Results for the places to which the focus is likely to go next, made while the user pauses.
template <typename Result>
class Lookahead {
public:
    using Work = std::function<Result(const Region&, const Task&)>;

    explicit Lookahead(JobPool& pool) : job_(pool, Lane::Background) {
        job_.delayMs = pauseMs;
        job_.onFailure = [](const QString&) {}; // it is reported if the user does go there
    }

    /// Null unless it is ready. Valid until the next call.
    const Result* find(const Region& region) const {
        const auto found = std::ranges::find(ready_, region, &Entry::first);
        return found == ready_.end() ? nullptr : &found->second;
    }

    /// Keeps `result` for the present place, forgets all but `next`, and makes those in turn.
    void prepare(const Region& present, Result result, std::vector<Region> next, Work work) {
        std::erase_if(
            ready_, [&](const Entry& entry) { return std::ranges::count(next, entry.first) == 0; });
        ready_.emplace_back(present, std::move(result));
        std::erase_if(next, [this](const Region& region) { return find(region) != nullptr; });
        stop();
        if (next.empty()) {
            return;
        }
        job_.start(
            [this, next, work = std::move(work)](const Task& task, const Job::Post& post) {
                for (const Region& region : next) {
                    post([this, entry = Entry(region, work(region, task))] {
                        ready_.push_back(entry);
                    });
                }
                return true;
            },
            [](bool) {});
    }

    /// Leaves the processor to what is wanted now.
    void stop() { job_.drop(); }
    /// For when the results would come out otherwise.
    void forget() {
        stop();
        ready_.clear();
    }

private:
    using Entry = std::pair<Region, Result>;
    /// Long enough for the last picture to be painted first.
    static constexpr int pauseMs = 50;

    Job job_;
    std::vector<Entry> ready_;
};

} // namespace chirpscope::ui
