#include "core/events/table_reader.h"
#include "tests/fuzz/fuzzing.h"

#include <cmath>

using namespace chirpscope;
using namespace chirpscope::test;

/// Any bytes give events that make sense, or are refused with an Error.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    EventTable table;
    try {
        table = parseTable(inputBytes(data, size)).table;
    } catch (const Error&) {
        return 0;
    }
    for (const Event& event : table.events) {
        const Region box = event.box(1);
        require(std::isfinite(box.time.size()) && box.time.size() >= 0, "times are in order");
        require(std::isfinite(box.freq.size()) && box.freq.size() >= 0, "bands are in order");
        require(event.channel >= 1, "channels count from 1");
    }
    return 0;
}
