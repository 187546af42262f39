#pragma once

#include "core/tables/label_columns.h"

#include <functional>

namespace chirpscope {

/// What the columns mean in all the tables of a study. Tables with the same headings are read as if
/// they were one, so that a short or half-empty table is read as the others are. One table is a
/// study too: see readOnItsOwn().
class StudyReading {
public:
    StudyReading() = default;
    /// `cut` gives each of `count` tables, on any thread. A table for which it throws Error has no
    /// say. Only a few tables are in memory at a time.
    StudyReading(std::size_t count, const std::function<EventRows(std::size_t, const Task&)>& cut,
                 const Task& task);

    /// Gives one of the study's tables its meanings and doubts. Any thread may call it.
    void applyTo(EventRows& rows) const;

private:
    friend void readOnItsOwn(EventRows& rows);

    /// The tables that have the same headings.
    struct Layout {
        /// Their first rows, one table's after another's, and in the end what the columns mean.
        EventRows sample{};
        TraitCounts tables{};
        /// Whether any of their high frequencies is too large to be in kHz.
        bool seemsHertz = false;
        /// The columns that hold the label in a table where the usual one is empty.
        QList<qsizetype> standIns{};

        void add(Layout later);
        qsizetype labelColumnOf(const std::vector<ColumnTraits>& table) const;
        void questionUnits();
    };

    static Layout layoutOfOne(const EventRows& rows);
    void settle();
    void noteDifferingLabels();

    std::map<QStringList, Layout> layouts_;
};

/// Settles the columns of a table from its own cells, starting from the meanings that it has.
void readOnItsOwn(EventRows& rows);

/// Gathers the notes of a study's tables, so that each is given once.
class StudyNotes {
public:
    void add(const QString& table, const QStringList& notes);
    /// Each note, and which tables it is about.
    QStringList texts() const;

private:
    struct Tables {
        QString first{};
        int count = 0;
    };
    std::map<QString, Tables> notes_;
};

} // namespace chirpscope
