#include "core/base/number_text.h"
#include "core/tables/table_layout.h"
#include "core/tables/table_limits.h"
#include "core/tables/xlsx.h"
#include "core/tables/xlsx_formats.h"
#include "core/tables/xml_stream.h"
#include "core/tables/zip_archive.h"

#include <QDir>
#include <QHash>

namespace chirpscope {
namespace {

constexpr qint64 maxSheets = 1000;
constexpr qint64 maxSharedTexts = 20'000'000;
constexpr qint64 maxCellFormats = 100'000;

/// "C7" is in column 2. -1 if there are no letters.
qint64 columnOfReference(QStringView reference) {
    qint64 number = 0;
    for (const QChar letter : reference.left(4)) {
        if (letter >= 'A' && letter <= 'Z') {
            number = 26 * number + letter.unicode() - 'A' + 1;
        }
    }
    return number - 1;
}

/// The value or the runs of text of the element just started, without a formula or reading aids.
QString contentOf(XmlStream& xml) {
    QString text;
    for (const qint64 depth = xml.depth(); xml.nextWithin(depth);) {
        if (xml.isAt(u"v") || xml.isAt(u"t")) {
            xml.appendText(text);
        } else if (xml.isAt(u"rPh")) {
            QString ignored;
            xml.appendText(ignored);
        }
    }
    return officeUnescaped(text);
}

/// What one part of a workbook says about where the others are.
struct PartLinks {
    QHash<QString, QString> byId;
    /// By the last word of their type, such as "styles".
    QHash<QString, QString> byKind;
};

class Workbook {
public:
    struct Sheet {
        QString name;
        QString part;
    };

    Workbook(const QByteArray& bytes, Task task) : zip_(bytes), task_(std::move(task)) {
        const PartLinks package = linksOf({});
        const QString book = package.byKind.value("officeDocument", "xl/workbook.xml");
        const PartLinks links = linksOf(book);
        readSheetList(book, links);
        readFormats(links.byKind.value("styles", "xl/styles.xml"));
        readPart(links.byKind.value("sharedStrings", "xl/sharedStrings.xml"), [&](XmlStream& xml) {
            if (xml.isAt(u"si")) {
                sharedText_ += contentOf(xml);
                sharedEdges_.push_back(static_cast<quint32>(sharedText_.size()));
                checkLimit(sharedText_.size(), maxSheetCharacters, "characters in a workbook");
                checkLimit(std::ssize(sharedEdges_), maxSharedTexts, "different texts");
            }
            return true;
        });
        readPart(package.byKind.value("core-properties", "docProps/core.xml"), [&](XmlStream& xml) {
            QString author;
            if (xml.isAt(u"lastModifiedBy")) {
                xml.appendText(author);
                spacesAreMeant_ = author == workbookAuthor;
            }
            return true;
        });
    }

    const std::vector<Sheet>& sheets() const { return sheets_; }

    CellGrid cellsOf(const Sheet& sheet, std::size_t rows) {
        CellGrid grid;
        qint64 line = 0;
        qint64 characters = 0;
        QStringList cells;
        readPart(sheet.part, [&](XmlStream& xml) {
            if (!xml.isAt(u"row")) {
                return true;
            }
            line = std::max<qint64>(line + 1, xml.attribute(u"r").toInt());
            if (line % 256 == 0) {
                task_.report(zip_.progress());
            }
            characters += readRow(xml, line, cells);
            checkLimit(characters, maxSheetCharacters, "characters in a workbook");
            grid.add(line, cells);
            return grid.size() < rows;
        });
        return grid;
    }

private:
    /// Calls `visit` at the start of each element, until it returns false. False if there is no
    /// part.
    bool readPart(const QString& name, const std::function<bool(XmlStream&)>& visit) {
        if (!zip_.open(name)) {
            return false;
        }
        XmlStream xml([this](char* data, qint64 size) { return zip_.read(data, size); },
                      "the workbook", task_);
        while (xml.nextWithin(0) && visit(xml)) {
        }
        zip_.verify();
        return true;
    }

    /// With no `part`, those of the whole file.
    PartLinks linksOf(const QString& part) {
        const QString folder = part.left(part.lastIndexOf('/') + 1);
        PartLinks links;
        qint64 count = 0;
        readPart(folder + "_rels/" + part.sliced(folder.size()) + ".rels", [&](XmlStream& xml) {
            const QString target = xml.attribute(u"Target").toString();
            const QString name =
                QDir::cleanPath(target.startsWith('/') ? target.mid(1) : folder + target);
            links.byId.insert(xml.attribute(u"Id").toString(), name);
            links.byKind.insert(xml.attribute(u"Type").toString().section('/', -1), name);
            return ++count < 10 * maxSheets;
        });
        return links;
    }

