#pragma once

#include "core/base/task.h"

#include <QObject>
#include <QThreadPool>

#include <array>
#include <memory>
#include <optional>

namespace chirpscope::ui {

/// Each lane has threads of its own, so long work never holds up short work.
enum class Lane {
    /// Opening, importing and exporting: what the user asked for, and is told about first.
    Files,
    /// Milliseconds of work that the eye is waiting for.
    Interactive,
    /// The panes, and Auto.
    Foreground,
    /// Exact tiles and the events table; yields the processor to the others.
    Background,
};

struct JobRun;

/// The worker threads. It must outlive its jobs, and is used from the GUI thread only.
class JobPool : public QObject {
    Q_OBJECT

public:
    JobPool();
    ~JobPool() override;

    /// True when no job is waiting, running or about to deliver.
    bool isIdle() const { return runs_.empty(); }

    struct Activity {
        QString title;
        double progress = 0;
    };
    /// The most urgent of the jobs that have a title.
    std::optional<Activity> activity() const;
    /// Cancels, for the user, the file job that activity() names, or else every job with a title.
    void cancelActivity();

signals:
    void activityStarted();
    /// From jobs that do not handle their own failures.
    void failed(const QString& message);

private:
    friend class Job;

    void launch(const std::shared_ptr<JobRun>& run);
    void finish(const std::shared_ptr<JobRun>& run, const std::function<void()>& delivery,
                const QString& failure);

    std::array<QThreadPool, 4> lanes_;
    std::vector<std::shared_ptr<JobRun>> runs_;
};

/// A place for one piece of work at a time. Starting another, or destroying the job, stops the
/// last and drops its result, so callbacks may safely use the job's owner. The work itself runs on
/// a worker and must use only what it captured by value.
class Job {
public:
    /// Lets work hand something to the GUI thread before it ends.
    using Post = std::function<void(std::function<void()>)>;

    /// A job with a title is shown in the status bar, where it can be cancelled.
    Job(JobPool& pool, Lane lane, QString jobTitle = {});
    ~Job() { drop(); }
    Job(const Job&) = delete;
    Job& operator=(const Job&) = delete;

    QString title;
    /// Work waits this long first, so that a drag does not start it at every step.
    int delayMs = 0;
    std::function<void(const QString&)> onFailure;
    /// The user cancelled it.
    std::function<void()> onCancelled;

    /// Runs `work(task)` or `work(task, post)` on a worker, then `done(result)` on the GUI thread.
    template <typename Work, typename Done>
    void start(Work work, Done done) {
        startErased(
            [work = std::move(work), done = std::move(done)](const Task& task, const Post& post) {
                const auto call = [&] {
                    if constexpr (std::is_invocable_v<Work, const Task&>) {
                        return work(task);
                    } else {
                        return work(task, post);
                    }
                };
                return [done, result = std::make_shared<decltype(call())>(call())] {
                    done(std::move(*result));
                };
            });
    }

    void drop();
    bool isRunning() const;
    double progress() const;

    using ErasedWork = std::function<std::function<void()>(const Task&, const Post&)>;

private:
    void startErased(ErasedWork work);

    JobPool& pool_;
    Lane lane_;
    std::shared_ptr<JobRun> run_;
};

} // namespace chirpscope::ui
