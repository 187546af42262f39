#include "tests/events/workbooks.h"

#include "core/tables/zip_archive.h"
#include "tests/support/files.h"

#include <zip.h>

namespace chirpscope::test {

QByteArray workbookOf(const QByteArrayList& sheets, const QByteArray& sharedTexts, int format,
                      const QByteArray& suffix) {
    const Scratch scratch;
    const QString path = scratch.path("book.xlsx");
    zipFile zip = zipOpen(QFile::encodeName(path).constData(), APPEND_STATUS_CREATE);
    const auto add = [zip](const QByteArray& name, const QByteArray& xml) {
        zipOpenNewFileInZip(zip, name.constData(), nullptr, nullptr, 0, nullptr, 0, nullptr,
                            Z_DEFLATED, Z_BEST_SPEED);
        zipWriteInFileInZip(zip, xml.constData(), static_cast<unsigned>(xml.size()));
        zipCloseFileInZip(zip);
    };
    QByteArray list;
    QByteArray links;
    for (qsizetype index = 0; index < sheets.size(); ++index) {
        const QByteArray name = "Sheet" + QByteArray::number(index + 1);
        list += "<sheet name='" + name + "' r:id='to" + name + "'/>";
        links += "<Relationship Id='to" + name + "' Target='worksheets/" + name + ".xml'/>";
        add("xl/worksheets/" + name + ".xml",
            "<worksheet><sheetData>" + sheets[index] + "</sheetData></worksheet>");
    }
    const auto linkTo = [&](const QByteArray& kind, const QByteArray& stem) -> QByteArray {
        return "<Relationship Type='types/" + kind + "' Target='" + stem + suffix + ".xml'/>";
    };
    links += linkTo("sharedStrings", "sharedStrings") + linkTo("styles", "/xl/styles");
    add("_rels/.rels",
        "<Relationships>" + linkTo("officeDocument", "xl/workbook") + "</Relationships>");
    add("xl/workbook" + suffix + ".xml",
        "<workbook xmlns:r='links'><sheets>" + list + "</sheets></workbook>");
    add("xl/_rels/workbook" + suffix + ".xml.rels", "<Relationships>" + links + "</Relationships>");
    add("xl/sharedStrings" + suffix + ".xml", "<sst>" + sharedTexts + "</sst>");
    add("xl/styles" + suffix + ".xml",
        "<styleSheet><numFmts><numFmt numFmtId='164' formatCode='[$-409]dd/mm/yyyy'/></numFmts>"
        "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf numFmtId='0'/>"
        "<xf numFmtId='" +
            QByteArray::number(format) + "'/><xf numFmtId='164'/></cellXfs></styleSheet>");
    zipClose(zip, nullptr);
    return contentsOf(path);
}

QByteArray firstSheetOf(const QByteArray& workbook) {
    ZipArchive zip(workbook);
    zip.open("xl/worksheets/sheet1.xml");
    QByteArray xml(1 << 15, '\0');
    xml.truncate(zip.read(xml.data(), xml.size()));
    return xml;
}

} // namespace chirpscope::test
