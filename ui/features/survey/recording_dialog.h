#pragma once

namespace chirpscope::ui {

class MainWindow;

/// Shows what is known of the recording in view and what its recorder noted, and lets the user set
/// the time expansion.
void showRecordingDetails(MainWindow& window);

} // namespace chirpscope::ui
