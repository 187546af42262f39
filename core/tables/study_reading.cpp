#include "core/tables/study_reading.h"

#include "core/base/error.h"
#include "core/tables/box_guesses.h"

#include <QFileInfo>

#include <ranges>

namespace chirpscope {
namespace {

/// This many tables are read between two gatherings of their samples.
constexpr std::size_t tablesAtATime = 256;
/// No call's band ends above this many kHz, and few end below as many Hz.
constexpr double mostKilohertz = 250;

/// Tables are read alike if they have the same headings, and agree on which hold clock times.
QStringList layoutKeyOf(const EventRows& rows, const ColumnMap& stated) {
    return rows.headings +
           QStringList{rows.format, rows.separator, QString::number(stated.clockBegin)};
}

std::vector<ColumnTraits> traitsOf(const EventRows& rows) {
    std::vector<ColumnTraits> traits(rows.headings.size());
    for (std::size_t index = 0; index < rows.size(); ++index) {
        const CellGrid::Row row = rows[index];
        for (qsizetype column = 0; column < std::min(row.size(), rows.headings.size()); ++column) {
            const QStringView cell = row[column];
            ColumnTraits& own = traits[column];
            if (cell.isEmpty()) {
                continue;
            }
            own.isFilled = true;
            (cell == u"0" || cell == u"0.0" ? own.hasZero : own.hasOtherThanZero) = true;
            own.hasWords = own.hasWords || (!cell.front().isDigit() && cell.front() != '-' &&
                                            cell != u"?" && cell != u"NA" && cell != u"NaN");
        }
    }
    return traits;
}

bool anyTooLargeForKilohertz(const EventRows& rows, qsizetype column) {
    for (std::size_t index = 0; column >= 0 && index < rows.size(); ++index) {
        bool isNumber = false;
        const QStringView cell = rows[index][column];
        const double value = cell.toString().replace(',', '.').toDouble(&isNumber);
        if (!cell.isEmpty() && (!isNumber || value > mostKilohertz)) {
            return true;
        }
    }
    return false;
}

/// The sampled rows of `first`, and then as many of `second` as a sample has room for.
std::shared_ptr<const CellGrid> pooledRows(const EventRows& first, const EventRows& second) {
    auto cells = std::make_shared<CellGrid>();
    for (const EventRows* rows : {&first, &second}) {
        for (std::size_t index = 0; index < rows->size() && cells->size() < sampledRows; ++index) {
            cells->add((*rows)[index].line(), (*rows)[index].cells());
        }
    }
    return cells;
}

bool needsGuesses(const EventRows& rows) {
    const ColumnMap& columns = rows.columns;
    const bool isExplained = columns.dialect == ColumnMap::Dialect::Own ||
                             columns.dialect == ColumnMap::Dialect::Kaleidoscope ||
                             columns.has(ColumnMap::View) ||
                             (rows.lacksHeadings && columns.placesEvents());
    return !isExplained &&
           !(columns.placesEvents() && columns.has(ColumnMap::Low) && columns.has(ColumnMap::High));
}

} // namespace

StudyReading::StudyReading(std::size_t count,
                           const std::function<EventRows(std::size_t, const Task&)>& cut,
                           const Task& task) {
    for (std::size_t done = 0; done < count; done += tablesAtATime) {
        std::vector<std::optional<std::pair<QStringList, Layout>>> read(
            std::min(tablesAtATime, count - done));
        const auto share = [&](std::size_t tables) {
            return static_cast<double>(tables) / static_cast<double>(count);
        };
        parallelFor(
            read.size(), task.slice(share(done), share(done + read.size())), [&](std::size_t n) {
                try {
                    const EventRows rows = cut(done + n, task.inner());
                    if (rows.statedColumns) {
                        Layout own = layoutOfOne(rows);
                        own.sample.cells = pooledRows(rows, {}); // so that the rest can be let go
                        own.sample.firstRow = 0;
                        read[n].emplace(layoutKeyOf(rows, *rows.statedColumns), std::move(own));
                    }
                } catch (const Error&) {
                    read[n].reset(); // whoever reads its events is told why
                }
            });
        for (auto& table : read) {
            if (table) {
                layouts_[table->first].add(std::move(table->second));
            }
        }
    }
    settle();
}

StudyReading::Layout StudyReading::layoutOfOne(const EventRows& rows) {
    Layout layout{.sample = rows};
    layout.sample.columns = rows.statedColumns.value_or(rows.columns);
    layout.sample.doubts.clear();
    layout.tables[rows.traits] = 1;
    layout.seemsHertz = anyTooLargeForKilohertz(rows, layout.sample.columns[ColumnMap::High].index);
    return layout;
}

void StudyReading::Layout::add(Layout later) {
    if (sample.size() == 0) {
        sample = std::move(later.sample);
    } else if (sample.size() < sampledRows) {
        sample.cells = pooledRows(sample, later.sample);
    }
    for (const auto& [traits, count] : later.tables) {
        tables[traits] += count;
    }
    seemsHertz = seemsHertz || later.seemsHertz;
}

qsizetype StudyReading::Layout::labelColumnOf(const std::vector<ColumnTraits>& table) const {
    const qsizetype usual = sample.columns[ColumnMap::Label].index;
    const auto standIn =
        std::ranges::find_if(standIns, [&](qsizetype column) { return table[column].isFilled; });
    return standIn == standIns.end() || table[usual].isFilled ? usual : *standIn;
}

void StudyReading::Layout::questionUnits() {
    ColumnMap& columns = sample.columns;
    const auto any = [&](ColumnMap::Role role, bool ColumnTraits::* trait) {
        return columns.has(role) &&
               std::ranges::any_of(tables | std::views::keys, [&](const auto& own) {
                   return own[columns[role].index].*trait;
               });
    };
    const ColumnMap::Column high = columns[ColumnMap::High];
    if (any(ColumnMap::High, &ColumnTraits::isFilled) && high.exponent == 0 && !seemsHertz &&
        !plainHeading(sample.headings[high.index]).endsWith("hz") &&
        !anyTooLargeForKilohertz(sample, high.index)) {
        sample.doubt(ColumnMap::Low, '"' + sample.headings[high.index] +
                                         "\" names no unit, and is read as Hz although its values "
                                         "are small enough to be kHz.");
    }
    // Raven and Chirpscope count from 1, so among their other channels a 0 is a slip.
    if (columns.firstChannel == 1 && any(ColumnMap::Channel, &ColumnTraits::hasZero) &&
        (columns.dialect == ColumnMap::Dialect::Plain ||
         !any(ColumnMap::Channel, &ColumnTraits::hasOtherThanZero))) {
        columns.firstChannel = 0;
        sample.doubt(ColumnMap::Channel,
                     "There are rows on channel 0, so the channels are taken to count from 0.",
                     "If they count from 1, give --column \"channel=" +
                         sample.headings[columns[ColumnMap::Channel].index] + "\".");
    }
}

void StudyReading::settle() {
    LabelVotes votes;
    for (Layout& layout : layouts_ | std::views::values) {
        if (needsGuesses(layout.sample)) {
            guessBoxColumns(layout.sample);
        }
        if (layout.sample.columns.placesEvents()) {
            votes.add(layout.sample, layout.tables);
        }
    }
    for (Layout& layout : layouts_ | std::views::values) {
        if (layout.sample.columns.placesEvents()) {
            layout.standIns = votes.choose(layout.sample, layout.tables);
            layout.questionUnits();
        }
    }
    noteDifferingLabels();
}

void StudyReading::noteDifferingLabels() {
    // By plain heading: how the first table spells it, and how many tables use it.
    std::map<QString, std::pair<QString, int>> used;
    for (const Layout& layout : layouts_ | std::views::values) {
        for (const auto& [traits, count] : layout.tables) {
            const qsizetype column = layout.labelColumnOf(traits);
            if (column >= 0 && traits[column].isFilled && layout.sample.columns.placesEvents() &&
                !layout.sample.lacksHeadings) {
                const QString& heading = layout.sample.headings[column];
                used.try_emplace(plainHeading(heading), heading, 0).first->second.second += count;
            }
        }
    }
    if (used.size() < 2) {
        return;
    }
    QStringList shares;
    for (const auto& [heading, count] : used | std::views::values) {
        shares << QString("\"%1\" in %2").arg(heading, QString::number(count));
    }
    const QString text =
        "The label columns differ among the tables: it is " + shares.mid(0, 10).join(", ") + '.';
    for (Layout& layout : layouts_ | std::views::values) {
        if (!layout.sample.lacksHeadings) {
            layout.sample.note(ColumnMap::Label, text);
        }
    }
}

void StudyReading::applyTo(EventRows& rows) const {
    const auto found =
        rows.statedColumns ? layouts_.find(layoutKeyOf(rows, *rows.statedColumns)) : layouts_.end();
    if (!rows.statedColumns || found == layouts_.end()) {
        return;
    }
    const Layout& layout = found->second;
    rows.columns = layout.sample.columns;
    rows.columns[ColumnMap::Label].index = layout.labelColumnOf(rows.traits);
    // Whether a name is enough to tell the recordings apart is each table's own matter.
    for (const auto role : {ColumnMap::File, ColumnMap::Folder}) {
        rows.columns[role] = (*rows.statedColumns)[role];
    }
    std::erase_if(rows.doubts,
                  [](const Doubt& doubt) { return doubt.about != ColumnMap::RoleCount; });
    std::ranges::copy(layout.sample.doubts, std::back_inserter(rows.doubts));
}

void readOnItsOwn(EventRows& rows) {
    rows.statedColumns = rows.columns;
    rows.traits = traitsOf(rows);
    StudyReading study;
    study.layouts_[layoutKeyOf(rows, rows.columns)] = StudyReading::layoutOfOne(rows);
    study.settle();
    study.applyTo(rows);
}

void StudyNotes::add(const QString& table, const QStringList& notes) {
    for (const QString& note : notes) {
        Tables& tables = notes_[note];
        tables.first = tables.count++ == 0 ? QFileInfo(table).fileName() : tables.first;
    }
}

QStringList StudyNotes::texts() const {
    QStringList texts;
    for (const auto& [note, tables] : notes_) {
        texts << note + (tables.count == 1 ? QString(" This concerns %1.").arg(tables.first)
                                           : QString(" This concerns %1 tables, such as %2.")
                                                 .arg(QString::number(tables.count), tables.first));
    }
    return texts;
}

} // namespace chirpscope