    void readSheetList(const QString& book, const PartLinks& links) {
        bool found = false;
        const auto visit = [&](XmlStream& xml) {
            found = found || xml.isAt(u"workbook");
            if (xml.isAt(u"workbookPr") && !xml.attribute(u"date1904").isEmpty()) {
                const QStringView flag = xml.attribute(u"date1904");
                daysFrom1904_ = flag == u"1" || flag == u"true";
            } else if (xml.isAt(u"sheet") &&
                       !xml.attribute(u"state").endsWith(u"hidden", Qt::CaseInsensitive)) {
                sheets_.push_back({xml.attribute(u"name").toString(),
                                   links.byId.value(xml.attribute(u"id").toString())});
                checkLimit(std::ssize(sheets_), maxSheets, "sheets");
            }
            return found;
        };
        // The main part of an .xlsb file is not XML.
        if (book.endsWith(".bin") || !readPart(book, visit) || !found) {
            throw Error("this is an archive, or a spreadsheet of another kind than .xlsx. Save the "
                        "table as .xlsx or CSV first.");
        }
    }

    void readFormats(const QString& part) {
        QHash<int, QString> codes;
        readPart(part, [&](XmlStream& xml) {
            if (xml.isAt(u"numFmt")) {
                codes.insert(xml.attribute(u"numFmtId").toInt(),
                             xml.attribute(u"formatCode").left(255).toString());
            } else if (xml.isAt(u"cellXfs")) {
                for (const qint64 depth = xml.depth(); xml.nextWithin(depth);) {
                    if (xml.isAt(u"xf")) {
                        const int id = xml.attribute(u"numFmtId").toInt();
                        formats_.push_back(CellFormat::of(id, codes.value(id)));
                        checkLimit(formats_.size(), maxCellFormats, "cell formats");
                    }
                }
            }
            return codes.size() < maxCellFormats;
        });
    }

    /// Returns the number of characters.
    qint64 readRow(XmlStream& xml, qint64 line, QStringList& cells) const {
        cells.clear();
        qint64 column = -1;
        qint64 characters = 0;
        for (const qint64 depth = xml.depth(); xml.nextWithin(depth);) {
            if (!xml.isAt(u"c")) {
                continue;
            }
            column = std::max(column + 1, columnOfReference(xml.attribute(u"r")));
            if (const QString text = readCell(xml); !text.isEmpty()) {
                characters += text.size();
                checkLimit(column + 1, maxTableColumns, "columns", line);
                checkLimit(characters, maxLineCharacters, "characters in a row", line);
                cells.resize(column);
                cells << text;
            }
        }
        return characters;
    }

    QString readCell(XmlStream& xml) const {
        const QStringView type = xml.attribute(u"t");
        const bool isShared = type == u"s";
        const bool isTruth = type == u"b";
        const bool isNumber = type.isEmpty() || type == u"n";
        const CellFormat format = formats_.value(xml.attribute(u"s").toInt());
        QString text = contentOf(xml);
        if (text.isEmpty()) {
            return text;
        }
        if (const auto value = isNumber ? parseNumber(text.toStdString()) : std::nullopt) {
            return format.text(*value, daysFrom1904_);
        }
        if (isTruth) {
            return text == "0" ? "FALSE" : "TRUE";
        }
        if (isShared) {
            const std::size_t index = text.toUInt();
            if (index + 1 >= sharedEdges_.size()) {
                throw Error("the workbook is damaged: a cell refers to text that is not there.");
            }
            text = sharedText_.sliced(sharedEdges_[index],
                                      sharedEdges_[index + 1] - sharedEdges_[index]);
        }
        return spacesAreMeant_ ? text : std::move(text).trimmed();
    }

    ZipArchive zip_;
    Task task_;
    std::vector<Sheet> sheets_;
    QList<CellFormat> formats_;
    QString sharedText_;
    std::vector<quint32> sharedEdges_{0};
    bool daysFrom1904_ = false;
    bool spacesAreMeant_ = false;
};

} // namespace

std::vector<CellGrid> xlsxSheets(const QByteArray& bytes, const Task& task) {
    Workbook book(bytes, task);
    std::vector<CellGrid> grids;
    for (const Workbook::Sheet& sheet : book.sheets()) {
        grids.push_back(book.cellsOf(sheet, std::numeric_limits<std::size_t>::max()));
    }
    return grids;
}

EventRows xlsxRows(const QByteArray& bytes, const Task& task) {
    Workbook book(bytes, task);
    TableLayout best;
    const Workbook::Sheet* chosen = nullptr;
    QStringList withEvents;
    for (const Workbook::Sheet& sheet : book.sheets()) {
        const TableLayout layout = layoutOf(book.cellsOf(sheet, layoutRows));
        if (layout.kind >= TableLayout::Kind::TimesFirst) {
            withEvents << sheet.name;
        }
        if (best.kind != TableLayout::Kind::Headed && layout.isBetterThan(best)) {
            best = layout;
            chosen = &sheet;
        }
    }
    if (chosen == nullptr) {
        return {};
    }
    EventRows source = rowsInLayout(book.cellsOf(*chosen, std::numeric_limits<std::size_t>::max()),
                                    best, {}, task);
    source.format = "Excel workbook, sheet \"" + chosen->name + '"';
    withEvents.removeOne(chosen->name);
    if (!withEvents.empty()) {
        source.warnings
            << QString(
                   R"(Only the sheet "%1" is read. Others that seem to hold events are left out: "%2".)")
                   .arg(chosen->name, withEvents.join("\", \""));
    }
    return source;
}

} // namespace chirpscope
