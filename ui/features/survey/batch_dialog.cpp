#include "ui/features/survey/batch_dialog.h"

#include "core/analysis/detect/detect_settings.h"
#include "core/audio/clock_rules.h"
#include "core/base/qt/output_file.h"
#include "core/batch/saved_settings.h"
#include "core/operations/model_file.h"
#include "core/tables/project_file.h"
#include "ui/features/features.h"
#include "ui/features/survey/shell_command.h"
#include "ui/frame/storage/project_store.h"
#include "ui/frame/style/question.h"
#include "ui/frame/style/theme.h"
#include "ui/frame/window/commands.h"
#include "ui/frame/window/main_window.h"
#include "ui/model/project_model.h"

#include <QApplication>
#include <QClipboard>
#include <QComboBox>
#include <QFileDialog>
#include <QFontDatabase>
#include <QFormLayout>
#include <QLineEdit>
#include <QMenu>
#include <QMessageBox>
#include <QPlainTextEdit>
#include <QProgressBar>
#include <QPushButton>
#include <QRegularExpression>
#include <QStandardPaths>

namespace chirpscope::ui {

namespace {

QString commandLineProgram() {
    const QString beside =
        QStandardPaths::findExecutable("chirpscope-cli", {QCoreApplication::applicationDirPath()});
    return beside.isEmpty() ? "chirpscope-cli" : beside;
}

QPlainTextEdit* makeTextBox(const QString& name, int lines) {
    auto* box = new QPlainTextEdit;
    box->setObjectName(name);
    box->setReadOnly(true);
    box->setMaximumBlockCount(2000);
    box->setFixedHeight(lines * box->fontMetrics().height() + 12);
    return box;
}

} // namespace

void addBatch(MainWindow& window, Commands& commands) {
    commands.add({"batch",
                  BatchDialog::tr("Run on Many Rec&ordings…"),
                  {},
                  Commands::Needs::Nothing,
                  BatchDialog::tr("Measures, finds or traces in a whole folder as one batch, and "
                                  "shows the command line for it.")},
                 [&window] {
                     auto* dialog = window.findChild<BatchDialog*>();
                     dialog = dialog != nullptr ? dialog : new BatchDialog(window);
                     dialog->show();
                     dialog->raise();
                 });
}

BatchDialog::BatchDialog(MainWindow& window)
    : QDialog(&window), window_(window), form_(new QFormLayout), task_(new QComboBox),
      command_(makeTextBox("batchCommand", 4)), log_(makeTextBox("batchLog", 5)),
      progress_(new QProgressBar), run_(new QPushButton),
      open_(new QPushButton(tr("Review the Detections"))) {
    setWindowTitle(tr("Run on Many Recordings"));
    setMinimumWidth(fontMetrics().horizontalAdvance('0') * 82);
    task_->setObjectName("batchTask");
    task_->addItem(tr("Measure events, with the settings of measuring"),
                   static_cast<int>(Analysis::Measure));
    task_->addItem(tr("Find calls, with the settings of Find"), static_cast<int>(Analysis::Detect));
    task_->addItem(tr("Trace each ridge by itself, with the tracing settings"),
                   static_cast<int>(Analysis::Tracks));
    task_->addItem(tr("Trace each call with its harmonics, with the tracing settings"),
                   static_cast<int>(Analysis::Calls));
    form_->addRow(tr("Task"), task_);
    const auto folder = [this] {
        return QFileDialog::getExistingDirectory(this, tr("Choose a Folder"), recordings_->text());
    };
    const auto file = [this] {
        return QFileDialog::getOpenFileName(this, tr("Choose a File"), recordings_->text());
    };
    recordings_ = addPathRow("batchRecordings", tr("Recordings"),
                             {{tr("Folder…"), folder}, {tr("List…"), file}});
    events_ =
        addPathRow("batchEvents", tr("Events"), {{tr("Folder…"), folder}, {tr("File…"), file}});
    output_ = addPathRow("batchOutput", tr("Save as"), {{tr("File…"), [this] {
                                                             return QFileDialog::getSaveFileName(
                                                                 this, tr("Save the Result As"),
                                                                 output_->text(), {}, nullptr,
                                                                 QFileDialog::DontConfirmOverwrite);
                                                         }}});
    command_->setFont(QFontDatabase::systemFont(QFontDatabase::FixedFont));
    form_->addRow(usualShell == Shell::PowerShell ? tr("PowerShell command") : tr("Command"),
                  command_);

    auto* copy = new QPushButton(tr("&Copy the Command"));
    auto* save = new QPushButton(tr("Save &Settings…"));
    save->setObjectName("batchSaveSettings");
    run_->setObjectName("batchRun");
    run_->setDefault(true);
    auto* buttons = new QHBoxLayout;
    buttons->addWidget(copy);
    buttons->addWidget(save);
    buttons->addStretch();
    buttons->addWidget(open_);
    buttons->addWidget(run_);
    auto* column = new QVBoxLayout(this);
    column->addLayout(form_);
    column->addWidget(progress_);
    column->addWidget(log_);
    column->addLayout(buttons);
    open_->hide();
    progress_->setValue(0);

    connect(copy, &QPushButton::clicked, this,
            [this] { QApplication::clipboard()->setText(command_->toPlainText()); });
    connect(save, &QPushButton::clicked, this, &BatchDialog::saveSettings);
    connect(run_, &QPushButton::clicked, this, &BatchDialog::startOrStop);
    connect(open_, &QPushButton::clicked, this, [this] {
        hide();
        window_.files().openAll({output_->text()});
    });
    connect(task_, &QComboBox::currentIndexChanged, this, &BatchDialog::suggestPaths);
    connect(recordings_, &QLineEdit::textChanged, this, &BatchDialog::suggestPaths);
    connect(&window.workspace(), &Workspace::settingsChanged, this, &BatchDialog::suggestPaths);
    connect(&window.project(), &ProjectModel::shownChanged, this, &BatchDialog::refresh);
    connect(&window.workspace().document, &Document::changed, this,
            [this](const DocumentChange& change) {
                if (change.isNew) {
                    isOfLastProject_ = true;
                    setVisible(isVisible() && process_.state() != QProcess::NotRunning);
                }
            });
    connect(&process_, &QProcess::readyReadStandardError, this, &BatchDialog::readMessages);
    connect(&process_, &QProcess::stateChanged, this, &BatchDialog::refresh);
    connect(&process_, &QProcess::finished, this, &BatchDialog::finish);
    connect(&process_, &QProcess::errorOccurred, this, [this](QProcess::ProcessError error) {
        if (error == QProcess::FailedToStart) {
            log_->appendPlainText(
                tr("chirpscope-cli could not be started: %1").arg(process_.errorString()));
        }
    });
}

BatchDialog::~BatchDialog() {
    process_.disconnect();
    process_.kill();
    process_.waitForFinished();
}

QLineEdit*
BatchDialog::addPathRow(const QString& name, const QString& title,
                        const std::vector<std::pair<QString, std::function<QString()>>>& choosers) {
    auto* field = new QLineEdit;
    field->setObjectName(name);
    field->setAccessibleName(title);
    auto* row = new QHBoxLayout;
    row->addWidget(field, 1);
    for (const auto& [text, choose] : choosers) {
        auto* button = new QPushButton(text);
        row->addWidget(button);
        connect(button, &QPushButton::clicked, field, [field, chosen = choose] {
            if (const QString path = chosen(); !path.isEmpty()) {
                field->setText(path);
                field->setModified(true);
            }
        });
    }
    form_->addRow(title, row);
    connect(field, &QLineEdit::textChanged, this, &BatchDialog::refresh);
    return field;
}

void BatchDialog::showEvent(QShowEvent* /*event*/) {
    if (isOfLastProject_ && process_.state() == QProcess::NotRunning) {
        isOfLastProject_ = false;
        for (QLineEdit* field : {recordings_, events_, output_}) {
            field->setText({});
        }
        log_->clear();
        progress_->setValue(0);
    }
    if (const auto& recording = window_.workspace().recording();
        recording && recordings_->text().isEmpty()) {
        recordings_->setText(QFileInfo(recording->info().path).absolutePath());
    }
    suggestPaths();
}

void BatchDialog::reject() {
    hide(); // a run goes on, and says when it has ended
}

Recipe BatchDialog::recipe() const {
    return window_.workspace().recipeOf(static_cast<Analysis>(task_->currentData().toInt()));
}

bool BatchDialog::takesEvents() const {
    const Recipe chosen = recipe();
    const std::string& method = chosen.settings.text(detect_setting::method);
    return chosen.analysis == Analysis::Measure || method == "template" || method == "learned";
}

QStringList BatchDialog::arguments() const {
    const auto given = [](const QString& text) {
        return text.isEmpty() ? QStringList() : QStringList{text};
    };
    Recipe chosen = recipe();
    const QString events = takesEvents() ? events_->text() : QString();
    chosen.options.remove("--model");
    chosen.set(events.endsWith(modelExtension) ? "--model" : "--events", given(events));
    if (chosen.has("--model")) { // which has learned already
        chosen.options.remove("--only");
        chosen.settings.set(detect_setting::band, "").set(detect_setting::complete, "");
    }
    // A project gives each recording its own; otherwise that of the shown one goes for all.
    const ProjectModel& project = window_.project();
    if (!project.shown().empty() &&
        (chosen.analysis != Analysis::Measure || !isProjectName(events))) {
        chosen.set("--time-expansion", project.at(project.shown().front()).timeExpansion);
    }
    const ClockRules clock = clockRules();
    chosen.set("--start-time-from", given(clock.source))
        .set("--name-time", given(clock.namePattern));
    QStringList words = QStringList{chosen.subcommand(), recordings_->text()} + chosen.flags();
    if (chosen.analysis == Analysis::Tracks || chosen.analysis == Analysis::Calls) {
        const QFileInfo points(output_->text());
        words << "--summary"
              << points.dir().filePath(points.completeBaseName() + "_summary." + points.suffix());
    }
    return words << "-o" << output_->text();
}

void BatchDialog::suggestPaths() {
    const Recipe chosen = recipe();
    if (const QString typed = events_->text();
        !events_->isModified() && (typed.isEmpty() || typed == suggestedEvents_)) {
        suggestedEvents_ = chosen.options.value("--model").value(0, window_.store().path());
        events_->setText(suggestedEvents_);
    }
    if (!output_->isModified() && !recordings_->text().isEmpty()) {
        const QString ending = chosen.analysis == Analysis::Measure ? "_measurements.csv"
                               : chosen.analysis == Analysis::Detect
                                   ? "_detections.chirpscope"
                                   : '_' + chosen.subcommand() + ".csv";
        output_->setText(QDir::cleanPath(recordings_->text()) + ending);
    }
    refresh();
}

void BatchDialog::refresh() {
    const bool isRunning = process_.state() != QProcess::NotRunning;
    for (int row = 0; row + 1 < form_->rowCount(); ++row) {
        QLayoutItem* field = form_->itemAt(row, QFormLayout::FieldRole);
        const int count = field->layout() != nullptr ? field->layout()->count() : 0;
        for (int i = 0; i < count; ++i) {
            field->layout()->itemAt(i)->widget()->setEnabled(
                !isRunning && (field->layout()->indexOf(events_) < 0 || takesEvents()));
        }
    }
    task_->setEnabled(!isRunning);
    events_->setPlaceholderText(
        recipe().analysis == Analysis::Measure
            ? tr("A saved project, a table or a folder of tables; else each whole file")
        : takesEvents() ? tr("A saved project or a table of examples, or a model")
                        : QString());
    run_->setText(isRunning ? tr("Stop") : tr("&Run"));
    run_->setEnabled(isRunning || (!recordings_->text().isEmpty() && !output_->text().isEmpty()));
    if (!isRunning) {
        command_->setPlainText(shellCommand(commandLineProgram(), arguments()));
        open_->hide();
    }
}

void BatchDialog::saveSettings() {
    const QString path = QFileDialog::getSaveFileName(
        this, tr("Save Settings"),
        QFileInfo(output_->text()).dir().filePath(recipe().subcommand() + ".settings.json"),
        tr("Settings (*.json)"));
    try {
        if (!path.isEmpty()) {
            writeWhole(path, batch::settingsJson(recipe().settings));
            log_->appendPlainText(tr("Saved. Use them with --settings %1").arg(shellWord(path)));
        }
    } catch (const Error& error) {
        log_->appendPlainText(error.what());
    }
}

void BatchDialog::startOrStop() {
    if (process_.state() != QProcess::NotRunning) {
        process_.kill();
        return;
    }
    const QFileInfo output(output_->text());
    if (output.exists() && output == QFileInfo(window_.store().path())) {
        log_->setPlainText(tr("That is the open project. Save the result under another name."));
        return;
    }
    if (output.exists()) {
        QMessageBox question(QMessageBox::Question, windowTitle(),
                             tr("%1 is there already. Replace it?").arg(output.fileName()),
                             QMessageBox::Yes | QMessageBox::Cancel, this);
        question.setTextFormat(Qt::PlainText);
        question.setDefaultButton(QMessageBox::Cancel);
        if (question.exec() != QMessageBox::Yes) {
            return;
        }
    }
    ProjectStore& store = window_.store();
    if (!takesEvents() || store.path().isEmpty() || !store.isModified() ||
        QFileInfo(events_->text()) != QFileInfo(store.path())) {
        start();
        return;
    }
    const auto answer = ask(*this, windowTitle(), tr("The project has changes that are not saved."),
                            tr("A run reads its events from the saved file."),
                            {{QMessageBox::Save, tr("Save and Run")},
                             {QMessageBox::Ignore, tr("Run Without Them")},
                             {QMessageBox::Cancel, tr("Cancel")}});
    if (answer == QMessageBox::Save) {
        store.save([this] { start(); });
    } else if (answer == QMessageBox::Ignore) {
        start();
    }
}

void BatchDialog::start() {
    log_->clear();
    unread_.clear();
    progress_->setValue(0);
    progress_->resetFormat();
    process_.start(commandLineProgram(), arguments() << "--progress");
}

void BatchDialog::readMessages() {
    static const QRegularExpression bar(R"(^\[[# ]+\] +(\d+)% (.*)$)");
    QByteArrayList lines =
        unread_.append(process_.readAllStandardError()).replace('\r', '\n').split('\n');
    unread_ = lines.takeLast();
    for (const QByteArray& bytes : std::as_const(lines)) {
        const QString line = QString::fromLocal8Bit(bytes);
        if (const auto match = bar.match(line); match.hasMatch()) {
            progress_->setValue(match.captured(1).toInt());
            progress_->setFormat("%p%  " + match.captured(2).trimmed());
        } else if (!line.trimmed().isEmpty()) {
            log_->appendPlainText(line);
        }
    }
}

void BatchDialog::finish(int status, QProcess::ExitStatus how) {
    readMessages();
    const bool wasStopped = how == QProcess::CrashExit;
    const QString outcome = wasStopped ? tr("Stopped. Run it again to go on from there.")
                            : status == 0
                                ? tr("Done: %1").arg(QFileInfo(output_->text()).fileName())
                                : tr("The batch ended with errors.");
    log_->appendPlainText(outcome);
    progress_->resetFormat();
    progress_->setValue(wasStopped || status == 2 ? progress_->value() : 100);
    open_->setVisible(!wasStopped && recipe().analysis == Analysis::Detect &&
                      QFileInfo::exists(output_->text()));
    emit window_.workspace().succeeded(outcome);
}

} // namespace chirpscope::ui
