#pragma once

#include "core/analysis/learn/look.h"

#include <string>

namespace chirpscope::learn {

/// A sound that is remembered, to compare others with.
struct Specimen {
    Look look;
    double durationS = 0;
    Interval band;
    /// Among the model's labels.
    std::size_t label = 0;
};

/// How far the user's edge lies outside that of a cut. The nearer of the two is used, so that what
/// suits long calls does not swallow short ones.
struct Slack {
    double seconds = 0;
    double share = 0;

    double of(double durationS) const;
};

/// What has been learned of the calls in one band.
struct Finder {
    Lens lens;
    /// A weight for each cue.
    std::vector<float> presence;
    std::vector<Specimen> wanted;
    std::vector<Specimen> unwanted;
    /// The examples' medians.
    Reliefs usualReliefs{};
    /// How like its nearest fellow the median example is.
    float usualPicture = 0;
    float usualTimbre = 0;
    /// The same for one of the oddest examples.
    float oddPicture = 0;
    double faintestDb = 0;
    /// A weight for each trait, and then for each value of a look.
    std::vector<float> judgement;
    Slack before;
    Slack after;

    /// The box that the user would draw for a cut.
    Interval asDrawn(Interval cut) const {
        return {cut.low - before.of(cut.size()), cut.high + after.of(cut.size())};
    }
};

/// All that a search needs. It holds no sound, and does not depend on the sample rate.
struct Model {
    std::vector<std::string> labels;
    /// Labels whose bands lie apart get one each, so that their calls may overlap in time.
    std::vector<Finder> finders;
};

} // namespace chirpscope::learn
