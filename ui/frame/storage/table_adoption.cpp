#include "ui/frame/storage/table_adoption.h"

#include "core/analysis/energy_settings.h"
#include "core/document/event_edits.h"
#include "core/tables/table_verdicts.h"
#include "ui/frame/storage/table_searches.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/event_index.h"
#include "ui/model/project_model.h"

#include <QAction>
#include <QFileInfo>

#include <ranges>

namespace chirpscope::ui {
namespace {

class TableAdoption {
public:
    TableAdoption(MainWindow& window, bool isOneTable)
        : isOneTable_(isOneTable), window_(window), project_(window.project()),
          workspace_(window.workspace()), searches_(project_.paths(), project_.shown()) {
        for (std::size_t index = 0; index < project_.size(); ++index) {
            indices_.insert(project_.at(index).path, index);
        }
        indices_.remove({});
    }

    void take(IncomingTable& table) {
        const QString name = QFileInfo(table.path).fileName();
        const bool hasFailed = table.stage == IncomingTable::Stage::Failed;
        for (const QString& warning : std::as_const(table.imported.warnings)) {
            warnings_ << (hasFailed ? warning : name + ": " + warning);
        }
        if (table.stage != IncomingTable::Stage::Placed) {
            (hasFailed ? failed_ : skipped_) << name;
            return;
        }
        used_ << table.path;
        notes_.add(table.path, isOneTable_ ? QStringList() : table.imported.notes);
        searches_.add(table);
        EventTable& own = table.imported.table;
        if (!own.carriesReview) {
            nameSource(own, table.source);
        }
        std::map<QString, std::vector<Event>> byRecording;
        for (Event& event : std::exchange(own.events, {})) {
            byRecording[event.file].push_back(std::move(event));
        }
        const std::size_t before = added_;
        for (auto& [path, events] : byRecording) {
            takeNew(path, std::move(events));
        }
        if (added_ > before) {
            all_.ravenLabelColumn = before == 0 ? own.ravenLabelColumn : all_.ravenLabelColumn;
            all_.extraColumns << own.extraColumns;
            all_.extraColumns.removeDuplicates();
        }
    }

    void addToProject() {
        warnings_ = notes_.texts() + warnings_;
        all_.events.reserve(added_);
        for (auto& [path, arriving] : arriving_) {
            for (Event& event : std::exchange(arriving.events.edit(), {})) {
                event.file = path;
                all_.events.push_back(std::move(event));
            }
        }
        const auto noteSearches = [this](Project& project) { searches_.noteIn(project); };
        if (added_ > 0) {
            renumbered_ += workspace_.events.import(std::move(all_), noteSearches);
        } else { // tables with nothing new still say that their recordings were searched
            workspace_.document.edit(QObject::tr("import events"), noteSearches);
        }
        if (renumbered_ > 0) {
            warnings_ << QObject::tr(
                             "Some ids were in use, so those events have new ones (%1 of %2).")
                             .arg(renumbered_)
                             .arg(added_);
        }
    }

    bool isWhole() const {
        return warnings_.empty() && failed_.empty() && skipped_.empty() && added_ > 0;
    }
    bool hasOnlyATally() const { return isWhole() && known_ == 0 && !soleRecordingOutOfSight(); }

    bool bringsNoBand() const {
        return added_ > 0 && candidates_ == 0 &&
               std::ranges::all_of(arriving_ | std::views::values,
                                   [](const ProjectRecording& recording) {
                                       return std::ranges::all_of(recording.events, lacksBand);
                                   });
    }

