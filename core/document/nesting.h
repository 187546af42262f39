#pragma once

#include "core/document/event.h"

#include <QHash>

#include <span>

// An event can be an element of another, to any depth: a note of a phrase of a song.
namespace chirpscope {

/// The column of a table that holds Event::parent.
inline constexpr QStringView parentColumn = u"parent";

/// What an event shares with its siblings: its parent, or else the text of a column of that name. A
/// table of elements without their parents has only such a column.
QString familyOf(const Event& event);

/// Which events of a list are elements of which, by their indices. It keeps no reference to the
/// list, and costs next to nothing if no event has a parent.
class Nesting {
public:
    static constexpr int none = -1;
    /// Ids are those of one recording, so a table's events are also told apart by their `file`.
    enum class Scope { Recording, Table };

    explicit Nesting(std::span<const Event> events, Scope scope = Scope::Recording);

    bool isFlat() const { return links_.empty(); }
    /// It is `none` also if the parent is not in the list, or would close a loop.
    int parentOf(int index) const { return isFlat() ? none : links_[index].parent; }
    /// 1 for an event with no parent, 2 for its elements, and so on. An element whose parent is not
    /// in the list has 2.
    int levelOf(int index) const { return isFlat() ? 1 : links_[index].level; }
    /// The highest level.
    int depth() const { return depth_; }
    /// In order of time. `none` has no elements.
    std::span<const int> elementsOf(int index) const;
    /// `indices` with their elements at every depth, in rising order.
    std::vector<int> withElements(std::vector<int> indices) const;
    /// The index of the event of the list that `event` is a copy of. A flat list gives `none`.
    int find(const Event& event) const { return named(event.id, event); }

private:
    struct Link {
        int parent = none;
        int level = 0;
        Interval time{};
        /// Its part of `elements_`.
        int firstElement = 0;
        int elementCount = 0;
    };

    /// A table may use an id twice. The event that lies around `within` is then preferred.
    int named(const QString& id, const Event& within) const;
    void settleLevels(std::span<const Event> events);
    void listElements();

    Scope scope_;
    std::vector<Link> links_;
    std::vector<int> elements_;
    QMultiHash<std::pair<QString, QString>, int> byId_;
    int depth_ = 1;
};

/// The times of the elements of `event`. It is one of `events`, which `nesting` is of.
std::vector<Interval> timesOfElements(const Event& event, std::span<const Event> events,
                                      const Nesting& nesting);

} // namespace chirpscope
