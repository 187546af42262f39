#include "core/tables/column_map.h"

#include "core/base/error.h"
#include "core/tables/known_headings.h"

#include <algorithm>
#include <vector>

namespace chirpscope {
namespace {

ColumnMap::Column columnNamed(const HeadingNames& names, const QStringList& plain) {
    for (const QString& stem : names.stems) {
        if (std::ranges::none_of(plain, [&](const QString& one) { return one.startsWith(stem); })) {
            continue;
        }
        for (const HeadingUnit& unit : names.units) {
            if (const qsizetype index = plain.indexOf(stem + unit.suffix); index >= 0) {
                return {index, unit.exponent, names.kept || stem == "beginpath", unit.isSamples};
            }
        }
    }
    return {};
}

void takeMeanings(ColumnMap& map, const KnownProgram& program, const QStringList& plain) {
    for (const HeadingNames& names : program.meanings) {
        const ColumnMap::Column column = columnNamed(names, plain);
        const bool isSettled =
            program.isLastResort && !ColumnMap::isTime(names.role) && map.has(names.role);
        if (!isSettled && (column.index >= 0 || names.stems.empty())) {
            map[names.role] = column;
        }
    }
    map.program = &program;
    map.dialect = program.dialect;
    map.labelForm = program.labelForm;
    map.firstChannel = program.firstChannel;
    map.windowSeconds = map.has(ColumnMap::Duration) ? 0 : program.windowSeconds;
}

/// Whether a heading such as "start" leaves open if it is in seconds.
bool statesNoUnit(const QString& plain) {
    return std::ranges::any_of(usualHeadings(), [&](const HeadingNames& names) {
        return names.role == ColumnMap::Begin && names.stems.contains(plain);
    });
}

} // namespace

QStringList plainHeadings(const QStringList& headings) {
    QStringList plain;
    std::ranges::transform(headings, std::back_inserter(plain), plainHeading);
    return plain;
}

QString plainHeading(const QString& heading) {
    return heading.normalized(QString::NormalizationForm_KC).toLower().removeIf([](QChar letter) {
        return !letter.isLetterOrNumber();
    });
}

ColumnMap ColumnMap::fromHeadings(const QStringList& headings) {
    const QStringList plain = plainHeadings(headings);
    ColumnMap map;
    for (const HeadingNames& names : usualHeadings()) {
        if (const Column column = columnNamed(names, plain); column.index >= 0) {
            map[names.role] = column;
        }
    }
    for (const KnownProgram* program : programsWriting(plain)) {
        if (!program->isLastResort || !map.has(Begin)) {
            takeMeanings(map, *program, plain);
            break;
        }
    }
    if (!map.has(Begin) && map.has(Duration) && plain.value(map[End].index).startsWith("offset")) {
        std::swap(map[Begin], map[End]);
    }
    if (map.has(View) && !map.has(Low)) { // Raven's "Max Freq" is the peak, not an edge
        map[High] = plain.value(map[High].index).startsWith("highfreq") ? map[High] : Column();
    }
    if (map.has(End)) {
        map[Duration] = {};
    }
    if (!map.has(File)) {
        map[Offset] = {};
    }
    if (map.program == nullptr && statesNoUnit(plain.value(map[Begin].index))) {
        map.timeGuess = TimeGuess::Unit;
    }
    return map;
}

ColumnMap::Role ColumnMap::assign(const QString& meaning, const QString& heading,
                                  const QStringList& headings) {
    const bool fromZero = plainHeading(meaning) == "channel0";
    for (const auto* list : {&usualHeadings(), &sampleHeadings()}) {
        for (const HeadingNames& names : *list) {
            Column column = columnNamed(names, {fromZero ? "channel" : plainHeading(meaning)});
            if (column.index < 0) {
                continue;
            }
            column.isNamed = true;
            column.index = headings.contains(heading)
                               ? headings.indexOf(heading)
                               : plainHeadings(headings).indexOf(plainHeading(heading));
            if (heading.isEmpty()) {
                column = {};
            } else if (column.index < 0) {
                throw Error("it has no column \"" + heading.toStdString() + "\".");
            }
            assign(names.role, column);
            firstChannel = names.role != Channel ? firstChannel : fromZero ? 0 : 1;
            return names.role;
        }
    }
    throw SettingError("\"" + meaning.toStdString() + "\" is not the name of an event column.");
}

void ColumnMap::assign(Role role, Column column) {
    for (int other = 0; other < RoleCount; ++other) {
        const bool makesPoints =
            column.isNamed && columns_[other].isNamed &&
            ((role == Begin && other == End) || (role == End && other == Begin));
        if (columns_[other].index == column.index && !makesPoints) {
            columns_[other] = {};
        }
    }
    labelFlags.removeAll(column.index);
    if (role == Label) {
        labelFlags.clear();
        labelForm = LabelForm::Whole;
    } else if (isTime(role)) {
        timeGuess = TimeGuess::None;
    }
    columns_[role] = column;
    if (role == End && !isByClock()) {
        clockBegin = -1;
    }
    // Each of these would overrule or add to the choice.
    for (const auto& [chosen, rival] : {std::pair{Duration, End},
                                        {End, Duration},
                                        {Label, SecondLabel},
                                        {File, Folder},
                                        {File, FileStart}}) {
        if (role == chosen && (column.index >= 0 || role == Label || role == File)) {
            columns_[rival] = {};
        }
    }
}

bool ColumnMap::uses(qsizetype index) const {
    return std::ranges::any_of(
        columns_, [index](const Column& column) { return column.index == index && !column.kept; });
}

} // namespace chirpscope
