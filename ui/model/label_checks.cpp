#include "ui/model/label_checks.h"

#include "core/document/verdicts.h"
#include "core/operations/calibrate.h"

namespace chirpscope::ui {
namespace {

/// With more candidates than this, a check takes long enough to be felt, and so waits for a pause
/// between verdicts.
constexpr std::size_t manyCandidates = 50'000;
constexpr int pauseMs = 400;

template <typename Test>
std::ptrdiff_t countInPatch(const ProjectPatch& side, const Test& test) {
    std::ptrdiff_t count = 0;
    for (const RecordingPatch& patch : side.recordings) {
        count += std::ranges::count_if(patch.items.events, test) +
                 std::ranges::count_if(patch.items.rejected, test);
    }
    return count;
}

} // namespace

LabelChecks::LabelChecks(Document& document, EventList& events, JobPool& jobs)
    : document_(document), events_(events), job_(jobs, Lane::Foreground) {
    connect(&document, &Document::changed, this, &LabelChecks::noteChange);
    connect(&events, &EventList::thresholdChanged, this, &Notifier::changed);
}

void LabelChecks::noteChange(const DocumentChange& change) {
    const bool touchesProposals =
        countInPatch(change.in, isProposal) + countInPatch(change.out, isProposal) > 0;
    if (change.isNew) {
        follows_ = false;
        checks_ = std::make_shared<Checks>();
        chosen.set({});
    }
    follows_ = follows_ || touchesProposals;
    catchesUp_ = catchesUp_ || countInPatch(change.in, &Event::isCandidate) >
                                   countInPatch(change.out, &Event::isCandidate) + 1;
    if (touchesProposals || change.changesList()) {
        start();
    }
}

void LabelChecks::start() {
    std::size_t candidates = 0;
    for (const LabelCheck& check : all()) {
        candidates += check.candidates();
    }
    job_.delayMs = candidates > manyCandidates ? pauseMs : 0;
    job_.start(
        [project = document_.snapshot()](const Task& task) { return checkLabels(*project, task); },
        [this](Checks checks) {
            checks_ = std::make_shared<Checks>(std::move(checks));
            if (find(*chosen) == nullptr) {
                chosen.set({});
            }
            if (follows_) {
                events_.setThresholdsQuietly(withThresholdsOf(all(), events_.thresholds()));
            }
            const int current = events_.currentRow();
            if (std::exchange(catchesUp_, false) || current == EventList::noRow ||
                !events_.at(current).isCandidate()) {
                events_.catchUp();
            }
            emit changed();
            emit fitted();
        });
}

const LabelCheck* LabelChecks::find(const std::optional<QString>& label) const {
    const auto found = std::ranges::find(all(), label, &LabelCheck::label);
    return found == all().end() ? nullptr : &*found;
}

std::optional<double> LabelChecks::thresholdOf(const LabelCheck& check) const {
    return events_.thresholds().of(check.label, check.source);
}

void LabelChecks::setPrecision(double precision) {
    Thresholds thresholds = events_.thresholds();
    thresholds.precision = precision;
    events_.setThresholdsQuietly(thresholds);
    follow();
}

bool LabelChecks::areInForce() const {
    return follows_ || withThresholdsOf(all(), events_.thresholds()) == events_.thresholds();
}

void LabelChecks::follow(const std::optional<QString>& label) {
    if (label) {
        Thresholds thresholds = events_.thresholds();
        thresholds.byLabel.remove(*label);
        events_.setThresholdsQuietly(thresholds);
    }
    follows_ = true;
    catchesUp_ = true;
    start();
}

void LabelChecks::catchUp() {
    catchesUp_ = job_.isRunning();
    events_.catchUp();
}

} // namespace chirpscope::ui
