#pragma once

#include "core/tables/table_reader.h"

// How tables say that one event is an element of another.
namespace chirpscope {

/// The name of tier `number`, from 1, of those that hold the elements of the tier `parent`.
QString tierOfElements(const QString& parent, std::size_t number);

/// Gives the events their parents. A column `parent` does so, and goes, if each of its values is
/// the id of one event of the same recording. Without such a column, tiers named by
/// tierOfElements() do.
void takeNesting(TableImport& imported);

} // namespace chirpscope
