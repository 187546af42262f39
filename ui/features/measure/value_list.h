#pragma once

#include "core/analysis/fragility.h"
#include "core/reports/optional_columns.h"

#include <QTreeWidget>

namespace chirpscope::ui {

/// The values of one event in their groups: those of measurements(), each with how far it moves
/// with the box, and then any optional ones.
class ValueList : public QTreeWidget {
    Q_OBJECT

public:
    enum Column { Title, Value, Shift, Unit };

    ValueList();

    /// Its Value and Shift columns hold the exact numbers as user data.
    const QTreeWidgetItem& itemOf(std::size_t index) const { return *items_[index]; }

    /// Clears the shifts and the optional values, which come later.
    void showValues(const MeasuredValues& values, double sampleRate);
    void showFragility(const std::vector<Fragility>& fragility);
    void setOptionalColumns(std::vector<OptionalColumn> columns);
    void showOptionalValues(const MeasuredValues& values);

signals:
    /// The mouse or the keys are on a value, which `help` explains, or on none if that is empty.
    /// `measurement` is null for an optional value.
    void pointedAt(const chirpscope::Measurement* measurement, const QString& help);

protected:
    void leaveEvent(QEvent* event) override;
    void focusOutEvent(QFocusEvent* event) override;
    void changeEvent(QEvent* event) override;

private:
    QTreeWidgetItem* addRow(const std::string& group, const std::string& title,
                            const std::string& unit, const QString& names);
    void showValue(QTreeWidgetItem& item, std::optional<double> value, const std::string& unit);
    void pointAt(const QTreeWidgetItem* item);

    std::vector<QTreeWidgetItem*> items_;
    std::vector<QTreeWidgetItem*> optionalItems_;
    std::vector<OptionalColumn> optionalColumns_;
    MeasuredValues values_;
    std::vector<Fragility> fragility_;
    double sampleRate_ = 1;
};

} // namespace chirpscope::ui
