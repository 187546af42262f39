#include "ui/features/summary/count_page.h"

#include "core/reports/survey/survey_filter.h"
#include "ui/frame/panels/value_text.h"

#include <QBoxLayout>
#include <QCheckBox>
#include <QComboBox>

namespace chirpscope::ui {

CountPage::CountPage(Workspace& workspace, EventsModel& model, SurveyFeed& feed,
                     const QString& name)
    : workspace_(workspace), model_(model), feed_(feed), controls_(new QHBoxLayout),
      site_(choiceBox(name + "_site", tr("Site to count"))),
      label_(choiceBox(name + "_label", tr("Label to count"))),
      level_(choiceBox(name + "_level", tr("Level to count"))),
      confirmed_(new QCheckBox(tr("Leave out candidates"))),
      allSearched_(new QCheckBox(tr("Count unsearched recordings too"))),
      job_(workspace.jobs, Lane::Foreground) {
    setObjectName(name + "_page");
    controls_->setContentsMargins(8, 4, 4, 4);
    controls_->setSpacing(6);
    controls_->addWidget(faintLabel(tr("Count")));
    controls_->addWidget(level_);
    controls_->addWidget(label_);
    controls_->addWidget(faintLabel(tr("at")));
    controls_->addWidget(site_);
    for (QComboBox* box : {level_, label_, site_}) {
        box->setMinimumContentsLength(box == label_ ? 24 : 16);
        connect(box, &QComboBox::currentIndexChanged, this, &CountPage::recount);
    }
    confirmed_->setObjectName(name + "_confirmed");
    confirmed_->setChecked(true);
    confirmed_->setToolTip(tr("Count only the events that a person has drawn or accepted"));
    connect(confirmed_, &QCheckBox::toggled, this, [this](bool on) {
        feed_.confirmedOnly = on;
        recount();
    });
    allSearched_->setObjectName(name + "_all_searched");
    allSearched_->setToolTip(
        tr("<p>Take every recording as searched, so that one with no events is an absence. "
           "Otherwise a recording counts once a detector or an imported table has covered it, or "
           "you have annotated it or marked it as reviewed.</p>"));
    allSearched_->hide();
    connect(allSearched_, &QCheckBox::clicked, this, [this](bool on) {
        workspace_.document.edit(tr("count unsearched recordings"),
                                 [on](Project& project) { project.allSearched = on; });
    });

    soon_.setSingleShot(true);
    connect(&soon_, &QTimer::timeout, this, &CountPage::recount);
    const auto filterChanged = [this] {
        if (isVisible() && !soon_.isActive()) {
            soon_.start(0);
        }
    };
    connect(&model, &EventsModel::filterChanged, this, filterChanged);
    connect(&model, &QAbstractItemModel::modelReset, this, [this, filterChanged] {
        if (model_.filterUsesMeasurements()) { // rows come and go as they are measured
            filterChanged();
        }
    });
    connect(&feed, &SurveyFeed::changed, this, [this] {
        offerChoices();
        recount();
    });
    connect(&feed, &SurveyFeed::stopped, this, [this] {
        remarks_->say({tr("Stopped, so this is not up to date.")},
                      tr("Come back to this page to count again."));
    });
    feed.watch(this);
}

void CountPage::setBody(QWidget* body) {
    for (QCheckBox* box : {confirmed_, allSearched_}) {
        box->setFocusPolicy(Qt::TabFocus);
        controls_->addSpacing(6);
        controls_->addWidget(box);
    }
    controls_->addStretch();
    auto* column = packed<QVBoxLayout>(this);
    column->addLayout(controls_);
    column->addWidget(body, 1);
    column->addWidget(remarks_);
}

void CountPage::showEvent(QShowEvent* /*event*/) {
    recount();
}

void CountPage::offerChoices() {
    QStringList levels;
    for (int level = 1; level <= feed_.depth(); ++level) {
        levels << levelName(level);
    }
    offer(*level_, levels);
    level_->setHidden(levels.size() < 2);
    offer(*site_, feed_.sites(), tr("All sites"));
    offer(*label_, feed_.labels(), tr("All labels"));
}

void CountPage::recount() {
    if (!isVisible() || !feed_.survey() || !feed_.isCurrent(feed_.survey())) {
        return;
    }
    const FieldSurvey& survey = *feed_.survey();
    const QSignalBlocker quiet(confirmed_);
    confirmed_->setChecked(feed_.confirmedOnly.value_or(!feed_.hasClassifiersCandidates()));
    allSearched_->setChecked(takesAllAsSearched(survey, {.forHistory = makesHistory()}));
    allSearched_->setVisible(std::ranges::any_of(survey.recordings,
                                                 [](const SurveyedRecording& recording) {
                                                     return recording.searches.empty();
                                                 }) ||
                             survey.allSearched == true);
    count();
}

std::shared_ptr<const std::vector<std::vector<bool>>> CountPage::passingEvents() const {
    auto passing = std::make_shared<std::vector<std::vector<bool>>>();
    for (const SurveyedRecording& recording : feed_.survey()->recordings) {
        passing->emplace_back(recording.events.size());
    }
    const EventList& events = model_.list();
    events.forEach([&](int row, const EventRef& ref) {
        (*passing)[ref.recording][row - events.rowOf(ref.recording, 0)] = model_.passesFilter(ref);
    });
    return passing;
}

SummaryOptions CountPage::chosenOptions() const {
    SummaryOptions options;
    options.level = level_->currentIndex() + 1;
    options.label = chosenIn(*label_);
    options.site = chosenIn(*site_);
    options.confirmedOnly = confirmed_->isChecked();
    options.forHistory = makesHistory();
    options.filter = model_.filterText();
    // The worker can apply whatever the command line can. The rest only the table knows.
    if (model_.filterKind() != EventsModel::Kind::All || model_.filterUsesMeasurements() ||
        !model_.filterProblem().isEmpty() ||
        !SurveyFilter(*feed_.survey(), options.filter).knowsItsColumns()) {
        workspace_.events.setListsAll(true);
        options.passing = passingEvents();
    }
    return options;
}

CountStyle CountPage::withSubject(CountStyle style) const {
    QList<StyledText> parts;
    if (chosenIn(*label_)) {
        parts << StyledText::label(label_->currentText(), style.italicNames);
    }
    if (chosenIn(*site_)) {
        parts << printableText(site_->currentText());
    }
    if (const QString filter = model_.filterText().simplified(); !filter.isEmpty()) {
        parts << printableText(filter);
    }
    for (const StyledText& part : std::as_const(parts)) {
        style.subject += style.subject.isEmpty() ? part : ", " + part;
    }
    style.colours = coloursOfLabels(feed_.labels(), workspace_.labels());
    return style;
}

void CountPage::choose(const SurveyFeed::Snapshot& survey, const std::vector<SurveyedEvent>& events,
                       const QString& title) {
    if (!events.empty() && feed_.isCurrent(survey)) {
        emit eventsChosen(events, title);
    }
}

bool CountPage::isReady(bool hasResult) {
    const bool isBehind = job_.isRunning() || soon_.isActive() ||
                          !feed_.isCurrent(feed_.survey()) || model_.filterIsPending();
    if (isBehind || !hasResult) {
        emit workspace_.succeeded(
            isBehind ? tr("This page is still being worked out. Export it again in a moment.")
                     : tr("This page has nothing to export."));
    }
    return !isBehind && hasResult;
}

} // namespace chirpscope::ui
