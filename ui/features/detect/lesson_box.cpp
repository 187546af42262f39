#include "ui/features/detect/lesson_box.h"

#include "core/operations/model_file.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/export_dialog.h"

#include <QBoxLayout>
#include <QComboBox>
#include <QFileDialog>
#include <QPushButton>

namespace chirpscope::ui {
namespace {

QString titleOf(const Sought& sought) {
    if (sought.labels == QStringList{QString()}) {
        return LessonBox::tr("Calls like the chosen boxes");
    }
    QStringList names = sought.labels;
    std::ranges::replace(names, QString(), LessonBox::tr("Unlabelled"));
    return names.isEmpty() ? LessonBox::tr("Calls like any of my boxes")
                           : LessonBox::tr("Only: %1").arg(names.join(", "));
}

} // namespace

LessonBox::LessonBox(Workspace& workspace, DetectRunner& runner)
    : workspace_(workspace), runner_(runner), choice_(new QComboBox), counts_(faintLabel()),
      save_(new QPushButton(tr("Save Model…"))) {
    choice_->setObjectName("lookFor");
    choice_->setAccessibleName(tr("What to look for"));
    choice_->setSizeAdjustPolicy(QComboBox::AdjustToMinimumContentsLengthWithIcon);
    counts_->setObjectName("lessonCounts");
    counts_->setWordWrap(true);
    save_->setObjectName("saveModel");
    save_->setToolTip(plainToolTip(tr("Saves what the last run learned, for another survey.")));
    auto* row = new QHBoxLayout;
    row->addWidget(choice_, 1);
    row->addWidget(save_);
    auto* column = packed<QVBoxLayout>(this);
    column->setSpacing(4);
    column->addLayout(row);
    column->addWidget(counts_);

    connect(choice_, &QComboBox::activated, this, &LessonBox::choose);
    connect(save_, &QPushButton::clicked, this, &LessonBox::saveModel);
    connect(&workspace.events, &EventList::changed, this, &LessonBox::refresh);
    connect(&runner, &DetectRunner::runningChanged, this, &LessonBox::refresh);
    runner.wanted.watch(this, [this] { refresh(); });
}

void LessonBox::showEvent(QShowEvent* /*event*/) {
    refresh();
}

void LessonBox::recount() {
    const Wanted& wanted = *runner_.wanted;
    const std::vector<ProjectRecording>& recordings = workspace_.document.project().recordings;
    if (std::exchange(tallied_, wanted) != wanted) {
        tallies_.clear();
    }
    tallies_.resize(recordings.size());
    for (std::size_t index = 0; index < recordings.size(); ++index) {
        const ProjectRecording& recording = recordings[index];
        Tally& tally = tallies_[index];
        if (tally.events.shares(recording.events) && tally.rejected.shares(recording.rejected)) {
            continue;
        }
        tally = {recording.events, recording.rejected};
        for (const Event& event : recording.events) {
            tally.examples += wanted.isExample(recording, event) ? 1 : 0;
            tally.against += wanted.sought.isOther(event) ? 1 : 0;
            tally.labels.insert(event.label);
        }
        tally.against += std::ranges::count_if(
            recording.rejected, [&](const Event& event) { return wanted.sought.isAgainst(event); });
    }
}

void LessonBox::refresh() {
    if (!isVisible()) {
        return;
    }
    const Wanted& wanted = *runner_.wanted;
    std::size_t examples = 0;
    std::size_t against = 0;
    QSet<QString> inUse;
    recount();
    for (const Tally& tally : tallies_) {
        examples += tally.examples;
        against += tally.against;
        inUse.unite(tally.labels);
    }
    inUse.remove({});
    QStringList labels = inUse.values();
    labels.sort(Qt::CaseInsensitive);
    listed_ = {Wanted()};
    for (const QString& label : std::as_const(labels)) {
        listed_.emplace_back().sought.labels << label;
    }
    Wanted learned = wanted;
    learned.modelPath.clear();
    if (std::ranges::count(listed_, learned) == 0) {
        listed_.push_back(learned);
    }
    choice_->clear();
    for (const Wanted& one : listed_) {
        choice_->addItem(titleOf(one.sought));
    }
    const bool isSaved = !wanted.modelPath.isEmpty();
    choice_->addItem(isSaved ? QFileInfo(wanted.modelPath).fileName() : tr("A saved model…"));
    choice_->setCurrentIndex(static_cast<int>(
        (isSaved ? listed_.end() : std::ranges::find(listed_, learned)) - listed_.begin()));
    counts_->setText(isSaved         ? tr("A saved model learns no more.")
                     : examples == 0 ? tr("It has no examples yet. Box a few calls first, here or "
                                          "in Annotate. Five are a good start.")
                                     : tr("Examples: %1. Unwanted: %2. Find again after some "
                                          "reviewing, and it does better.")
                                           .arg(examples)
                                           .arg(against));
    save_->setEnabled(runner_.learned() != nullptr && !isSaved);
}

void LessonBox::choose(int index) {
    if (index < std::ssize(listed_)) {
        runner_.wanted.set(Wanted(listed_[index]));
    } else if (const QString path =
                   QFileDialog::getOpenFileName(this, tr("Open a Model"), runner_.wanted->modelPath,
                                                tr("Chirpscope models (*%1)").arg(modelExtension));
               !path.isEmpty()) {
        Wanted saved = *runner_.wanted;
        saved.modelPath = path;
        runner_.wanted.set(saved);
    }
    refresh();
}

void LessonBox::saveModel() {
    const QString ending = modelExtension.toString();
    const auto model = runner_.learned();
    const auto& recording = workspace_.recording();
    const QString path =
        askExportPath(*window(), tr("Save the Model"), {{tr("Chirpscope model"), ending}},
                      recording ? exportSuggestion(recording->info().path, ending) : QString());
    if (path.isEmpty()) {
        return;
    }
    startExport(*this, workspace_, path, tr("Saved %1").arg(path),
                [model, path](const Task&) { writeModel(path, *model); });
}

} // namespace chirpscope::ui
