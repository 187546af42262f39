#include "ui/model/document.h"

#include "core/document/event_tracks.h"
#include "core/tables/project_clocks.h"
#include "ui/model/edit_tally.h"

#include <QScopedValueRollback>

namespace chirpscope::ui {
namespace {

void addFilledColumns(const ProjectPatch& in, QStringList& columns) {
    for (const RecordingPatch& patch : in.recordings) {
        for (const Event& event : patch.items.events) {
            for (auto name = event.extras.keyBegin(); name != event.extras.keyEnd(); ++name) {
                if (!columns.contains(*name)) {
                    columns << *name;
                }
            }
        }
    }
}

} // namespace

std::optional<std::size_t> DocumentChange::indexAfter(std::size_t index) const {
    const auto row = isNew ? std::nullopt : rowAfter(static_cast<int>(index), out.rows, in.rows);
    return row ? std::optional<std::size_t>(*row) : std::nullopt;
}

bool DocumentChange::changesSitesOrClocks() const {
    const auto typed = [](const RecordingPatch& patch) {
        return std::tie(patch.items.site, patch.items.startTime);
    };
    return changesList() || out.items.deployments != in.items.deployments ||
           out.items.timeZone != in.items.timeZone ||
           !std::ranges::equal(out.recordings, in.recordings, {}, typed, typed);
}

class Document::Step final : public QUndoCommand {
public:
    Step(Document& document, const QString& what, ProjectChange change, Snapshot result,
         bool selects, std::optional<int> series)
        : QUndoCommand(what), document_(document), change_(std::move(change)),
          result_(std::move(result)), selects_(selects), series_(series) {}

    const ProjectChange& change() const { return change_; }
    int id() const override { return series_.value_or(-1); }
    /// `other` has just been taken.
    bool mergeWith(const QUndoCommand* other) override {
        const ProjectChange& later = dynamic_cast<const Step&>(*other).change_;
        Project before = document_.project();
        applyChange(before, later.in, later.out);
        applyChange(before, change_.in, change_.out);
        before.settings = document_.project().settings;
        before.thresholds = document_.project().thresholds;
        change_ = ProjectChange::between(before, document_.project());
        setObsolete(change_.isEmpty());
        return true;
    }

    void redo() override {
        if (result_) {
            document_.project_ = std::exchange(result_, nullptr);
            document_.announce({change_.out, change_.in, selects_});
        } else {
            replay(change_.out, change_.in);
        }
    }
    void undo() override { replay(change_.in, change_.out); }

private:
    void replay(const ProjectPatch& out, const ProjectPatch& in) {
        auto project = std::make_shared<Project>(document_.project());
        applyChange(*project, out, in);
        project->settings = document_.project().settings;
        if (out.items.thresholds == in.items.thresholds) {
            project->thresholds = document_.project().thresholds;
        }
        document_.project_ = std::move(project);
        document_.announce({out, in, selects_, true});
    }

    Document& document_;
    ProjectChange change_;
    /// Until the step is first taken.
    Snapshot result_;
    bool selects_;
    std::optional<int> series_;
};

void Document::announce(const DocumentChange& change) {
    const QScopedValueRollback guard(changing_, true);
    if (change.changesSitesOrClocks()) {
        sites_.reset();
    }
    emit changed(change);
}

const Sites& Document::sites() const {
    return sites_ ? *sites_ : sites_.emplace(*project_);
}

void Document::noteHeader(const RecordingInfo& info, std::optional<double> timeExpansion) {
    headers_[{info.path, timeExpansion}] = factsOf(info);
}

Project Document::withHeaders() const {
    Project project = *project_;
    for (ProjectRecording& recording : project.recordings) {
        if (const auto noted = headers_.find({recording.path, recording.timeExpansion});
            noted != headers_.end()) {
            recording.facts = noted->second;
        }
    }
    return project;
}

void Document::correctClock(std::size_t index, RecordingInfo& info) const {
    clockCorrectionOf(*project_, sites(), index).applyTo(info);
}

QString Document::clockTimeOf(std::size_t index, double second) const {
    const ProjectRecording& recording = project_->recordings[index];
    const auto noted = headers_.find({recording.path, recording.timeExpansion});
    RecordingInfo info;
    info.startTime =
        noted != headers_.end() ? noted->second.startTime : rememberedStartOf(recording);
    correctClock(index, info);
    return info.clockTime(second);
}

void Document::reset(Project project) {
    history_.clear();
    exported_.clear();
    headers_.clear();
    project_ = std::make_shared<Project>(std::move(project));
    const ProjectPatch none;
    announce({.out = none, .in = none, .isNew = true});
}

void Document::edit(const QString& what, const Edit& change, Select select,
                    std::optional<int> series) {
    auto after = std::make_shared<Project>(*project_);
    change(*after);
    ProjectChange difference = ProjectChange::between(*project_, *after);
    addFilledColumns(difference.in, after->extraColumns);
    difference.in.items.extraColumns = after->extraColumns;
    if (!difference.isEmpty()) {
        EditTally tally = EditTally::of(difference);
        history_.push(new Step(*this, what, std::move(difference), std::move(after),
                               select == Select::NewEvents, series));
        if (series) { // the tally is of all that an undo would take back
            const auto* step = dynamic_cast<const Step*>(history_.command(history_.index() - 1));
            tally = step != nullptr && step->id() == series ? EditTally::of(step->change())
                                                            : EditTally();
        }
        if (tally.isNotable()) {
            emit editedMuch(what, tally.text());
        }
    }
}

void Document::amend(const Edit& change) {
    auto after = std::make_shared<Project>(*project_);
    change(*after);
    if (const auto difference = ProjectChange::between(*project_, *after); !difference.isEmpty()) {
        project_ = std::move(after);
        announce({difference.out, difference.in});
    }
}

void Document::setSettings(const std::string& group, const SettingGroups::mapped_type& values) {
    SettingGroups settings = project_->settings;
    settings[group] = values;
    std::erase_if(settings, [](const auto& other) { return other.second.empty(); });
    if (settings != project_->settings) {
        auto after = std::make_shared<Project>(*project_);
        after->settings = std::move(settings);
        project_ = std::move(after);
    }
}

void Document::setThresholds(const Thresholds& thresholds) {
    auto after = std::make_shared<Project>(*project_);
    after->thresholds = thresholds;
    project_ = std::move(after);
}

bool Document::holdsUnexportedWork() const {
    if (!project_->deployments.empty() || !project_->timeZone.isEmpty()) {
        return true;
    }
    return std::ranges::any_of(project_->recordings, [this](const ProjectRecording& recording) {
        bool holds = recording.reviewed || !recording.site.isEmpty() || !recording.notes.isEmpty();
        holds = holds || !recording.startTime.isEmpty() || trackCountOf(recording) > 0;
        holds = holds || !recording.rejected.empty();
        return holds ||
               (!recording.events.empty() && recording.events != exported_.value(recording.path));
    });
}

void Document::markExported(const Project& written) {
    for (const ProjectRecording& recording : written.recordings) {
        exported_[recording.path] = recording.events;
    }
    emit exportedChanged();
}

} // namespace chirpscope::ui
