#pragma once

#include "core/reports/survey/summary.h"
#include "ui/model/job.h"

#include <QPointer>
#include <QWidget>

namespace chirpscope::ui {

/// Keeps a FieldSurvey of the open project, for as long as a page that shows it is in sight.
class SurveyFeed : public QObject {
    Q_OBJECT

public:
    /// It never changes, and any thread may read it.
    using Snapshot = std::shared_ptr<const FieldSurvey>;

    SurveyFeed(JobPool& jobs, std::function<Project()> project, QObject* parent);

    void watch(QWidget* page);
    /// The project has changed.
    void invalidate();

    /// Null until the first is ready.
    const Snapshot& survey() const { return survey_; }
    /// Whether the indices in `survey` are still those of the project.
    bool isCurrent(const Snapshot& survey) const { return survey == survey_ && !stale_; }
    /// Both sorted.
    const QStringList& sites() const { return sites_; }
    const QStringList& labels() const { return labels_; }
    /// The highest level of nesting.
    int depth() const { return depth_; }

    /// Whether the user has set thresholds, or imported a classifier's candidates. Candidates are
    /// then counted by default.
    bool hasClassifiersCandidates() const { return hasClassifiersCandidates_; }

    /// Whether the pages that count leave out candidates, once the user has said so.
    std::optional<bool> confirmedOnly;

signals:
    void changed();
    /// The user has cancelled the reading.
    void stopped();

protected:
    bool eventFilter(QObject* watched, QEvent* event) override;

private:
    /// By path and the user's time expansion.
    using Headers = std::map<std::pair<QString, std::optional<double>>, RecordingInfo>;
    struct Read;

    static Read read(Project project, const Headers& known, const Task& task);
    void refresh();

    std::function<Project()> project_;
    std::vector<QPointer<QWidget>> pages_;
    Snapshot survey_;
    bool stale_ = true;
    QStringList sites_;
    QStringList labels_;
    int depth_ = 1;
    bool hasClassifiersCandidates_ = false;
    std::shared_ptr<const Headers> headers_ = std::make_shared<Headers>();
    Job job_;
};

} // namespace chirpscope::ui
