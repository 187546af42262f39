#include "ui/features/playback/speaker.h"

#include "core/base/error.h"

#include <QAudioDevice>
#include <QAudioSink>
#include <QCoreApplication>
#include <QMediaDevices>
#include <QThread>

#include <cmath>

namespace chirpscope::ui {
namespace {

/// Mono would come from only one side of some devices.
QAudioFormat speakerFormat(const QAudioDevice& device) {
    QAudioFormat format = device.preferredFormat();
    format.setChannelConfig(format.channelCount() == 1 ? QAudioFormat::ChannelConfigMono
                                                       : QAudioFormat::ChannelConfigStereo);
    format.setSampleFormat(QAudioFormat::Float);
    if (!device.isFormatSupported(format)) {
        format.setSampleFormat(QAudioFormat::Int16);
    }
    return format;
}

class SystemSpeaker final : public Speaker {
public:
    explicit SystemSpeaker(const QAudioDevice& device)
        : format_(speakerFormat(device)), sink_(device, format_) {
        constexpr qint64 bufferMicroseconds = 200'000;
        sink_.setBufferSize(format_.bytesForDuration(bufferMicroseconds));
        stream_ = sink_.start();
        if (stream_ == nullptr) { // Qt signals nothing
            throw Error("The audio device \"" + device.description().toStdString() +
                        "\" cannot be opened.");
        }
        unsent_.fill('\0', format_.bytesForDuration(leadInMicroseconds));
    }

    ~SystemSpeaker() override { sink_.reset(); } // else what is buffered plays on

    double sampleRate() const override { return format_.sampleRate(); }

    std::size_t waitForRoom() override {
        QThread::msleep(5);
        QCoreApplication::processEvents(); // this thread's: the sink has timers
        if (sink_.state() == QAudio::StoppedState) {
            throw Error("The audio device has stopped, or has been unplugged.");
        }
        flush();
        return unsent_.isEmpty()
                   ? std::max<qsizetype>(0, sink_.bytesFree()) / format_.bytesPerFrame()
                   : 0;
    }

    void write(std::span<const float> samples) override {
        const auto append = [&](auto value) {
            for (int channel = 0; channel < format_.channelCount(); ++channel) {
                unsent_.append(reinterpret_cast<const char*>(&value), sizeof value);
            }
        };
        for (const float sample : samples) {
            if (format_.sampleFormat() == QAudioFormat::Float) {
                append(sample);
            } else {
                append(static_cast<qint16>(std::lround(sample * 32767)));
            }
        }
        flush();
    }

    std::int64_t played() const override {
        return std::max<qint64>(0, sink_.processedUSecs() - leadInMicroseconds) *
               format_.sampleRate() / 1'000'000;
    }

private:
    /// A device that wakes swallows the first moments, which may be all of a short call.
    static constexpr qint64 leadInMicroseconds = 50'000;

    void flush() {
        for (qint64 sent = 1; sent > 0 && !unsent_.isEmpty();) {
            sent = stream_->write(unsent_);
            unsent_.remove(0, sent);
        }
    }

    QAudioFormat format_;
    QAudioSink sink_;
    QIODevice* stream_ = nullptr;
    QByteArray unsent_;
};

} // namespace

SpeakerOpener systemSpeaker() {
    const QAudioDevice device = QMediaDevices::defaultAudioOutput();
    if (device.isNull()) {
        return {};
    }
    return [device] { return std::make_unique<SystemSpeaker>(device); };
}

} // namespace chirpscope::ui
