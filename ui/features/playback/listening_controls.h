#pragma once

#include <QWidget>

namespace chirpscope::ui {

class Transport;

/// For the toolbar: the speed, and a button that opens the other settings. The button is lit while
/// any of them is in use.
QWidget* makeListeningControls(Transport& transport, QWidget* parent);

} // namespace chirpscope::ui
