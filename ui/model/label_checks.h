#pragma once

#include "core/reports/threshold_table.h"
#include "ui/model/event_list.h"
#include "ui/model/job.h"
#include "ui/model/observed.h"

namespace chirpscope::ui {

/// What the verdicts say of each proposed label, worked out on a worker after every edit to a
/// proposal. From the first such edit on, the project's thresholds follow the verdicts. A project
/// that has only been opened keeps its own.
class LabelChecks : public Notifier {
    Q_OBJECT

public:
    using Checks = std::vector<LabelCheck>;

    LabelChecks(Document& document, EventList& events, JobPool& jobs);

    const Checks& all() const { return *checks_; }
    /// For a worker.
    std::shared_ptr<const Checks> snapshot() const { return checks_; }
    /// Null if no proposal has that label.
    const LabelCheck* find(const std::optional<QString>& label) const;
    /// The one that the project has for its candidates.
    std::optional<double> thresholdOf(const LabelCheck& check) const;
    /// The label that the user is looking at. Empty for all of them.
    Observed<std::optional<QString>> chosen;

    void setPrecision(double precision);
    /// Whether the project has the thresholds that the verdicts give.
    bool areInForce() const;
    /// Puts those in force, also in place of the one that was set by hand for `label`.
    void follow(const std::optional<QString>& label = {});
    /// Has the rows obey the thresholds, now and when the work in hand is done.
    void catchUp();

signals:
    /// The worker is done, and the thresholds and the rows have followed as far as they will.
    void fitted();

private:
    void noteChange(const DocumentChange& change);
    void start();

    Document& document_;
    EventList& events_;
    std::shared_ptr<const Checks> checks_ = std::make_shared<Checks>();
    bool follows_ = false;
    bool catchesUp_ = false;
    Job job_;
};

} // namespace chirpscope::ui
