#include "core/audio/ogg_runs.h"

#include "core/audio/audio_limits.h"

#include <QMap>
#include <QScopeGuard>
#include <QtEndian>

#include <ogg/ogg.h>

#include <functional>

namespace chirpscope {
namespace {

/// Calls `visit` with each page whose checksum holds, and its position.
void forEachOggPage(QIODevice& file, const std::function<void(ogg_page&, qint64)>& visit) {
    ogg_sync_state sync;
    ogg_sync_init(&sync);
    const auto cleanUp = qScopeGuard([&] { ogg_sync_clear(&sync); });
    for (qint64 position = 0, fed = 0;;) {
        ogg_page page;
        const long step = ogg_sync_pageseek(&sync, &page);
        if (step > 0) {
            visit(page, position);
        } else if (step == 0) {
            const QByteArray more = bytesAt(file, fed, 1 << 16);
            const auto size = static_cast<long>(more.size());
            if (size == 0) {
                return;
            }
            std::ranges::copy(more, ogg_sync_buffer(&sync, size));
            ogg_sync_wrote(&sync, size);
            fed += size;
        }
        position += std::abs(step);
    }
}

QByteArray bytesOfPage(const ogg_page& page) {
    return QByteArray(reinterpret_cast<const char*>(page.header), page.header_len) +
           QByteArray(reinterpret_cast<const char*>(page.body), page.body_len);
}

} // namespace

std::vector<OggRun> findOggRuns(const QString& path, const Splice& whole, int sampleRate) {
    constexpr int opusRate = 48000;
    constexpr int preSkipOffset = 10;
    constexpr qint64 farthest = qint64{1} << 42; // leaves room for the change of rate
    SplicedFile file(path, whole);
    std::vector<OggRun> runs;
    QByteArray headers;
    // Opus skips its first samples. A run from the middle has none to skip.
    QByteArray laterHeaders;
    std::optional<int> preSkip;
    int serial = 0;
    long nextNumber = 0;
    forEachOggPage(file, [&](ogg_page& page, qint64 position) {
        serial = headers.isEmpty() ? ogg_page_serialno(&page) : serial;
        if (ogg_page_serialno(&page) != serial) {
            return;
        }
        const bool followsOn = ogg_page_pageno(&page) == nextNumber;
        nextNumber = ogg_page_pageno(&page) + 1;
        const qint64 granule = ogg_page_granulepos(&page);
        if (runs.empty() && granule <= 0 && headers.size() < audio_limit::metadataBytes) {
            headers += bytesOfPage(page);
            if (QByteArrayView(page.body, page.body_len).startsWith("OpusHead") &&
                page.body_len >= preSkipOffset + 2) {
                preSkip = qFromLittleEndian<quint16>(page.body + preSkipOffset);
                qToLittleEndian<quint16>(0, page.body + preSkipOffset);
                ogg_page_checksum_set(&page);
            }
            laterHeaders += bytesOfPage(page);
            return;
        }
        if (runs.empty() || !followsOn) {
            runs.push_back({{followsOn ? headers : laterHeaders, whole.from + position, 0}});
        }
        OggRun& run = runs.back();
        run.splice.length =
            whole.from + position + page.header_len + page.body_len - run.splice.from;
        if (granule > 0 && granule < farthest) {
            run.end = preSkip ? (granule - *preSkip) * sampleRate / opusRate : granule;
        }
    });
    return runs;
}

QStringList channelOrderWarnings(const QString& path, const Splice& whole) {
    // With 1, 2 or 4 channels the order is WAV's, and with more than 8 none is laid down.
    static const QMap<int, QString> orders{
        {3, "left, centre, right"},
        {5, "front left, centre, front right, rear left, rear right"},
        {6, "front left, centre, front right, rear left, rear right, low-frequency effects"},
        {7, "front left, centre, front right, side left, side right, rear centre, low-frequency "
            "effects"},
        {8, "front left, centre, front right, side left, side right, rear left, rear right, "
            "low-frequency effects"}};
    constexpr int firstPacketOffset = 28;
    constexpr int bytesNeeded = 19;
    SplicedFile file(path, whole);
    const QByteArray head =
        bytesAt(file, firstPacketOffset, bytesNeeded).leftJustified(bytesNeeded);
    const bool isSurroundOpus = head.startsWith("OpusHead") && head[18] == 1;
    const int channels = isSurroundOpus ? head[9] : head.startsWith("\1vorbis") ? head[11] : 0;
    if (!orders.contains(channels)) {
        return {};
    }
    return {"Its channels are numbered in Ogg's order: " + orders[channels] +
            ". The same sound as WAV or FLAC may number them differently."};
}

} // namespace chirpscope
