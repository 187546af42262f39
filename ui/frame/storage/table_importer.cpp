#include "ui/frame/storage/table_importer.h"

#include "core/base/qt/files.h"
#include "ui/frame/storage/import_preview.h"
#include "ui/frame/storage/table_adoption.h"
#include "ui/frame/storage/table_comparison.h"
#include "ui/frame/storage/table_question.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QCheckBox>
#include <QFileDialog>
#include <QGridLayout>
#include <QMessageBox>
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
    /// Whether the first few tables have been read.
    bool isProbed = false;

    IncomingTable* firstAt(IncomingTable::Stage stage) {
        const auto found = std::ranges::find(tables, stage, &IncomingTable::stage);
        return found == tables.end() ? nullptr : &*found;
    }
};

namespace {

/// This many tables are read before the user is asked about their scores. The others then become
/// candidates as they are read, which takes a fraction of the memory.
constexpr std::size_t tablesProbed = 8;
/// Tables are taken for a second opinion if at least this share of their events lies on the
/// project's own.
constexpr double leastDoubledShare = 0.25;

/// `answered` hears whether the user chose `yes`, the default, or `no`. Cancel ends the import.
void askHowToImport(MainWindow& window, const char* name, const QString& text, const QString& yes,
                    const QString& no, const std::function<void(bool)>& answered) {
    auto* box = new QMessageBox(QMessageBox::NoIcon, TableImporter::tr("Import Events"), text,
                                QMessageBox::Yes | QMessageBox::No | QMessageBox::Cancel, &window);
    box->setObjectName(name);
    box->setAttribute(Qt::WA_DeleteOnClose);
    box->setTextFormat(Qt::PlainText);
    for (const auto& [button, title] : {std::pair{QMessageBox::Yes, yes}, {QMessageBox::No, no}}) {
        box->button(button)->setText(title);
        box->button(button)->setIcon({});
    }
    box->setDefaultButton(QMessageBox::Yes);
    QObject::connect(&window.workspace(), &Workspace::recordingChanged, box, &QObject::deleteLater);
    QObject::connect(box, &QDialog::finished, &window, [answered](int result) {
        if (result == QMessageBox::Yes || result == QMessageBox::No) {
            answered(result == QMessageBox::Yes);
        }
    });
    box->open();
}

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
    const ColumnMap offered = shown.file->rows.columns;
    for (IncomingTable& table : tables) {
        if (table.stage != IncomingTable::Stage::InDoubt || table.file->rows.headings != headings) {
            continue;
        }
        table.stage = chosen ? IncomingTable::Stage::Previewed : IncomingTable::Stage::Skipped;
        if (!chosen || &table == &shown) {
            table.file = chosen;
            continue;
        }
        // What the user left as it was stays as the study's reading has it for each table.
        const ColumnMap own = std::exchange(table.file->rows.columns, chosen->rows.columns);
        for (const auto role : {ColumnMap::Label, ColumnMap::File, ColumnMap::Folder}) {
            if (chosen->rows.columns[role] == offered[role]) {
                table.file->rows.columns[role] = own[role];
            }
        }
        table.file->candidatesBy = chosen->candidatesBy;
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

void TableImporter::chooseTables(Purpose purpose) {
    const bool adds = purpose == Purpose::Add;
    QFileDialog dialog(&window_, adds ? tr("Import Events") : tr("Compare with Someone's Labels"),
                       QFileInfo(lastFolder_).isDir() ? lastFolder_
                                                      : window_.project().folder().path(),
                       tr("Tables of Raven, Audacity, Praat, BirdNET and others (*.csv *.tsv *.txt "
                          "*.xlsx *.TextGrid *.svl *.eaf *.data "
                          "*.json *.chirpscope);;All files (*)"));
    // The system's own dialog takes no controls of ours.
    dialog.setOptions(QFileDialog::DontUseNativeDialog | QFileDialog::HideNameFilterDetails);
    dialog.setFileMode(QFileDialog::ExistingFiles);
    dialog.setLabelText(QFileDialog::Accept, adds ? tr("&Import") : tr("&Compare"));
    auto* preview = new QCheckBox(tr("Let me check the columns first"));
    preview->setObjectName("withPreview");
    auto* wholeFolder = new QPushButton(adds ? tr("Import All Tables in and Below This Folder")
                                             : tr("Take All Tables in and Below This Folder"));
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
        import(paths, {}, preview->isChecked(), purpose);
    }
}

void TableImporter::import(const QStringList& paths, const Then& then, bool withPreview,
                           Purpose purpose) {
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
    running->target.isToCompare = purpose == Purpose::Compare;
    if (!asksWhenInDoubt) {
        running->target.takesCandidates = false;
    }
    for (const ProjectRecording& recording : workspace_.document.project().recordings) {
        if (!recording.events.empty() && !recording.path.isEmpty()) {
            running->target.annotated.insert(recording.path, recording.events);
        }
    }
    work(running);
}

void TableImporter::work(const Running& running) {
    job_.start(
        [running](const Task& task) {
            RecordingsAtHand& recordings = running->target.recordings;
            if (!recordings.index) {
                recordings.index = std::make_shared<RecordingIndex>(recordings.paths);
                running->tables = listTables(running->paths, *recordings.index, task);
                QStringList paths;
                QStringList folders;
                for (const IncomingTable& table : running->tables) {
                    paths << table.path;
                    folders << QFileInfo(table.path).absolutePath();
                }
                if (paths.size() > 1) {
                    paths.sort();
                    running->target.study = readStudy(paths, {}, task);
                }
                running->target.sourceName =
                    folders.size() > 1 ? QFileInfo(commonFolder(folders)).fileName() : QString();
            }
            const std::size_t count =
                std::exchange(running->isProbed, true) ? running->tables.size() : tablesProbed;
            advanceTables(running->tables, count, running->target, running->withPreview, task);
            return true;
        },
        [this, running](bool /*done*/) { goOn(running); });
}

void TableImporter::goOn(const Running& running) {
    using enum IncomingTable::Stage;
    const auto scored = std::ranges::find_if(running->tables, [](const IncomingTable& table) {
        return table.stage == Placed && !table.scoreColumn.isEmpty();
    });
    const bool isUnread = running->firstAt(Unread) != nullptr;
    if (scored != running->tables.end() && !running->target.takesCandidates) {
        askAboutScores(running, *scored);
    } else if (IncomingTable* doubtful = running->firstAt(InDoubt);
               doubtful != nullptr && !isUnread) {
        preview(running, *doubtful);
    } else if (IncomingTable* undecided = running->firstAt(Undecided);
               undecided != nullptr && !isUnread) {
        askForRecording(running, *undecided);
    } else if (isUnread || running->firstAt(Previewed) != nullptr ||
               running->firstAt(Answered) != nullptr) {
        work(running);
    } else if (running->target.isToCompare) {
        handOverToCompare(running);
    } else {
        offerToCompare(running);
    }
}

void TableImporter::askAboutScores(const Running& running, const IncomingTable& scored) {
    const QString tables = running->tables.size() == 1
                               ? tr("%1 has").arg(QFileInfo(scored.path).fileName())
                               : tr("These tables have");
    askHowToImport(
        window_, "scoreQuestion",
        tr("%1 scores, in the column “%2”.\n\nAs candidates, the rows wait for your verdicts. "
           "Judging a "
           "sample of them gives each label a threshold, which counts and exports then obey.")
            .arg(tables, scored.scoreColumn),
        tr("Import as Candidates"), tr("Import as Confirmed"), [this, running](bool asCandidates) {
            running->target.takesCandidates = asCandidates;
            work(running);
        });
}

void TableImporter::offerToCompare(const Running& running) {
    std::size_t doubles = 0;
    std::size_t all = 0;
    for (const IncomingTable& table : running->tables) {
        doubles += table.doubles;
        all += table.imported.table.events.size();
    }
    if (doubles < 2 ||
        static_cast<double>(doubles) < leastDoubledShare * static_cast<double>(all)) {
        finish(running);
        return;
    }
    askHowToImport(window_, "doublesQuestion",
                   tr("%L1 of these %L2 events lie on events that you have already.\n\nComparing "
                      "shows how you agree, and lets "
                      "you settle or merge the rest without doubling any.")
                       .arg(doubles)
                       .arg(all),
                   tr("Compare"), tr("Add Them All"), [this, running](bool compares) {
                       compares ? handOverToCompare(running) : finish(running);
                   });
}

void TableImporter::handOverToCompare(const Running& running) {
    if (const auto theirs = gatherToCompare(std::move(running->tables), window_)) {
        emit broughtToCompare(theirs->events, theirs->name);
    }
    if (running->then) {
        running->then();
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
        if (table.isPartial || table.imported.rowsSilent > 0) {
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
