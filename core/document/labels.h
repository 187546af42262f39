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

} // namespace chirpscope
