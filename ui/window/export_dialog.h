#pragma once

#include <QString>

class QWidget;

namespace chirpscope::ui {

/// Asks where to export a table. The name comes back with the extension of a table format: the
/// one typed, else the one chosen in the dialog. Empty if the user cancels.
QString askExportPath(QWidget& window, bool withMeasurements, const QString& suggestion);

} // namespace chirpscope::ui
