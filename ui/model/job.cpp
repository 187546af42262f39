#include "ui/model/job.h"

#include "core/base/error.h"

#include <QTimer>

#include <atomic>
#include <cfenv>
#include <utility>
#ifdef __GLIBC__
#include <malloc.h>
#endif
#ifdef __linux__
#include <sys/resource.h>
#endif

namespace chirpscope::ui {

struct JobRun {
    Job::ErasedWork work;
    Lane lane = Lane::Interactive;
    QString title;
    StopSource stop;
    std::atomic<double> progress = 0;
    /// Null once the run is dropped or has delivered. Only the GUI thread touches it.
    Job* owner = nullptr;
};

namespace {

/// Qt's thread priorities do nothing on Linux, where niceness belongs to each thread, and the
/// process 0 is the calling thread.
void yieldToTheWindow([[maybe_unused]] Lane lane) {
#ifdef __linux__
    thread_local const int usual = getpriority(PRIO_PROCESS, 0);
    setpriority(PRIO_PROCESS, 0,
                usual + (lane == Lane::Background   ? 10
                         : lane == Lane::Foreground ? 5
                                                    : 0));
#endif
}

/// MinGW's mathematical functions use the x87 unit, which starts with less precision in Qt's
/// threads than in the program's others. The window's last digits would differ from the command
/// line's.
void useTheUsualPrecision() {
#ifdef __MINGW32__
    std::fesetenv(FE_DFL_ENV);
#endif
}

} // namespace

JobPool::JobPool() {
#ifdef __GLIBC__
    // Tiles are made on one thread and freed on another. With a heap for each thread, the
    // process grows to twice what its caches hold.
    mallopt(M_ARENA_MAX, 2);
#endif
    for (QThreadPool& lane : lanes_) {
        lane.setMaxThreadCount(static_cast<int>(hardwareThreads()) + 4);
    }
    lanes_[static_cast<std::size_t>(Lane::Background)].setThreadPriority(QThread::LowPriority);
}

JobPool::~JobPool() {
    for (const auto& run : runs_) {
        run->stop.requestStop();
    }
    for (QThreadPool& lane : lanes_) {
        lane.waitForDone();
    }
}

std::optional<JobPool::Activity> JobPool::activity() const {
    const JobRun* best = nullptr;
    for (const auto& run : runs_) {
        if (run->owner != nullptr && !run->title.isEmpty() &&
            (best == nullptr || run->lane < best->lane)) {
            best = run.get();
        }
    }
    return best != nullptr ? std::optional(Activity{best->title, best->progress}) : std::nullopt;
}

void JobPool::cancelActivity() {
    const auto shown = activity();
    const bool fileJob = std::ranges::any_of(
        runs_, [](const auto& run) { return run->owner != nullptr && run->lane == Lane::Files; });
    for (const auto& run : std::vector(runs_)) {
        if (Job* job = run->owner;
            job != nullptr && !run->title.isEmpty() && (!fileJob || run->title == shown->title)) {
            job->drop();
            if (job->onCancelled) {
                job->onCancelled();
            }
        }
    }
}

void JobPool::launch(const std::shared_ptr<JobRun>& run) {
    lanes_[static_cast<std::size_t>(run->lane)].start([this, run] {
        yieldToTheWindow(run->lane);
        useTheUsualPrecision();
        const Task task{run->stop.token(), [run](double fraction) { run->progress = fraction; },
                        hardwareThreads()};
        const Job::Post post = [this, run](std::function<void()> action) {
            QMetaObject::invokeMethod(this, [run, action = std::move(action)] {
                if (run->owner != nullptr) {
                    action();
                }
            });
        };
        std::function<void()> delivery;
        QString failure;
        try {
            task.checkpoint();
            delivery = run->work(task, post);
        } catch (const Cancelled&) {
            delivery = [] {}; // only a dropped run is ever stopped
        } catch (const std::bad_alloc&) {
            failure = tr("There is not enough memory.");
        } catch (const std::exception& error) {
            failure = QString::fromUtf8(error.what());
        }
        run->work = nullptr; // lets go of the recording here, not on the GUI thread
        QMetaObject::invokeMethod(this, [this, run, delivery = std::move(delivery), failure] {
            finish(run, delivery, failure);
        });
    });
}

void JobPool::finish(const std::shared_ptr<JobRun>& run, const std::function<void()>& delivery,
                     const QString& failure) {
    if (const Job* job = std::exchange(run->owner, nullptr)) {
        if (delivery) {
            delivery();
        } else if (job->onFailure) {
            job->onFailure(failure);
        } else {
            emit failed(failure);
        }
    }
    std::erase(runs_, run);
}

Job::Job(JobPool& pool, Lane lane, QString jobTitle)
    : title(std::move(jobTitle)), pool_(pool), lane_(lane) {}

void Job::startErased(ErasedWork work) {
    drop();
    run_ = std::make_shared<JobRun>();
    run_->work = std::move(work);
    run_->lane = lane_;
    run_->title = title;
    run_->owner = this;
    pool_.runs_.push_back(run_);
    if (delayMs > 0) {
        QTimer::singleShot(delayMs, &pool_, [pool = &pool_, run = run_] { pool->launch(run); });
    } else {
        pool_.launch(run_);
    }
    if (!title.isEmpty()) {
        emit pool_.activityStarted();
    }
}

void Job::drop() {
    if (run_) {
        run_->owner = nullptr;
        run_->stop.requestStop();
        run_.reset();
    }
}

bool Job::isRunning() const {
    return run_ && run_->owner != nullptr;
}

double Job::progress() const {
    return run_ ? run_->progress.load() : 0;
}

} // namespace chirpscope::ui
