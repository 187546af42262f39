#include "core/audio/mpeg_frames.h"

#include "core/audio/audio_limits.h"

#include <QtEndian>

#include <array>
#include <bit>
#include <cmath>
#include <numeric>

namespace chirpscope {
namespace {

/// The four bytes that begin a frame (ISO/IEC 11172-3 and 13818-3).
struct MpegHeader {
    int layer = 0;
    int sampleRate = 0;
    int channels = 0;
    int frames = 0;
    /// Of the whole frame; 0 if these bytes are no header.
    int size = 0;
    bool isVersion1 = false;

    static MpegHeader from(QByteArrayView bytes) {
        using Rates = std::array<int, 15>;
        static constexpr std::array<Rates, 5> kilobits{
            Rates{0, 32, 64, 96, 128, 160, 192, 224, 256, 288, 320, 352, 384, 416, 448},
            Rates{0, 32, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320, 384},
            Rates{0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320},
            Rates{0, 32, 48, 56, 64, 80, 96, 112, 128, 144, 160, 176, 192, 224, 256},
            Rates{0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160}};
        const quint32 bits = bytes.size() < 4 ? 0 : qFromBigEndian<quint32>(bytes.data());
        const auto field = [bits](int shift, int width) {
            return static_cast<int>(bits >> shift & ((1U << width) - 1));
        };
        const int version = field(19, 2);
        const int bitRate = field(12, 4);
        if (field(21, 11) != 0x7FF || version == 1 || field(17, 2) == 0 || bitRate == 0 ||
            bitRate == 15 || field(10, 2) == 3) {
            return {};
        }
        MpegHeader header{.layer = 4 - field(17, 2),
                          .channels = field(6, 2) == 3 ? 1 : 2,
                          .isVersion1 = version == 3};
        header.sampleRate = std::array{44100, 48000, 32000}[field(10, 2)] / (header.isVersion1 ? 1
                                                                             : version == 2    ? 2
                                                                                               : 4);
        header.frames = header.layer == 1                        ? 384
                        : header.layer == 2 || header.isVersion1 ? 1152
                                                                 : 576;
        const int row = header.isVersion1 ? header.layer - 1 : header.layer == 1 ? 3 : 4;
        const int slot = header.layer == 1 ? 4 : 1;
        header.size =
            slot * (header.frames / 8 / slot * kilobits[row][bitRate] * 1000 / header.sampleRate +
                    field(9, 1));
        return header;
    }

    bool isLike(const MpegHeader& other) const {
        return size > 0 && layer == other.layer && sampleRate == other.sampleRate;
    }
    /// Layer III's, with the header.
    int sideInfoEnd() const {
        return 4 + (isVersion1 ? (channels == 1 ? 17 : 32) : (channels == 1 ? 9 : 17));
    }
};

/// What an encoder notes in a first frame that holds no sound.
struct EncoderNote {
    std::int64_t packets = 0;
    int delay = 0;
    int padding = 0;

    static std::optional<EncoderNote> in(QByteArrayView frame, const MpegHeader& header) {
        const QByteArrayView tag =
            frame.sliced(std::min<qsizetype>(header.sideInfoEnd(), frame.size()));
        if (header.layer != 3 || !(tag.startsWith("Xing") || tag.startsWith("Info"))) {
            return std::nullopt;
        }
        const auto word = [&](qsizetype at) {
            return at + 4 <= tag.size() ? qFromBigEndian<quint32>(tag.data() + at) : 0;
        };
        const quint32 has = word(4);
        EncoderNote note{.packets = (has & 1) != 0 ? word(8) : 0};
        const qsizetype encoder = 8 + 4 * std::popcount(has & 0b1011U) + ((has & 4) != 0 ? 100 : 0);
        if (word(encoder) >> 24 != 0) {
            note.delay = static_cast<int>(word(encoder + 20) >> 12 & 0xFFF);
            note.padding = static_cast<int>(word(encoder + 20) & 0xFFF);
        }
        return note;
    }
};

/// Layer III borrows up to 511 bytes from the frames before, and the filters span two more frames.
std::int64_t mpegLeadIn(const PacketIndex& index, std::int64_t packet) {
    constexpr int mostOverhead = 38;
    const bool isShort = index.framesPerPacket < 1152;
    std::int64_t start = std::max<std::int64_t>(0, packet - (isShort ? 2 : 1));
    for (int owed = 511; owed > 0 && start > 0 && index.packets[start - 1].size > 0;) {
        owed -= std::max(1, index.packets[--start].size - mostOverhead);
    }
    return start;
}

class MpegWalk {
public:
    MpegWalk(QIODevice& file, const Task& task) : file_(file), size_(file.size()), task_(task) {}

    std::optional<MpegFrames> run() {
        qint64 position = nextRunFrom(0);
        first_ = headerAt(position);
        if (first_.size == 0) {
            return std::nullopt;
        }
        const auto note = EncoderNote::in(bytes(position, first_.size), first_);
        position += note ? first_.size : 0;
        while (position < size_) {
            const MpegHeader header = headerAt(position);
            if (header.isLike(first_)) {
                endsInMidFrame_ = position + header.size > size_;
                if (!endsInMidFrame_) {
                    packets_.push_back({position, header.size});
                }
                position += header.size;
            } else if (const qint64 tag = sizeOfTagAt(position); tag > 0) {
                position += tag;
            } else if (const qint64 next = nextRunFrom(position); next == size_) {
                break;
            } else if (headerAt(next).isLike(first_)) {
                gaps_.push_back({packets_.size(), next - position});
                position = next;
            } else {
                return std::nullopt;
            }
            if (std::ssize(packets_) > audio_limit::packets) {
                return std::nullopt;
            }
        }
        return packets_.empty() ? std::nullopt : std::optional(framesFound(note));
    }

private:
    struct Gap {
        /// The index of the packet after it.
        std::size_t before;
        qint64 bytes;
    };

