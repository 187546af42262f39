#include "ui/features/playback/clip_export.h"

#include "ui/frame/style/widgets.h"
#include "ui/frame/window/main_window.h"

#include <QCheckBox>
#include <QComboBox>
#include <QDialogButtonBox>
#include <QDoubleSpinBox>
#include <QFileDialog>
#include <QFormLayout>
#include <QLineEdit>
#include <QPushButton>

namespace chirpscope::ui {
namespace {

/// Clips inside a folder of recordings would be taken for recordings when it is next opened.
QString besideOrIn(const QDir& home) {
    const bool canGoBeside = home != QDir::home() && QFileInfo(home.filePath("..")).isWritable();
    return canGoBeside ? home.absolutePath() + "_clips" : home.filePath("clips");
}

template <typename Field>
Field* clipField(const char* name, Field* field) {
    field->setObjectName(name);
    return field;
}

QLayout* withBrowseButton(QLineEdit* folder) {
    auto* browse = new QPushButton(ClipExport::tr("&Browse…"));
    browse->setAutoDefault(false);
    QObject::connect(browse, &QPushButton::clicked, folder, [folder] {
        const QString chosen = QFileDialog::getExistingDirectory(
            folder, ClipExport::tr("Folder for the Clips"), folder->text());
        if (!chosen.isEmpty()) {
            folder->setText(QDir::toNativeSeparators(chosen));
        }
    });
    auto* row = new QHBoxLayout;
    row->addWidget(folder, 1);
    row->addWidget(browse);
    return row;
}

std::vector<Clip> clipsOf(const Workspace& workspace, const std::vector<int>& rows) {
    const Sequence& sequence = workspace.sequence();
    std::vector<Clip> clips;
    for (const int row : rows) {
        const EventRef ref = workspace.events.refAt(row);
        clips.push_back({ref.recording, ref.event});
        if (sequence.size() > 1 && workspace.events.isShown(row)) {
            clips.back().sequence = workspace.recording();
            clips.back().offset = sequence.offsets[*sequence.partOf(ref.recording)];
        }
    }
    return clips;
}

} // namespace

ClipExport::ClipExport(MainWindow& window, QObject* parent)
    : QObject(parent), window_(window),
      job_(window.workspace().jobs, Lane::Files, tr("Exporting clips")) {}

std::vector<Clip> ClipExport::ask() {
    const Workspace& workspace = window_.workspace();
    const RecordingInfo info = workspace.recording()->info();
    const QDir home = QFileInfo(info.path).absoluteDir();
    const std::vector<Clip> listed = clipsOf(workspace, window_.table().events().rowsOfOneLevel());
    const std::vector<Clip> selected = clipsOf(workspace, workspace.events.selectedRows());

    QDialog dialog(&window_);
    dialog.setWindowTitle(tr("Export Clips"));
    auto* which = clipField("which", new QComboBox);
    which->addItem(tr("All listed in the table (%1)").arg(listed.size()));
    if (!selected.empty()) {
        which->addItem(tr("The selected (%1)").arg(selected.size()));
        which->setCurrentIndex(1);
    }
    auto* margin = clipField("margin", new QDoubleSpinBox);
    margin->setDecimals(3);
    margin->setRange(0, 600);
    margin->setSingleStep(0.05);
    margin->setSuffix(tr(" s before and after"));
    margin->setValue(options_.marginS);
    auto* folder =
        clipField("folder", new QLineEdit(QDir::toNativeSeparators(
                                options_.folder.isEmpty() ? besideOrIn(home) : options_.folder)));
    folder->setMinimumWidth(dialog.fontMetrics().averageCharWidth() * 44);
    auto* byLabel = clipField("byLabel", new QCheckBox(tr("A folder for each &label")));
    byLabel->setChecked(options_.folderForEachLabel);
    auto* channels =
        clipField("channels", new QCheckBox(tr("All &channels, not only the event's")));
    channels->setChecked(options_.allChannels);
    QLabel* note =
        faintLabel(tr("One WAV file for each event, named recording_id_label.wav. Earlier "
                      "clips of the same name are replaced."));
    note->setWordWrap(true);
    auto* buttons = okAndCancel(dialog);
    buttons->button(QDialogButtonBox::Ok)->setText(tr("Export"));

    auto* form = new QFormLayout(&dialog);
    form->setSizeConstraint(QLayout::SetFixedSize);
    form->addRow(tr("&Events"), which);
    form->addRow(tr("&Margin"), margin);
    form->addRow(tr("Folder"), withBrowseButton(folder));
    form->addRow(QString(), byLabel);
    form->addRow(QString(), channels);
    form->setRowVisible(channels, info.channels > 1);
    form->addRow(note);
    form->addRow(buttons);
    if (dialog.exec() != QDialog::Accepted) {
        return {};
    }
    options_ = {QDir::cleanPath(home.absoluteFilePath(folder->text().trimmed())), margin->value(),
                channels->isChecked(), byLabel->isChecked()};
    return which->currentIndex() == 0 ? listed : selected;
}

void ClipExport::choose() {
    Workspace& workspace = window_.workspace();
    if (job_.isRunning()) {
        emit workspace.noticed({Notice::Kind::Warning, tr("Clips are still being exported.")});
        return;
    }
    // Taken first, because work that ends while the dialog is open may change it.
    const Document::Snapshot project = workspace.document.snapshot();
    const std::vector<Clip> clips = ask();
    if (clips.empty()) {
        return;
    }
    job_.start([clips, project, audio = workspace.audio(), options = options_](
                   const Task& task) { return writeClips(clips, *project, *audio, options, task); },
               [&workspace, count = std::ssize(clips),
                folder = QDir::toNativeSeparators(options_.folder)](const QStringList& failures) {
                   if (failures.empty()) {
                       emit workspace.succeeded((count == 1 ? tr("Exported %1 clip to %2")
                                                            : tr("Exported %1 clips to %2"))
                                                    .arg(count)
                                                    .arg(folder));
                   } else {
                       emit workspace.noticed({.text = tr("%1 of %2 clips could not be written. %3")
                                                           .arg(failures.size())
                                                           .arg(count)
                                                           .arg(failures.front()),
                                               .details = failures});
                   }
               });
}

} // namespace chirpscope::ui
