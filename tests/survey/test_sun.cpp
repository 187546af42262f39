#include "core/reports/survey/summary.h"
#include "tests/support/checks.h"

#include <QDateTime>

#include <numbers>
#include <random>

using namespace chirpscope;

namespace {

constexpr double degree = std::numbers::pi / 180;

/// Whether the sun's upper edge is over the horizon. It takes another way than NOAA's: the
/// Astronomical Almanac's short formulas for right ascension and declination, and sidereal time.
bool isSunUp(Coordinates place, double utcS) {
    const double n = utcS / 86400 - 10957.5;
    const double anomaly = degree * (357.528 + 0.9856003 * n);
    const double longitude = degree * (280.460 + 0.9856474 * n + 1.915 * std::sin(anomaly) +
                                       0.020 * std::sin(2 * anomaly));
    const double tilt = degree * (23.439 - 0.0000004 * n);
    const double ascension = std::atan2(std::cos(tilt) * std::sin(longitude), std::cos(longitude));
    const double declination = std::asin(std::sin(tilt) * std::sin(longitude));
    const double angle =
        degree * (280.46061837 + 360.98564736629 * n + place.longitude) - ascension;
    const double latitude = degree * place.latitude;
    return std::sin(latitude) * std::sin(declination) +
               std::cos(latitude) * std::cos(declination) * std::cos(angle) >
           std::sin(-0.833 * degree);
}

/// The times in `span` at which the sun comes up or goes down, found by looking every ten seconds.
std::vector<double> crossings(SunEvent event, Coordinates place, Interval span) {
    std::vector<double> times;
    bool wasUp = isSunUp(place, span.low);
    for (double time = span.low + 10; time < span.high; time += 10) {
        const bool isUp = isSunUp(place, time);
        if (std::exchange(wasUp, isUp) != isUp && isUp == (event == SunEvent::Rise)) {
            times.push_back(time - 5);
        }
    }
    return times;
}

std::int64_t dayOf(const char* date) {
    return QDate(1970, 1, 1).daysTo(QDate::fromString(date, Qt::ISODate));
}

FieldSurvey surveyAt(const char* start, double hours, const char* zone,
                     std::optional<Coordinates> place = {}) {
    FieldSurvey survey;
    SurveyedRecording& recording = survey.recordings.emplace_back();
    recording.remembered = RecordingFacts{hours * 3600};
    recording.clock.timeZone = TimeZone::named(zone);
    recording.start = recording.clock.startOf(start);
    recording.coordinates = place;
    return survey;
}

/// "KEY:MINUTES" for each group.
QString minutesBy(const FieldSurvey& survey, const QString& key) {
    QStringList parts;
    for (const SummaryRow& row : summarise(survey, {.keys = {key}}).rows) {
        parts << row.values[0] + ':' + QString::number(std::lround(*row.recordedSeconds / 60));
    }
    return parts.join(' ');
}

} // namespace

/// Sunrise and sunset, time zones, and counting by them.
class TestSun : public QObject {
    Q_OBJECT

private slots:
    void sunriseAndSunsetAreWithinTwoMinutesOfASearchForTheHorizon() {
        std::mt19937 random(1);
        std::uniform_real_distribution<double> share(-1, 1);
        double worst = 0;
        for (int round = 0; round < 400; ++round) {
            const Coordinates place{65 * share(random), 180 * share(random)};
            const std::int64_t day = dayOf("2020-01-01") + std::lround(7000 * share(random));
            const double noon = 86400 * (static_cast<double>(day) + 0.5 - place.longitude / 360);
            for (const SunEvent event : {SunEvent::Rise, SunEvent::Set}) {
                const auto found = crossings(event, place, Interval::around(noon, 86400));
                QCOMPARE(found.size(), 1U);
                worst = std::max(worst, std::abs(*timeOfSunEvent(event, place, day) - found[0]));
            }
        }
        qInfo("The largest difference is %.0f s.", worst);
        QCOMPARE_LT(worst, 120);
    }

    void aPolarYearHasSunrisesOnlyOnTheDaysThatTheSunRises() {
        for (const Coordinates place :
             {Coordinates{69.65, 18.96}, {78.22, 15.65}, {-77.85, 166.67}}) {
            const auto first = dayOf("2024-01-01");
            const double midnight = 86400 * (static_cast<double>(first) - place.longitude / 360);
            const auto found = crossings(SunEvent::Rise, place, {midnight, midnight + 366 * 86400});
            std::ptrdiff_t rises = 0;
            for (std::int64_t day = first; day < first + 366; ++day) {
                if (const auto time = timeOfSunEvent(SunEvent::Rise, place, day)) {
                    ++rises;
                    const auto distance = [&](double other) { return std::abs(other - *time); };
                    // Where the sun only grazes the horizon, a thousandth of a degree is minutes.
                    const bool grazes = !timeOfSunEvent(SunEvent::Rise, place, day - 1) ||
                                        !timeOfSunEvent(SunEvent::Rise, place, day + 1);
                    QVERIFY(grazes || distance(std::ranges::min(found, {}, distance)) < 120);
                }
            }
            QVERIFY(rises < 260 && std::abs(rises - std::ssize(found)) <= 2);
        }
        QVERIFY(!timeOfSunEvent(SunEvent::Set, {90, 0}, dayOf("2024-06-21")));
    }

