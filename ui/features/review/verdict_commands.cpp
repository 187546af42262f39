// The name that signs verdicts, their export, and candidates made of events that have scores.
#include "core/document/project_table.h"
#include "core/document/verdicts.h"
#include "core/tables/known_headings.h"
#include "core/tables/table_verdicts.h"
#include "ui/features/review/review_parts.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/export_dialog.h"
#include "ui/frame/window/main_window.h"

#include <QInputDialog>
#include <QSettings>

namespace chirpscope::ui {
namespace {

constexpr auto authorPreference = "author";

QString savedAuthor() {
    return QSettings()
        .value(authorPreference, qEnvironmentVariable("USER", qEnvironmentVariable("USERNAME")))
        .toString();
}

void askForAuthor(MainWindow& window) {
    QString& author = window.workspace().events.author;
    bool isGiven = false;
    const QString name =
        QInputDialog::getText(&window, Commands::tr("Your Name"),
                              Commands::tr("The project keeps this name with each box that you "
                                           "draw and each verdict that you give:"),
                              QLineEdit::Normal, author, &isGiven);
    if (isGiven) {
        author = name.simplified();
        QSettings().setValue(authorPreference, author);
    }
}

void exportVerdicts(MainWindow& window) {
    exportFrom(
        window, window.workspace(), Commands::tr("Export the Verdicts"), "verdicts.csv",
        tableExportFormats(true),
        [project = window.workspace().document.snapshot()](const QString& path, const Task& task) {
            TableExport content{tableWithVerdictsOf(*project)};
            addReviewColumns(content.table);
            content.recordings = extentsOf(*project, task.slice(0, 0.5));
            writeEvents(path, content, {}, task.slice(0.5, 1));
        });
}

/// For a classifier's rows that were imported as confirmed events.
void makeCandidates(MainWindow& window) {
    Workspace& workspace = window.workspace();
    std::size_t count = 0;
    workspace.document.edit(Commands::tr("make candidates"), [&](Project& project) {
        const QString classifier = classifierOf(project.extraColumns);
        count = takeScoredAsCandidates(project,
                                       classifier.isEmpty() ? Commands::tr("a table") : classifier);
    });
    if (count == 0) {
        emit workspace.noticed(
            {Notice::Kind::Warning,
             Commands::tr(
                 "No confirmed event has a number in a column such as Confidence or score.")});
    }
}

} // namespace

void addVerdictCommands(MainWindow& window, Commands& commands) {
    using Needs = Commands::Needs;
    const auto tr = [](const char* text) { return Commands::tr(text); };
    window.workspace().events.author = savedAuthor();
    commands.add({"author",
                  tr("&Your Name…"),
                  {},
                  Needs::Nothing,
                  tr("The author of the boxes that you draw and of your verdicts.")},
                 [&window] { askForAuthor(window); });
    commands.add({"exportVerdicts",
                  tr("&Verdicts…"),
                  {},
                  Needs::Project,
                  tr("Exports every event and candidate, rejected ones too, with its status, "
                     "proposed label, score, author and source.")},
                 [&window] { exportVerdicts(window); });
    commands.add({"makeCandidates",
                  tr("Make Candidates of the Scored Events"),
                  {},
                  Needs::Project,
                  tr("For a classifier's rows that were imported as confirmed: makes them wait for "
                     "a verdict.")},
                 [&window] { makeCandidates(window); });
}

} // namespace chirpscope::ui