    /// Fewer at the end of the file. Valid until the next call.
    QByteArrayView bytes(qint64 position, qint64 count) {
        constexpr qint64 windowBytes = 1 << 18;
        constexpr qint64 lookBack = 1 << 14;
        count = std::clamp<qint64>(size_ - position, 0, count);
        if (count > 0 && (position < from_ || position + count > from_ + window_.size())) {
            task_.report(static_cast<double>(position) / static_cast<double>(size_));
            from_ = std::max<qint64>(0, position - lookBack);
            window_ = bytesAt(file_, from_, windowBytes);
        }
        const bool isThere = count > 0 && position + count <= from_ + window_.size();
        return isThere ? QByteArrayView(window_).sliced(position - from_, count) : QByteArrayView();
    }

    MpegHeader headerAt(qint64 position) { return MpegHeader::from(bytes(position, 4)); }

    /// Files that were joined keep their ID3 tags.
    qint64 sizeOfTagAt(qint64 position) {
        const QByteArrayView start = bytes(position, 10);
        return start.startsWith("TAG") ? 128 : sizeOfId3Tag(start);
    }

    /// The first frame from which several follow on, as chance bytes do not; else the file's size.
    qint64 nextRunFrom(qint64 position) {
        constexpr int convincing = 4;
        for (; position < size_; ++position) {
            const MpegHeader header = headerAt(position);
            qint64 next = position;
            int count = 0;
            for (MpegHeader one = header; count < convincing && one.isLike(header); ++count) {
                next += one.size;
                one = headerAt(next);
            }
            if (count == convincing || (count > 1 && next == size_)) {
                return position;
            }
        }
        return size_;
    }

    bool canCountTo(std::int64_t noted) const {
        return noted >= std::ssize(packets_) && !endsInMidFrame_;
    }

    /// How many packets each byte of a gap stands for: by the encoder's count if the end is there
    /// to count to, else by the size of the others.
    double packetsPerLostByte(std::int64_t noted) const {
        const auto found = static_cast<double>(packets_.size());
        const qint64 lostBytes = std::transform_reduce(gaps_.begin(), gaps_.end(), qint64{0},
                                                       std::plus(), std::mem_fn(&Gap::bytes));
        const qint64 allBytes =
            packets_.back().position + packets_.back().size - packets_.front().position;
        const double most = audio_limit::lostSeconds * first_.sampleRate / first_.frames;

        const double missing =
            canCountTo(noted)
                ? static_cast<double>(noted) - found
                : found * static_cast<double>(lostBytes) /
                      static_cast<double>(std::max<qint64>(allBytes - lostBytes, first_.size));
        return std::min(missing, most) / static_cast<double>(std::max<qint64>(1, lostBytes));
    }

    MpegFrames framesFound(const std::optional<EncoderNote>& note) {
        constexpr int decoderDelay = 529;
        const std::int64_t noted = note ? note->packets : 0;
        MpegFrames found{.sampleRate = first_.sampleRate};
        PacketIndex& index = found.index;
        index.channels = first_.channels;
        index.framesPerPacket = first_.frames;
        index.delay = noted > 0 ? note->delay + decoderDelay : 0;
        // Where the decoder began sets the order of its sums, and so their last bit. Shorter runs
        // seek faster, and stream slower.
        index.runLength = 8;
        index.leadIn = &mpegLeadIn;
        const double perByte = packetsPerLostByte(noted);
        double owed = 0;
        std::size_t taken = 0;
        const auto takeUpTo = [&](std::size_t end) {
            const auto more = std::span(packets_).subspan(taken, end - taken);
            index.packets.insert(index.packets.end(), more.begin(), more.end());
            taken = end;
        };
        for (const Gap& gap : gaps_) {
            takeUpTo(gap.before);
            owed += perByte * static_cast<double>(gap.bytes);
            const std::int64_t count = std::llround(owed);
            owed -= static_cast<double>(count);
            if (count > 0) {
                // The damage began within the frame before, which would decode as a bang.
                const std::int64_t from = std::max<std::int64_t>(0, std::ssize(index.packets) - 1);
                const std::int64_t to = std::ssize(index.packets) + count;
                index.packets.resize(from);
                index.packets.resize(to);
                found.lost.push_back({std::max<std::int64_t>(0, from * first_.frames - index.delay),
                                      to * first_.frames - index.delay});
            }
        }
        takeUpTo(packets_.size());
        const std::int64_t count = std::ssize(index.packets);
        const int padding = noted == count ? std::max(0, note->padding - decoderDelay) : 0;
        index.frames = count * first_.frames - index.delay - padding;
        found.isLossEstimated = !canCountTo(noted);
        found.isCutShort = count < noted;
        return found;
    }

    QIODevice& file_;
    qint64 size_;
    const Task& task_;
    QByteArray window_;
    qint64 from_ = 0;
    MpegHeader first_;
    std::vector<PacketIndex::Packet> packets_;
    std::vector<Gap> gaps_;
    bool endsInMidFrame_ = false;
};

} // namespace

std::optional<MpegFrames> findMpegFrames(QIODevice& file, const Task& task) {
    return MpegWalk(file, task).run();
}

} // namespace chirpscope
