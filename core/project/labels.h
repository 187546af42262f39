#pragma once

#include <QStringList>

#include <vector>

namespace chirpscope {

struct Label {
    QString name{};
    /// "#rrggbb". Empty leaves the choice to the window.
    QString colour{};
    /// The one character that applies the label, or empty.
    QString key{};

    bool operator==(const Label&) const = default;
};

struct LabelImport {
    std::vector<Label> labels;
    QStringList warnings;
};

/// Reads a text file with a label on each line. A colour and a key may follow the name, after a
/// tab, comma or semicolon, or the line may be `key=name`. Throws Error naming the file.
LabelImport readLabels(const QString& path);

} // namespace chirpscope
