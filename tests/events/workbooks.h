#pragma once

#include <QByteArrayList>

namespace chirpscope::test {

/// A workbook laid out as Excel does it, from the XML of each sheet's rows and of the shared texts.
/// Style 1 has Excel's own format of the number `format`, by default mm:ss.0, and style 2 shows a
/// date. `suffix` is added to the usual names of the parts.
QByteArray workbookOf(const QByteArrayList& sheets, const QByteArray& sharedTexts, int format = 47,
                      const QByteArray& suffix = {});

/// The XML of a workbook's first sheet, which must be small.
QByteArray firstSheetOf(const QByteArray& workbook);

} // namespace chirpscope::test
