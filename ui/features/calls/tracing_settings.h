#pragma once

class QWidget;

namespace chirpscope::ui {

class TrackEditor;

/// The choice between tracks with their harmonics and single ridges, and the settings of each.
QWidget* makeTracingSettings(TrackEditor& editor);

} // namespace chirpscope::ui
