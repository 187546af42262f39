#include "ui/frame/storage/table_import.h"

#include "core/audio/recording_list.h"
#include "core/tables/file_sharing.h"

#include <QObject>

namespace chirpscope::ui {
namespace {

/// Of namesakes that fit equally well, the one that is shown. -1 if there is none.
qsizetype soleOwner(std::vector<std::size_t> owners, const ImportTarget& target) {
    if (owners.size() > 1) {
        std::erase_if(owners, [&](std::size_t index) {
            return !target.shownPaths.contains(target.paths[static_cast<qsizetype>(index)]);
        });
    }
    return owners.size() == 1 ? static_cast<qsizetype>(owners.front()) : -1;
}

std::optional<RecordingInfo> infoIfReadable(const ImportTarget& target, qsizetype index) {
    try {
        return probeRecording(target.paths[index], target.timeExpansions[index]);
    } catch (const Error&) {
        return std::nullopt; // the list of files says so
    }
}

} // namespace

PlacedEvents placeEvents(TableImport imported, const ImportTarget& target, const Task& task) {
    PlacedEvents placed{std::move(imported)};
    std::vector<Event>& events = placed.table.events;
    struct Home {
        QString path;
        std::optional<RecordingInfo> info;
    };
    QHash<QString, Home> homes{{"", {{}, target.shown}}};
    const auto owners = recordingsByName(events, target.paths);
    QStringList strangers;
    for (auto named = owners.begin(); named != owners.end(); ++named) {
        task.checkpoint();
        if (const qsizetype index = soleOwner(*named, target); index >= 0) {
            homes.insert(named.key(), {target.paths[index], infoIfReadable(target, index)});
        } else {
            strangers << named.key();
        }
    }
    const auto isHomeless = [&](const Event& event) { return !homes.contains(event.file); };
    const std::size_t all = events.size();
    if (strangers.size() == 1 && std::ranges::all_of(events, isHomeless)) { // perhaps only renamed
        placed.stranger = strangers.front();
        homes.insert(placed.stranger, homes.value(""));
    } else if (const std::size_t others = placed.removeIf(isHomeless); others > 0) {
        placed.warnings
            << QObject::tr("Rows that name other recordings, such as %1, are left out (%2 of %3). "
                           "To import them, add their recordings to the project first.")
                   .arg(std::ranges::min(strangers), QString::number(others), QString::number(all));
    }
    placed.isPartial = !placed.stranger.isEmpty() || !placed.warnings.filter("left out").empty();
    constexpr qsizetype mostMisfits = 1000;
    qsizetype misfits = 0;
    for (std::size_t row = 0; row < events.size(); ++row) {
        Event& event = events[row];
        const Home& home = homes[event.file];
        event.file = home.path;
        if (!placed.table.hasChannels && home.info && target.channel <= home.info->channels) {
            event.channel = target.channel;
        }
        const QString misfit =
            home.info
                ? misfitOf(event, {{0, home.info->duration()}, {0, home.info->sampleRate / 2}},
                           home.info->channels)
                : QString();
        if (!misfit.isEmpty() && ++misfits <= mostMisfits) {
            placed.warnings << placed.placeOf(row) + ' ' + misfit;
        }
    }
    if (misfits > mostMisfits) {
        placed.warnings << QObject::tr("%1 more events do not fit their recordings.")
                               .arg(misfits - mostMisfits);
    }
    return placed;
}

bool couldHoldEvents(const EventRows& rows) {
    for (std::size_t index = 0; index < std::min<std::size_t>(rows.size(), 50); ++index) {
        const auto startsWithDigit = [](const QString& cell) {
            return !cell.isEmpty() && cell.front().isDigit();
        };
        if (std::ranges::count_if(rows[index].cells(), startsWithDigit) >= 2) {
            return true;
        }
    }
    return false;
}

} // namespace chirpscope::ui
