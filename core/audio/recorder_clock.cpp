#include "core/audio/recorder_clock.h"

#include "core/audio/audio_limits.h"
#include "core/audio/clock_time.h"
#include "core/audio/metadata_fields.h"
#include "core/audio/recording.h"

#include <QRegularExpression>

#include <algorithm>
#include <cmath>

namespace chirpscope {
namespace {

/// The first valid time that `pattern` finds. Its groups are named Y, M, D, h, m and s, and
/// perhaps y for a year of two digits, f for the decimals, and z or utc for the zone.
std::optional<ClockTime> firstTime(const QRegularExpression& pattern, const QString& text) {
    // A pattern is compiled on first use, which takes longer than opening a short recording.
    constexpr qsizetype fewestDigits = 12;
    if (std::ranges::count_if(text, [](QChar c) { return c.isDigit(); }) < fewestDigits) {
        return std::nullopt;
    }
    for (auto matches = pattern.globalMatch(text); matches.hasNext();) {
        const auto match = matches.next();
        const auto part = [&](const char* name) { return match.captured(name); };
        const QString year = part("Y") + (part("y").isEmpty() ? "" : "20" + part("y"));
        const QString zone = part("z").isEmpty() && !part("utc").isEmpty() ? "Z" : part("z");
        if (auto time = ClockTime::parse(QString("%1-%2-%3T%4:%5:%6.%7%8")
                                             .arg(year, part("M"), part("D"), part("h"), part("m"),
                                                  part("s"), part("f") + '0', zone))) {
            return time;
        }
    }
    return std::nullopt;
}

std::optional<ClockTime> timeInComment(const QString& comment) {
    static const QRegularExpression audioMoth(
        R"(Recorded at (?<h>\d\d):(?<m>\d\d):(?<s>\d\d)(?:\.(?<f>\d+))? )"
        R"((?<D>\d\d)/(?<M>\d\d)/(?<Y>\d{4})(?: \((?<utc>UTC)(?<z>[+-][\d:]+)?\))?)");
    return firstTime(audioMoth, comment);
}

std::optional<ClockTime> timeInBext(const QList<MetadataField>& fields) {
    static const QRegularExpression anySeparators(
        R"(^(?<Y>\d{4}).(?<M>\d\d).(?<D>\d\d) (?<h>\d\d).(?<m>\d\d).(?<s>\d\d)$)");
    return firstTime(anySeparators,
                     metadataValue(fields, "bext|Date") + ' ' + metadataValue(fields, "bext|Time"));
}

std::optional<ClockTime> timeInName(const QString& name) {
    // A SoundTrap's year has two digits, and follows its serial number and a dot. "-0500" is a
    // zone only in a name of ISO's form, because it could as well be a number.
    static const QRegularExpression pattern(
        R"((?:(?<=\d\.)(?<y>\d\d)(?=\d{10}(?!\d))|(?<!\d)(?<Y>(?:19|20)\d\d))(?<dash>[-_.]?))"
        R"((?<M>\d\d)\k<dash>(?<D>\d\d)(?:(?<iso>T)|[-_$ ])?)"
        R"((?<h>\d\d)(?<colon>[-_.:]?)(?<m>\d\d)\k<colon>(?<s>\d\d)(?:[_.](?<f>\d{3}))?(?!\d))"
        R"((?<z>Z(?![A-Za-z])|(?(<iso>)[+-]|\+)(?:0\d|1[0-4]):?(?:00|30|45)(?!\d))?)");
    return firstTime(pattern, name);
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

void findStartTime(RecordingInfo& info, QStringList& warnings) {
    const auto value = [&](const char* key) { return metadataValue(info.metadata, key); };
    if (!value("Timestamp").isEmpty() && !ClockTime::parse(value("Timestamp"))) {
        warnings << "The GUANO time stamp is not a date and time, and is not used.";
    }
    for (const auto& [source, time] : {std::pair{"GUANO", ClockTime::parse(value("Timestamp"))},
                                       {"wamd", ClockTime::parse(value("wamd|Timestamp"))},
                                       {"AudioMoth comment", timeInComment(value("Comment"))},
                                       {"bext", timeInBext(info.metadata)},
                                       {"file name", timeInName(info.fileName())}}) {
        if (time) {
            const MetadataField origin{"Start time from", source};
            info.startTime = time->text();
            info.metadata.removeIf([&](const auto& field) { return field.key == origin.key; });
            info.metadata.prepend(origin);
            break;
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
