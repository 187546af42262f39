#pragma once

#include <xlsxwriter.h>

namespace chirpscope {

/// The address of a function of libxlsxwriter. Throws Error if the library is not installed.
void* xlsxFunction(const char* name);

} // namespace chirpscope

/// A function of libxlsxwriter, which is loaded on first use. Linking it would bring in OpenSSL,
/// and add a fifth to the time that every command takes to start.
#define LXW(name)                                                                                  \
    ([] {                                                                                          \
        static const auto function = reinterpret_cast<decltype(&::name)>(xlsxFunction(#name));     \
        return function;                                                                           \
    }())
