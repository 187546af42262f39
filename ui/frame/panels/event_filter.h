#pragma once

#include "ui/frame/panels/events_model.h"

namespace chirpscope::ui {

/// What the user typed to narrow the table. Every term must hold: a word or "quoted words" that
/// the id, the label or a column of the user's contains, or a comparison such as `duration_s > 0.2`
/// or `label = "song A"`. A minus before a word excludes it. Letter case does not matter.
/// `label = owl|frog` takes either, and a quotation mark within quoted words is written twice.
/// While all recordings are listed, a word may also be in the name, site or notes of one.
class EventFilter {
public:
    EventFilter(const QString& text, const EventsModel& model);

    /// One comparison in the filter's language, with quotation marks where it needs them.
    static QString term(const QString& heading, const QString& relation, const QString& value);

    bool accepts(const EventRef& ref) const;
    bool usesMeasurements() const;
    /// Names a term that was not understood, and so is left out. Empty if there is none.
    const QString& problem() const { return problem_; }

private:
    struct Term {
        /// -1 for a word to look for.
        int column = -1;
        QString relation{};
        QString text{};
        std::optional<double> number{};
        QStringList choices{};
    };

    bool holds(const Term& term, const EventRef& ref) const;

    const EventsModel& model_;
    std::vector<Term> terms_;
    QString problem_;
};

} // namespace chirpscope::ui
