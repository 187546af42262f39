#pragma once

#include "core/analysis/learn/descriptor.h"
#include "core/analysis/learn/learn.h"

namespace chirpscope::learn {

/// A survey sample is what the first stage proposes in a bounded part of the survey. It is made of
/// pieces that are scattered over the recordings, and of the pieces that hold the user's boxes.
/// Times are on one axis, along which the pieces lie one after another.
struct SurveySample {
    struct Sound {
        Interval time;
        /// These are the first stage's log odds.
        double firstLogit = 0;
        /// This is false if its piece was read only for a box, so that it says nothing of how
        /// common the call is.
        bool isScattered = false;
        /// These say whether it overlaps an example, or lies mostly in a rejected box.
        bool isOnExample = false;
        bool isOnRejection = false;
    };
    /// This is an example or a rejection, as the two stages see it.
    struct Box {
        Descriptor descriptor{};
        /// These are the first stage's log odds, without the exemplar that was made of this box.
        double firstLogit = 0;
        std::size_t label = 0;
        bool wasOffered = false;
    };

    /// Each sound has the descriptor of the same index. Several may delimit one call.
    std::vector<Sound> sounds;
    std::vector<Descriptor> descriptors;
    std::vector<Box> examples;
    std::vector<Box> rejections;
    /// These are the descriptors of the augmented copies, the same number for each example in turn.
    std::vector<Descriptor> copies;
    /// These are the numbers of sure first-stage candidates per second, in the scattered pieces and
    /// beside the examples.
    double surveyRate = 0;
    double rateBesideExamples = 0;
};

/// Its size has a bound, whatever that of the survey. It does not depend on the number of threads.
/// A scattered piece that cannot be read is passed over, since the search reports its recording.
SurveySample sampleSurvey(const TrainingSet& trainingSet, const Finder& finder, const Task& task);

} // namespace chirpscope::learn
