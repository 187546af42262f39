#include "ui/features/detect/find_panel.h"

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

namespace {

/// The detectors in the order in which they are offered, each by what it finds.
std::vector<std::pair<Detector, QString>> offeredDetectors() {
    return {{Detector::Learned, FindPanel::tr("Calls like my examples (learned)")},
            {Detector::Energy, FindPanel::tr("Any loud sound (energy)")},
            {Detector::Tonal, FindPanel::tr("Whistles and tones (tonal)")},
            {Detector::Template, FindPanel::tr("Copies of the selection (template)")}};
}

} // namespace

FindPanel::FindPanel(Workspace& workspace, DetectRunner& runner, CandidateBox* candidates)
    : workspace_(workspace), runner_(runner), methods_(new QButtonGroup(this)),
      help_(faintParagraph()), lesson_(new LessonBox(workspace, runner)),
      takeBand_(new QPushButton), start_(new QPushButton) {
    auto* content = new QWidget;
    auto* column = new QVBoxLayout(content);
    column->setContentsMargins(6, 6, 8, 4);
    auto* title = new QLabel(tr("Find"));
    title->setFont(bold(font()));
    column->addWidget(title);
    column->addLayout(makeChoice());
    column->addWidget(help_);
    column->addWidget(lesson_);
    column->addLayout(makeStart());
    QWidget* settings = makeSettings();
    column->addWidget(disclosure(tr("Band, durations and other settings"), settings));
    column->addWidget(settings);
    column->addSpacing(10);
    column->addWidget(candidates);
    column->addStretch();
    scrollVertically(*this, content);
    setFocusProxy(start_);
    // Once there are candidates, Accept is what the user most likely wants.
    connect(candidates, &CandidateBox::waitingChanged, start_,
            [this](bool any) { setPrimary(*start_, !any); });
    setPrimary(*start_);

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
    connect(&runner, &DetectRunner::runningChanged, this, &FindPanel::refresh);
    connect(&workspace.events, &EventList::selectionChanged, this, &FindPanel::refresh);
    connect(&workspace.events, &EventList::rowsEdited, this, &FindPanel::refresh);
    refresh();
}

QLayout* FindPanel::makeChoice() {
    auto* choices = new QVBoxLayout;
    choices->setSpacing(2);
    for (const auto& [detector, title] : offeredDetectors()) {
        auto* button = new QRadioButton(title);
        button->setObjectName("method-" + qs(infoOf(detector).key));
        button->setToolTip(plainToolTip(qs(infoOf(detector).help)));
        button->setFocusPolicy(Qt::TabFocus);
        methods_->addButton(button, static_cast<int>(detector));
        choices->addWidget(button);
    }
    connect(methods_, &QButtonGroup::idClicked, this,
            [this](int id) { runner_.choose(static_cast<Detector>(id)); });
    return choices;
}

QWidget* FindPanel::makeSettings() {
    auto* settings = new QWidget;
    auto* column = packed<QVBoxLayout>(settings);
    column->setSpacing(4);
    for (const DetectorInfo& detector : detectors()) {
        auto* form = new SettingsForm(tr("Find (%1)").arg(qs(detector.key)), detector.settings,
                                      runner_.settings(), DetectSettings::from, true);
        form->setObjectName("detect-" + qs(detector.key));
        connect(form, &SettingsForm::wanted, this,
                [this, &detector] { runner_.choose(detector.detector); });
        forms_.push_back(form);
        column->addWidget(form);
    }
    column->addWidget(takeBand_);
    return settings;
}

QLayout* FindPanel::makeStart() {
    auto* where = new QComboBox;
    where->setObjectName("detectWhere");
    where->setAccessibleName(tr("Where to search"));
    where->addItems({tr("In this recording"), tr("In the time in view"), tr("In all recordings")});
    where->setToolTip(plainToolTip(tr("Try settings on a short stretch before a whole season.")));
    where->setFocusPolicy(Qt::TabFocus);
    runner_.where.watch(
        where, [this, where] { where->setCurrentIndex(static_cast<int>(*runner_.where)); });
    connect(where, &QComboBox::currentIndexChanged, this,
            [this](int index) { runner_.where.set(static_cast<DetectRunner::Where>(index)); });
    start_->setObjectName("startDetection");
    start_->setAutoDefault(true);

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

void FindPanel::refresh() {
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
    takeBand_->setText(selected == 0 ? tr("Take the Band in View")
                                     : tr("Take the Selected Event's Band"));
    start_->setText(runner_.isRunning() ? tr("Stop") : tr("Find"));
    start_->setEnabled(runner_.isRunning() || !byExample || usable > 0);
}

} // namespace chirpscope::ui
