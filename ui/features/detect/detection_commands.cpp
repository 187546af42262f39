#include "ui/features/detect/candidate_box.h"
#include "ui/features/detect/find_panel.h"
#include "ui/features/detect/label_suggester.h"
#include "ui/features/detect/peak_layer.h"
#include "ui/features/detect/peak_page.h"
#include "ui/features/detect/sample_box.h"
#include "ui/features/features.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"
#include "ui/frame/window/side_sheet.h"

#include <QAction>
#include <QJsonArray>

namespace chirpscope::ui {
namespace {

/// What the project remembers of Find, beside the detectors' settings.
void keepChoices(MainWindow& window, DetectRunner& runner) {
    static const QStringList places{"recording", "view", "project"};
    window.keptChoices["find"] = {
        [&runner] {
            return QJsonObject{{"where", places.at(static_cast<int>(*runner.where))},
                               {"only", QJsonArray::fromStringList(runner.wanted->sought.labels)}};
        },
        [&runner](const QJsonValue& kept) {
            runner.where.set(static_cast<DetectRunner::Where>(
                std::max<qsizetype>(0, places.indexOf(kept["where"].toString()))));
            Wanted wanted{.modelPath = runner.wanted->modelPath};
            wanted.sought.labels = kept["only"].toVariant().toStringList();
            runner.wanted.set(wanted);
        }};
}

/// Names the notice that leads to Review, so that going there can withdraw it.
QString foundNotice() {
    return "found candidates";
}

/// In Review, the first candidate is made ready for the keys. Elsewhere a notice leads there.
/// If none reaches the threshold, the notice offers to lower it to `lowestScore`.
void goToCandidates(MainWindow& window, qsizetype count, double lowestScore) {
    Workspace& workspace = window.workspace();
    const auto begin = [&window, &workspace] {
        workspace.place.set(Place::Review);
        window.table().goToACandidate();
        window.places().giveKeys();
    };
    if (count == 0) {
        emit workspace.noticed(
            {Notice::Kind::News,
             FindPanel::tr("Only weak candidates were found, and the threshold hides them."),
             {},
             FindPanel::tr("Show Them"),
             [&workspace, begin, lowestScore] {
                 workspace.events.setThreshold(lowestScore);
                 begin();
             },
             foundNotice()});
    } else if (*workspace.place != Place::Review) {
        emit workspace.noticed(
            {Notice::Kind::News,
             FindPanel::tr("Candidates found: %L1. Their boxes are dashed until you accept them.")
                 .arg(count),
             {},
             FindPanel::tr("Review Them"),
             begin,
             foundNotice()});
    } else if (workspace.events.currentEvent() == nullptr ||
               !workspace.events.currentEvent()->isCandidate()) {
        begin();
    }
}

void addDetectors(MainWindow& window, Commands& commands) {
    using Needs = Commands::Needs;
    const auto tr = [](const char* text) { return FindPanel::tr(text); };
    auto* runner = new DetectRunner(window.workspace(), &commands);
    runner->settings().declare(DetectSettings::declarations());
    keepChoices(window, *runner);
    auto* candidates = new CandidateBox(window);
    auto* panel = new FindPanel(window.workspace(), *runner, candidates);
    window.places().setReviewPanel(panel);
    QObject::connect(runner, &DetectRunner::found, &window,
                     [&window](qsizetype count, double lowestScore) {
                         goToCandidates(window, count, lowestScore);
                     });

    window.workspace().place.watch(panel, [&workspace = window.workspace()] {
        if (*workspace.place == Place::Review) {
            emit workspace.rewritten(foundNotice());
        }
    });

    commands.add(
        {"detect",
         tr("&Find Calls…"),
         {Qt::Key_D},
         Needs::Recording,
         tr("Has a detector propose events, from your examples or by loudness, tone or template.")},
        [&window, panel] { window.reveal(*panel); });
    commands.add({"findSimilar",
                  tr("Find &More Like This"),
                  {Qt::CTRL | Qt::Key_D},
                  Needs::Selection,
                  tr("Learns from every event with this label, and proposes more.")},
                 [runner] { runner->findMoreLikeSelected(); });
    commands.add(
        {"suggestLabels",
         tr("Su&ggest Labels"),
         {},
         Needs::Events,
         tr("Learns from the labelled events, and proposes a label for each of the others.")},
        [suggester = new LabelSuggester(window.workspace(), &commands)] { suggester->suggest(); });
    commands.add({"fitBox", tr("&Fit the Box to the Sound"), {Qt::Key_G}, Needs::Selection},
                 [runner] { runner->fitSelected(); });
    Observed<bool>& doubtful = window.table().events().doubtfulFirst;
    commands.addChecked(
        {"doubtfulFirst",
         tr("Put the Most Doubtful Candidates First"),
         {},
         Needs::Events,
         tr("Lists first those nearest to their label's threshold, on both sides of it. Your "
            "decisions on "
            "them teach the most.")},
        doubtful, [&doubtful] { return *doubtful; },
        [&window, &doubtful] {
            doubtful.set(!*doubtful);
            if (*doubtful) {
                window.workspace().events.select(EventList::noRow);
                window.table().goToACandidate();
            }
        });
    commands.add({"reviewSample",
                  tr("Review a &Sample of the Candidates"),
                  {},
                  Needs::Recording,
                  tr("Lists a few candidates of each label, spread over scores and sites. Your "
                     "verdicts on them set the thresholds.")},
                 [candidates] { candidates->sample().draw(); });
}

void addInspector(MainWindow& window, Commands& commands) {
    Workspace& workspace = window.workspace();
    auto* inspector = new PeakInspector(workspace, &commands);
    workspace.layers.push_back(new PeakLayer(workspace, *inspector));
    auto* page = new PeakPage(workspace, *inspector);
    window.sheet().add(page);

    commands.addTool(Tool::Inspect,
                     {"inspectTool",
                      PeakPage::tr("&Inspect Peaks"),
                      {Qt::Key_I},
                      Commands::Needs::Spectrogram,
                      PeakPage::tr("Click a spectrogram to see in a lag plot whether the peak "
                                   "there is a tone or noise.")},
                     PeakPage::tr("Inspect"), "inspect");
    workspace.tool.watch(page, [&window, page] {
        *window.workspace().tool == Tool::Inspect ? window.sheet().bringUp(*page)
                                                  : window.sheet().putAway(*page);
    });
    QObject::connect(&window.sheet(), &SideSheet::left, page,
                     [&workspace, page](const QWidget* left) {
                         if (left == page && *workspace.tool == Tool::Inspect) {
                             workspace.tool.set(Tool::Box);
                         }
                     });
    commands.addSwitch({"tonalPeaks",
                        PeakPage::tr("Mark Every Tonal Peak"),
                        {Qt::SHIFT | Qt::Key_I},
                        Commands::Needs::Spectrogram},
                       inspector->showsTonalPeaks);
}

} // namespace

void addDetection(MainWindow& window, Commands& commands) {
    addDetectors(window, commands);
    addInspector(window, commands);
}

} // namespace chirpscope::ui
