#pragma once

#include <QString>

namespace chirpscope {

struct Label {
    QString name{};
    /// "#rrggbb". Empty leaves the choice to the window.
    QString colour{};
    /// The one character that applies the label, or empty.
    QString key{};

    bool operator==(const Label&) const = default;
};

/// One listed value of an attribute, which is one of the user's own columns: "male" for "sex".
struct AttributeValue {
    QString column{};
    QString value{};
    /// The one character that gives events this value, or empty.
    QString key{};

    bool operator==(const AttributeValue&) const = default;
};

} // namespace chirpscope
