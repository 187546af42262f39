#include "core/tables/column_map.h"

#include "core/base/error.h"

#include <algorithm>
#include <vector>

namespace chirpscope {
namespace {

struct Unit {
    QString suffix;
    int exponent = 0;
};

struct Names {
    ColumnMap::Role role;
    /// The most trusted first.
    QStringList stems;
    std::vector<Unit> units{{""}};
    bool kept = false;
};

const std::vector<Unit>& timeUnits() {
    static const std::vector<Unit> units{
        {"s"},         {""},        {"sec"},    {"secs"},     {"seconds"},
        {"inseconds"}, {"mmss"},    {"mmsss"},  {"mss"},      {"hmmss"},
        {"hhmmss"},    {"minsec"},  {"ms", -3}, {"msec", -3}, {"milliseconds", -3},
        {"ssmsec"},    {"hhmmssms"}};
    return units;
}

const std::vector<Unit>& frequencyUnits() {
    static const std::vector<Unit> units{{"hz"}, {""}, {"inhz"}, {"khz", 3}, {"inkhz", 3}};
    return units;
}

/// A later entry for a role takes over from an earlier one.
const std::vector<Names>& commonNames() {
    using enum ColumnMap::Role;
    static const std::vector<Unit> warbleR{{"", 3}, {"khz", 3}, {"hz"}};
    static const std::vector<Names> names{
        {Id, {"selection", "id", "eventid", "selec"}},
        {File,
         {"file", "beginfile", "beginpath", "filename", "filepath", "soundfiles", "soundfile",
          "audiofile", "infile"}},
        {Channel, {"channel"}},
        {Begin,
         {"begin", "begintime", "start", "starttime", "onset", "tmin", "timestart", "timebegin",
          "tstart", "mint", "xmin", "windowstart"},
         timeUnits()},
        {End,
         {"end", "endtime", "stop", "stoptime", "offset", "tmax", "timeend", "tend", "maxt", "xmax",
          "windowend"},
         timeUnits()},
        {Duration, {"duration", "deltatime", "dur"}, timeUnits()},
        {Low, {"bottomfreq"}, warbleR},
        {High, {"topfreq"}, warbleR},
        {Low,
         {"low", "lowfreq", "lowfrequency", "minfreq", "minfrequency", "freqmin", "freqlow", "fmin",
          "flow", "minf", "lowf", "frequencymin", "frequencylow"},
         frequencyUnits()},
        {High,
         {"high", "highfreq", "highfrequency", "maxfreq", "maxfrequency", "freqmax", "freqhigh",
          "fmax", "fhigh", "maxf", "highf", "frequencymax", "frequencyhigh"},
         frequencyUnits()},
        {Label,
         {"label", "annotation", "species", "commonname", "speciescode", "calltype", "soundtype",
          "class", "tag", "tags", "name", "scientificname"}},
        {Offset, {"fileoffset"}, timeUnits()}};
    return names;
}

/// Our own names and Raven's come before any synonym, which is then one of the user's columns.
const std::vector<Names>& dialectNames(ColumnMap::Dialect dialect) {
    using enum ColumnMap::Role;
    static const std::vector<Names> none;
    static const std::vector<Names> own{{Id, {"id"}}};
    // A Raven table of ours keeps ids that are not whole numbers in a column of their own.
    static const std::vector<Names> raven{
        {Id, {"eventid", "selection"}},        {View, {"view"}},
        {File, {"beginfile", "beginpath"}},    {Begin, {"begintime"}, timeUnits()},
        {End, {"endtime"}, timeUnits()},       {Low, {"lowfreq"}, frequencyUnits()},
        {High, {"highfreq"}, frequencyUnits()}};
    static const std::vector<Names> kaleidoscope{
        {File, {"infile"}},
        {Begin, {"offset"}, timeUnits()},
        {Duration, {"duration"}, timeUnits()},
        {SecondLabel, {"autoid", "top1match", "commonname"}, {{""}}, true},
        {Label, {"manualid", "autoid", "top1match"}, {{""}}, true}};
    using enum ColumnMap::Dialect;
    return dialect == Own ? own : dialect == Raven ? raven : dialect == Plain ? none : kaleidoscope;
}

ColumnMap::Dialect dialectOf(const QStringList& plain) {
    const auto hasAll = [&](const QStringList& names) {
        return std::ranges::all_of(names,
                                   [&](const QString& name) { return plain.contains(name); });
    };
    using enum ColumnMap::Dialect;
    if (hasAll({"id", "file", "begins", "ends"})) {
        return Own;
    }
    if (hasAll({"infile", "offset", "duration"})) {
        return Kaleidoscope;
    }
    return plain.contains("selection") ? Raven : Plain;
}

ColumnMap::Column columnNamed(const Names& names, const QStringList& plain) {
    for (const QString& stem : names.stems) {
        if (std::ranges::none_of(plain, [&](const QString& one) { return one.startsWith(stem); })) {
            continue;
        }
        for (const Unit& unit : names.units) {
            if (const qsizetype index = plain.indexOf(stem + unit.suffix); index >= 0) {
                return {index, unit.exponent, names.kept || stem == "beginpath"};
            }
        }
    }
    return {};
}

/// Headings that mean something only beside each other.
void matchOtherTools(ColumnMap& map, const QStringList& plain) {
    using enum ColumnMap::Role;
    const auto column = [&](const char* name) { return ColumnMap::Column{plain.indexOf(name)}; };
    // Arbimon's corners of a box.
    if (!map.has(Begin) && !map.has(End) && plain.contains("x1") && plain.contains("x2")) {
        map[Begin] = column("x1");
        map[End] = column("x2");
        map[Low] = map.has(Low) ? map[Low] : column("y1");
        map[High] = map.has(High) ? map[High] : column("y2");
    }
    // Chirpity's "Label" is a note beside the species, and its end is a clock time.
    if (plain.contains("detectionstart") && plain.contains("commonname")) {
        map[Label] = column("commonname");
        map[End] = map.has(End) || map.has(Duration) ? map[End] : column("detectionend");
    }
    // Perch gives only the start of each window.
    constexpr double perchWindowSeconds = 5;
    if (!map.has(Begin) && !map.has(Duration) &&
        (plain.contains("logit") || plain.contains("logits"))) {
        map[Begin] = column(plain.contains("timestamps") ? "timestamps" : "offset");
        map[End] = {};
        map[File] = map.has(File) ? map[File] : column("sourceid");
        map.windowSeconds = map.has(Begin) ? perchWindowSeconds : 0;
    }
}

QStringList plainHeadings(const QStringList& headings) {
    QStringList plain;
    std::ranges::transform(headings, std::back_inserter(plain), plainHeading);
    return plain;
}

} // namespace

QString plainHeading(const QString& heading) {
    return heading.normalized(QString::NormalizationForm_KC).toLower().removeIf([](QChar letter) {
        return !letter.isLetterOrNumber();
    });
}

ColumnMap ColumnMap::fromHeadings(const QStringList& headings) {
    const QStringList plain = plainHeadings(headings);
    ColumnMap map;
    map.dialect = dialectOf(plain);
    for (const auto* list : {&commonNames(), &dialectNames(map.dialect)}) {
        for (const Names& names : *list) {
            if (const Column column = columnNamed(names, plain); column.index >= 0) {
                map[names.role] = column;
            }
        }
    }
    if (map.dialect == Dialect::Kaleidoscope) {
        // Its Fmin and Fmax describe the pulses, in a unit that it does not state; they are no box.
        map[End] = map[Low] = map[High] = {};
        map.firstChannel = 0;
    }
    matchOtherTools(map, plain);
    if (!map.has(Begin) && map.has(Duration) && plain.value(map[End].index).startsWith("offset")) {
        std::swap(map[Begin], map[End]);
    }
    if (map.has(View) && !map.has(Low)) { // Raven's "Max Freq" is the peak, not an edge
        map[High] = columnNamed({High, {"highfreq"}, frequencyUnits()}, plain);
    }
    if (map.has(End)) {
        map[Duration] = {};
    }
    if (!map.has(File) || map.dialect == Dialect::Own) {
        map[Offset] = {};
    }
    return map;
}

void ColumnMap::assign(const QString& meaning, const QString& heading,
                       const QStringList& headings) {
    const bool fromZero = plainHeading(meaning) == "channel0";
    for (const Names& names : commonNames()) {
        Column column = columnNamed(names, {fromZero ? "channel" : plainHeading(meaning)});
        if (column.index < 0) {
            continue;
        }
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
        return;
    }
    throw SettingError("\"" + meaning.toStdString() + "\" is not the name of an event column.");
}

void ColumnMap::assign(Role role, Column column) {
    for (Column& other : columns_) {
        other = other.index == column.index ? Column() : other;
    }
    columns_[role] = column;
    if (role == End && !isByClock()) {
        clockBegin = -1;
    }
    // Each of these would overrule or add to the choice.
    for (const auto& [chosen, rival] :
         {std::pair{Duration, End}, {End, Duration}, {Label, SecondLabel}, {File, Folder}}) {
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
