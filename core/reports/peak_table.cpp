#include "core/reports/peak_table.h"

#include "core/analysis/peaks/peak_finder.h"
#include "core/analysis/stretches.h"
#include "core/base/number_text.h"

namespace chirpscope {
namespace {

QByteArray peakRows(const Signal& signal, const PeakListing& listing, IndexRange frames,
                    const Task& task) {
    PeakFinder finder(signal, listing.settings);
    QByteArray rows;
    for (std::int64_t frame = frames.first; frame < frames.end(); ++frame) {
        task.checkpoint();
        for (const SpectralPeak& peak : finder.peaksOf(frame, listing.region.freq)) {
            const double level = peak.levelDb();
            if ((listing.tonalOnly && !peak.tonal) ||
                level < listing.lowestLevelDb.value_or(level)) {
                continue;
            }
            for (const std::string& cell :
                 {exactText(peak.time), exactText(peak.hertz), exactText(level),
                  std::to_string(peak.bins.count), exactText(peak.rmsBandwidth),
                  exactText(peak.nbd()), peak.slope ? exactText(*peak.slope) : ""}) {
                rows.append(cell.data(), std::ssize(cell)).append(listing.separator);
            }
            rows.append(peak.tonal ? "tonal\n" : "noise\n");
        }
    }
    return rows;
}

} // namespace

void writePeakTable(const Signal& signal, const PeakListing& listing, const Task& task,
                    const TextSink& write) {
    write(QByteArray("time_s,freq_hz,level_db,width_bins,rms_bandwidth_bins,nbd,slope_descriptor,"
                     "class\n")
              .replace(',', listing.separator));
    const Stft& stft = listing.settings.stft;
    const IndexRange frames = stft.times(signal).inside(listing.region.time);
    inStretches(
        frames, std::max<std::int64_t>(1, (1 << 17) / stft.fftSize), task,
        [&](IndexRange stretch, const Task& part) {
            return peakRows(signal, listing, stretch, part);
        },
        write);
}

} // namespace chirpscope
