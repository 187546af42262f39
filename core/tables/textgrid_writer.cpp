#include "core/base/number_text.h"
#include "core/document/nesting.h"
#include "core/tables/table_nesting.h"
#include "core/tables/textgrid.h"

#include <QHash>

#include <array>
#include <queue>

namespace chirpscope {
namespace {

struct Tier {
    QString name;
    bool holdsPoints = false;
    std::vector<const Event*> events{};
};

QByteArray praatText(QString text) {
    return '"' + text.replace('"', "\"\"").toUtf8() + '"';
}

QByteArray praatNumber(double value) {
    return QByteArray::fromStdString(exactText(value));
}

/// A tier for each name, recording, channel and kind of event, which may still overlap. It leaves
/// out the elements of other events.
std::vector<Tier> groupsOf(const std::vector<Event>& events, const Nesting& nesting) {
    const auto varies = [&](auto member) {
        return std::ranges::any_of(
            events, [&](const Event& event) { return event.*member != events.front().*member; });
    };
    const bool severalFiles = varies(&Event::file);
    const bool severalChannels = varies(&Event::channel);
    const QString column = tierColumn.toString();
    std::vector<Tier> groups;
    QHash<std::pair<QString, bool>, std::size_t> indices;
    for (int row = 0; const Event& event : events) {
        if (nesting.parentOf(row++) != Nesting::none) {
            continue;
        }
        const bool point = event.time.size() == 0;
        QString name = event.extras.value(column, point ? "points" : "events");
        name += severalFiles ? " in " + event.file : QString();
        name += severalChannels ? QString(", channel %1").arg(event.channel) : QString();
        if (!indices.contains({name, point})) {
            indices.insert({name, point}, groups.size());
            groups.push_back({name, point});
        }
        groups[indices[{name, point}]].events.push_back(&event);
    }
    return groups;
}

/// Spreads `group` over as few tiers as keep its events apart, filling the first ones first.
/// `nameOf` names them by their number, from 1.
void addTiers(Tier group, const std::function<QString(std::size_t)>& nameOf,
              std::vector<Tier>& tiers) {
    std::ranges::stable_sort(group.events, {}, [](const Event* event) { return event->time.low; });
    using Busy = std::pair<double, std::size_t>;
    std::priority_queue<Busy, std::vector<Busy>, std::greater<>> busyUntil;
    std::priority_queue<std::size_t, std::vector<std::size_t>, std::greater<>> idle;
    for (const Event* event : group.events) {
        const auto hasRoom = [&](double end) {
            return group.holdsPoints ? end < event->time.low : end <= event->time.low;
        };
        for (; !busyUntil.empty() && hasRoom(busyUntil.top().first); busyUntil.pop()) {
            idle.push(busyUntil.top().second);
        }
        if (idle.empty()) {
            const std::size_t number = busyUntil.size() + 1;
            idle.push(tiers.size());
            tiers.push_back({nameOf(number), group.holdsPoints});
        }
        tiers[idle.top()].events.push_back(event);
        busyUntil.emplace(event->time.high, idle.top());
        idle.pop();
    }
}

/// Elements lie on tiers of their own, which come later and are named after that of their parents.
std::vector<Tier> tiersOf(const std::vector<Event>& events) {
    const Nesting nesting(events, Nesting::Scope::Table);
    std::vector<Tier> tiers;
    for (const Tier& group : groupsOf(events, nesting)) {
        const auto nameOf = [&](std::size_t number) {
            return number == 1 ? group.name : group.name + ' ' + QString::number(number);
        };
        addTiers(group, nameOf, tiers);
    }
    for (std::size_t above = 0; above < tiers.size(); ++above) {
        std::array<Tier, 2> groups{Tier{{}, false}, Tier{{}, true}};
        for (const Event* parent : tiers[above].events) {
            for (const int row : nesting.elementsOf(static_cast<int>(parent - events.data()))) {
                groups[events[row].time.size() == 0 ? 1 : 0].events.push_back(&events[row]);
            }
        }
        const std::size_t first = tiers.size();
        const auto nameOf = [&](std::size_t) {
            return tierOfElements(tiers[above].name, tiers.size() - first + 1);
        };
        for (const Tier& group : groups) {
            addTiers(group, nameOf, tiers);
        }
    }
    return tiers;
}

QByteArray tierBytes(const Tier& tier, double end, const Task& task) {
    QByteArray entries;
    qint64 count = 0;
    double reached = 0;
    const auto addInterval = [&](double until, const QString& text) {
        entries += "        intervals [" + QByteArray::number(++count) +
                   "]:\n            xmin = " + praatNumber(reached) +
                   "\n            xmax = " + praatNumber(until) +
                   "\n            text = " + praatText(text) + '\n';
        reached = until;
    };
    for (const Event* event : tier.events) {
        task.checkpoint();
        if (tier.holdsPoints) {
            entries += "        points [" + QByteArray::number(++count) +
                       "]:\n            number = " + praatNumber(event->time.low) +
                       "\n            mark = " + praatText(event->label) + '\n';
            continue;
        }
        if (event->time.low > reached) {
            addInterval(event->time.low, {});
        }
        addInterval(event->time.high,
                    event->label.trimmed().isEmpty() ? praatNoLabel.toString() : event->label);
    }
    if (!tier.holdsPoints && reached < end) {
        addInterval(end, {});
    }
    return "        class = " + praatText(tier.holdsPoints ? "TextTier" : "IntervalTier") +
           "\n        name = " + praatText(tier.name) +
           "\n        xmin = 0\n        xmax = " + praatNumber(end) + "\n        " +
           (tier.holdsPoints ? "points" : "intervals") + ": size = " + QByteArray::number(count) +
           '\n' + entries;
}

} // namespace

QByteArray textGridBytes(const TableExport& content, QStringList& warnings, const Task& task) {
    const std::vector<Event>& events = content.table.events;
    double end = 0;
    for (const RecordingExtent& recording : content.recordings) {
        end = std::max(end, recording.bounds.time.high);
    }
    for (const Event& event : events) {
        end = std::max(end, event.time.high);
    }
    end = end > 0 ? end : 1; // Praat refuses a grid with no length or no tier
    std::vector<Tier> tiers = tiersOf(events);
    if (tiers.empty()) {
        tiers.push_back({"events"});
    }
    QByteArray bytes =
        "File type = \"ooTextFile\"\nObject class = \"TextGrid\"\n\nxmin = 0\nxmax = " +
        praatNumber(end) + "\ntiers? <exists>\nsize = " + QByteArray::number(std::ssize(tiers)) +
        "\nitem []:\n";
    for (std::size_t index = 0; index < tiers.size(); ++index) {
        bytes += "    item [" + QByteArray::number(index + 1) + "]:\n" +
                 tierBytes(tiers[index], end, task);
    }
    if (std::ranges::any_of(events, [](const Event& event) {
            return event.lowHz || event.highHz ||
                   event.extras.size() > event.extras.count(tierColumn.toString());
        })) {
        warnings << "A TextGrid holds only times and labels: bands and other columns are left out.";
    }
    return bytes;
}

} // namespace chirpscope
