#include "core/tables/filter_terms.h"

#include "core/base/number_text.h"

#include <QRegularExpression>

namespace chirpscope {
namespace {

/// `order` is below, at or above zero as the cell is below, at or above the term's value.
bool relationHolds(const QString& relation, int order) {
    return relation == u"!=" ? order != 0
                             : relation.contains(order < 0   ? '<'
                                                 : order > 0 ? '>'
                                                             : '=');
}

} // namespace

bool FilterTerms::Term::holdsFor(const QString& cell) const {
    return relationHolds(relation, choices.contains(cell, Qt::CaseInsensitive)
                                       ? 0
                                       : cell.compare(text, Qt::CaseInsensitive));
}

bool FilterTerms::Term::holdsFor(std::optional<double> cell) const {
    return cell ? relationHolds(relation, *cell < number   ? -1
                                          : *cell > number ? 1
                                                           : 0)
                : relation == u"!=";
}

FilterTerms::FilterTerms(const QString& text, const QStringList& headings) {
    static const QRegularExpression pattern(
        R"((-?)("(?:[^"]|"")*"?|[^\s<>=!"]+)(?:\s*(<=|>=|!=|<|>|=)\s*("(?:[^"]|"")*"?|[^\s"]*))?)");
    const auto unquoted = [](QString word) {
        if (word.startsWith('"')) { // the closing mark may not have been typed yet
            word = word.mid(1, word.size() - (word.count('"') % 2 == 0 ? 2 : 1));
        }
        return word.replace("\"\"", "\"");
    };
    for (const QRegularExpressionMatch& match : pattern.globalMatch(text)) {
        const QString name = unquoted(match.captured(2));
        if (match.captured(3).isEmpty()) {
            terms_.push_back({.relation = match.captured(1), .text = name});
            continue;
        }
        const auto column = std::ranges::find_if(headings, [&](const QString& heading) {
            return heading.compare(name, Qt::CaseInsensitive) == 0;
        });
        if (column == headings.end()) {
            unknownColumn_ = name;
        } else if (!match.captured(4).isEmpty()) {
            const QString value = unquoted(match.captured(4));
            terms_.push_back({static_cast<int>(column - headings.begin()), match.captured(3), value,
                              parseNumber(QString(value).replace(',', '.').toStdString()),
                              value.contains('|') ? value.split('|') : QStringList()});
        }
    }
}

QString FilterTerms::term(const QString& heading, const QString& relation, const QString& value) {
    const auto quoted = [](QString text) {
        static const QRegularExpression plain(R"(^[^\s<>=!"-][^\s<>=!"]*$)");
        text.replace('"', "\"\"");
        return plain.match(text).hasMatch() ? text : '"' + text + '"';
    };
    return quoted(heading) + relation + quoted(value);
}

} // namespace chirpscope