    void aPolarDayHasNoHourByTheSunAndSaysSo() {
        const FieldSurvey survey =
            surveyAt("2024-06-21T00:00:00", 5, "Europe/Oslo", Coordinates{69.65, 18.96});
        QCOMPARE(minutesBy(survey, "sunrise_hour"), ":300");
        CHECK_CONTAINS(summarise(survey, {.keys = {"sunset_hour"}}).warnings.join(' '),
                       "polar day");
    }

    void timeIsSharedAmongTheHoursFromTheNearestSunrise() {
        const Coordinates brisbane{-27.47, 153.03};
        FieldSurvey survey = surveyAt("2024-05-03T10:20:00", 60, "+10:00", brisbane);
        const double start =
            static_cast<double>(survey.recordings[0].start->utcMicroseconds()) / 1e6;
        const auto rises = crossings(SunEvent::Rise, brisbane, {start - 86400, start + 4 * 86400});
        std::map<int, std::pair<double, std::size_t>> expected;
        std::vector<Event> events;
        for (int second = 0; second < 60 * 3600; ++second) {
            const double time = start + second;
            const double since =
                time - std::ranges::min(rises, {}, [&](double t) { return std::abs(t - time); });
            const auto hour = static_cast<int>(std::floor(since / 3600));
            expected[hour].first += 1;
            if (second % 701 == 0 && std::abs(since - 3600 * (hour + 0.5)) < 1700) {
                events.push_back({.time = {second + 0.0, second + 1.0}});
                ++expected[hour].second;
            }
        }
        std::ranges::reverse(events);
        survey.recordings[0].events = events;
        double total = 0;
        for (const SummaryRow& row : summarise(survey, {.keys = {"sunrise_hour"}}).rows) {
            const auto& [seconds, count] = expected[row.values[0].toInt()];
            CHECK_NEAR(*row.recordedSeconds, seconds, 60);
            QCOMPARE(row.events.size(), count);
            total += *row.recordedSeconds;
        }
        CHECK_NEAR(total, 60 * 3600, 1e-6);
    }

    void summerTimeSkipsAnHourInSpringAndRepeatsOneInAutumn() {
        QCOMPARE(minutesBy(surveyAt("2024-03-31T00:30:00", 2, "Europe/London"), "hour"),
                 "0:30 2:60 3:30");
        QCOMPARE(minutesBy(surveyAt("2024-10-26T23:30:00Z", 3, "Europe/London"), "hour"),
                 "0:30 1:120 2:30");
        QCOMPARE(minutesBy(surveyAt("2024-05-05T23:00:00", 2, "+05:45"), "week"),
                 "2024-04-29:60 2024-05-06:60");
        const TimeZone london("europe/london");
        const auto local = [&](const char* time) {
            return london.local(*ClockTime::parse(time)).text();
        };
        QCOMPARE(local("2024-10-27T01:30:00"), "2024-10-27T01:30:00+01:00");
        QCOMPARE(local("2024-03-31T01:30:00"), "2024-03-31T02:30:00+01:00");
        QCOMPARE(local("2044-07-01T12:00:00-05:00"), "2044-07-01T18:00:00+01:00");

        RecordingInfo info{.sampleRate = 1, .startTime = "2024-03-31T00:30:00Z"};
        ClockCorrection{.timeZone = london}.applyTo(info);
        QCOMPARE(info.clockTime(3600), "2024-03-31T02:30:00.000+01:00");
    }

    void theHourByTheSunIsTheSameOnBothSidesOfAChangeOfTheClocks() {
        const Coordinates london{51.5, -0.13};
        // The sun rises near 05:40 UTC on these days, which is 06:40 once the clocks have changed.
        for (const char* start : {"2024-03-30T05:45:00", "2024-03-31T06:45:00"}) {
            QCOMPARE(minutesBy(surveyAt(start, 0.5, "Europe/London", london), "sunrise_hour"),
                     "0:30");
        }
    }

    void zonesAreReadAsPeopleWriteThem() {
        for (const char* text :
             {"+10:00", "+1000", "+10", "10", "utc+10", " UTC +10:00 ", "10:00:00"}) {
            QCOMPARE(TimeZone(text).name(), "+10:00");
        }
        QCOMPARE(TimeZone("−3,5").name(), "-03:30");
        QCOMPARE(TimeZone("Z").name(), "UTC");
        QCOMPARE(TimeZone("america/new york").name(), "America/New_York");
        for (const char* text : {"EST", "+15:00", "Mars/Olympus", "../../etc/passwd", "5.3"}) {
            QVERIFY2(!TimeZone::named(text), text);
        }
    }
};

QTEST_GUILESS_MAIN(TestSun)
#include "test_sun.moc"
