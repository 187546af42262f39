#include "core/document/label_edits.h"

#include "core/document/event_edits.h"
#include "core/document/searches.h"
#include "core/document/verdicts.h"

namespace chirpscope {

QHash<QString, int> labelCounts(const Project& project) {
    QHash<QString, int> counts;
    for (const ProjectRecording& recording : project.recordings) {
        for (const Event& event : recording.events) {
            ++counts[event.label];
        }
    }
    counts.remove({});
    return counts;
}

QStringList labelsInUse(const Project& project) {
    QStringList names = labelCounts(project).keys();
    names.sort(Qt::CaseInsensitive);
    return names;
}

void renameLabels(Project& project, const QHash<QString, QString>& newNames) {
    const QString column = suggestionColumn.toString();
    const auto newNameOf = [&](const Track& track) {
        return track.voice ? newNames.value(QString::fromStdString(track.voice->label)) : QString();
    };
    const QHash<QString, LabelThreshold> before = project.thresholds.byLabel;
    project.thresholds.byLabel.removeIf(
        [&](const auto& own) { return newNames.contains(own.key()); });
    for (auto own = before.begin(); own != before.end(); ++own) {
        // A label that joins another takes that one's threshold.
        if (const QString name = newNames.value(own.key(), own.key());
            !project.thresholds.byLabel.contains(name)) {
            project.thresholds.byLabel.insert(name.isEmpty() ? own.key() : name, *own);
        }
    }
    OriginPool origins;
    // A list is edited only where a name is found, so that the others stay shared.
    for (ProjectRecording& recording : project.recordings) {
        for (SharedList<Event>* events : {&recording.events, &recording.rejected}) {
            for (std::size_t n = 0; n < events->size(); ++n) {
                if (const QString name = newNames.value(events->at(n).label); !name.isEmpty()) {
                    events->edit()[n].label = name;
                }
                if (const Origin& origin = *events->at(n).origin;
                    !newNames.value(origin.proposedLabel).isEmpty()) {
                    const SharedOrigin renamed =
                        origins.of({origin.source, origin.author, newNames[origin.proposedLabel]});
                    events->edit()[n].origin = renamed;
                }
                if (const QString name = newNames.value(events->at(n).extras.value(column));
                    !name.isEmpty()) {
                    events->edit()[n].extras[column] = name;
                }
                if (const EventTrack track = events->at(n).track;
                    track && !newNameOf(*track).isEmpty()) {
                    Track renamed = *track;
                    renamed.voice->label = newNameOf(*track).toStdString();
                    events->edit()[n].track = std::move(renamed);
                }
            }
        }
        for (std::size_t n = 0; n < recording.searches.size(); ++n) {
            QStringList labels = recording.searches[n].labels;
            for (QString& label : labels) {
                const QString name = newNames.value(label);
                label = name.isEmpty() ? label : name;
            }
            if (labels != recording.searches[n].labels) {
                recording.searches.edit()[n].labels = searchedLabels(labels);
            }
        }
        for (std::size_t n = 0; n < recording.tracks.size(); ++n) {
            if (const QString name = newNameOf(recording.tracks[n]); !name.isEmpty()) {
                recording.tracks.edit()[n].voice->label = name.toStdString();
            }
        }
    }
}

} // namespace chirpscope
