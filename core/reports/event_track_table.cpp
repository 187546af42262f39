#include "core/reports/event_track_table.h"

#include "core/base/number_text.h"
#include "core/tables/plain_table.h"

namespace chirpscope {

void writeEventTracks(const QString& path, std::span<const Event> events) {
    const char separator = separatorFor(path);
    writePlainTable(path, [&](const TextSink& sink) {
        sink(QByteArray("file,id,label,f0_source,time_s,since_start_s,f0_hz,amplitude\n")
                 .replace(',', separator));
        for (const Event& event : events) {
            if (!event.track.hasFundamental()) {
                continue;
            }
            QByteArray names;
            for (const QString& cell :
                 {event.file, event.id, event.label, trackSources[event.track->edited ? 1 : 0]}) {
                names += textCell(cell, separator) + separator;
            }
            QByteArray lines;
            for (const TrackPoint& point : event.track->points) {
                lines += names;
                for (const double number : {point.timeS, point.timeS - event.track->time().low,
                                            point.freqHz, point.amplitude}) {
                    lines += QByteArray::fromStdString(exactText(number)) + separator;
                }
                lines.back() = '\n';
            }
            sink(lines);
        }
    });
}

} // namespace chirpscope
