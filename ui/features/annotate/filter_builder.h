#pragma once

#include <QFrame>

class QComboBox;
class QLabel;

namespace chirpscope::ui {

class EventsModel;

/// A popup in which a condition is put together from a column, a relation and a value, for those
/// who do not know the filter's language.
class FilterBuilder : public QFrame {
    Q_OBJECT

public:
    FilterBuilder(const EventsModel& model, QWidget* parent);

    /// Opens beside `anchor`, wherever the screen has room.
    void popUp(const QWidget& anchor);

signals:
    /// The user wants only the events whose column of that heading has this relation to the value.
    void built(const QString& heading, const QString& relation, const QString& value);

protected:
    bool event(QEvent* event) override;

private:
    void offerValues();
    void finish();

    const EventsModel& model_;
    QComboBox* column_;
    QComboBox* relation_;
    QComboBox* value_;
    QLabel* note_;
};

/// `filter` with one more condition. A further value for a column that must equal one already
/// becomes an alternative to it, since no event could have both.
QString withCondition(QString filter, const QString& heading, const QString& relation,
                      const QString& value);

} // namespace chirpscope::ui
