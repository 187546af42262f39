#include "core/tables/event_files.h"
#include "core/tables/table_verdicts.h"
#include "core/tables/table_writer.h"
#include "tests/events/workbooks.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/files.h"
#include "tests/support/tables.h"

#include <cmath>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// Reads the tables as one study, beside a recording, and with their verdicts.
void readAsAStudy(const QByteArrayList& tables) {
    static const Scratch scratch;
    static const QString sound = scratch.writeSound("a_20240503_050000.wav", {Samples(800)}, 8000);
    const auto cut = [&](std::size_t n, const Task& /*task*/) {
        return cutTable(tables[static_cast<qsizetype>(n)]);
    };
    const StudyReading study(tables.size(), cut, {});
    for (const QByteArray& table : tables) {
        try {
            EventFile file{.path = "a.csv",
                           .rows = cutTable(table),
                           .recordings = {.paths = {sound}},
                           .withVerdicts = true};
            file.join(study);
            TableImport imported = file.events();
            require(imported.lines.size() == imported.table.events.size(), "events have lines");
            if (const QString column = likelyScoreColumn(imported.table); !column.isEmpty()) {
                takeAsCandidates(imported, column, "a classifier");
            }
        } catch (const Error&) {
            continue;
        }
    }
}

} // namespace

/// Form feeds part the tables of a study. Any bytes are refused with an Error, or give events that
/// make sense and survive our own CSV.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    QByteArray bytes = inputBytes(data, size);
    if (bytes.startsWith("<row")) { // changes to a zip's bytes seldom reach the XML within
        const qsizetype texts = bytes.indexOf("<si");
        bytes = workbookOf({bytes.left(texts)}, texts < 0 ? QByteArray() : bytes.mid(texts));
    }
    readAsAStudy(bytes.split('\f').mid(0, 3));
    EventTable table;
    try {
        table = parseTable(bytes).table;
    } catch (const Error&) {
        return 0;
    }
    for (const Event& event : table.events) {
        const Region box = event.box(1);
        require(std::isfinite(box.time.size()) && box.time.size() >= 0, "times are in order");
        require(std::isfinite(box.freq.size()) && box.freq.size() >= 0, "bands are in order");
        require(event.channel >= 1, "channels count from 1");
    }
    QStringList warnings;
    const EventTable again =
        parseTable(tableBytes({.table = table}, TableFormat::Csv, warnings)).table;
    require(std::ranges::equal(table.events, again.events, {}, &Event::time, &Event::time),
            "the times come back");
    require(std::ranges::equal(table.events, again.events, {}, &Event::label, &Event::label),
            "the labels come back");
    return 0;
}
