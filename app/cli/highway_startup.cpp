// As it loads, Highway 1.0 spends 5 ms, a quarter of this program's start, timing the clock for
// its own benchmark tools. Chirpscope uses none of them, and the dynamic linker prefers this
// definition to the library's.
#include <cstdint>

namespace hwy::platform {

std::uint64_t TimerResolution() { // NOLINT(misc-use-internal-linkage): the library calls it
    return 1;
}

} // namespace hwy::platform
