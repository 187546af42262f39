#include "core/tables/table_writer.h"
#include "tests/events/workbooks.h"
#include "tests/fuzz/fuzzing.h"
#include "tests/support/tables.h"

#include <cmath>

using namespace chirpscope;
using namespace chirpscope::test;

/// Any bytes are refused with an Error, or give events that make sense and survive our own CSV.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    QByteArray bytes = inputBytes(data, size);
    if (bytes.startsWith("<row")) { // changes to a zip's bytes seldom reach the XML within
        const qsizetype texts = bytes.indexOf("<si");
        bytes = workbookOf({bytes.left(texts)}, texts < 0 ? QByteArray() : bytes.mid(texts));
    }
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
