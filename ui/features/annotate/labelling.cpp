#include "ui/features/annotate/labelling.h"

#include "core/tables/label_file.h"
#include "ui/features/annotate/label_bar.h"
#include "ui/features/features.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"

#include <QFileDialog>
#include <QMenu>
#include <QSettings>

namespace chirpscope::ui {
namespace {

void importLabels(MainWindow& window, Job& job) {
    const QString path =
        QFileDialog::getOpenFileName(&window, Commands::tr("Import Labels"), {},
                                     Commands::tr("Text files (*.txt *.csv *.tsv);;All files (*)"));
    if (path.isEmpty()) {
        return;
    }
    job.start([path](const Task&) { return readLabels(path); },
              [&workspace = window.workspace(), path](const LabelImport& read) {
                  const std::size_t before = workspace.labels()->size();
                  workspace.document.edit(Commands::tr("import labels"), [&](Project& project) {
                      addLabels(project.labels, project.attributeValues, read.labels);
                  });
                  emit workspace.succeeded(
                      Commands::tr("New labels: %1").arg(workspace.labels()->size() - before));
                  if (!read.warnings.empty()) {
                      emit workspace.noticed(
                          {Notice::Kind::Warning,
                           QFileInfo(path).fileName() + ": " + read.warnings.front(),
                           read.warnings.size() > 1 ? read.warnings : QStringList()});
                  }
              });
}

void selectSameLabel(MainWindow& window) {
    EventList& events = window.workspace().events;
    std::vector<int> rows = window.table().events().listedRows();
    const auto kindOf = [&](int row) {
        return std::pair(events.at(row).label, events.levelOf(events.refAt(row)));
    };
    std::erase_if(rows, [&](int row) { return kindOf(row) != kindOf(events.currentRow()); });
    events.select(rows, events.currentRow());
}

} // namespace

void addLabelling(MainWindow& window, Commands& commands) {
    using Needs = Commands::Needs;
    const auto tr = [](const char* text) { return Commands::tr(text); };
    addClipboardCommands(window, commands);
    commands.add({"selectSameLabel",
                  tr("Select All &with This Label"),
                  {tr("Ctrl+Shift+A")},
                  Needs::Selection},
                 [&window] { selectSameLabel(window); });
    commands.add({"note", tr("&Note…"), {tr("Shift+Return")}, Needs::Selection},
                 [&window] { editSelectedEvents(window, true); });
    commands.add({"editSelected",
                  tr("&Edit the Selected Events…"),
                  {tr("Ctrl+Return")},
                  Needs::Selection,
                  tr("Gives all of them one label, band or value, or moves them in time.")},
                 [&window] { editSelectedEvents(window, false); });
    addTableTools(window, commands);

    commands.add({"labels",
                  tr("La&bels…"),
                  {tr("Ctrl+L")},
                  Needs::Nothing,
                  tr("Add, rename or merge labels, such as species or call types, and give each a "
                     "key and a colour.")},
                 [&window] { editLabelList(window); });
    commands.add({"attributes",
                  tr("Attr&ibutes…"),
                  {},
                  Needs::Nothing,
                  tr("Add a column with a list of values, such as sex or quality, and give each "
                     "value a key.")},
                 [&window] { editAttributes(window); });
    commands.add({"importLabels", tr("Import a List of Labels…"), {}, Needs::Nothing},
                 [&window, job = std::make_shared<Job>(window.workspace().jobs, Lane::Files)] {
                     importLabels(window, *job);
                 });
    QAction* moveOn = commands.add(
        {"moveOn", tr("Go to the Next Event After a Label's Key"), {}, Needs::Nothing},
        [&commands] { QSettings().setValue("moveOn", commands["moveOn"]->isChecked()); });
    moveOn->setCheckable(true);
    moveOn->setChecked(QSettings().value("moveOn", true).toBool());
    window.pages().setLabelBar(new LabelBar(window, commands));
}

} // namespace chirpscope::ui
