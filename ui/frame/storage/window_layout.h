#pragma once

#include <QJsonObject>

namespace chirpscope::ui {

class MainWindow;

/// How the window is arranged and what it is looking at, for the project file.
QJsonObject layoutOf(MainWindow& window);
/// Puts back the look, the table's columns and the features' choices. The last two are reset if
/// `layout` lacks them, so that none leaks from one project into the next.
void restoreChoices(MainWindow& window, const QJsonObject& layout);
/// Puts back the rest of what `layout` holds, and passes over any of it that is missing
/// or wrong. Shows the recordings that were shown, else the first, and then calls `then`.
void restoreLayout(MainWindow& window, const QJsonObject& layout,
                   const std::function<void()>& then);

} // namespace chirpscope::ui
