#include "core/audio/time_zone.h"
#include "core/document/event_tracks.h"
#include "core/document/nesting_edits.h"
#include "core/document/verdicts.h"
#include "core/tables/project_json.h"

namespace chirpscope {
namespace {

void warnOfUnknownZones(LoadedProject& loaded) {
    QStringList zones{loaded.project.timeZone};
    for (const Deployment& deployment : loaded.project.deployments) {
        zones << deployment.timeZone << deployment.clockZone;
    }
    zones.removeDuplicates();
    for (const QString& zone : std::as_const(zones)) {
        if (!zone.isEmpty() && !TimeZone::named(zone)) {
            loaded.warnings << "This computer does not know the time zone \"" + zone.left(60) +
                                   "\", so clocks are not converted to it.";
        }
    }
}

} // namespace

void bringUpToDate(LoadedProject& loaded) {
    constexpr int firstWithEventTracks = 3;
    constexpr int firstWithVerdicts = 3;
    warnOfUnknownZones(loaded);
    if (loaded.version < firstWithVerdicts) {
        recoverVerdicts(loaded.project);
    }
    for (ProjectRecording& recording : loaded.project.recordings) {
        if (loaded.version < firstWithEventTracks) {
            adoptCalls(recording);
        }
        if (const int cut = cutBrokenLinks(recording); cut > 0) {
            loaded.warnings << QString(
                                   "Events of %1 whose parent is missing, or is one of their own "
                                   "elements, now have no parent (%2).")
                                   .arg(recording.path.section('/', -1), QString::number(cut));
        }
    }
}

} // namespace chirpscope
