#include "core/audio/recorder_clock.h"

#include "core/audio/audio_limits.h"
#include "core/audio/clock_rules.h"
#include "core/audio/metadata_fields.h"
#include "core/audio/name_times.h"
#include "core/audio/recording.h"
#include "core/base/error.h"

#include <QFileInfo>

#include <algorithm>
#include <array>
#include <cmath>
#include <mutex>

namespace chirpscope {
namespace {

struct SharedRules {
    std::mutex mutex;
    ClockRules rules;
    std::optional<QRegularExpression> pattern;
};

SharedRules& sharedRules() {
    static auto* const shared = new SharedRules; // workers may outlast the statics
    return *shared;
}

std::optional<ClockTime> timeInComment(const QString& comment) {
    static const QRegularExpression audioMoth(
        R"(Recorded at (?<h>\d\d):(?<m>\d\d):(?<s>\d\d)(?:\.(?<f>\d+))? )"
        R"((?<D>\d\d)/(?<M>\d\d)/(?<Y>\d{4})(?: \((?<utc>UTC)(?<z>[+-][\d:]+)?\))?)");
    return firstTime(audioMoth, comment);
}

std::optional<ClockTime> timeInFields(const QString& text) {
    static const QRegularExpression anySeparators(
        R"(^(?:(?<Y>\d{4})|(?<y>\d\d))\D?(?<M>\d\d)\D?(?<D>\d\d) (?<h>\d\d).(?<m>\d\d).(?<s>\d\d)$)");
    return firstTime(anySeparators, text);
}

std::optional<ClockTime> timeInPath(const RecordingInfo& info, QStringList& warnings) {
    std::unique_lock lock(sharedRules().mutex);
    const auto pattern = sharedRules().pattern;
    const bool hasFolders = sharedRules().rules.namePattern.contains('/');
    lock.unlock();
    if (!pattern) {
        return timeInName(info.fileName());
    }
    auto time =
        firstTime(*pattern, hasFolders ? QFileInfo(info.path).absoluteFilePath() : info.fileName());
    if (!time) {
        warnings << "The name holds no time of the pattern that was given.";
    }
    return time;
}

/// An editor stamps a file with the day on which it was saved.
bool isStampedByAnEditor(const QList<MetadataField>& fields) {
    const QString originator = metadataValue(fields, "bext|Originator");
    return std::ranges::any_of(
        std::array{"REAPER", "Pro Tools", "Audition", "Adobe", "Logic", "Cubase", "Nuendo",
                   "WaveLab", "iZotope", "Sound Forge", "Ardour", "Audacity", "Studio One"},
        [&](const char* editor) { return originator.contains(editor, Qt::CaseInsensitive); });
}

struct StartTime {
    /// One of startTimeSources().
    QString key;
    QString title;
    std::optional<ClockTime> time;
};

/// Those that the recording has, the most trusted first.
std::vector<StartTime> startTimesOf(const RecordingInfo& info, QStringList& warnings) {
    const auto value = [&](const char* key) { return metadataValue(info.metadata, key); };
    std::vector<StartTime> times;
    const auto add = [&](const char* key, const char* title, std::optional<ClockTime> time) {
        if (time) {
            times.push_back({key, title, std::move(time)});
        }
    };
    add("guano", "GUANO", ClockTime::parse(value("Timestamp")));
    add("wamd", "wamd", ClockTime::parse(value("wamd|Timestamp")));
    add("comment", "AudioMoth comment", timeInComment(value("Comment")));
    add("harp", "harp", ClockTime::parse(value("harp|Start")));
    add("d500x", "D500X", timeInFields(value("D500X|Time")));
    add("bext", "bext", timeInFields(value("bext|Date") + ' ' + value("bext|Time")));
    add("name", "file name", timeInPath(info, warnings));
    if (isStampedByAnEditor(info.metadata)) {
        std::ranges::stable_partition(times,
                                      [](const StartTime& one) { return one.key != "bext"; });
    }
    return times;
}

/// A time with no zone may be the other's local time, or UTC.
bool timesAgree(const ClockTime& one, const ClockTime& other) {
    constexpr double slack = 5; // a recorder may name a file a moment before it starts
    const auto inUtc = [](const ClockTime& time) {
        return ClockTime{time.microseconds, time.zone.isEmpty() ? "Z" : time.zone};
    };
    return std::abs(one.secondsUntil(other)) <= slack ||
           std::abs(inUtc(one).secondsUntil(inUtc(other))) <= slack;
}

bool hadSilenceRemoved(const RecordingInfo& info) {
    static const QRegularExpression triggered(R"((\d|^[\dA-F]{8})T\.WAV$)",
                                              QRegularExpression::CaseInsensitiveOption);
    const auto matches = [](const QString& name) {
        return name.endsWith("T.WAV", Qt::CaseInsensitive) && name.contains(triggered);
    };
    return matches(info.fileName()) || matches(metadataValue(info.metadata, "Original Filename"));
}

} // namespace

QStringList startTimeSources() {
    return {"guano", "wamd", "comment", "harp", "d500x", "bext", "name"};
}

void setClockRules(const ClockRules& rules) {
    if (!rules.source.isEmpty() && !startTimeSources().contains(rules.source)) {
        throw SettingError("The start time can be taken from " +
                           startTimeSources().join(", ").toStdString() + ".");
    }
    const auto pattern = rules.namePattern.isEmpty()
                             ? std::nullopt
                             : std::optional(compiledNamePattern(rules.namePattern));
    const std::scoped_lock lock(sharedRules().mutex);
    sharedRules().rules = rules;
    sharedRules().pattern = pattern;
}

ClockRules clockRules() {
    const std::scoped_lock lock(sharedRules().mutex);
    return sharedRules().rules;
}

void findStartTime(RecordingInfo& info, QStringList& warnings) {
    const auto value = [&](const char* key) { return metadataValue(info.metadata, key); };
    if (!value("Timestamp").isEmpty() && !ClockTime::parse(value("Timestamp"))) {
        warnings << "The GUANO time stamp is not a date and time, and is not used.";
    }
    std::vector<StartTime> times = startTimesOf(info, warnings);
    const ClockRules rules = clockRules();
    const QString wanted =
        rules.source.isEmpty() && !rules.namePattern.isEmpty() ? "name" : rules.source;
    std::ranges::stable_partition(times, [&](const StartTime& one) { return one.key == wanted; });
    const bool isChosen = !times.empty() && times.front().key == wanted;
    if (!isChosen && !rules.source.isEmpty()) {
        warnings << "It has no start time from " + rules.source + ", the source that was chosen.";
    }
    if (!times.empty()) {
        const StartTime& used = times.front();
        const MetadataField origin{"Start time from", used.title};
        info.startTime = used.time->text();
        info.metadata.removeIf([&](const auto& field) { return field.key == origin.key; });
        info.metadata.prepend(origin);
        // Our own clips are named after the recording that they were cut from.
        const bool isClip = !value("Chirpscope|Offset").isEmpty();
        for (const StartTime& other : times) {
            if (!isChosen && !isClip && !timesAgree(*used.time, *other.time)) {
                warnings << QString("Its start times disagree. %1 (%2) is used, not %3 (%4). To "
                                    "choose the other, take the start time from \"%5\" "
                                    "(--start-time-from).")
                                .arg(info.startTime, used.title, other.time->text(), other.title,
                                     other.key);
            }
        }
    }
    if (hadSilenceRemoved(info)) {
        warnings << "AudioMoth removes the silence from a recording whose name ends in T.WAV, so "
                    "clock times after its start may be too early.";
    }
}

double statedTimeExpansion(const RecordingInfo& info, QStringList& warnings) {
    QString text = metadataValue(info.metadata, "TE");
    text = text.isEmpty() ? metadataValue(info.metadata, "wamd|TE") : text;
    const double factor = text.toDouble();
    const double trueRate = info.sampleRate * factor;
    const double notedRate = metadataValue(info.metadata, "Samplerate").toDouble();
    if (text.isEmpty() || text == "0" || factor == 1) {
        return 1;
    }
    if (!timeExpansionLimits.contains(factor) || trueRate > audio_limit::highestRate ||
        trueRate < audio_limit::lowestRate) {
        warnings << QString("The metadata gives a time expansion of \"%1\", which cannot be "
                            "right, so none is applied.")
                        .arg(text.left(20));
        return 1;
    }
    if (notedRate == info.sampleRate) {
        warnings << QString("The metadata gives a time expansion of %1, but its sample rate "
                            "equals the header's, so none is applied.")
                        .arg(factor);
        return 1;
    }
    if (notedRate > 0 && std::abs(notedRate - trueRate) > factor) {
        warnings << QString("The metadata gives a sample rate of %1 Hz, but the header's rate "
                            "times the time expansion is %2 Hz, which is used.")
                        .arg(notedRate, 0, 'g', 9)
                        .arg(trueRate, 0, 'g', 9);
    }
    return factor;
}

} // namespace chirpscope
