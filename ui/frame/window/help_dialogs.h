#pragma once

#include <QList>

class QAction;
class QMainWindow;

namespace chirpscope::ui {

/// What the mouse does, and the keys of `commands`.
void showControls(QMainWindow& window, const QList<QAction*>& commands);

void showAbout(QMainWindow& window);

} // namespace chirpscope::ui
