#pragma once

#include "core/document/event.h"

#include <QHash>

namespace chirpscope {

/// The last part of a path from any system, in the form in which names are compared.
QString foldedName(QString path);

/// For each recording that `events` name, the indices of those of `paths` that it fits best, by
/// fileMatch(). A file goes to no name that fits it worse than another does, so that the rows of
/// "site2/a.wav" stay off "site1/a.wav" when the table has both.
QHash<QString, std::vector<std::size_t>> recordingsByName(const std::vector<Event>& events,
                                                          const QStringList& paths);

} // namespace chirpscope
