#pragma once

#include "ui/frame/storage/table_export.h"

class QWidget;

namespace chirpscope::ui {

/// A row of controls that keeps `scope` at the user's choice of events, each with its count. Null
/// if there is nothing to choose. `scope` starts as the widest, and must outlive the row.
QWidget* makeScopeChooser(MainWindow& window, ExportScope& scope);

} // namespace chirpscope::ui
