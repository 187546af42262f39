#pragma once

#include <QString>

namespace chirpscope::ui {
class MainWindow;
}

/// The generated parts of the manual. Each function returns its page as the declarations give it
/// now, and keeps what was written by hand: the text around the tables of measurements.md, and the
/// text before the first section of the other pages.
namespace chirpscope::test {

QString measurementsPage();
QString settingsPage(const ui::MainWindow& window);
QString flagsPage(const ui::MainWindow& window);
QString commandsPage(const ui::MainWindow& window);

} // namespace chirpscope::test
