#include "app/cli/batch_run.h"

#include "app/cli/outputs.h"
#include "app/cli/places.h"
#include "core/audio/recording_list.h"
#include "core/base/qt/files.h"
#include "core/base/qt/process_lock.h"
#include "core/batch/fingerprints.h"
#include "core/batch/inputs.h"
#include "core/batch/saved_settings.h"
#include "core/document/sites.h"
#include "core/tables/project_file.h"

#include <QCryptographicHash>
#include <QDateTime>
#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>

namespace chirpscope::cli {

namespace {

QByteArray digestOf(const QByteArray& bytes) {
    return QCryptographicHash::hash(bytes, QCryptographicHash::Md5);
}

QByteArray stampOfFiles(const QFileInfoList& files) {
    QString state;
    for (const QFileInfo& file : files) {
        state += QString("%1 %2 %3\n")
                     .arg(file.size())
                     .arg(file.lastModified().toMSecsSinceEpoch())
                     .arg(file.absoluteFilePath());
    }
    return digestOf(state.toUtf8());
}

/// The flags, with the settings that `--settings` names and the recordings that the inputs hold.
Arguments completed(Arguments arguments, Console& console, Analysis analysis,
                    batch::Manifest& manifest) {
    checkOutputs(analysis, arguments);
    arguments.span();
    if (arguments.has("--shard")) {
        const auto match =
            QRegularExpression(R"(^(\d{1,6})/(\d{1,6})$)").match(arguments.text("--shard"));
        manifest.shard = match.captured(1).toInt();
        manifest.shards = match.captured(2).toInt();
        if (manifest.shard < 1 || manifest.shard > manifest.shards ||
            manifest.shards > batch::Manifest::mostShards) {
            throw SettingError("--shard takes I/N, with I from 1 to N, such as 3/8.");
        }
    }
    if (arguments.has("--settings")) {
        std::vector groups{settingsGroupOf(analysis)};
        if (analysis == Analysis::Calls || analysis == Analysis::Tracks) {
            groups.push_back(settingsGroupOf(Analysis::Measure));
        }
        arguments.adopt(batch::readSettings(arguments.text("--settings"), groups));
    }
    arguments.recordings =
        listRecordings(arguments.inputPaths(), arguments, console, &manifest.passedOver);
    manifest.recordings = arguments.recordings.size();
    manifest.survey = digestOf(batch::namesInTable(arguments.recordings).join('\n').toUtf8());
    return arguments;
}

Recipe batchRecipeOf(Analysis analysis, const Arguments& arguments) {
    const bool isBatch = arguments.inputs.size() > 1 || batch::isCollection(arguments.input());
    return arguments.recipe(analysis)
        .set("the version", QStringList{CHIRPSCOPE_VERSION})
        .set("batch", isBatch ? QStringList{"yes"} : QStringList());
}

} // namespace

void repeatWarnings(const batch::Part& part, Console& console) {
    for (const auto& [table, warning] : part.tableWarnings) {
        console.warn(table, {warning});
    }
    console.warn(part.info.path, part.warnings);
}

std::vector<Option> withBatchOptions(std::vector<Option> options) {
    options.push_back(outsideRecipe(inputOption(
        "--settings", "FILE",
        "Take the settings of a project or a .settings.json file; flags override them")));
    options.push_back(outsideRecipe(
        {"--shard", "I/N",
         "Do only every Nth recording, starting with the Ith; `merge` joins the shards"}));
    return withPlaceOptions(std::move(options));
}

QStringList listRecordings(const QStringList& inputs, const Arguments& arguments, Console& console,
                           qint64* passedOver) {
    constexpr qsizetype mostNamed = 100;
    QStringList others;
    QStringList paths = batch::expandInputs(inputs, &others);
    refuseOutputsAmong(paths, arguments);
    // The stems of this very command are no news, and a run must not differ from its repetition.
    others.removeIf(
        [stems = absolutePathOf(arguments.text("--stems")), &arguments](const QString& entry) {
            return arguments.has("--stems") && entry.contains(stemsReason) &&
                   absolutePathOf(entry).startsWith(stems);
        });
    console.warn("passed over", others.mid(0, mostNamed));
    if (others.size() > mostNamed) {
        console.warn("passed over", {QString("%1 more").arg(others.size() - mostNamed)});
    }
    if (passedOver != nullptr) {
        *passedOver = others.size();
    }
    return paths;
}

QString shardPathFor(const QString& table) {
    return table.endsWith(".shard") ? table : table + ".shard";
}

BatchRun::BatchRun(const Arguments& given, Console& console, Analysis analysis)
    : arguments_(completed(given, console, analysis, manifest_)), inputs(arguments_, console),
      recipe(batchRecipeOf(analysis, arguments_)), console_(console) {}

void BatchRun::setDigest(const QString& flag, const QByteArray& digest) {
    if (!digest.isEmpty()) {
        setContent(flag, "a file with the digest " + digest.toHex().left(12));
    }
}

QJsonObject BatchRun::storedRecipe() {
    setDigest("--events", inputs.digest());
    for (const Option& option : arguments_.declared) {
        const QString flag = QString::fromStdString(option.flag);
        if (option.role == Option::Role::Input && recipe.has(flag) && !contents_.contains(flag)) {
            setContent(flag, "a folder or a pipe");
            setDigest(flag, batch::digestOfFile(arguments_.text(option.flag)));
        }
    }
    Recipe stored = recipe;
    for (auto content = contents_.cbegin(); content != contents_.cend(); ++content) {
        stored.set(content.key(), content->isEmpty() ? QStringList() : QStringList{*content});
    }
    return stored.json();
}

QStringList BatchRun::tablesOf(std::size_t input) const {
    return inputs.folder() != nullptr ? inputs.folder()->tablesOf(input) : QStringList();
}

QByteArray BatchRun::inputStampOf(std::size_t input) const {
    QFileInfoList files{QFileInfo(inputs.inputs()->pathAt(input))};
    for (const QString& path : tablesOf(input)) {
        files << QFileInfo(path);
    }
    return stampOfFiles(files);
}

QByteArray BatchRun::outputStampOf(std::size_t input) const {
    return folderOf ? stampOfFiles(
                          QDir(folderOf(input)).entryInfoList({"*.wav"}, QDir::Files, QDir::Name))
                    : QByteArray();
}

void BatchRun::fill(batch::PartFile& journal, const Operation& operation) {
    std::vector<std::size_t> pending;
    std::vector<qint64> resumed;
    std::vector<QByteArray> stamps(inputs.inputs()->size());
    for (qint64 number = manifest_.shard - 1; number < manifest_.recordings;
         number += manifest_.shards) {
        const auto input = static_cast<std::size_t>(number);
        stamps[input] = inputStampOf(input);
        if (const QByteArray earlier = journal.stampOf(number);
            !earlier.isEmpty() && earlier == stamps[input] + outputStampOf(input)) {
            resumed.push_back(number);
        } else {
            pending.push_back(input);
        }
    }
    if (!resumed.empty()) {
        console_.warn(journal.path(),
                      {QString("Going on from an earlier run, which had done %1 of the recordings.")
                           .arg(resumed.size())});
    }
    for (const qint64 number : resumed) {
        repeatWarnings(batch::Part::from(journal.read(number)), console_);
    }
    Run run = inputs.runOver(pending);
    run.onDone = [&](std::size_t index, const batch::Part& part) {
        const std::size_t input = inputs.inputAt(index);
        repeatWarnings(part, console_);
        journal.append(static_cast<qint64>(input), stamps[input] + outputStampOf(input),
                       part.bytes());
    };
    run.onFailed = [&](std::size_t index, const Error& error) {
        const std::size_t input = inputs.inputAt(index);
        batch::Part part{.error = error.what()};
        if (dynamic_cast<const SettingError*>(&error) != nullptr) {
            if (manifest_.recordings == 1) {
                throw SettingError(error.what());
            }
            part.error.prepend(inputs.inputs()->pathAt(input) + ": ");
        }
        part.account.leaveOut("of recordings that failed", inputs.eventCountOf(input, true));
        console_.error(part.error);
        journal.append(static_cast<qint64>(input), "failed", part.bytes());
    };
    operation(run, console_.task());
}

std::unique_ptr<batch::PartFile> BatchRun::resume(const QString& path) const {
    auto journal = std::make_unique<batch::PartFile>(path, batch::PartFile::Mode::Append);
    if (const QByteArray stamp = journal->stampOf(batch::Manifest::record);
        stamp.isEmpty() || stamp == manifest_.stamp()) {
        return journal;
    }
    console_.warn(path,
                  {"The earlier run had other settings or recordings, so this one starts afresh."});
    journal.reset();
    QFile::remove(path);
    return std::make_unique<batch::PartFile>(path, batch::PartFile::Mode::Append);
}

bool BatchRun::run(std::vector<ValueColumn> columns, const Operation& operation) {
    recipe.check();
    if (arguments_.has("--deployments")) {
        console_.warn(arguments_.text("--deployments"), Sites(inputs.project).warnings());
    }
    QStringList unused;
    for (const auto& entry : arguments_.saved) {
        if (std::ranges::count(recipe.declared(), entry.first, &Setting::key) == 0) {
            unused << QString::fromStdString(entry.first);
        }
    }
    if (const QString file = arguments_.text("--settings");
        !unused.empty() && !isProjectName(file)) {
        console_.warn(file, {"This run does not use " + unused.join(", ") + "."});
    }
    manifest_.recipe = storedRecipe();
    manifest_.columns = std::move(columns);
    manifest_.rows = inputs.account();
    manifest_.deployments = arguments_.deployments;
    const bool isShard = arguments_.has("--shard");
    const bool canResume = !arguments_.output.empty() && (manifest_.recordings > 1 || isShard);
    if (isShard) {
        manifest_.sounds = batch::soundFingerprints(arguments_.recordings, console_.task());
        QList<QStringList> tables;
        for (std::size_t input = 0; inputs.folder() != nullptr && input < inputs.inputs()->size();
             ++input) {
            tables << tablesOf(input);
        }
        manifest_.tables = batch::tableFingerprints(tables, console_.task());
    }
    const QString path = arguments_.outputPath() + ".unfinished";
    ProcessLock lock(path + ".lock");
    if (canResume && !lock.claim()) {
        throw fileError(arguments_.outputPath(), "another run is writing it.");
    }
    const auto journal =
        canResume
            ? resume(path)
            : std::make_unique<batch::PartFile>(QString(), manifest_.recordings > 1
                                                               ? batch::PartFile::Mode::Scratch
                                                               : batch::PartFile::Mode::Memory);
    journal->append(batch::Manifest::record, manifest_.stamp(), manifest_.bytes());
    fill(*journal, operation);

    const batch::Results results(*journal);
    if (!results.recordings().empty() || isShard) {
        writeResults(results, arguments_, console_);
    }
    if (canResume && isShard) {
        journal->moveTo(shardPathFor(arguments_.outputPath()));
    } else if (canResume) {
        journal->close();
        QFile::remove(path);
    }
    for (const char* flag : {"--summary", "--vectors"}) {
        if (manifest_.shards > 1 && arguments_.has(flag)) {
            console_.warn(
                arguments_.text(flag),
                {QString("It holds only this shard's recordings. For all of them, give %1 "
                         "to `merge`.")
                     .arg(flag)});
        }
    }
    if (isBatch() || isShard || !manifest_.rows.leftOut.empty()) {
        console_.note(results.accounts());
    }
    return results.errors().empty();
}

} // namespace chirpscope::cli
