#pragma once

#include "core/document/labels.h"

#include <QStringList>

#include <vector>

namespace chirpscope {

struct LabelImport {
    std::vector<Label> labels;
    QStringList warnings;
};

/// Reads a text file with a label on each line. A colour and a key may follow the name, after a
/// tab, comma or semicolon, or the line may be `key=name`. Throws Error naming the file.
LabelImport readLabels(const QString& path);

} // namespace chirpscope
