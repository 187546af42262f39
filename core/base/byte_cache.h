#pragma once

#include <cstddef>
#include <list>
#include <map>
#include <memory>
#include <mutex>

namespace chirpscope {

/// A thread-safe cache that drops its least recently used values to stay within a size in bytes.
/// Values are immutable, and a caller's pointer keeps one alive after it is dropped.
template <typename Key, typename Value>
class ByteCache {
public:
    explicit ByteCache(std::size_t capacityBytes) : capacity_(capacityBytes) {}

    /// Null when the key is absent.
    std::shared_ptr<const Value> find(const Key& key) {
        const std::scoped_lock lock(mutex_);
        const auto found = index_.find(key);
        if (found == index_.end()) {
            return nullptr;
        }
        entries_.splice(entries_.begin(), entries_, found->second);
        return found->second->value;
    }

    /// Keeps the value already there, if any: equal keys stand for equal values.
    void insert(const Key& key, std::shared_ptr<const Value> value, std::size_t bytes) {
        const std::scoped_lock lock(mutex_);
        if (index_.contains(key)) {
            return;
        }
        entries_.push_front({key, std::move(value), bytes});
        index_.emplace(key, entries_.begin());
        used_ += bytes;
        while (used_ > capacity_) {
            used_ -= entries_.back().bytes;
            index_.erase(entries_.back().key);
            entries_.pop_back();
        }
    }

    std::size_t usedBytes() const {
        const std::scoped_lock lock(mutex_);
        return used_;
    }

private:
    struct Entry {
        Key key;
        std::shared_ptr<const Value> value;
        std::size_t bytes;
    };

    mutable std::mutex mutex_;
    std::list<Entry> entries_; // most recently used first
    std::map<Key, typename std::list<Entry>::iterator> index_;
    std::size_t capacity_;
    std::size_t used_ = 0;
};

} // namespace chirpscope
