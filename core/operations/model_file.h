#pragma once

#include "core/analysis/learn/model.h"

#include <QString>

// What the learned detector has learned, as a file. docs/command-line.md describes it.
namespace chirpscope {

inline constexpr QStringView modelExtension = u".chirpmodel";

/// Writes the file whole or not at all. Read back, it finds exactly the same.
void writeModel(const QString& path, const learn::Model& model);

/// Throws Error, naming the file, if it is no model, is damaged, or is of a later version.
learn::Model readModel(const QString& path);

} // namespace chirpscope
