// Gives a program on Linux the integer types of a Mac, when it is included before anything else.
// There int64_t is long long, while ptrdiff_t is long, so std::min does not take one of each.
#pragma once

// These are the guards of the two headers in which glibc declares the types.
#define _BITS_STDINT_INTN_H
#define _BITS_STDINT_UINTN_H

using int8_t = signed char;
using int16_t = short;
using int32_t = int;
using int64_t = long long;
using uint8_t = unsigned char;
using uint16_t = unsigned short;
using uint32_t = unsigned int;
using uint64_t = unsigned long long;

#include <stdint.h>

#undef INT64_C
#undef UINT64_C
#define INT64_C(number) number##LL
#define UINT64_C(number) number##ULL
