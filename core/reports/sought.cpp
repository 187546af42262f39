#include "core/reports/sought.h"

#include "core/document/event_edits.h"
#include "core/reports/detected_events.h"

namespace chirpscope {

bool Sought::isExample(const ProjectRecording& recording, const Event& event) const {
    if (isUnreviewed(event) || event.time.size() <= 0 ||
        (!labels.isEmpty() && !labels.contains(event.label))) {
        return false;
    }
    return !event.label.isEmpty() || unlabelled.empty() || wasDetected(event) ||
           unlabelled.contains({recording.path, event.id});
}

bool Sought::isOther(const Event& event) const {
    // An unlabelled example may be of any label's kind.
    return !isUnreviewed(event) && !event.label.isEmpty() && !labels.isEmpty() &&
           !labels.contains(event.label) && !labels.contains(QString());
}

bool Sought::isAgainst(const Event& rejected) const {
    return labels.isEmpty() || rejected.label.isEmpty() || labels.contains(rejected.label);
}

} // namespace chirpscope
