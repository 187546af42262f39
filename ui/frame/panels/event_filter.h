#pragma once

#include "core/tables/filter_terms.h"
#include "ui/frame/panels/events_model.h"

namespace chirpscope::ui {

/// The terms that the user typed, applied to the table's rows. A word may be in the id, the label
/// or a column of the user's. While all recordings are listed, it may also be in the name, site or
/// notes of one.
class EventFilter {
public:
    EventFilter(const QString& text, const EventsModel& model)
        : model_(model), terms_(text, model.headings()) {}

    bool accepts(const EventRef& ref) const;
    bool usesMeasurements() const;
    /// Names a term that was not understood, and so is left out. Empty if there is none.
    QString problem() const;

private:
    const EventsModel& model_;
    FilterTerms terms_;
};

} // namespace chirpscope::ui
