#pragma once

#include "ui/frame/panels/value_text.h"
#include "ui/model/observed.h"

#include <QWidget>

namespace chirpscope::ui {

/// What a value is.
struct ValueTitle {
    /// Its column in files.
    QString key;
    QString group;
    /// No other value has the same.
    QString title;
    QString help;
    ShownUnit unit{};

    /// Those of measurements(), in their order.
    static std::vector<ValueTitle> ofMeasurements(UnitChoice units, double energyShare);
};

/// What a value is for one event or track.
struct ValueReading {
    std::optional<double> value{};
    QString text{};
    /// How far it moves with the box, in a few characters.
    QString shift{};
    bool fragile = false;
    /// Noise or echoes move it.
    bool moved = false;
    /// Sentences on this very reading, which follow the help.
    QString remarks{};
};

class ValueRow;

/// Values, one to a row. A title wraps and is never cut, and the tooltip explains the value.
class ValueList : public QWidget {
    Q_OBJECT

public:
    /// With `pinned`, the rows stand under the names of their groups, and each has a pin.
    explicit ValueList(Observed<QStringList>* pinned = nullptr);

    void setTitles(const std::vector<ValueTitle>& titles);
    /// Passes over a key that is not listed.
    void setReading(const QString& key, const ValueReading& reading);
    /// Null if the key is not listed. The row's accessible name is its title.
    QWidget* rowOf(const QString& key) const;
    ValueReading reading(const QString& key) const;
    QStringList keys() const { return keys_; }

signals:
    /// The mouse or the keyboard is on this value, or on none if `key` is empty.
    void pointedAt(const QString& key);

private:
    Observed<QStringList>* pinned_;
    QStringList keys_;
    QHash<QString, ValueRow*> rows_;
};

} // namespace chirpscope::ui
