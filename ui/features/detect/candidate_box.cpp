#include "ui/features/detect/candidate_box.h"

#include "ui/features/detect/sample_box.h"
#include "ui/features/detect/threshold_slider.h"
#include "ui/frame/panels/label_check_table.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QAction>
#include <QBoxLayout>
#include <QProgressBar>

namespace chirpscope::ui {

CandidateBox::CandidateBox(MainWindow& window)
    : window_(window), count_(new QLabel), progress_(new QProgressBar), judged_(faintParagraph()),
      sample_(new SampleBox(window)), thresholds_(new QWidget),
      accept_(new QPushButton(tr("Accept All"))), discard_(new QPushButton(tr("Discard All"))),
      rejected_(new QPushButton(tr("Rejected…"))) {
    Workspace& workspace = window.workspace();
    count_->setObjectName("candidateCount");
    count_->setFont(bold(font()));
    count_->setWordWrap(true);
    progress_->setAccessibleName(tr("Candidates judged"));
    progress_->setTextVisible(false);
    progress_->setFixedHeight(6);
    judged_->setObjectName("judged");

    auto* labels = packed<QVBoxLayout>(thresholds_);
    labels->setSpacing(4);
    labels->addWidget(new LabelCheckTable(workspace, LabelCheckTable::Form::Brief));
    labels->addWidget(new ThresholdSlider(workspace));
    auto* column = packed<QVBoxLayout>(this);
    column->setSpacing(4);
    for (QWidget* part :
         std::initializer_list<QWidget*>{count_, progress_, judged_, sample_, thresholds_}) {
        column->addWidget(part);
    }
    column->addLayout(makeButtons());

    EventsModel& table = window.table().events();
    workspace.checks.watch(this, [this] { refresh(); });
    connect(&table, &QAbstractItemModel::modelReset, this, &CandidateBox::refresh);
    connect(&workspace.events, &EventList::rowsEdited, this, &CandidateBox::refresh);
    connect(&table, &EventsModel::pickChanged, this, &CandidateBox::showWeakOnesIfNeeded);
    table.doubtfulFirst.watch(this, [this] { showWeakOnesIfNeeded(); });
    workspace.place.watch(this, [&workspace] { workspace.checks.catchUp(); });
}

QLayout* CandidateBox::makeButtons() {
    accept_->setObjectName("acceptShown");
    accept_->setToolTip(plainToolTip(
        tr("Accepts every listed candidate that reaches its threshold. They then count as "
           "verdicts. Counts and exports can include candidates without this.")));
    discard_->setObjectName("discardCandidates");
    discard_->setToolTip(plainToolTip(
        tr("Removes every candidate of the listed recordings, shown or hidden, with no verdict.")));
    rejected_->setObjectName("showRejected");
    rejected_->setToolTip(
        plainToolTip(tr("Lists what has been rejected, so that you can bring it back.")));
    auto* row = new QHBoxLayout;
    for (QPushButton* button : {accept_, discard_, rejected_}) {
        button->setFocusPolicy(Qt::TabFocus);
        row->addWidget(button);
    }
    EventList& events = window_.workspace().events;
    connect(accept_, &QPushButton::clicked, this, [this, &events] {
        std::vector<int> rows = window_.table().events().listedRows();
        std::erase_if(rows, [&](int one) {
            return !events.at(one).isCandidate() || events.thresholds().hides(events.at(one));
        });
        std::ranges::sort(rows);
        events.accept(rows);
    });
    connect(discard_, &QPushButton::clicked, this, [&events] {
        std::vector<int> rows;
        std::ranges::merge(events.candidateRows(), events.candidateRows(true),
                           std::back_inserter(rows));
        events.remove(rows, tr("Discard Candidates"));
    });
    connect(rejected_, &QPushButton::clicked, this,
            [this] { window_.findChild<QAction*>("listRejected")->trigger(); });
    return row;
}

void CandidateBox::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void CandidateBox::showWeakOnesIfNeeded() {
    // A pick is lost while the rows are being replaced, and they must not change again meanwhile.
    Workspace& workspace = window_.workspace();
    if (workspace.document.isChanging()) {
        QMetaObject::invokeMethod(this, &CandidateBox::showWeakOnesIfNeeded, Qt::QueuedConnection);
        return;
    }
    using enum EventList::Weak;
    workspace.events.showWeak(sample_->drawn() > 0                      ? All
                              : *window_.table().events().doubtfulFirst ? Near
                                                                        : None);
    refresh();
}

void CandidateBox::showProgress(std::size_t over, std::size_t under) {
    std::size_t judged = 0;
    std::size_t rejected = 0;
    for (const LabelCheck& check : window_.workspace().checks.all()) {
        judged += check.judged;
        rejected += check.rejected;
    }
    QString text =
        tr("%L1 accepted, %L2 rejected, %L3 to go.").arg(judged - rejected).arg(rejected).arg(over);
    std::size_t whole = judged + over;
    if (sample_->drawn() > 0) {
        whole = sample_->drawn();
        judged = whole - std::min<std::size_t>(whole, sample_->waiting());
        text = tr("%L1 of the sample's %L2 are judged.").arg(judged).arg(whole);
    } else if (over == 0 && under > 0) {
        text += ' ' + tr("More calls may be among the %L1 under the threshold. Lower it, or press "
                         "Find again.")
                          .arg(under);
    } else if (whole == 0) {
        text = tr("What Find proposes appears here, for you to accept or reject. So do a "
                  "classifier's tables, if you import them.");
    }
    progress_->setRange(0, static_cast<int>(std::max<std::size_t>(1, whole)));
    progress_->setValue(static_cast<int>(judged));
    progress_->setVisible(whole > 0);
    judged_->setText(text);
}

void CandidateBox::refresh() {
    if (!isVisible()) {
        return;
    }
    const LabelChecks& checks = window_.workspace().checks;
    std::size_t all = 0;
    std::size_t over = 0;
    for (const LabelCheck& check : checks.all()) {
        all += check.candidates();
        over += check.candidatesOver(checks.thresholdOf(check));
    }
    count_->setText(all == 0      ? tr("No candidates")
                    : over == all ? tr("Candidates: %L1").arg(all)
                                  : tr("Over the threshold: %L1 of %L2").arg(over).arg(all));
    showProgress(over, all - over);
    sample_->setVisible(all > fewestVerdictsForACurve || sample_->drawn() > 0);
    thresholds_->setVisible(!checks.all().empty());
    accept_->setVisible(all > 0);
    accept_->setEnabled(over > 0 && sample_->drawn() == 0);
    discard_->setVisible(all > 0);
    rejected_->setVisible(
        !std::ranges::all_of(window_.workspace().document.project().recordings,
                             [](const ProjectRecording& one) { return one.rejected.empty(); }));
    emit waitingChanged(over > 0);
}

} // namespace chirpscope::ui