    void report() {
        if (isOneTable_ && used_.empty() && warnings_.empty()) {
            return; // the user has just skipped it
        }
        const QString source = used_.size() == 1 ? QFileInfo(used_.front()).fileName()
                                                 : QObject::tr("%L1 tables").arg(used_.size());
        emit workspace_.rewritten(tablesOnOffer.toString());
        emit workspace_.succeeded(
            QObject::tr("Events imported from %1: %2").arg(source, QString::number(added_)));
        Notice notice{.kind = isWhole() ? Notice::Kind::News : Notice::Kind::Warning};
        const auto away = soleRecordingOutOfSight();
        QStringList sentences;
        // The status bar is enough for one table whose events are there to be seen.
        if (!isOneTable_ || away || arriving_.size() > 1 || known_ > 0 || candidates_ > 0) {
            sentences << outcome(source);
        }
        for (const auto& [names, text] :
             {std::pair{failed_, QObject::tr("Tables that cannot be read, such as %1: %2.")},
              {skipped_, QObject::tr("Tables skipped, such as %1: %2.")}}) {
            if (!names.empty()) {
                sentences << text.arg(names.front(), QString::number(names.size()));
            }
        }
        if (!warnings_.empty() && failed_.empty()) {
            sentences << warnings_.front();
        }
        if (warnings_.size() > 1) {
            sentences << QObject::tr("(%1 warnings in all)").arg(warnings_.size());
        }
        if (warnings_.size() > 1 || !failed_.empty() || skipped_.size() > 1) {
            notice.details = warnings_;
            for (const QString& name : std::as_const(skipped_)) {
                notice.details << QObject::tr("%1 was skipped.").arg(name);
            }
        }
        if (candidates_ > 0) {
            notice.actionText = QObject::tr("Review a Sample");
            notice.action = [&window = window_] {
                window.findChild<QAction*>("reviewSample")->trigger();
            };
        } else if (away) {
            notice.actionText = QObject::tr("Show It");
            notice.action = [&project = project_, path = project_.at(*away).path] {
                if (const qsizetype index = project.paths().indexOf(path); index >= 0) {
                    project.show({static_cast<std::size_t>(index)});
                }
            };
        }
        notice.text = sentences.join(' ');
        notice.file = isOneTable_ ? used_.value(0) : QString();
        if (!sentences.empty()) {
            emit workspace_.noticed(notice);
        }
    }

private:
    /// An empty `path` stands for the sequence that is shown.
    void takeNew(const QString& path, std::vector<Event> events) {
        if (!path.isEmpty() && !indices_.contains(path)) {
            warnings_
                << QObject::tr("%1 has left the project, so its events are left out.").arg(path);
            return;
        }
        KnownEvents there = path.isEmpty()
                                ? KnownEvents(workspace_.events.table().events)
                                : KnownEvents(project_.at(indices_[path]).events.items(),
                                              project_.at(indices_[path]).rejected.items());
        const auto earlier = arriving_.find(path);
        KnownEvents coming(earlier == arriving_.end() ? std::span<const Event>()
                                                      : earlier->second.events.items());
        // A known event comes along if it has new elements, so that they can find it.
        const Nesting nesting(events);
        std::vector<bool> isNew(events.size());
        for (std::size_t n = 0; n < events.size(); ++n) {
            isNew[n] = !there.take(events[n]) && !coming.take(events[n]);
            ++(isNew[n] ? added_ : known_);
            candidates_ += isNew[n] && events[n].isCandidate() ? 1 : 0;
        }
        std::vector<Event> wanted;
        for (int n = 0; n < std::ssize(events); ++n) {
            if (isNew[n] || std::ranges::any_of(nesting.elementsOf(n), [&](int element) -> bool {
                    return isNew[element];
                })) {
                wanted.push_back(std::move(events[n]));
            }
        }
        if (!wanted.empty()) {
            renumbered_ += mergeEvents(arriving_[path], std::move(wanted));
        }
    }

    std::optional<std::size_t> soleRecordingOutOfSight() const {
        if (arriving_.size() != 1 || arriving_.contains({})) {
            return std::nullopt;
        }
        const std::size_t index = indices_.value(arriving_.begin()->first);
        return workspace_.sequence().partOf(index) ? std::nullopt : std::optional(index);
    }

    QString outcome(const QString& source) const {
        if (added_ == 0) {
            return known_ == 0 ? QObject::tr("No events were imported.")
                               : QObject::tr("The events of %1 are in the project already (%2), so "
                                             "none was added.")
                                     .arg(source, QString::number(known_));
        }
        const QString& first = arriving_.begin()->first;
        const QString where = arriving_.size() > 1
                                  ? QObject::tr("%L1 recordings").arg(arriving_.size())
                              : first.isEmpty() ? QObject::tr("the sequence")
                                                : workspace_.events.nameOf(indices_.value(first));
        const QString count = added_ == 1 ? QObject::tr("1 event")
                                          : (candidates_ == added_ ? QObject::tr("%L1 candidates")
                                                                   : QObject::tr("%L1 events"))
                                                .arg(added_);
        const QString text = QObject::tr("%1 from %2 went to %3.").arg(count, source, where);
        return known_ == 0   ? text
               : known_ == 1 ? QObject::tr("%1 One more was there already.").arg(text)
                             : QObject::tr("%1 %2 more were there already.")
                                   .arg(text, QString::number(known_));
    }

    bool isOneTable_;
    MainWindow& window_;
    ProjectModel& project_;
    Workspace& workspace_;
    TableSearches searches_;
    QHash<QString, std::size_t> indices_;
    /// The new events alone, by the path of their recording.
    std::map<QString, ProjectRecording> arriving_;
    EventTable all_;
    std::size_t added_ = 0;
    std::size_t known_ = 0;
    std::size_t candidates_ = 0;
    int renumbered_ = 0;
    QStringList used_;
    QStringList failed_;
    QStringList skipped_;
    QStringList warnings_;
    StudyNotes notes_;
};

void offerMeasuringBand(MainWindow& window) {
    Workspace& workspace = window.workspace();
    if (workspace.recording() && !workspace.measurementSettings->isSet(energy_setting::band)) {
        emit workspace.noticed(
            {Notice::Kind::News,
             QObject::tr("These events have no frequency limits, so their measurements include any "
                         "hum and wind."),
             {},
             QObject::tr("Set a Band"),
             [&window] { window.findChild<QAction*>("measuringBand")->trigger(); }});
    }
}

} // namespace

void adoptTables(IncomingTables tables, MainWindow& window) {
    TableAdoption adoption(window, tables.size() == 1);
    for (IncomingTable& table : tables) {
        adoption.take(table);
    }
    const bool noBand = adoption.bringsNoBand();
    adoption.addToProject();
    // The newest notice lies on top. This one goes above a plain tally, and under anything else.
    const bool isPlain = adoption.hasOnlyATally();
    if (isPlain) {
        adoption.report();
    }
    if (noBand) {
        offerMeasuringBand(window);
    }
    if (!isPlain) {
        adoption.report();
    }
}

} // namespace chirpscope::ui
