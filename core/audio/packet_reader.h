#pragma once

#include "core/audio/spliced_file.h"

#include <functional>
#include <memory>
#include <span>
#include <utility>
#include <vector>

namespace chirpscope {

/// Turns the packets of a compressed stream into samples. It remembers the packets before.
class PacketDecoder {
public:
    PacketDecoder() = default;
    virtual ~PacketDecoder() = default;
    PacketDecoder(const PacketDecoder&) = delete;
    PacketDecoder& operator=(const PacketDecoder&) = delete;

    /// Forgets every packet so far.
    virtual void restart() = 0;
    /// `out` holds silence, with room for one packet's frames. It stays so if `packet` is damaged.
    /// False for damage that the index does not already tell of.
    virtual bool decode(QByteArrayView packet, std::span<float> out) = 0;
};

/// Where each packet of a compressed stream lies, so that any stretch can be decoded by itself.
struct PacketIndex {
    struct Packet {
        qint64 position = 0;
        /// 0 for one that is lost.
        int size = 0;
    };

    std::vector<Packet> packets{};
    int channels = 1;
    int framesPerPacket = 0;
    /// The encoder's delay: decoded frames that come before the sound.
    std::int64_t delay = 0;
    std::int64_t frames = 0;
    /// The packet with which a fresh decoder must begin, to give the right samples for this one.
    std::function<std::int64_t(const PacketIndex&, std::int64_t)> leadIn{};
    /// For a decoder that never quite forgets: it is restarted every so many packets, so that the
    /// samples do not depend on what was read before. Otherwise 0.
    int runLength = 0;
    std::function<std::unique_ptr<PacketDecoder>()> makeDecoder{};
};

/// Reads an indexed stream from any position. One thread uses it at a time.
class PacketReader {
public:
    /// Throws Error naming the file and the cause, as reading does.
    PacketReader(const QString& path, const Splice& splice,
                 std::shared_ptr<const PacketIndex> index);

    /// Fills `out` with whole frames. False if the file has shrunk.
    bool read(std::int64_t first, std::span<double> out);
    /// The numbers of the packets that have turned out to be damaged since the last call.
    std::vector<std::int64_t> takeDamagedPackets() { return std::exchange(damaged_, {}); }
    /// Decodes outwards from a damaged packet until the stream is whole again on both sides, so
    /// that takeDamagedPackets() gives all of the stretch.
    void exploreDamageAt(std::int64_t packet);

private:
    bool decodeUpTo(std::int64_t wanted);
    QByteArrayView bytesOf(const PacketIndex::Packet& packet);

    SplicedFile file_;
    std::shared_ptr<const PacketIndex> index_;
    std::unique_ptr<PacketDecoder> decoder_;
    /// The samples of packet `decoded_`, in the run that begins at `run_`.
    std::vector<float> samples_;
    std::int64_t decoded_ = -1;
    std::int64_t run_ = -1;
    std::vector<std::int64_t> damaged_;
    QByteArray bytes_;
    qint64 bytesFrom_ = 0;
};

} // namespace chirpscope
