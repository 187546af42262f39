#pragma once

#include "core/analysis/learn/descriptor.h"

#include <random>

// Data augmentation makes many copies of each example, which differ as other animals' calls might:
// each is warped, made fainter or louder, and mixed into the sound of the survey.

namespace chirpscope::learn {

/// A backdrop is a stretch of the survey, of a call's length, that copies are mixed into.
struct Backdrop {
    Detail detail;
    WideBand::Cells background;
};

/// A dry copy is an example's own sound without its background, warped at random.
struct DryCopy {
    Detail sound;
    double durationS = 0;
    /// This is how far the example stood over its background, averaged over the band.
    double exampleDb = 0;
};

DryCopy dryCopyOf(const BandFeatures& features, const FrontEnd& frontEnd, const Region& box,
                  std::mt19937& random);

/// Returns the backdrop with the copy added at a random level.
Detail mixed(const DryCopy& copy, const Backdrop& backdrop, std::mt19937& random);

} // namespace chirpscope::learn
