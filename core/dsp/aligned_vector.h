#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace chirpscope {

/// The bytes in a cache line, and in the widest vector.
inline constexpr std::size_t cacheLineBytes = 64;

template <typename Value>
struct LineAllocator {
    using value_type = Value;
    static constexpr std::align_val_t alignment{cacheLineBytes};

    Value* allocate(std::size_t count) {
        return static_cast<Value*>(::operator new(count * sizeof(Value), alignment));
    }
    void deallocate(Value* values, std::size_t /*count*/) { ::operator delete(values, alignment); }
    bool operator==(const LineAllocator&) const = default;
};

/// Its first value starts a cache line.
template <typename Value>
using AlignedVector = std::vector<Value, LineAllocator<Value>>;

} // namespace chirpscope
