#pragma once

#include "core/views/view_method.h"

namespace chirpscope {

/// Every view method, the standard spectrogram first.
const std::vector<ViewMethod>& viewMethods();

/// Throws SettingError if there is no such method.
const ViewMethod& viewMethod(std::string_view key);

} // namespace chirpscope
