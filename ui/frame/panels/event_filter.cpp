#include "ui/frame/panels/event_filter.h"

#include <QRegularExpression>

namespace chirpscope::ui {

EventFilter::EventFilter(const QString& text, const EventsModel& model) : model_(model) {
    static const QRegularExpression pattern(
        R"((-?)("(?:[^"]|"")*"?|[^\s<>=!"]+)(?:\s*(<=|>=|!=|<|>|=)\s*("(?:[^"]|"")*"?|[^\s"]*))?)");
    const auto unquoted = [](QString word) {
        if (word.startsWith('"')) { // the closing mark may not have been typed yet
            word = word.mid(1, word.size() - (word.count('"') % 2 == 0 ? 2 : 1));
        }
        return word.replace("\"\"", "\"");
    };
    const QStringList headings = model.headings();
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
            problem_ = EventsModel::tr("There is no column “%1”.").arg(name);
        } else if (!match.captured(4).isEmpty()) {
            const QString value = unquoted(match.captured(4));
            terms_.push_back({static_cast<int>(column - headings.begin()), match.captured(3), value,
                              typedNumber(value),
                              value.contains('|') ? value.split('|') : QStringList()});
        }
    }
}

QString EventFilter::term(const QString& heading, const QString& relation, const QString& value) {
    const auto quoted = [](QString text) {
        static const QRegularExpression plain(R"(^[^\s<>=!"-][^\s<>=!"]*$)");
        text.replace('"', "\"\"");
        return plain.match(text).hasMatch() ? text : '"' + text + '"';
    };
    return quoted(heading) + relation + quoted(value);
}

bool EventFilter::accepts(const EventRef& ref) const {
    return std::ranges::all_of(terms_, [&](const Term& term) { return holds(term, ref); });
}

bool EventFilter::usesMeasurements() const {
    return std::ranges::any_of(terms_, [this](const Term& term) {
        return term.column >= model_.firstMeasurementColumn();
    });
}

bool EventFilter::holds(const Term& term, const EventRef& ref) const {
    if (term.column < 0) {
        const auto has = [&](const QString& text) {
            return text.contains(term.text, Qt::CaseInsensitive);
        };
        const bool found =
            has(ref.event.label) || has(ref.event.id) ||
            std::ranges::any_of(ref.event.extras, has) ||
            (model_.list().listsAll() && (has(model_.textAt(ref, EventsModel::File)) ||
                                          has(model_.textAt(ref, EventsModel::Site)) ||
                                          has(model_.textAt(ref, EventsModel::Notes))));
        return found == term.relation.isEmpty();
    }
    int order = 0;
    if (!term.number) {
        const QString cell = model_.textAt(ref, term.column);
        order = term.choices.contains(cell, Qt::CaseInsensitive)
                    ? 0
                    : cell.compare(term.text, Qt::CaseInsensitive);
    } else if (const auto number = model_.numberAt(ref, term.column)) {
        order = *number < *term.number ? -1 : *number > *term.number ? 1 : 0;
    } else {
        return term.relation == "!=";
    }
    return term.relation == "!=" ? order != 0
                                 : term.relation.contains(order < 0   ? '<'
                                                          : order > 0 ? '>'
                                                                      : '=');
}

} // namespace chirpscope::ui
