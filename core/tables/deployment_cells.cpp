#include "core/tables/deployment_cells.h"

#include "core/audio/time_zone.h"
#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/tables/number_cells.h"

#include <QRegularExpression>

#include <cmath>

namespace chirpscope {
namespace {

Error badCell(const QString& text, const QString& fault) {
    return Error(('"' + text.left(40) + "\" " + fault).toStdString());
}

/// Degrees, perhaps with minutes and seconds. `sides` are the letters of the positive and the
/// negative side. No coordinate reaches a thousand, so a comma is always a decimal mark.
double degreesIn(const QString& text, QStringView sides, int limit) {
    static const QRegularExpression pattern(
        R"(^(?<before>[NSEW])? ?(?<sign>[-+])? ?(?<d>\d*\.?\d+(?:E[-+]\d+)?|\d+\.))"
        R"((?:(?: ?[°:] ?| )(?<m>[0-5]?\d(?:\.\d+)?))"
        R"((?:(?: ?[':] ?| )(?<s>[0-5]?\d(?:\.\d+)?) ?(?:"|'')?| ?')?| ?°)? ?(?<after>[NSEW])?$)");
    QString tidy = text.simplified().toUpper();
    for (const auto& [from, to] : {std::pair{u',', u'.'},
                                   {u'−', u'-'},
                                   {u'º', u'°'},
                                   {u'′', u'\''},
                                   {u'’', u'\''},
                                   {u'″', u'"'},
                                   {u'”', u'"'}}) {
        tidy.replace(from, to);
    }
    const auto match = pattern.match(tidy);
    const QString side = match.captured("before") + match.captured("after");
    const bool hasMinutes = !match.captured("m").isEmpty();
    if (!match.hasMatch() || side.size() > 1 || !sides.contains(side) ||
        (hasMinutes && match.captured("d").contains('.'))) {
        throw badCell(text, QString("is not in degrees. Write it as -27.5, 27.5 %1 or 27°30'%1.")
                                .arg(sides.back()));
    }
    if (!side.isEmpty() && match.captured("sign") == "-") {
        throw badCell(text, "has both a minus and a letter. Keep one of them.");
    }
    const double degrees = match.captured("d").toDouble() + match.captured("m").toDouble() / 60 +
                           match.captured("s").toDouble() / 3600;
    if (degrees > limit) {
        throw badCell(text, QString("is more than %1 degrees.").arg(limit));
    }
    return match.captured("sign") == "-" || side == sides.last(1) ? -degrees : degrees;
}

double offsetIn(const QString& text, QChar separator) {
    static const QRegularExpression pattern(R"(^([-+−]?) ?([^-+−]*?) ?(s|sec|min|h)?$)",
                                            QRegularExpression::CaseInsensitiveOption);
    const auto match = pattern.match(text.simplified());
    const QString amount = match.captured(2);
    if (amount.count(':') == 1) {
        throw badCell(text, "could be hours and minutes, or minutes and seconds. Write it in "
                            "seconds, or as h:mm:ss.");
    }
    NumberCells numbers(separator);
    numbers.observe(amount);
    const std::optional<double> size = numbers.read(match.hasMatch() ? amount : text, true);
    const QString unit = amount.contains(':') ? QString() : match.captured(3).toLower();
    const double seconds = size.value_or(0) * (unit == "h" ? 3600 : unit == "min" ? 60 : 1);
    // A clock that was never set starts in 1970 or 2000.
    constexpr double centuryS = 3.2e9;
    if (!size || !(std::abs(seconds) < centuryS)) {
        throw badCell(text, "is not a number of seconds by which a clock could be wrong.");
    }
    return match.captured(1).isEmpty() || match.captured(1) == "+" ? seconds : -seconds;
}

} // namespace

const QStringList& deploymentHeadings() {
    static const QStringList headings{"folder",    "site",       "latitude",      "longitude",
                                      "time_zone", "clock_zone", "clock_offset_s"};
    return headings;
}

QStringList headingsOf(std::span<const Deployment> deployments) {
    QStringList headings = deploymentHeadings();
    for (const Deployment& deployment : deployments) {
        headings << deployment.columns.keys();
        headings.removeDuplicates();
    }
    return headings;
}

QString deploymentCell(const Deployment& deployment, const QString& heading) {
    const auto text = [](std::optional<double> number) {
        return number ? QString::fromStdString(exactText(*number)) : QString();
    };
    const QStringList cells{deployment.folder,
                            deployment.site,
                            text(deployment.latitude),
                            text(deployment.longitude),
                            deployment.timeZone,
                            deployment.clockZone,
                            text(deployment.clockOffsetS)};
    return cells.value(deploymentHeadings().indexOf(heading), deployment.columns.value(heading));
}

void setDeploymentCell(Deployment& deployment, const QString& heading, const QString& text,
                       QChar separator) {
    const QString cell = text.trimmed();
    const bool isBlank = marksNoValue(cell);
    if (heading == "folder" || heading == "site") {
        (heading == "site" ? deployment.site : deployment.folder) = cell;
    } else if (heading == "latitude") {
        deployment.latitude = isBlank ? std::nullopt : std::optional(degreesIn(cell, u"NS", 90));
    } else if (heading == "longitude") {
        deployment.longitude = isBlank ? std::nullopt : std::optional(degreesIn(cell, u"EW", 180));
    } else if (heading == "time_zone" || heading == "clock_zone") {
        (heading == "time_zone" ? deployment.timeZone : deployment.clockZone) =
            isBlank ? QString() : TimeZone(cell).name();
    } else if (heading == "clock_offset_s") {
        deployment.clockOffsetS = isBlank ? std::nullopt : std::optional(offsetIn(cell, separator));
    } else {
        deployment.columns[heading] = cell;
    }
}

} // namespace chirpscope
