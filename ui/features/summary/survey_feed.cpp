#include "ui/features/summary/survey_feed.h"

#include "core/document/nesting.h"
#include "core/document/verdicts.h"

#include <QEvent>
#include <QSet>

namespace chirpscope::ui {
namespace {

QStringList sortedNames(const QSet<QString>& names) {
    QMap<QString, QString> sorted;
    for (const QString& name : names) {
        sorted.insert(naturalSortKey(name), name);
    }
    return sorted.values();
}

} // namespace

struct SurveyFeed::Read {
    Snapshot survey;
    std::shared_ptr<const Headers> headers;
    QStringList sites;
    QStringList labels;
    int depth = 1;
    bool hasClassifiersCandidates = false;
};

SurveyFeed::SurveyFeed(JobPool& jobs, std::function<Project()> project, QObject* parent)
    : QObject(parent), project_(std::move(project)),
      job_(jobs, Lane::Foreground, tr("Reading the recordings’ times")) {
    job_.delayMs = 50;
    job_.onCancelled = [this] { emit stopped(); };
}

void SurveyFeed::watch(QWidget* page) {
    pages_.emplace_back(page);
    page->installEventFilter(this);
}

void SurveyFeed::invalidate() {
    stale_ = true;
    job_.drop();
    if (std::ranges::any_of(pages_, [](const auto& page) { return page && page->isVisible(); })) {
        refresh();
    }
}

bool SurveyFeed::eventFilter(QObject* /*watched*/, QEvent* event) {
    if (event->type() == QEvent::Show && stale_ && !job_.isRunning()) {
        refresh();
    }
    return false;
}

SurveyFeed::Read SurveyFeed::read(Project project, const Headers& known, const Task& task) {
    const auto keyOf = [](const ProjectRecording& recording) {
        return std::pair(recording.path, recording.timeExpansion);
    };
    Project unknown;
    unknown.recordings.resize(project.recordings.size());
    for (std::size_t index = 0; const ProjectRecording& recording : project.recordings) {
        ProjectRecording& wanted = unknown.recordings[index++];
        if (!known.contains(keyOf(recording))) {
            std::tie(wanted.path, wanted.timeExpansion) = keyOf(recording);
        }
    }
    std::vector<ListedRecording> probed = probeProject(unknown, task);
    auto headers = std::make_shared<Headers>();
    for (std::size_t index = 0; index < probed.size(); ++index) {
        const auto key = keyOf(project.recordings[index]);
        if (const auto found = known.find(key); found != known.end()) {
            probed[index].info = found->second;
        }
        if (probed[index].error.isEmpty()) {
            probed[index].info.metadata.clear();
            headers->emplace(key, probed[index].info);
        }
    }

    const auto both =
        std::make_shared<std::pair<Project, FieldSurvey>>(std::move(project), FieldSurvey());
    FieldSurvey& survey = both->second = surveyOf(both->first, probed);
    int depth = 1;
    bool isClassified = !survey.thresholds.byLabel.empty();
    QSet<QString> sites;
    QSet<QString> labels(survey.labels.begin(), survey.labels.end());
    for (const SurveyedRecording& recording : survey.recordings) {
        task.checkpoint();
        sites << recording.site;
        depth = std::max(depth, Nesting(recording.events).depth());
        for (const Event& event : recording.events) {
            labels << event.label;
            isClassified =
                isClassified || (event.isCandidate() && isImported(event.origin->source));
        }
    }
    return {Snapshot(both, &survey), headers, sortedNames(sites),
            sortedNames(labels),     depth,   isClassified};
}

void SurveyFeed::refresh() {
    job_.start([project = project_(),
                known = headers_](const Task& task) { return read(project, *known, task); },
               [this](const Read& fresh) {
                   survey_ = fresh.survey;
                   headers_ = fresh.headers;
                   sites_ = fresh.sites;
                   labels_ = fresh.labels;
                   depth_ = fresh.depth;
                   hasClassifiersCandidates_ = fresh.hasClassifiersCandidates;
                   stale_ = false;
                   emit changed();
               });
}

} // namespace chirpscope::ui
