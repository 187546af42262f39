#pragma once

#include "core/base/setting.h"
#include "core/views/gabor/event_snr.h"

namespace chirpscope {

/// Switches the columns on.
extern const Setting snrSetting;

/// An optional column that summarises an event's signal-to-noise ratio over time.
struct SnrColumn {
    std::string key;
    std::string unit;
    std::string help;
    std::optional<double> SnrSummary::* field;
};

const std::vector<SnrColumn>& snrColumns();

} // namespace chirpscope
