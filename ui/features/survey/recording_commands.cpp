// The list of recordings, and the commands that work on it.
#include "ui/features/features.h"
#include "ui/features/survey/clock_choice.h"
#include "ui/features/survey/file_list.h"
#include "ui/features/survey/recording_dialog.h"
#include "ui/frame/plot/layer.h"
#include "ui/frame/plot/painting.h"
#include "ui/frame/style/elision.h"
#include "ui/frame/style/question.h"
#include "ui/frame/style/widgets.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/header_bar.h"
#include "ui/frame/window/main_window.h"

#include <QBoxLayout>
#include <QLineEdit>
#include <QMenu>
#include <QPainter>

namespace chirpscope::ui {
namespace {

/// Marks where each file of a sequence begins.
class FileBoundaries final : public QObject, public Layer {
public:
    FileBoundaries(const Workspace& workspace, QObject* parent)
        : QObject(parent), workspace_(workspace) {}

    void paint(QPainter& painter, const Canvas& canvas) override {
        if (!workspace_.recording() || workspace_.recording()->parts().size() == 1) {
            return;
        }
        const MarkColours colours = markColours(workspace_.look->colourMap);
        for (const RecordingPart& part : workspace_.recording()->parts()) {
            const Interval time = Interval{0, part.info.duration()}.shifted(part.offset());
            const QRectF area = canvas.rectOf({time, canvas.region().freq}) & canvas.plotRect();
            if (area.width() >= 8 || canvas.viewport().secondsPerPixel() * 8 < time.size()) {
                paintTimeLine(painter, canvas, time.low,
                              QPen(withAlpha(colours.neutral, 150), 1, Qt::DotLine));
            }
        }
    }

private:
    const Workspace& workspace_;
};

/// The name of the recording between two arrows, for the places that have no list of recordings.
QWidget* makeRecordingChooser(MainWindow& window, const Commands& commands, QMenu& menu) {
    auto* name = new QToolButton;
    name->setObjectName("recordingName");
    name->setAutoRaise(true);
    name->setFocusPolicy(Qt::TabFocus);
    QObject::connect(name, &QToolButton::clicked, &menu,
                     [name, &menu] { menu.popup(name->mapToGlobal(name->rect().bottomLeft())); });
    const auto arrow = [](const QString& iconName, QAction* command) {
        QToolButton* button = iconButton(iconName, command->toolTip());
        button->setAccessibleName(command->iconText());
        QObject::connect(button, &QToolButton::clicked, command, &QAction::trigger);
        return button;
    };
    QToolButton* back = arrow("left", commands["previousRecording"]);
    QToolButton* on = arrow("right", commands["nextRecording"]);
    auto* chooser = new QWidget;
    auto* row = packed<QHBoxLayout>(chooser);
    for (QToolButton* button : {back, name, on}) {
        row->addWidget(button);
    }
    const auto update = [=, &project = window.project(), &workspace = window.workspace()] {
        constexpr int digits = 26;
        const bool wanted = !project.shown().empty() && *workspace.place != Place::Annotate;
        chooser->setVisible(wanted);
        if (!wanted) {
            return;
        }
        const std::size_t index = project.shown().front();
        const auto nameOf = [&](std::size_t other) {
            return other < project.size() ? workspace.events.nameOf(other) : QString();
        };
        const int width = digits * name->fontMetrics().horizontalAdvance('0');
        name->setFixedWidth(width + 16); // the arrows stay under the mouse from file to file
        name->setText(elidedAmong(nameOf(index), {nameOf(index - 1), nameOf(index + 1)},
                                  name->fontMetrics(), width)
                          .replace('&', "&&"));
        name->setToolTip(plainToolTip(Commands::tr("%1\nRecording %2 of %3")
                                          .arg(project.at(index).path, QString::number(index + 1),
                                               QString::number(project.size()))));
        back->setVisible(project.size() > 1);
        on->setVisible(project.size() > 1);
    };
    QObject::connect(&window.places(), &Places::changed, chooser, update, Qt::QueuedConnection);
    chooser->hide();
    return chooser;
}

void confirmRemoving(MainWindow& window, const ProjectModel::Indices& indices) {
    const Project project = window.project().snapshot();
    std::size_t work = 0;
    for (const std::size_t index : indices) {
        work += project.recordings[index].events.size() + project.recordings[index].tracks.size();
    }
    if (!indices.empty() &&
        (work == 0 ||
         ask(window, Commands::tr("Remove Recordings"),
             indices.size() == 1
                 ? Commands::tr("Remove %1?")
                       .arg(QFileInfo(project.recordings[indices.front()].path).fileName())
                 : Commands::tr("Remove all %1 selected recordings?").arg(indices.size()),
             Commands::tr("Events and tracks (%1) go too. The sound "
                          "files stay where they are.")
                 .arg(work),
             {{QMessageBox::Cancel, Commands::tr("Cancel")},
              {QMessageBox::Discard, Commands::tr("Remove")}}) == QMessageBox::Discard)) {
        window.project().remove(indices);
    }
}

} // namespace

void addRecordings(MainWindow& window, Commands& commands) {
    ClockChoice::restore();

    using Needs = Commands::Needs;
    using Into = FileCommands::Into;
    Workspace& workspace = window.workspace();
    ProjectModel& project = window.project();
    FileCommands& files = window.files();
    auto* list = new FileList(workspace, project);

    workspace.layers.push_back(new FileBoundaries(workspace, &commands));
    const auto tr = [](const char* text) { return Commands::tr(text); };
    commands.add({"addRecordings", tr("Add Recordin&gs…"), {}, Needs::Nothing},
                 [&files] { files.chooseFiles(Into::ThisProject); });
    commands.add({"addFolder", tr("Add a Folder of Recordings…"), {}, Needs::Nothing},
                 [&files] { files.chooseFolder(Into::ThisProject); });
    commands.add(
        {"removeRecordings", tr("Remove the Recording from the Project"), {}, Needs::Project},
        [&window, list] { confirmRemoving(window, list->chosen()); });
    commands.add({"locate", tr("Locate the Recording…"), {}, Needs::Project}, [&files, list] {
        files.missing().locate(list->chosen().empty() ? 0 : list->chosen().front());
    });
    commands.add({"searchMissing",
                  tr("Find &Missing Recordings…"),
                  {},
                  Needs::Project,
                  tr("Looks in a folder for the recordings that have been moved.")},
                 [&files] { files.missing().search(); });
    commands.add({"nextRecording", tr("Next &Recording"), {tr("Ctrl+PgDown"), tr("Shift+N")}},
                 [list] { list->step(1); });
    commands.add({"previousRecording", tr("Previous R&ecording"), {tr("Ctrl+PgUp"), tr("Shift+P")}},
                 [list] { list->step(-1); });
    QAction* sequence =
        commands.add({"sequence", tr("Join Recordings into One Sequence"), {tr("Ctrl+J")}},
                     [list] { list->toggleSequence(); });
    QAction* reviewed =
        commands.add({"reviewed", tr("Mark the Recording as Reviewed"), {tr("Ctrl+R")}},
                     [list] { list->toggleReviewed(); });
    commands.add({"site", tr("Site, Start and Notes…")},
                 [&window, list] { editSiteAndNotes(window, list->chosen()); });
    commands.add({"details",
                  tr("Details and Time Expansion…"),
                  {tr("Alt+Return")},
                  Needs::Recording,
                  tr("The recording's format, sample rate, start time and metadata.")},
                 [&window, list] { showRecordingDetails(window, list->files()); });

    auto* menu = new QMenu(&window);
    commands.fill(*menu, {"reviewed", "site", "details", "sequence", "", "addRecordings",
                          "addFolder", "locate", "removeRecordings"});
    list->addActions(menu->actions());
    window.places().setFileList(makeFilePanel(list, *menu));
    window.header().setRecordingChooser(makeRecordingChooser(window, commands, *menu));

    auto* search = list->parentWidget()->findChild<QLineEdit*>();
    QObject::connect(search, &QLineEdit::returnPressed, &window, &MainWindow::finishTyping);
    QObject::connect(&workspace.document, &Document::changed, search,
                     [search](const DocumentChange& change) {
                         if (change.isNew) {
                             search->clear();
                         }
                     });

    sequence->setCheckable(true);
    const auto nameReviewed = [=, &project] {
        const ProjectModel::Indices chosen = list->chosen();
        const bool all = !chosen.empty() && std::ranges::all_of(chosen, [&](std::size_t index) {
            return index < project.size() && project.at(index).reviewed;
        });
        reviewed->setText(all ? tr("Mark the Recording as Not Reviewed")
                              : tr("Mark the Recording as Reviewed"));
    };
    QObject::connect(list->selectionModel(), &QItemSelectionModel::selectionChanged, list,
                     nameReviewed);
    QObject::connect(&list->files(), &FileListModel::updated, list, nameReviewed,
                     Qt::QueuedConnection);
    const auto update = [sequence, &project] { sequence->setChecked(project.shown().size() > 1); };
    QObject::connect(sequence, &QAction::triggered, list, update);
    QObject::connect(&project, &ProjectModel::shownChanged, list, update);
}

} // namespace chirpscope::ui
