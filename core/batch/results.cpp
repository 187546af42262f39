#include "core/batch/results.h"

#include "core/base/qt/files.h"
#include "core/tables/export_columns.h"

#include <QSet>

namespace chirpscope::batch {

namespace {

/// The first thing that differs between two recipes, in words.
QString differenceOf(const QJsonObject& one, const QJsonObject& other) {
    for (const QString& key : one.keys() + other.keys()) {
        if (one[key] != other[key]) {
            const auto textOf = [&](const QJsonObject& recipe, const char* absent) {
                return recipe.contains(key) ? recipe[key].toVariant().toStringList().join(' ')
                                            : absent;
            };
            return QString("%1 is %2, not %3")
                .arg(key, textOf(other, "not set"), textOf(one, "unset"));
        }
    }
    return {};
}

} // namespace

Results::Results(const PartFile& file)
    : manifest_(Manifest::from(file.read(Manifest::record))), files_(manifest_.shards) {
    files_[manifest_.shard - 1] = &file;
    survey();
}

Results::Results(const std::vector<const PartFile*>& shards)
    : manifest_(Manifest::from(shards.front()->read(Manifest::record))), files_(manifest_.shards) {
    const QString& first = shards.front()->path();
    for (const PartFile* file : shards) {
        const Manifest manifest = Manifest::from(file->read(Manifest::record));
        if (manifest.recipe != manifest_.recipe) {
            throw fileError(file->path(), "made with other settings than " + first + ": " +
                                              differenceOf(manifest_.recipe, manifest.recipe) +
                                              ".");
        }
        if (manifest.survey != manifest_.survey) {
            throw fileError(file->path(),
                            "made from another list of recordings than " + first + ".");
        }
        if (manifest.shards != manifest_.shards) {
            throw fileError(file->path(), QString("one of %1 shards, but %3 is one of %2.")
                                              .arg(manifest.shards)
                                              .arg(manifest_.shards)
                                              .arg(first));
        }
        if (const PartFile* twin = std::exchange(files_[manifest.shard - 1], file)) {
            throw fileError(file->path(), QString("shard %1 is there twice, also as %2.")
                                              .arg(manifest.shard)
                                              .arg(twin->path()));
        }
    }
    QStringList missing;
    for (std::size_t shard = 0; shard < files_.size(); ++shard) {
        if (files_[shard] == nullptr) {
            missing << QString::number(shard + 1);
        }
    }
    if (!missing.empty()) {
        throw Error(QString(missing.size() == 1 ? "Shard %1 of %2 is missing."
                                                : "Shards %1 of %2 are missing.")
                        .arg(missing.join(", "))
                        .arg(manifest_.shards)
                        .toStdString());
    }
    requireSameFiles(shards);
    survey();
}

void Results::requireSameFiles(const std::vector<const PartFile*>& shards) const {
    // A shard may lack the files of the others, so each is compared with what the owners saw.
    Manifest owners = manifest_;
    owners.sounds.fill(0);
    owners.tables.fill(0);
    for (const PartFile* file : shards) {
        const Manifest own = Manifest::from(file->read(Manifest::record));
        for (const auto list : {&Manifest::sounds, &Manifest::tables}) {
            (owners.*list).resize(std::max((owners.*list).size(), (own.*list).size()));
            for (qsizetype index = own.shard - 1; index < (own.*list).size(); index += own.shards) {
                (owners.*list)[index] = (own.*list)[index];
            }
        }
    }
    for (const PartFile* file : shards) {
        const Manifest own = Manifest::from(file->read(Manifest::record));
        const qsizetype sound = firstDisagreement(own.sounds, owners.sounds);
        const qsizetype index = sound >= 0 ? sound : firstDisagreement(own.tables, owners.tables);
        if (index >= 0) {
            const PartFile& owner = *files_[index % manifest_.shards];
            const QString name = Part::from(owner.read(index)).name;
            throw fileError(
                file->path(),
                QString(sound >= 0 ? "made from other recordings than %1: %2 differs."
                                   : "made from other events than %1: the table of %2 differs.")
                        .arg(owner.path(),
                             name.isEmpty() ? QString("recording %1").arg(index + 1) : name) +
                    " If it has changed on purpose, run every shard again.");
        }
    }
}

void Results::survey() {
    outline_.columns = manifest_.columns;
    account_ = manifest_.rows;
    qint64 lastRow = -1;
    bool hasOwnRows = false;

    for (qint64 number = 0; number < manifest_.recordings; ++number) {
        const PartFile* file = files_[number % manifest_.shards];
        if (file == nullptr) {
            continue;
        }
        const Part part = Part::from(file->read(number));
        account_.add(part.account);
        if (!part.error.isEmpty()) {
            errors_ << part.error;
            continue;
        }
        if (!clocked_ && !part.info.startTime.isEmpty()) {
            clocked_ = done_.size();
        }
        done_.push_back(number);
        comparability_.add(part);
        rows_ += part.values.size();
        outline_.table.hasParents =
            outline_.table.hasParents || part.table.hasParents ||
            !std::ranges::all_of(part.table.events, &QString::isEmpty, &Event::parent);
        outline_.recordings.push_back(extentOf(part.info, part.name));
        if (!part.table.extraColumns.empty() ||
            part.table.ravenLabelColumn != EventTable().ravenLabelColumn) {
            outline_.table.ravenLabelColumn = part.table.ravenLabelColumn;
            outline_.table.extraColumns << part.table.extraColumns;
            outline_.table.extraColumns.removeDuplicates();
        }
        for (const qint64 row : part.rows) {
            hasOwnRows = hasOwnRows || row < 0;
            canStream_ =
                canStream_ && (row < 0 || (row >= std::exchange(lastRow, row) && !hasOwnRows));
        }
    }
}

QStringList Results::accounts() const {
    const auto line = [](const QString& start, const RowAccount& account, bool saysUsed) {
        QStringList reasons;
        qint64 left = 0;
        for (auto entry = account.leftOut.begin(); entry != account.leftOut.end(); ++entry) {
            reasons << QString::number(*entry) + ' ' + entry.key();
            left += *entry;
        }
        return QString("%1: %2 read, ").arg(start).arg(account.read) +
               (saysUsed ? QString("%1 used, ").arg(account.read - left) : QString()) +
               QString("%1 left out").arg(left) +
               (left > 0 ? " (" + reasons.join(", ") + ")." : ".");
    };
    const bool isWhole = std::ranges::count(files_, nullptr) == 0;
    RowAccount recordings{std::ssize(done_) + errors_.size()};
    recordings.leaveOut("failed", errors_.size());
    QString first = line(isWhole ? "Recordings" : "Recordings of this shard", recordings, true);
    if (manifest_.passedOver > 0) {
        first += QString(" Other files and folders passed over: %1.").arg(manifest_.passedOver);
    }
    const QString written = QString("Rows written: %1.").arg(rows_);
    return {first, account_.read > 0 ? line("Rows", account_, isWhole) + ' ' + written : written};
}

Part Results::partAt(std::size_t index) const {
    return Part::from(files_[done_[index] % manifest_.shards]->read(done_[index]));
}

void Results::forEach(const std::function<void(const Part&)>& visit) const {
    for (std::size_t index = 0; index < done_.size(); ++index) {
        visit(partAt(index));
    }
}

std::vector<std::pair<std::size_t, std::size_t>> Results::orderOf(const std::vector<Part>& parts) {
    std::vector<std::pair<std::size_t, std::size_t>> order;
    for (std::size_t part = 0; part < parts.size(); ++part) {
        for (std::size_t row = 0; row < parts[part].values.size(); ++row) {
            order.emplace_back(part, row);
        }
    }
    // Rows that named their recording keep their table's order, and come first.
    std::ranges::stable_sort(order, {}, [&](const auto& place) {
        return static_cast<quint64>(
            parts[place.first].rows.value(static_cast<qsizetype>(place.second), -1));
    });
    return order;
}

QByteArrayList Results::linesInOrder() const {
    std::vector<Part> parts;
    forEach([&](const Part& part) { parts.push_back(part); });
    QByteArrayList lines;
    for (const auto& [part, row] : orderOf(parts)) {
        lines << parts[part].lines.value(static_cast<qsizetype>(row));
    }
    return lines;
}

TableExport Results::table() const {
    std::vector<Part> parts;
    forEach([&](const Part& part) {
        parts.push_back(part);
        parts.back().lines.clear();
    });
    TableExport content = outline_;
    for (const auto& [part, row] : orderOf(parts)) {
        content.table.events.push_back(std::move(parts[part].table.events[row]));
        content.values.push_back(std::move(parts[part].values[row]));
    }
    return content;
}

TableExport Results::excerptOf(Part part) const {
    TableExport content{
        outline_.table, outline_.columns, std::move(part.values), {extentOf(part.info, part.name)}};
    content.table.events = std::move(part.table.events);
    if (clocked_) { // so that every excerpt has the column of clock times
        content.recordings.push_back(outline_.recordings[*clocked_]);
    }
    return content;
}

void Results::emitTable(TableFormat format, const Task& task, const TextSink& sink) const {
    QStringList none;
    // The heading of an imported column can depend on what it holds.
    QSet<QStringList> headings;
    for (std::size_t index = 0;
         canStream_ && !outline_.table.extraColumns.empty() && index < done_.size(); ++index) {
        const TableExport content = excerptOf(partAt(index));
        if (!content.values.empty()) {
            headings << TextColumns(content, ownHeadings(content)).allHeadings();
        }
    }
    if (!canStream_ || headings.size() > 1 || rows_ == 0) {
        sink(tableBytes(table(), format, none));
        return;
    }
    bool hasHeader = false;
    const std::size_t atOnce = std::size_t{4} * task.threads;
    for (std::size_t first = 0; first < done_.size(); first += atOnce) {
        std::vector<std::pair<QByteArray, QByteArray>> texts(
            std::min(atOnce, done_.size() - first));
        parallelFor(texts.size(), {task.stop, {}, task.threads}, [&](std::size_t i) {
            QStringList unused;
            if (const TableExport content = excerptOf(partAt(first + i)); !content.values.empty()) {
                const QByteArray text = tableBytes(content, format, unused);
                // A heading may hold a line end, so count them.
                qsizetype end = 0;
                for (qsizetype n = outline_.table.extraColumns.join("").count('\n'); n >= 0; --n) {
                    end = text.indexOf('\n', end) + 1;
                }
                texts[i] = {text.first(end), text.sliced(end)};
            }
        });
        for (const auto& [header, rows] : texts) {
            if (!rows.isEmpty()) {
                sink(std::exchange(hasHeader, true) ? rows : header + rows);
            }
        }
    }
}

} // namespace chirpscope::batch
