#pragma once

#include <memory>
#include <vector>

namespace chirpscope {

/// A vector whose copies share their items until one of them is edited. Copies may be read on
/// different threads. Unlike a QList, it never copies because it was read in the wrong way.
template <typename Item>
class SharedList {
public:
    using Items = std::vector<Item>;
    using value_type = Item;

    SharedList() = default;
    SharedList(Items items) : items_(std::make_shared<Items>(std::move(items))) {}
    SharedList(std::initializer_list<Item> items) : SharedList(Items(items)) {}

    const Items& items() const {
        static const Items none;
        return items_ ? *items_ : none;
    }
    auto begin() const { return items().begin(); }
    auto end() const { return items().end(); }
    std::size_t size() const { return items().size(); }
    bool empty() const { return items().empty(); }
    const Item& operator[](std::size_t index) const { return (*items_)[index]; }
    const Item& at(std::size_t index) const { return items().at(index); }

    /// The items, for this list alone. Do not keep the reference past a copy of the list.
    Items& edit() {
        if (items_.use_count() != 1) {
            items_ = std::make_shared<Items>(items());
        }
        return *items_;
    }

    /// Whether the two are known to be equal without a look at their items.
    bool shares(const SharedList& other) const { return items_ == other.items_; }
    friend bool operator==(const SharedList& a, const SharedList& b) {
        return a.shares(b) || a.items() == b.items();
    }

private:
    std::shared_ptr<Items> items_;
};

} // namespace chirpscope
