#pragma once

#include "core/base/setting.h"
#include "core/views/gabor/lattice.h"
#include "core/views/gabor/window_search.h"

namespace chirpscope {

namespace gabor_setting {
extern const Setting segments;
extern const Setting noChirp;
extern const Setting norm;
extern const Setting lattice;
extern const Setting redundancy;
} // namespace gabor_setting

SettingList gaborSettings();

namespace gabor {

struct Options {
    Criterion criterion{};
    /// Whether the picture has one window for each moment, rather than for each place.
    bool bySegments = false;
    /// Seconds strictly inside the region, rising. Absent when the program is to choose.
    std::optional<std::vector<double>> boundariesS{};
    /// Absent for the smooth picture.
    std::optional<Lattice> lattice{};
};

/// Whether the settings ask for one window for each moment.
bool wantsSegments(const Settings& settings);

/// For a region that lasts `timeS`. Throws SettingError.
Options resolveOptions(const Settings& settings, Interval timeS);

const std::string& latticeName(const std::optional<Lattice>& lattice);

} // namespace gabor
} // namespace chirpscope
