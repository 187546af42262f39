#include "core/events/column_map.h"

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
};

const std::vector<Names>& knownNames() {
    static const std::vector<Unit> seconds{{"s"},       {""},       {"sec"},     {"secs"},
                                           {"seconds"}, {"ms", -3}, {"msec", -3}};
    static const std::vector<Unit> hertz{{"hz"}, {""}, {"khz", 3}};
    using enum ColumnMap::Role;
    static const std::vector<Names> names{
        {Id, {"selection", "id", "eventid", "selec"}},
        {File,
         {"file", "beginfile", "beginpath", "filename", "filepath", "soundfiles", "soundfile"}},
        {Channel, {"channel"}},
        {Begin, {"begin", "begintime", "start", "starttime", "onset", "tmin"}, seconds},
        {End, {"end", "endtime", "stop", "stoptime", "offset", "tmax"}, seconds},
        {Duration, {"duration", "deltatime"}, seconds},
        {Low, {"low", "lowfreq", "lowfrequency", "minfreq", "freqmin", "freqlow", "fmin"}, hertz},
        {High,
         {"high", "highfreq", "highfrequency", "maxfreq", "freqmax", "freqhigh", "fmax"},
         hertz},
        {Label,
         {"label", "annotation", "species", "commonname", "speciescode", "calltype", "soundtype",
          "class", "tag", "tags", "name"}},
        {View, {"view"}},
        {Offset, {"fileoffset"}, seconds}};
    return names;
}

ColumnMap::Column find(const Names& names, const QStringList& plain) {
    for (const QString& stem : names.stems) {
        for (const Unit& unit : names.units) {
            if (const qsizetype index = plain.indexOf(stem + unit.suffix); index >= 0) {
                return {index, unit.exponent};
            }
        }
    }
    return {};
}

} // namespace

QString plainHeading(const QString& heading) {
    return heading.toLower().removeIf([](QChar letter) { return !letter.isLetterOrNumber(); });
}

ColumnMap ColumnMap::fromHeadings(const QStringList& headings) {
    QStringList plain;
    std::ranges::transform(headings, std::back_inserter(plain), plainHeading);
    ColumnMap map;
    for (const Names& names : knownNames()) {
        map[names.role] = find(names, plain);
    }
    if (map.has(End)) {
        map[Duration] = {};
    }
    // Elsewhere these are the user's own columns: only Raven's tables give them a meaning.
    if (!plain.contains("selection")) {
        map[View] = {};
    }
    if (!map.has(File)) {
        map[Offset] = {};
    }
    // A Raven table of ours keeps ids that are not whole numbers in a column of their own.
    if (plain.contains("selection") && plain.contains("eventid")) {
        map[Id] = {plain.indexOf("eventid")};
    }
    return map;
}

bool ColumnMap::uses(qsizetype index) const {
    return std::ranges::find(columns_, index, &Column::index) != columns_.end();
}

} // namespace chirpscope
