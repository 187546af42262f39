#include "core/audio/wav_writer.h"

#include "core/audio/sound_file.h"
#include "core/files/files.h"

#include <QFileInfo>

namespace chirpscope {
namespace {

bool hasTitle(const QString& path, const QByteArray& title) {
    try {
        return title == sf_get_string(SoundFile(path).get(), SF_STR_TITLE);
    } catch (const Error&) {
        return false; // a recording that we cannot read is still somebody's recording
    }
}

} // namespace

void writeWav(const QString& path, std::span<const double> samples, int sampleRate,
              const QByteArray& title) {
    if (QFileInfo(path).size() > 0 && !hasTitle(path, title)) {
        throw fileError(path, "already exists, and a recording is never overwritten.");
    }
    writeWhole(path, [&](QFileDevice& file) {
        SF_INFO info{};
        info.samplerate = sampleRate;
        info.channels = 1;
        info.format = SF_FORMAT_WAV | SF_FORMAT_PCM_16;
        SNDFILE* wav = sf_open_fd(file.handle(), SFM_WRITE, &info, SF_FALSE);
        sf_set_string(wav, SF_STR_TITLE, title.constData());
        sf_command(wav, SFC_SET_CLIPPING, nullptr, SF_TRUE);
        const bool written =
            sf_write_double(wav, samples.data(), std::ssize(samples)) == std::ssize(samples);
        const QString cause = sf_strerror(wav);
        if (sf_close(wav) != 0 || !written) {
            throw fileError(path, "cannot be written (" + cause + ").");
        }
    });
}

} // namespace chirpscope
