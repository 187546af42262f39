#include "ui/frame/storage/table_importer.h"

#include "core/base/qt/files.h"
#include "ui/frame/storage/import_preview.h"
#include "ui/frame/storage/table_adoption.h"
#include "ui/frame/storage/table_question.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QCheckBox>
#include <QFileDialog>
#include <QGridLayout>
#include <QPushButton>

#include <numeric>

namespace chirpscope::ui {

/// One import, from the choice of files to the edit. A worker and the GUI thread have it in turn.
struct RunningImport {
    QStringList paths{};
    bool withPreview = false;
    TableImporter::Then then{};
    ImportTarget target{};
    IncomingTables tables{};

    IncomingTable* firstAt(IncomingTable::Stage stage) {
        const auto found = std::ranges::find(tables, stage, &IncomingTable::stage);
        return found == tables.end() ? nullptr : &*found;
    }
};

namespace {

/// Without their index, which is a worker's to make.
RecordingsAtHand recordingsOfProject(const ProjectModel& project) {
    RecordingsAtHand recordings{.paths = project.paths(), .defaultPaths = project.shownPaths()};
    for (std::size_t index = 0; index < project.size(); ++index) {
        recordings.timeExpansions << project.at(index).timeExpansion;
    }
    return recordings;
}

/// What was settled for one table goes for the others in doubt that have the same headings.
void settleAlike(IncomingTables& tables, const IncomingTable& shown,
                 const std::optional<EventFile>& chosen) {
    const QStringList headings = shown.file->rows.headings;
    for (IncomingTable& table : tables) {
        if (table.stage != IncomingTable::Stage::InDoubt || table.file->rows.headings != headings) {
            continue;
        }
        table.stage = chosen ? IncomingTable::Stage::Previewed : IncomingTable::Stage::Skipped;
        if (!chosen || &table == &shown) {
            table.file = chosen;
            continue;
        }
        table.file->rows.columns = chosen->rows.columns;
        table.file->rows.decimalMark = chosen->rows.decimalMark;
        table.file->rows.settleDoubts();
        table.file->recordings.scale = chosen->recordings.scale;
    }
}

} // namespace

TableImporter::TableImporter(MainWindow& window)
    : window_(window), workspace_(window.workspace()),
      job_(workspace_.jobs, Lane::Files, tr("Importing")),
      offerJob_(workspace_.jobs, Lane::Background) {
    job_.onCancelled = [this] {
        emit workspace_.noticed(
            {Notice::Kind::Warning, tr("The import was cancelled, and added no events.")});
    };
    connect(&workspace_, &Workspace::recordingChanged, this, [this] {
        const bool wasRunning = job_.isRunning();
        job_.drop();
        // Later, so that these are not cleared away with the notices of the recording before.
        QMetaObject::invokeMethod(
            this,
            [this, wasRunning] {
                if (wasRunning) {
                    emit workspace_.noticed(
                        {Notice::Kind::Warning, tr("The import was stopped, because the recording "
                                                   "changed. Import the table again.")});
                }
                offerMarkers();
            },
            Qt::QueuedConnection);
    });
    connect(&workspace_.document, &Document::changed, this, [this](const DocumentChange& change) {
        if (change.isNew) {
            offerJob_.drop();
            lastFolder_.clear();
        }
    });
}

void TableImporter::offerMarkers() {
    if (!workspace_.recording() || !workspace_.events.shownRows().empty()) {
        return;
    }
    const RecordingInfo& info = workspace_.recording()->info();
    if (!info.markers.empty()) {
        emit workspace_.noticed({Notice::Kind::Warning,
                                 tr("%1 holds markers (%2).")
                                     .arg(info.fileName(), QString::number(info.markers.size())),
                                 {},
                                 tr("Import as Events"),
                                 [this, path = info.path] { import({path}); }});
    }
}

void TableImporter::offerTablesBeside(const QStringList& opened) {
    if (!asksWhenInDoubt) {
        return;
    }
    offerJob_.start(
        [opened, given = recordingsOfProject(window_.project()),
         project = workspace_.document.snapshot()](const Task& task) {
            RecordingsAtHand recordings = given;
            recordings.index = std::make_shared<RecordingIndex>(recordings.paths);
            std::vector<bool> unannotated;
            for (const ProjectRecording& recording : project->recordings) {
                unannotated.push_back(recording.events.empty());
            }
            return tablesBeside(opened, recordings, unannotated, task);
        },
        [this](const QStringList& tables) {
            if (tables.empty()) {
                return;
            }
            const bool isOne = tables.size() == 1;
            emit workspace_.noticed(
                {Notice::Kind::News,
                 isOne ? tr("%1 lies beside what you opened, and holds events for it.")
                             .arg(QFileInfo(tables.front()).fileName())
                       : tr("%L1 tables lie beside what you opened, and hold events for it.")
                             .arg(tables.size()),
                 isOne ? QStringList() : tables, isOne ? tr("Import It") : tr("Import Them"),
                 [this, tables] { import(tables); }, tablesOnOffer.toString()});
        });
}

void TableImporter::chooseTables() {
    QFileDialog dialog(&window_, tr("Import Events"),
                       QFileInfo(lastFolder_).isDir() ? lastFolder_
                                                      : window_.project().folder().path(),
                       tr("Tables of Raven, Audacity, Praat, BirdNET and others (*.csv *.tsv *.txt "
                          "*.xlsx *.TextGrid *.svl *.eaf *.data "
                          "*.json *.chirpscope);;All files (*)"));
    // The system's own dialog takes no controls of ours.
    dialog.setOptions(QFileDialog::DontUseNativeDialog | QFileDialog::HideNameFilterDetails);
    dialog.setFileMode(QFileDialog::ExistingFiles);
    dialog.setLabelText(QFileDialog::Accept, tr("&Import"));
    auto* preview = new QCheckBox(tr("Let me check the columns first"));
    preview->setObjectName("withPreview");
    auto* wholeFolder = new QPushButton(tr("Import All Tables in and Below This Folder"));
    wholeFolder->setObjectName("wholeFolder");
    wholeFolder->setAutoDefault(false);
    QStringList paths;
    connect(wholeFolder, &QPushButton::clicked, &dialog, [&] {
        const QString selected = dialog.selectedFiles().value(0);
        paths << (QFileInfo(selected).isDir() ? selected : dialog.directory().path());
        dialog.reject();
    });
    auto* row = new QHBoxLayout;
    row->addWidget(preview, 1);
    row->addWidget(wholeFolder);
    auto* grid = qobject_cast<QGridLayout*>(dialog.layout());
    grid->addLayout(row, grid->rowCount(), 1, 1, -1);
    dialog.resize(dialog.sizeHint().expandedTo({760, 480}));
    if (dialog.exec() == QDialog::Accepted) {
        paths = dialog.selectedFiles();
    }
    if (!paths.empty()) {
        lastFolder_ = dialog.directory().path();
        import(paths, {}, preview->isChecked());
    }
}

void TableImporter::import(const QStringList& paths, const Then& then, bool withPreview) {
    if (paths.empty()) {
        if (then) {
            then();
        }
        return;
    }
    if (!workspace_.recording()) {
        emit workspace_.noticed(
            {.text =
                 fileError(paths.front(), tr("open the recording first, then its table.")).what()});
        return;
    }
    offerJob_.drop();
    const auto running = std::make_shared<RunningImport>();
    running->paths = paths;
    running->withPreview = withPreview;
    running->then = then;
    running->target.recordings = recordingsOfProject(window_.project());
    running->target.shown = window_.project().shown();
    running->target.shownInfo = workspace_.recording()->info();
    running->target.channel = workspace_.channel();
    running->target.asks = asksWhenInDoubt;
    work(running);
}

void TableImporter::work(const Running& running) {
    job_.start(
        [running](const Task& task) {
            RecordingsAtHand& recordings = running->target.recordings;
            if (!recordings.index) {
                recordings.index = std::make_shared<RecordingIndex>(recordings.paths);
                running->tables = listTables(running->paths, *recordings.index, task);
            }
            advanceTables(running->tables, running->target, running->withPreview, task);
            return true;
        },
        [this, running](bool /*done*/) { goOn(running); });
}

void TableImporter::goOn(const Running& running) {
    using enum IncomingTable::Stage;
    if (IncomingTable* doubtful = running->firstAt(InDoubt)) {
        preview(running, *doubtful);
    } else if (IncomingTable* undecided = running->firstAt(Undecided)) {
        askForRecording(running, *undecided);
    } else if (running->firstAt(Previewed) != nullptr || running->firstAt(Answered) != nullptr) {
        work(running);
    } else {
        finish(running);
    }
}

void TableImporter::preview(const Running& running, IncomingTable& table) {
    auto* dialog = new ImportPreview(*table.file, workspace_.jobs, window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(&workspace_, &Workspace::recordingChanged, dialog, &QObject::deleteLater);
    connect(this, &QObject::destroyed, dialog,
            [dialog] { delete dialog; }); // before its job's pool
    connect(dialog, &QDialog::finished, this, [this, dialog, running, &table](int result) {
        settleAlike(running->tables, table,
                    result == QDialog::Accepted ? std::optional(dialog->chosen()) : std::nullopt);
        goOn(running);
    });
    dialog->open();
}

void TableImporter::askForRecording(const Running& running, IncomingTable& table) {
    using enum IncomingTable::Stage;
    const ImportTarget& target = running->target;
    RecordingIndex::Indices choices = table.choices;
    if (choices.empty()) {
        choices.resize(target.recordings.paths.size());
        std::iota(choices.begin(), choices.end(), 0);
    }
    const QDir folder = window_.project().folder();
    QStringList names;
    int likeliest = 0;
    for (const std::size_t index : choices) {
        likeliest = index == table.answer ? static_cast<int>(names.size()) : likeliest;
        names << QDir::toNativeSeparators(
            folder.relativeFilePath(target.recordings.index->pathAt(index)));
        if (target.shown.size() > 1 && index == target.shown.front()) {
            names.back() = tr("%1, and on along the sequence").arg(names.back());
        }
    }
    const auto waiting = std::ranges::count(running->tables, Undecided, &IncomingTable::stage);
    auto* dialog = new RecordingQuestion(table.path, table.question, names, likeliest,
                                         static_cast<int>(waiting) - 1, window_);
    dialog->setAttribute(Qt::WA_DeleteOnClose);
    connect(&workspace_, &Workspace::recordingChanged, dialog, &QObject::deleteLater);
    connect(dialog, &QDialog::finished, this, [this, dialog, running, &table, choices](int result) {
        table.stage = result == QDialog::Accepted ? Answered : Skipped;
        table.answer = choices[dialog->chosen()];
        for (IncomingTable& other : running->tables) {
            other.stage = dialog->skipsAll() && other.stage == Undecided ? Skipped : other.stage;
        }
        goOn(running);
    });
    dialog->open();
}

void TableImporter::finish(const Running& running) {
    for (const IncomingTable& table : running->tables) {
        if (table.isPartial) {
            partlyImported_.insert(QFileInfo(table.path).canonicalFilePath());
        } else if (table.stage == IncomingTable::Stage::Placed && !partlyImported_.empty()) {
            partlyImported_.remove(QFileInfo(table.path).canonicalFilePath());
        }
    }
    const IncomingTable& first = running->tables.front();
    if (first.stranger.isEmpty()) {
        adoptTables(std::move(running->tables), window_);
    } else {
        emit workspace_.noticed({Notice::Kind::Warning,
                                 tr("%1 is a table for %2, not for %3.")
                                     .arg(QFileInfo(first.path).fileName(), first.stranger,
                                          running->target.shownInfo.fileName()),
                                 {},
                                 tr("Import Anyway"),
                                 [this, running] { adoptTables(running->tables, window_); }});
    }
    if (running->then) {
        running->then();
    }
}

bool TableImporter::isPartlyImported(const QString& path) const {
    return partlyImported_.contains(QFileInfo(path).canonicalFilePath());
}

} // namespace chirpscope::ui
