#include "core/audio/clock_time.h"
#include "core/audio/metadata_fields.h"
#include "core/audio/mpeg_frames.h"
#include "core/audio/recorder_clock.h"
#include "core/audio/recording.h"
#include "core/audio/wave_notes.h"
#include "tests/fuzz/fuzzing.h"

#include <QBuffer>
#include <QTemporaryFile>

#include <cmath>

using namespace chirpscope;
using namespace chirpscope::test;

namespace {

/// Our own parsers, in memory. The last bytes stand in for the file's name.
void parseHeader(QByteArray bytes) {
    QBuffer buffer(&bytes);
    buffer.open(QIODevice::ReadOnly);
    const Container container = examineWave(buffer, "fuzz").value_or(Container());
    require(container.splice.length >= 0 &&
                container.splice.from + container.splice.length <= bytes.size(),
            "the audio is within the file");
    RecordingInfo info{.path = QString::fromUtf8(bytes.right(60)),
                       .sampleRate = 8000,
                       .metadata = metadataFields(container, {})};
    QStringList warnings;
    require(statedGainIn(info.metadata).size() <= bytes.size() + 20, "the gain is short");
    require(markersIn(container).size() <= bytes.size(), "markers take room");
    readHarpParts(container, info, warnings);
    findStartTime(info, warnings);
    require(timeExpansionLimits.contains(statedTimeExpansion(info, warnings)),
            "the factor is sane");
    require(info.startTime.isEmpty() || ClockTime::parse(info.startTime), "its time is ISO");
    require(info.startTime.isEmpty() == info.clockTime(1).isEmpty(), "its clock runs");
    if (const auto found = findMpegFrames(buffer, {})) {
        const PacketIndex& index = found->index;
        require(index.delay + index.frames <= std::ssize(index.packets) * index.framesPerPacket,
                "the packets hold the frames");
    }
}

void openAndRead(const QByteArray& bytes) {
    static QTemporaryFile file;
    require(file.open() && file.seek(0) && file.write(bytes) >= 0 && file.resize(bytes.size()),
            "the input can be written");
    const Recording recording = Recording::open(file.fileName());
    const RecordingInfo& info = recording.info();
    require(info.duration() > 0 && std::isfinite(info.duration()), "it has a length");
    std::vector<float> samples(64);
    for (const std::int64_t first : {info.frames - 32, info.frames * 3 / 4, std::int64_t{-1}}) {
        recording.channel(info.channels)->read(first, samples);
        require(std::ranges::all_of(samples, [](float value) { return std::isfinite(value); }),
                "its samples are finite");
    }
    require(!recording.warnings().contains(QString()), "each warning says something");
}

} // namespace

/// Any bytes open as a recording that makes sense, or are refused with an Error.
extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
    const QByteArray bytes = inputBytes(data, size);
    try {
        parseHeader(bytes);
        if (qChecksum(bytes) % 8 == 0) { // the decoders take far longer
            openAndRead(bytes);
        }
    } catch (const Error&) {
        return 0;
    }
    return 0;
}
