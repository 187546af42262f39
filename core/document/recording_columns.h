#pragma once

#include "core/document/sites.h"

#include <array>

// What the user says of a whole recording, as columns beside its events.
namespace chirpscope {

enum class RecordingColumn { Site, Reviewed, Notes };
inline constexpr std::array allRecordingColumns{RecordingColumn::Site, RecordingColumn::Reviewed,
                                                RecordingColumn::Notes};

/// "site", "reviewed" or "recording_notes". Where the events have a column of that name,
/// "recording_" goes in front.
QString headingOf(RecordingColumn column, const QStringList& extraColumns);

/// The cell of recording `index`. Reviewed is "yes" or "no".
QString cellOf(const Project& project, const Sites& sites, std::size_t index,
               RecordingColumn column);

/// The recordings' columns, with the further ones of their deployments.
class RecordingColumns {
public:
    /// Both must outlive it.
    RecordingColumns(const Project& project, const Sites& sites);

    /// The first is the site.
    const QStringList& headings() const { return headings_; }
    /// By heading. Empty cells are left out.
    QMap<QString, QString> cellsOf(std::size_t index) const;

private:
    const Project* project_;
    const Sites* sites_;
    QStringList headings_;
};

/// `project` with these columns among every event's own, ready for tableOf().
Project withRecordingColumns(Project project);

} // namespace chirpscope
