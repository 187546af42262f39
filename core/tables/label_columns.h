#pragma once

#include "core/tables/event_rows.h"

#include <QHash>

#include <map>

// Which column of a study's tables holds the label, and in what form.
namespace chirpscope {

/// How many tables have their columns filled in each way.
using TraitCounts = std::map<std::vector<ColumnTraits>, int>;

/// Counts in how many of a study's tables each heading could be the label's.
class LabelVotes {
public:
    /// `sample` stands for the `tables` that have its headings, and its times are settled.
    void add(const EventRows& sample, const TraitCounts& tables);

    /// Gives `sample` its label, with doubts about guesses and about rivals that go unused. Returns
    /// the columns that stand in, the best first, in a table where that label's is empty: those
    /// with a label's heading that no table fills beside it.
    QList<qsizetype> choose(EventRows& sample, const TraitCounts& tables) const;

private:
    int votesFor(const QString& heading) const { return votes_.value(plainHeading(heading)); }
    void guessAmongUnknown(EventRows& sample, const TraitCounts& tables) const;

    /// By plainHeading().
    QHash<QString, int> votes_;
};

/// 1 and 0, or true and false. Empty for any other cell.
std::optional<bool> flagIn(QStringView cell);

/// Parts a cell of a label column. The score is empty unless the cell has one.
std::pair<QStringView, QStringView> labelAndScoreIn(QStringView cell, ColumnMap::LabelForm form);

} // namespace chirpscope
