#include "core/audio/clock_time.h"
#include "core/audio/recording.h"
#include "tests/fuzz/fuzzing.h"

#include <QTemporaryFile>

#include <cmath>

using namespace chirpscope;
using namespace chirpscope::test;

/// Any bytes open as a recording that makes sense, or are refused with an Error.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    static QTemporaryFile file;
    require(file.open() && file.resize(0) && file.seek(0) &&
                file.write(inputBytes(data, size)) >= 0 && file.flush(),
            "the input can be written");
    try {
        const Recording recording = Recording::open(file.fileName());
        const RecordingInfo& info = recording.info();
        require(info.duration() > 0 && std::isfinite(info.duration()), "it has a length");
        require(info.startTime.isEmpty() || ClockTime::parse(info.startTime), "its time is ISO");
        require(info.startTime.isEmpty() == recording.clockTime(1).isEmpty(), "its clock runs");
        std::vector<float> samples(64);
        for (const std::int64_t first : {info.frames - 32, std::int64_t{-1}}) {
            recording.channel(info.channels)->read(first, samples);
            require(std::ranges::all_of(samples, [](float value) { return std::isfinite(value); }),
                    "its samples are finite");
        }
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
