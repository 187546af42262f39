#include "ui/features/detect/sample_box.h"

#include "core/operations/sample.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QAction>
#include <QBoxLayout>
#include <QSpinBox>

namespace chirpscope::ui {

SampleBox::SampleBox(MainWindow& window)
    : window_(window), perLabel_(new QSpinBox),
      job_(window.workspace().jobs, Lane::Files, tr("Drawing a sample")) {
    auto* start = new QPushButton(tr("Review a Sample"));
    start->setObjectName("drawSample");
    start->setFocusPolicy(Qt::TabFocus);
    start->setToolTip(plainToolTip(
        tr("Lists a few candidates of each label, spread over their scores and over the sites. "
           "Your verdicts on them set each label's threshold.")));
    perLabel_->setObjectName("perLabel");
    perLabel_->setAccessibleName(tr("Candidates of each label in the sample"));
    perLabel_->setRange(1, 9999);
    perLabel_->setSingleStep(10);
    perLabel_->setValue(usualSampleSize);
    auto* row = packed<QHBoxLayout>(this);
    row->setSpacing(6);
    row->addWidget(start, 1);
    row->addWidget(perLabel_, 1);
    connect(start, &QPushButton::clicked, this, &SampleBox::draw);

    Workspace& workspace = window.workspace();
    const auto nameTheScope = [this, &workspace] {
        perLabel_->setSuffix(*workspace.checks.chosen ? tr(" of this label")
                                                      : tr(" of each label"));
    };
    workspace.checks.chosen.watch(this, nameTheScope);
    nameTheScope();
    workspace.checks.watch(this, [this] { tellIfDone(); });
    // What is exported or counted next is about all events, and not about the sample.
    workspace.place.watch(this, [this, &workspace] {
        if (*workspace.place != Place::Review && drawn() > 0 && waiting() == 0) {
            window_.table().events().setPick({});
        }
    });
    connect(&workspace.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.changesList()) {
            job_.drop();
        }
    });
}

void SampleBox::draw() {
    Workspace& workspace = window_.workspace();
    perLabel_->interpretText();
    job_.start(
        [project = workspace.document.snapshot(), perLabel = perLabel_->value(),
         only = *workspace.checks.chosen](const Task& task) {
            auto members = std::make_shared<Members>(project->recordings.size());
            int count = 0;
            for (const auto& [recording, place] :
                 drawSample(*project, perLabel, usualSampleSeed, task)) {
                if (const Event& event = project->recordings[recording].events[place];
                    !only || event.proposedLabel() == *only) {
                    (*members)[recording].insert(event.id, count++);
                }
            }
            return std::pair(members, count);
        },
        [this](const auto& sample) { list(sample.first, sample.second); });
}

void SampleBox::list(const std::shared_ptr<const Members>& members, int count) {
    Workspace& workspace = window_.workspace();
    if (count == 0) {
        emit workspace.succeeded(tr("There is no candidate to draw a sample from."));
        return;
    }
    const auto rankOf = [members](const EventRef& ref) {
        return ref.recording < members->size() ? (*members)[ref.recording].value(ref.event.id, -1)
                                               : -1;
    };
    drawn_ = count;
    isDone_ = false;
    EventsTable& table = window_.table();
    window_.pages().choose(Place::Review, "grid");
    workspace.place.set(Place::Review);
    workspace.events.select(EventList::noRow);
    workspace.events.setListsAll(true);
    window_.places().keepTheScope();
    table.events().setPick(
        {tr("the sample"), [rankOf](const EventRef& ref) { return rankOf(ref) >= 0; }, rankOf});
    table.sortByColumn(-1, Qt::AscendingOrder);
    table.goToACandidate();
    window_.places().giveKeys();
}

int SampleBox::drawn() const {
    return window_.table().events().pick().rank ? drawn_ : 0;
}

int SampleBox::waiting() const {
    const EventsModel& table = window_.table().events();
    return drawn() == 0 ? 0
                        : static_cast<int>(std::ranges::count_if(table.listedRows(), [&](int row) {
                              return table.list().at(row).isCandidate();
                          }));
}

void SampleBox::tellIfDone() {
    const bool isDone =
        drawn() > 0 && waiting() == 0 && window_.table().events().filterText().isEmpty();
    if (std::exchange(isDone_, isDone) || !isDone) {
        return;
    }
    // It is about the project, so that it outlasts the opening of the last tile's recording.
    emit window_.workspace().noticed(
        {.kind = Notice::Kind::News,
         .text = tr("The sample is judged. Counts and exports now obey each label's threshold."),
         .actionText = tr("Show the Thresholds"),
         .action = [this] { window_.findChild<QAction*>("precisionPage")->trigger(); },
         .isAboutProject = true});
}

} // namespace chirpscope::ui
