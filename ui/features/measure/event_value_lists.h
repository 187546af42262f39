#pragma once

#include "core/analysis/fragility.h"
#include "core/analysis/removal/interference.h"
#include "core/reports/optional_columns.h"
#include "ui/frame/panels/value_list.h"

namespace chirpscope::ui {

/// Fills the card's two lists with the values of one event: the pinned ones, and all of them. Those
/// of measurements() come first, each with how far it moves with the box.
class EventValueLists : public QObject {
    Q_OBJECT

public:
    EventValueLists(Observed<QStringList>& pinned, QObject* parent);

    /// The caller puts both into a layout.
    ValueList& leading() const { return *leading_; }
    ValueList& all() const { return *all_; }

    /// Says which values there are, and how they are written.
    void setOptions(const MeasureOptions& options, UnitChoice units, double sampleRate);
    /// Clears the shifts and the optional values, which come later.
    void showValues(const MeasuredValues& values);
    void showFragility(const std::vector<Fragility>& fragility);
    /// Marks the values that noise or echoes move, and says what each would be without them.
    void showInterference(const Interference& interference);
    void showOptionalValues(const MeasuredValues& values);

private:
    void listPinned();
    void setValue(std::size_t index, std::optional<double> value);
    void publish();
    /// The step of the grid on which values of `unit` lie, or zero.
    double gridStep(const std::string& unit) const;

    Observed<QStringList>& pinned_;
    ValueList* leading_;
    ValueList* all_;
    std::vector<ValueTitle> titles_;
    /// One for each title.
    std::vector<ValueReading> readings_;
    MeasureOptions options_;
    UnitChoice units_;
    double sampleRate_ = 1;
};

} // namespace chirpscope::ui
