#include "core/audio/wave_chunks.h"

#include "core/audio/spliced_file.h"

#include <algorithm>
#include <array>
#include <string_view>

namespace chirpscope {
namespace {

bool isKnownId(std::string_view id) {
    static constexpr std::array<std::string_view, 28> ids{
        "AFAn", "CSET", "DISP", "FLLR", "ID3 ", "JUNK", "LIST", "PAD ", "PEAK", "_PMX",
        "acid", "axml", "bext", "cart", "cue ", "data", "ds64", "fact", "fmt ", "guan",
        "harp", "iXML", "id3 ", "junk", "levl", "list", "smpl", "wamd"};
    return std::ranges::binary_search(ids, id);
}

bool isKnown(const std::optional<WaveChunk>& chunk) {
    return chunk && isKnownId({chunk->id.constData(), 4});
}

bool isPrintable(char letter) {
    return letter >= ' ' && letter <= '~';
}

bool isOfAName(char letter) {
    return isPrintable(letter) && (letter == ' ' || QChar(letter).isLetterOrNumber());
}

} // namespace

std::optional<WaveChunks> WaveChunks::of(QIODevice& file) {
    const QByteArray start = bytesAt(file, 0, 40);
    const QByteArray id = start.left(4);
    WaveChunks chunks(file);
    chunks.wide_ = id == "riff" && start.mid(24, 4) == "wave";
    chunks.bigEndian_ = id == "RIFX";
    const bool isRf64 = id == "RF64" || id == "BW64";
    if (!chunks.wide_ &&
        (start.mid(8, 4) != "WAVE" || (id != "RIFF" && !chunks.bigEndian_ && !isRf64))) {
        return std::nullopt;
    }
    chunks.kind_ = chunks.wide_ ? "W64" : isRf64 ? "RF64" : "WAV";
    chunks.outer_ = chunks.at(0).value_or(WaveChunk{});
    return chunks;
}

qint64 WaveChunks::number(const QByteArray& bytes, qsizetype offset, int width) const {
    quint64 value = 0;
    for (int i = 0; i < width && offset + width <= bytes.size(); ++i) {
        value = value << 8 | static_cast<uchar>(bytes[offset + (bigEndian_ ? i : width - 1 - i)]);
    }
    return static_cast<qint64>(std::min(value, quint64{1} << 60)); // leaves room for sums
}

std::optional<WaveChunk> WaveChunks::at(qint64 position) const {
    const QByteArray header = bytesAt(*file_, position, headerSize());
    if (header.size() < headerSize() ||
        !std::all_of(header.begin(), header.begin() + 4, isPrintable)) {
        return std::nullopt;
    }
    const qint64 size =
        wide_ ? std::max<qint64>(0, number(header, 16, 8) - headerSize()) : number(header, 4, 4);
    return WaveChunk{header.left(4), position, position + headerSize(), size};
}

std::optional<WaveChunk> WaveChunks::first() const {
    return at(wide_ ? 40 : 12);
}

std::optional<WaveChunk> WaveChunks::after(qint64 end) const {
    // A padding byte that is missing, or is a letter, makes a second reading that looks like a
    // chunk.
    const auto merit = [&](const std::optional<WaveChunk>& chunk) {
        return isKnown(chunk) ? 2 : chunk && chunk->end() <= fileSize_ ? 1 : 0;
    };
    const auto tight = at(end);
    const auto spaced = at(padded(end));
    const bool paddingIsDue = wide_ || end % 2 == 1;
    const auto& best = merit(spaced) + (paddingIsDue ? 1 : 0) > merit(tight) ? spaced : tight;
    return merit(best) > 0 ? best : std::nullopt;
}

bool WaveChunks::isEnd(qint64 position) const {
    // Tag editors append ID3 as they would to an MP3.
    const QByteArray tag = bytesAt(*file_, position, 5);
    return position == fileSize_ || padded(position) == fileSize_ ||
           (tag.startsWith("TAG") && position + 128 == fileSize_) ||
           tag == QByteArray("ID3\3\0", 5) || tag == QByteArray("ID3\4\0", 5);
}

bool WaveChunks::runsToEnd(std::optional<WaveChunk> chunk) const {
    constexpr int longestRun = 64;
    for (int count = 0; chunk && count < longestRun; ++count, chunk = after(chunk->end())) {
        const QByteArray start = chunk->id + bytesAt(*file_, chunk->body, 4);
        if (isEnd(chunk->end()) || start == "guanGUAN" || start == "LISTINFO") {
            return true; // these two are sure even if they are cut short
        }
    }
    return false;
}

bool WaveChunks::isBoundary(qint64 end) const {
    if (end > fileSize_) {
        return false;
    }
    const auto next = after(end);
    return isEnd(end) || isKnown(next) || runsToEnd(next) ||
           (next && (next->end() == outer_.end() || isKnown(after(next->end()))));
}

std::optional<WaveChunk> WaveChunks::search(const QByteArray& id, qint64 from) const {
    const QByteArray bytes = bytesAt(*file_, from, 1 << 20);
    for (qsizetype found = bytes.indexOf(id); found >= 0; found = bytes.indexOf(id, found + 1)) {
        const QByteArray size = bytes.mid(found + 4, 4);
        if (!std::ranges::all_of(size, isPrintable)) { // else it is a word in a comment
            return at(from + found);
        }
    }
    return std::nullopt;
}

qint64 WaveChunks::startOfTrailer(qint64 from) const {
    const QByteArray tail = bytesAt(*file_, from, fileSize_ - from);
    int triesLeft = 1000;
    for (qsizetype i = 0; i + headerSize() <= tail.size() && triesLeft > 0; ++i) {
        const std::string_view id(tail.constData() + i, 4);
        if (!std::ranges::all_of(id.substr(0, 3), isPrintable)) {
            continue;
        }
        // Sound can pass for a name, but hardly for one with a small size that leads to the end.
        const bool fits = !wide_ && std::ranges::all_of(id, isOfAName) &&
                          number(tail, i + 4, 4) > 0 && number(tail, i + 4, 4) < 65536;
        const bool isTag = id.starts_with("TAG") || id.starts_with("ID3");
        if (isKnownId(id) || fits || isTag) {
            --triesLeft;
            if ((isTag && isEnd(from + i)) || runsToEnd(at(from + i))) {
                return from + i;
            }
        }
    }
    return fileSize_;
}

} // namespace chirpscope
