#pragma once

#include "ui/model/event_index.h"
#include "ui/model/workspace.h"

namespace chirpscope::ui {

/// `box` with a margin, and at least a few analysis windows large.
inline Region surroundingsOf(const Region& box, double windowS, const Region& bounds) {
    const auto withMargin = [](Interval span, double least) {
        return Interval::around(span.centre(), std::max(1.3 * span.size(), least));
    };
    const Region wanted{withMargin(box.time, 6 * windowS), withMargin(box.freq, 6 / windowS)};
    return wanted.time.overlaps(bounds.time) ? wanted.clippedTo(bounds) : wanted;
}

/// The same for an event on the spectrogram.
inline Region surroundingsOf(const Workspace& workspace, const Event& event) {
    Region box = workspace.boxOf(event);
    if (lacksBand(event)) {
        box.freq = workspace.automatic->band;
    }
    return surroundingsOf(box,
                          static_cast<double>(workspace.automatic->windowSize) /
                              workspace.signal()->sampleRate(),
                          workspace.view.bounds());
}

} // namespace chirpscope::ui
