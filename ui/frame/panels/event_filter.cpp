#include "ui/frame/panels/event_filter.h"

namespace chirpscope::ui {

bool EventFilter::accepts(const EventRef& ref) const {
    const auto textAt = [&](int column) { return model_.textAt(ref, column); };
    const auto hasWord = [&](const FilterTerms::Term& word) {
        const auto has = [&](const QString& text) { return word.isIn(text); };
        return has(ref.event.label) || has(ref.event.id) ||
               std::ranges::any_of(ref.event.extras, has) ||
               (model_.list().listsAll() &&
                (has(textAt(EventsModel::File)) || has(textAt(EventsModel::Site)) ||
                 has(textAt(EventsModel::Notes))));
    };
    return terms_.accepts(hasWord, textAt,
                          [&](int column) { return model_.numberAt(ref, column); });
}

bool EventFilter::usesMeasurements() const {
    return std::ranges::any_of(terms_.terms(), [this](const FilterTerms::Term& term) {
        return term.column >= model_.firstMeasurementColumn();
    });
}

QString EventFilter::problem() const {
    const std::optional<QString>& name = terms_.unknownColumn();
    return name ? EventsModel::tr("There is no column “%1”.").arg(*name) : QString();
}

} // namespace chirpscope::ui
