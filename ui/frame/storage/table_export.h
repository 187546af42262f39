#pragma once

#include "core/audio/recording.h"
#include "core/base/setting.h"
#include "core/document/project.h"

namespace chirpscope::ui {

class MainWindow;

/// Which events go into a table.
struct ExportScope {
    bool wholeProject = false;
    /// Only those that pass the table's filter.
    bool filtered = false;
    bool withCandidates = false;
};

/// The part of the window's project that `scope` covers. Filtered events that are shown come in
/// the order of the table.
Project projectInScope(MainWindow& window, const ExportScope& scope);

std::size_t eventCount(const Project& project);

struct ExportRequest {
    Project project{};
    /// Without them, nothing is measured.
    std::optional<Settings> measurementSettings{};
    /// One that need not be opened again.
    std::optional<Recording> open{};
};

/// Runs on a worker, and returns the warnings. The events of a recording that cannot be opened are
/// written with no values.
QStringList exportTable(const QString& path, const ExportRequest& request, const Task& task);

} // namespace chirpscope::ui
