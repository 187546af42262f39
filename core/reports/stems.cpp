#include "core/reports/stems.h"

#include "core/analysis/tracks/separation.h"
#include "core/audio/wav_writer.h"
#include "core/base/qt/files.h"

#include <QDir>
#include <QStorageInfo>

#include <cmath>

namespace chirpscope {

void writeStems(TrackLevel level, const QString& folder, const Signal& input,
                std::span<const Track> all, const std::vector<int>& wanted, Interval time,
                const Task& task) {
    const QDir place(folder);
    if (!place.mkpath(".")) {
        throw fileError(folder, "the folder cannot be made.");
    }
    const QString prefix = level == TrackLevel::Calls ? "call_" : "track_";
    QStringList paths;
    for (const int id : wanted) {
        paths << place.filePath(prefix + QString::number(id) + ".wav");
    }
    paths << place.filePath("residual.wav");
    for (const QString& path : paths) {
        WavWriter::requireReplaceable(path);
    }
    const std::int64_t first = std::llround(time.low * input.sampleRate());
    const std::int64_t count = std::llround(time.high * input.sampleRate()) - first;
    const qint64 needed = paths.size() * count * qint64{sizeof(float)};
    if (const qint64 free = QStorageInfo(folder).bytesAvailable(); free >= 0 && needed > free) {
        throw fileError(folder, QString("%1 files of this length need %2 MB, and %3 MB are free. "
                                        "Choose a shorter span or fewer sounds.")
                                    .arg(paths.size())
                                    .arg(needed / 1000000)
                                    .arg(free / 1000000));
    }

    const Separation separation(input, all, wanted, task.slice(0, 0.1));
    parallelFor(wanted.size(), task.slice(0.1, 0.95), [&](std::size_t i) {
        writeWav(paths[static_cast<qsizetype>(i)], *separation.alone(wanted[i]), first, count,
                 task.inner());
    });
    WavWriter residual(paths.back(), {.sampleRate = input.sampleRate(), .frames = count});
    std::vector<float> samples;
    for (std::int64_t done = 0; done < count; done += std::ssize(samples)) {
        task.checkpoint();
        samples.resize(std::min<std::int64_t>(count - done, 1 << 16));
        input.read(first + done, samples);
        separation.addAll(first + done, samples, -1);
        residual.append(std::span<const float>(samples));
    }
    residual.commit();
    // The sounds of an earlier run's further tracks would no longer sum to the input.
    for (const QString& name : place.entryList({prefix + "*.wav"}, QDir::Files)) {
        const QString path = place.filePath(name);
        if (name.mid(prefix.size()).chopped(4).toInt() > 0 && !paths.contains(path) &&
            WavWriter::isReplaceable(path)) {
            QFile::remove(path);
        }
    }
}

} // namespace chirpscope
