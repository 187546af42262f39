#pragma once

#include "core/render/figure.h"
#include "core/views/view_method.h"
#include "ui/model/cleaning.h"

// What a figure says about itself in words.
namespace chirpscope::ui {

/// What a caption has to know of one panel.
struct CaptionPanel {
    /// The key of its view method.
    std::string method{};
    const ViewResult* view = nullptr;
    double sampleRate = 0;
    /// The file's name, with its channel if it has several.
    QString recording{};
    /// By the recording's clock: the event's time, or else the time that is shown.
    Interval time{};
    /// The event's.
    StyledText label{};
};

struct CaptionFacts {
    StyledText title{};
    std::vector<CaptionPanel> panels{};
    /// The panels are of events, and not views of one sound.
    bool isPlate = false;
    Cleaning cleaning{};
    /// Some calls are shown alone, or were taken out.
    bool isSeparated = false;
};

/// "(a)" for the first panel.
QString panelLetter(std::size_t index);

/// The windows of a view, for its title: "2 ms window", or "8 and 64 ms windows".
QString windowsOf(const ViewResult& view);

/// One paragraph that says what is shown, by which method and settings, and what was removed from
/// the sound.
StyledText figureCaption(const CaptionFacts& facts, const FigureContent& content,
                         const FigureStyle& style);

} // namespace chirpscope::ui
