#pragma once

#include <QByteArrayList>

namespace chirpscope::test {

/// A workbook laid out as Excel does it, from the XML of each sheet's rows and of the shared texts.
/// Style 1 shows mm:ss.0, and style 2 a date.
QByteArray workbookOf(const QByteArrayList& sheets, const QByteArray& sharedTexts);

/// The XML of a workbook's first sheet, which must be small.
QByteArray firstSheetOf(const QByteArray& workbook);

} // namespace chirpscope::test
