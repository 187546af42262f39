#pragma once

#include "core/playback/renderer.h"
#include "ui/features/playback/speaker.h"

namespace chirpscope::ui {

/// Feeds `speaker` until the last of the sound has been heard, and tells `heard` how far it is.
void feedSpeaker(Renderer& renderer, Speaker& speaker, const Task& task,
                 const std::function<void(double)>& heard);

} // namespace chirpscope::ui
