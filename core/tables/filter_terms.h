#pragma once

#include <QStringList>

#include <algorithm>
#include <optional>
#include <vector>

namespace chirpscope {

/// What the user typed to narrow a table of events. Every term must hold: a word or "quoted words"
/// that the row contains, or a comparison such as `duration_s > 0.2` or `label = "song A"`. A minus
/// before a word excludes it. Letter case does not matter. `label = owl|frog` takes either, and a
/// quotation mark within quoted words is written twice.
class FilterTerms {
public:
    struct Term {
        /// -1 for a word to look for.
        int column = -1;
        QString relation{};
        QString text{};
        std::optional<double> number{};
        QStringList choices{};

        bool isIn(const QString& cell) const { return cell.contains(text, Qt::CaseInsensitive); }
        /// For a word: whether a row that does or does not have it passes.
        bool holdsIfFound(bool found) const { return found == relation.isEmpty(); }
        /// For a comparison with no `number`, and for one with.
        bool holdsFor(const QString& cell) const;
        bool holdsFor(std::optional<double> cell) const;
    };

    /// Columns are known by their places among `headings`.
    FilterTerms(const QString& text, const QStringList& headings);

    /// One comparison in this language, with quotation marks where it needs them.
    static QString term(const QString& heading, const QString& relation, const QString& value);

    const std::vector<Term>& terms() const { return terms_; }
    /// A column that the text names and the headings lack. Its term is left out.
    const std::optional<QString>& unknownColumn() const { return unknownColumn_; }

    /// `hasWord(term)` says whether the row has a word, and the others give its cell in a column.
    template <typename HasWord, typename TextAt, typename NumberAt>
    bool accepts(const HasWord& hasWord, const TextAt& textAt, const NumberAt& numberAt) const {
        return std::ranges::all_of(terms_, [&](const Term& one) {
            return one.column < 0 ? one.holdsIfFound(hasWord(one))
                   : one.number   ? one.holdsFor(numberAt(one.column))
                                  : one.holdsFor(textAt(one.column));
        });
    }

private:
    std::vector<Term> terms_;
    std::optional<QString> unknownColumn_;
};

} // namespace chirpscope
