#pragma once

#include "core/document/project.h"

#include <QHash>

namespace chirpscope {

/// How many events have each label, in all recordings. Candidates count too.
QHash<QString, int> labelCounts(const Project& project);
/// The labels that events have, in alphabetical order.
QStringList labelsInUse(const Project& project);

/// Replaces each key of `newNames` by its value, in events, proposals, suggestions, thresholds and
/// calls. All are replaced at once, so two labels can swap. The label list is left as it is.
void renameLabels(Project& project, const QHash<QString, QString>& newNames);

} // namespace chirpscope
