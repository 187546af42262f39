#pragma once

#include <QStringList>

#include <functional>

namespace chirpscope::ui {

class MainWindow;

/// Leaves the present project for one of `files`, which `adopt` then adds. It settles which labels
/// and settings the new project takes over, and offers the others.
void startProjectWith(MainWindow& window, const QStringList& files,
                      const std::function<void()>& adopt);

} // namespace chirpscope::ui
