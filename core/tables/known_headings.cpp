#include "core/tables/known_headings.h"

#include <algorithm>

namespace chirpscope {
namespace {

const std::vector<HeadingUnit>& timeUnits() {
    static const std::vector<HeadingUnit> units{
        {"s"},         {""},        {"sec"},    {"secs"},     {"seconds"},
        {"inseconds"}, {"mmss"},    {"mmsss"},  {"mss"},      {"hmmss"},
        {"hhmmss"},    {"minsec"},  {"ms", -3}, {"msec", -3}, {"milliseconds", -3},
        {"ssmsec"},    {"hhmmssms"}};
    return units;
}

const std::vector<HeadingUnit>& frequencyUnits() {
    static const std::vector<HeadingUnit> units{{"hz"}, {""}, {"inhz"}, {"khz", 3}, {"inkhz", 3}};
    return units;
}

const std::vector<KnownProgram>& knownPrograms() {
    using enum ColumnMap::Role;
    using Dialect = ColumnMap::Dialect;
    constexpr bool kept = true;
    static const std::vector<KnownProgram> programs{
        {.name = "Chirpscope",
         .signs = {"id", "file", "begins", "ends"},
         .meanings = {{Id, {"id"}}, {Offset}},
         .dialect = Dialect::Own,
         .explainsAllColumns = true},
        // Its Fmin and Fmax describe the pulses, in a unit that it does not state, and are no box.
        {.name = "Kaleidoscope",
         .signs = {"infile", "offset", "duration"},
         .meanings = {{File, {"infile"}},
                      {Begin, {"offset"}, timeUnits()},
                      {Duration, {"duration"}, timeUnits()},
                      {End},
                      {Low},
                      {High},
                      {SecondLabel, {"autoid", "top1match", "commonname"}, {{""}}, kept},
                      {Label, {"manualid", "autoid", "top1match"}, {{""}}, kept}},
         .dialect = Dialect::Kaleidoscope,
         .firstChannel = 0,
         .explainsAllColumns = true},
        // A Raven table of ours keeps ids that are not whole numbers in a column of their own.
        {.name = "Raven",
         .signs = {"selection"},
         .meanings = {{Id, {"eventid", "selection"}},
                      {View, {"view"}},
                      {File, {"beginfile", "beginpath"}},
                      {Begin, {"begintime"}, timeUnits()},
                      {End, {"endtime"}, timeUnits()},
                      {Low, {"lowfreq"}, frequencyUnits()},
                      {High, {"highfreq"}, frequencyUnits()}},
         .dialect = Dialect::Raven},
        // Its "Label" is a note beside the species, and its end may be only a clock time.
        {.name = "Chirpity",
         .signs = {"detectionstart", "commonname"},
         .meanings = {{Label, {"commonname"}},
                      {End, {"end", "endtime", "detectionend"}, timeUnits()}},
         .explainsAllColumns = true},
        {.name = "APLOSE",
         .signs = {"startfrequency", "endfrequency", "annotation", "annotator|dataset|isbox"},
         .meanings = {{Low, {"startfrequency"}, {{""}}, kept},
                      {High, {"endfrequency"}, {{""}}, kept}}},
        {.name = "DAS",
         .signs = {"name", "startseconds", "stopseconds"},
         .firstChannel = 0,
         .marksPoints = true},
        // Most of its reports tell a recording only by its place and its start.
        {.name = "WildTrax",
         .signs = {"tagduration|tagdurations|taglength", "location|speciescode|species"},
         .meanings = {{Begin, {"detectiontime", "tagstarttime", "tagstart"}, timeUnits()},
                      {Duration, {"tagduration", "taglength"}, timeUnits()},
                      {Low, {"mintagfreq"}, frequencyUnits()},
                      {High, {"maxtagfreq"}, frequencyUnits()},
                      {File, {"file", "filename", "sourcefilename", "location"}, {{""}}, kept},
                      {FileStart, {"recordingdatetime", "recordingdate"}, {{""}}, kept}},
         .explainsAllColumns = true,
         .placeholder = "NONE"},
        {.name = "Arbimon",
         .signs = {"x1", "x2"},
         .isLastResort = true,
         .meanings = {{Begin, {"x1"}}, {End, {"x2"}}, {Low, {"y1"}}, {High, {"y2"}}}},
        {.name = "Perch",
         .signs = {"logit|logits", "timestamps|offset"},
         .isLastResort = true,
         .meanings = {{Begin, {"timestamps", "offset"}}, {End}, {File, {"sourceid"}}},
         .windowSeconds = 5},
        {.name = "monitoR",
         .signs = {"template", "time", "score"},
         .isLastResort = true,
         .meanings = {{Begin, {"time"}}, {End, {"time"}}, {Label, {"template"}, {{""}}, kept}}},
        {.name = "Sample positions",
         .signs = {"beginsample|beginsamples|startsample|startsamples|onsetsample|onsetsamples"},
         .isLastResort = true,
         .meanings = sampleHeadings()},
        // This is the Python library, which writes "Strix aluco_Tawny Owl".
        {.name = "BirdNET",
         .signs = {"input", "speciesname", "confidence"},
         .meanings = {{Label, {"speciesname"}, {{""}}, kept}},
         .labelForm = ColumnMap::LabelForm::AfterScientificName,
         .isClassifier = true},
        {.name = "BirdNET",
         .signs = {"confidence", "commonname|scientificname"},
         .isClassifier = true,
         .placeholder = "nocall"},
        {.name = "BirdNET", .signs = {"confidence", "speciescode"}, .placeholder = "nocall"},
        {.name = "BatDetect2", .signs = {"detprob", "classprob"}, .isClassifier = true},
        {.name = "Kaleidoscope", .signs = {"matchratio"}, .isClassifier = true},
        {.name = "Perch", .signs = {"logit|logits"}, .isClassifier = true}};
    return programs;
}

} // namespace

const std::vector<HeadingNames>& usualHeadings() {
    using enum ColumnMap::Role;
    static const std::vector<HeadingUnit> warbleR{{"", 3}, {"khz", 3}, {"hz"}};
    static const std::vector<HeadingNames> names{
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

const std::vector<HeadingNames>& sampleHeadings() {
    using enum ColumnMap::Role;
    static const std::vector<HeadingUnit> units{{"samples", 0, true}, {"sample", 0, true}};
    static const std::vector<HeadingNames> names{{Begin, {"begin", "start", "onset"}, units},
                                                 {End, {"end", "stop", "offset"}, units},
                                                 {Duration, {"duration", "length"}, units}};
    return names;
}

std::vector<const KnownProgram*> programsWriting(const QStringList& headings) {
    const QStringList plain = plainHeadings(headings);
    const auto isThere = [&](const QString& sign) {
        return std::ranges::any_of(QStringView(sign).split('|'),
                                   [&](QStringView name) { return plain.contains(name); });
    };
    std::vector<const KnownProgram*> found;
    for (const KnownProgram& program : knownPrograms()) {
        if (std::ranges::all_of(program.signs, isThere)) {
            found.push_back(&program);
        }
    }
    return found;
}

QString classifierOf(const QStringList& headings) {
    const std::vector<const KnownProgram*> programs = programsWriting(headings);
    const auto found = std::ranges::find_if(programs, &KnownProgram::isClassifier);
    return found == programs.end() ? QString() : (*found)->name;
}

} // namespace chirpscope
