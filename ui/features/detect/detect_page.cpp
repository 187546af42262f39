#include "ui/features/detect/detect_page.h"

#include "core/base/number_text.h"
#include "ui/features/detect/candidate_box.h"
#include "ui/features/detect/lesson_box.h"
#include "ui/frame/panels/settings_form.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/style/widgets.h"

#include <QBoxLayout>
#include <QButtonGroup>
#include <QComboBox>
#include <QPushButton>
#include <QRadioButton>

namespace chirpscope::ui {

DetectPage::DetectPage(Workspace& workspace, EventsModel& table, DetectRunner& runner)
    : workspace_(workspace), runner_(runner), methods_(new QButtonGroup(this)), help_(faintLabel()),
      lesson_(new LessonBox(workspace, runner)), takeBand_(new QPushButton),
      start_(new QPushButton) {
    help_->setWordWrap(true);
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(8, 8, 8, 4);
    column->addLayout(makeChoice());
    column->addWidget(help_);
    column->addWidget(lesson_);
    for (const DetectorInfo& detector : detectors()) {
        auto* form =
            new SettingsForm(detector.settings, runner.settings(), DetectSettings::from, true);
        form->setObjectName("detect-" + qs(detector.key));
        forms_.push_back(form);
        column->addWidget(form);
    }
    column->addWidget(takeBand_);
    column->addLayout(makeStart());
    column->addSpacing(6);
    column->addWidget(new CandidateBox(workspace.events, table));
    column->addStretch();
    scrollVertically(*this, content);
    setFocusProxy(start_);

    takeBand_->setObjectName("takeBand");
    connect(takeBand_, &QPushButton::clicked, this, [this] {
        const std::optional<Event> event = workspace_.events.shownEvent();
        const Interval band = (event ? workspace_.boxOf(*event) : workspace_.view.region()).freq;
        const std::string low = roundedText(band.low, 3);
        const std::string high = roundedText(band.high, 3);
        if (low != high) {
            runner_.settings().set(
                Settings(*runner_.settings()).set(detect_setting::band, low + ":" + high));
        }
    });
    runner.settings().watch(this, [this] { refresh(); });
    connect(&runner, &DetectRunner::runningChanged, this, &DetectPage::refresh);
    connect(&workspace.events, &EventList::selectionChanged, this, &DetectPage::refresh);
    connect(&workspace.events, &EventList::rowsEdited, this, &DetectPage::refresh);
    refresh();
}

QLayout* DetectPage::makeChoice() {
    auto* grid = new QGridLayout;
    grid->setSpacing(2);
    for (const DetectorInfo& detector : detectors()) {
        auto* button = new QRadioButton(qs(detector.title));
        button->setObjectName("method-" + qs(detector.key));

        button->setToolTip(plainToolTip(qs(detector.help)));
        const auto id = static_cast<int>(detector.detector);
        methods_->addButton(button, id);
        grid->addWidget(button, id / 2, id % 2);
    }
    connect(methods_, &QButtonGroup::idClicked, this,
            [this](int id) { runner_.choose(static_cast<Detector>(id)); });
    return grid;
}

QLayout* DetectPage::makeStart() {
    auto* where = new QComboBox;
    where->setObjectName("detectWhere");
    where->setAccessibleName(tr("Where to search"));
    where->addItems({tr("In this recording"), tr("In the time in view"), tr("In all recordings")});
    where->setToolTip(plainToolTip(tr("Try settings on a short stretch before a whole season.")));
    connect(where, &QComboBox::currentIndexChanged, this,
            [this](int index) { runner_.where.set(static_cast<DetectRunner::Where>(index)); });
    start_->setObjectName("startDetection");
    start_->setAutoDefault(true);
    start_->setFont(bold(font()));
    start_->setToolTip(plainToolTip(
        tr("What it finds takes the place of the candidates that you have not yet accepted. Your "
           "events stay as they are, and Undo takes the whole run back.")));
    connect(start_, &QPushButton::clicked, this, [this] {
        if (runner_.isRunning()) {
            runner_.cancel();
        } else {
            runner_.run();
        }
    });
    auto* row = new QHBoxLayout;
    row->addWidget(where, 1);
    row->addWidget(start_);
    return row;
}

void DetectPage::refresh() {
    const DetectorInfo& chosen = runner_.chosen();
    const bool byExample = chosen.detector == Detector::Template;
    const std::size_t selected = workspace_.events.selectedRows().size();
    methods_->button(static_cast<int>(chosen.detector))->setChecked(true);
    for (std::size_t i = 0; i < forms_.size(); ++i) {
        forms_[i]->setVisible(&detectors()[i] == &chosen);
    }
    const std::size_t usable = byExample ? runner_.exampleRows().size() : 0;
    const QString examples =
        selected == 0 ? tr("Select one or more good examples first.")
        : usable == selected
            ? tr("Examples: %1.").arg(usable)
            : tr("Examples: %1. Candidates count once they are accepted.").arg(usable);
    help_->setText(qs(chosen.help) + (byExample ? " " + examples : ""));
    lesson_->setVisible(chosen.detector == Detector::Learned);
    takeBand_->setVisible(!chosen.takesExamples());
    takeBand_->setText(selected == 0 ? tr("Take the band in view")
                                     : tr("Take the selected event's band"));
    start_->setText(runner_.isRunning() ? tr("Stop") : tr("Detect"));
    start_->setEnabled(runner_.isRunning() || !byExample || usable > 0);
}

} // namespace chirpscope::ui
