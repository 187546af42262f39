#include "core/audio/packet_reader.h"

#include <algorithm>

namespace chirpscope {

PacketReader::PacketReader(const QString& path, const Splice& splice,
                           std::shared_ptr<const PacketIndex> index)
    : file_(path, splice), index_(std::move(index)), decoder_(index_->makeDecoder()),
      samples_(static_cast<std::size_t>(index_->framesPerPacket) * index_->channels) {}

bool PacketReader::read(std::int64_t first, std::span<double> out) {
    for (std::int64_t frame = first + index_->delay; !out.empty();) {
        if (!decodeUpTo(frame / index_->framesPerPacket)) {
            return false;
        }
        const auto rest =
            std::span(samples_).subspan(frame % index_->framesPerPacket * index_->channels);
        const std::size_t count = std::min(rest.size(), out.size());
        std::copy_n(rest.begin(), count, out.begin());
        out = out.subspan(count);
        frame += static_cast<std::int64_t>(count) / index_->channels;
    }
    return true;
}

void PacketReader::exploreDamageAt(std::int64_t packet) {
    constexpr std::int64_t stride = 16; // junk now and then passes for a packet
    const auto meetsDamage = [this](std::int64_t first) {
        const std::size_t before = damaged_.size();
        for (std::int64_t next = std::max<std::int64_t>(0, first); next < first + stride; ++next) {
            decodeUpTo(next);
        }
        return damaged_.size() > before;
    };
    for (const std::int64_t step : {-stride, stride}) {
        std::int64_t first = packet + std::min<std::int64_t>(step, 1);
        while (meetsDamage(first)) {
            first += step;
        }
    }
}

bool PacketReader::decodeUpTo(std::int64_t wanted) {
    if (wanted >= std::ssize(index_->packets)) {
        return false;
    }
    const int length = index_->runLength;
    const std::int64_t run = length > 0 ? wanted - wanted % length : 0;
    const std::int64_t start = index_->leadIn(*index_, length > 0 ? run : wanted);
    if (run != run_ || wanted < decoded_ || decoded_ + 1 < start) {
        decoder_->restart();
        decoded_ = start - 1;
        run_ = run;
    }
    while (decoded_ < wanted) {
        const PacketIndex::Packet& packet = index_->packets[++decoded_];
        const QByteArrayView bytes = bytesOf(packet);
        if (bytes.size() < packet.size) {
            run_ = -1;
            return false;
        }
        std::ranges::fill(samples_, 0.0F);
        if (packet.size == 0) {
            decoder_->restart();
        } else if (!decoder_->decode(bytes, samples_)) {
            damaged_.push_back(decoded_);
        }
    }
    return true;
}

QByteArrayView PacketReader::bytesOf(const PacketIndex::Packet& packet) {
    constexpr int readAhead = 8192;
    if (packet.size == 0) {
        return {};
    }
    if (packet.position < bytesFrom_ ||
        packet.position + packet.size > bytesFrom_ + bytes_.size()) {
        bytes_ = bytesAt(file_, packet.position, std::max(packet.size, readAhead));
        bytesFrom_ = packet.position;
    }
    const QByteArrayView rest = QByteArrayView(bytes_).sliced(packet.position - bytesFrom_);
    return rest.first(std::min<qsizetype>(rest.size(), packet.size));
}

} // namespace chirpscope
