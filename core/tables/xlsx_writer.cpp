#include "core/base/number_text.h"
#include "core/tables/delimited.h"
#include "core/tables/export_columns.h"
#include "core/tables/file_bytes.h"
#include "core/tables/plain_table.h"
#include "core/tables/table_limits.h"
#include "core/tables/xlsx.h"
#include "core/tables/xlsx_formats.h"
#include "core/tables/zip_archive.h"

#include <QDir>
#include <QRegularExpression>
#include <QTemporaryDir>
#include <QTemporaryFile>

#include <xlsxwriter.h>

#include <clocale>
#include <map>
#include <unordered_map>

namespace chirpscope {
namespace {

constexpr qsizetype longestExcelCell = 32767;
/// Excel keeps no more digits of a number.
constexpr qsizetype excelDigits = 15;

/// libxlsxwriter prints numbers in the locale of its thread, which may have a decimal comma.
class PlainLocale {
public:
#ifdef Q_OS_WIN
    PlainLocale()
        : mode_(_configthreadlocale(_ENABLE_PER_THREAD_LOCALE)),
          earlier_(setlocale(LC_NUMERIC, nullptr)) {
        setlocale(LC_NUMERIC, "C");
    }
    ~PlainLocale() {
        setlocale(LC_NUMERIC, earlier_.c_str());
        _configthreadlocale(mode_);
    }
#else
    PlainLocale() : earlier_(uselocale(newlocale(LC_ALL_MASK, "C", nullptr))) {}
    ~PlainLocale() { freelocale(uselocale(earlier_)); }
#endif
    PlainLocale(const PlainLocale&) = delete;
    PlainLocale& operator=(const PlainLocale&) = delete;

private:
#ifdef Q_OS_WIN
    int mode_;
    std::string earlier_;
#else
    locale_t earlier_;
#endif
};

/// Why the temporary folder cannot take `bytes` more, or else empty. libxlsxwriter does not pass on
/// why one of its files failed, so the only way to learn the cause is to try the same.
QString causeOfNoRoom(qint64 bytes) {
    QTemporaryFile trial;
    QIODevice& device = trial; // QTemporaryFile's own open() takes no mode
    if (!device.open(QIODevice::ReadWrite | QIODevice::Unbuffered)) {
        return trial.errorString();
    }
    const QByteArray block(1 << 16, 'x');
    QString failure;
    for (qint64 written = 0; written < bytes && failure.isEmpty(); written += block.size()) {
        failure = tryWriteAll(trial, block);
    }
    return failure;
}

/// libxlsxwriter 1.1.4 heeds no error on its temporary files, and packs whatever reached them. So
/// each part must be seen to end as it should, and the sheet to hold all of its `cells`.
bool isWholeWorkbook(const QByteArray& bytes, qint64 cells) try {
    constexpr QByteArrayView cellEnd = "</c>";
    constexpr qsizetype longestEnd = 32;
    ZipArchive archive(bytes);
    QByteArray piece(1 << 15, '\0');
    for (const auto& [name, end] : {std::pair{"[Content_Types].xml", "</Types>"},
                                    {"_rels/.rels", "</Relationships>"},
                                    {"docProps/app.xml", "</Properties>"},
                                    {"docProps/core.xml", "</cp:coreProperties>"},
                                    {"xl/_rels/workbook.xml.rels", "</Relationships>"},
                                    {"xl/workbook.xml", "</workbook>"},
                                    {"xl/styles.xml", "</styleSheet>"},
                                    {"xl/theme/theme1.xml", "</a:theme>"},
                                    {"xl/worksheets/sheet1.xml", "</worksheet>"}}) {
        QByteArray tail;
        if (!archive.open(name, false)) {
            return false;
        }
        for (qint64 size = 0; (size = archive.read(piece.data(), piece.size())) > 0;) {
            cells += tail.count(cellEnd);
            tail.append(piece.constData(), size);
            cells -= tail.count(cellEnd);
            tail = tail.right(longestEnd);
        }
        archive.verify();
        if (!tail.trimmed().endsWith(end)) {
            return false;
        }
    }
    return cells == 0;
} catch (const Error&) {
    return false; // the archive itself is damaged
}

/// Whether a column names things, so that its "1.1" or "300" is no quantity.
bool holdsNames(const QString& heading) {
    static const QRegularExpression names("^(file|folder|site|(.*_)?label)(_[ab])?$",
                                          QRegularExpression::CaseInsensitiveOption);
    return heading.contains(names);
}

/// Tells a column of codes from one of quantities: by its heading, or because it has two texts for
/// one number, such as "1.1" and "1.10", which must not become the same value.
class CodeColumnCheck {
public:
    explicit CodeColumnCheck(const QString& heading) : holdsCodes_(holdsNames(heading)) {}

    void add(const QString& cell) {
        if (const auto value = holdsCodes_ ? std::nullopt : parseNumber(cell.toStdString())) {
            holdsCodes_ = spellings_.try_emplace(*value, cell).first->second != cell;
        }
    }
    bool holdsCodes() const { return holdsCodes_; }

private:
    bool holdsCodes_;
    std::unordered_map<double, QString> spellings_;
};

/// For the ids, and then for each of the columns of `texts`, whether it holds codes.
QList<bool> codeColumnsOf(const TableExport& content, const TextColumns& texts, const Task& task) {
    std::vector checks{CodeColumnCheck("id")};
    for (const QString& heading : texts.allHeadings().mid(ownHeadings(content).size())) {
        checks.emplace_back(heading);
    }
    const std::vector<Event>& events = content.table.events;
    for (std::size_t row = 0; row < events.size(); ++row) {
        reportRow(task, row, events.size());
        auto check = checks.begin();
        for (const QString& cell : QStringList{events[row].id} + texts.cells(events[row])) {
            (check++)->add(cell);
        }
    }
    QList<bool> areCodes;
    std::ranges::transform(checks, std::back_inserter(areCodes), &CodeColumnCheck::holdsCodes);
    return areCodes;
}

class SheetWriter {
public:
    explicit SheetWriter(const char* name) {
        checkWritten(scratch_.isValid() ? LXW_NO_ERROR : LXW_ERROR_CREATING_TMPFILE);
        lxw_workbook_options options{};
        options.constant_memory = LXW_TRUE;
        options.tmpdir = folder_.data();
        book_.reset(workbook_new_opt(QFile::encodeName(path_).constData(), &options));
        sheet_ = book_ ? workbook_add_worksheet(book_.get(), name) : nullptr;
        checkWritten(sheet_ == nullptr ? LXW_ERROR_CREATING_TMPFILE : LXW_NO_ERROR);
        QByteArray author = workbookAuthor;
        lxw_doc_properties properties{};
        properties.author = author.data();
        workbook_set_properties(book_.get(), &properties);
    }

    bool cutText = false;

    void writeHeadings(const QStringList& headings, std::size_t rows) {
        lxw_format* bold = workbook_add_format(book_.get());
        format_set_bold(bold);
        for (const QString& heading : headings) {
            const qsizetype least = heading == "file" || heading == clockColumn ? 26 : 9;
            const auto width =
                static_cast<double>(std::clamp<qsizetype>(heading.size() + 4, least, 40));
            worksheet_set_column(sheet_, column_, column_, width, nullptr);
            text(heading, bold);
        }
        worksheet_freeze_panes(sheet_, 1, 0);
        worksheet_autofilter(sheet_, 0, 0, static_cast<lxw_row_t>(rows), column_ - 1);
    }

    void nextRow() {
        ++row_;
        column_ = 0;
    }

    void number(std::optional<double> value, lxw_format* format = nullptr) {
        if (value) {
            checkWritten(worksheet_write_number(sheet_, row_, column_, *value, format));
            ++cells_;
        }
        ++column_;
    }

    void text(const QString& value, lxw_format* format = nullptr) {
        if (!value.isEmpty()) {
            const QString escaped = officeEscaped(value);
            cutText = cutText || escaped.size() > longestExcelCell;
            checkWritten(worksheet_write_string(sheet_, row_, column_,
                                                escaped.left(longestExcelCell).toUtf8().constData(),
                                                format));
            ++cells_;
            textBytes_ += escaped.size();
        }
        ++column_;
    }

    /// As a number only if it will show, and read back, as the same text: "0.50", but not "007".
    void numberOrText(const QString& value) {
        const std::string digits = value.size() <= excelDigits ? value.toStdString() : "";
        const auto parsed = parseNumber(digits);
        const int decimals =
            value.contains('.') ? static_cast<int>(value.size() - value.indexOf('.') - 1) : 0;
        if (parsed && exactText(*parsed) == digits) {
            number(parsed);
        } else if (parsed && decimals > 0 && fixedText(*parsed, decimals) == digits) {
            number(parsed, formatWith(decimals));
        } else {
            text(value);
        }
    }

    QByteArray finish() {
        checkWritten(workbook_close(book_.release()));
        QByteArray bytes = readAtMost(path_, maxUnpackedBytes, "a workbook");
        if (!isWholeWorkbook(bytes, cells_)) {
            fail("the disk took only a part of it");
        }
        return bytes;
    }

private:
    [[noreturn]] void fail(const char* otherwise) const {
        // The rows are on disk twice while they are packed, and each cell has some markup.
        constexpr qint64 bytesOfACell = 100;
        const QString cause = causeOfNoRoom(3 * ((cells_ + 1) * bytesOfACell + textBytes_));
        throw Error(
            QString("cannot be written, because the workbook cannot be put together in %1 (%2).")
                .arg(QDir::toNativeSeparators(QDir::tempPath()),
                     cause.isEmpty() ? otherwise : cause)
                .toStdString());
    }

    void checkWritten(lxw_error status) const {
        if (status != LXW_NO_ERROR) {
            fail(lxw_strerror(status));
        }
    }

    lxw_format* formatWith(int decimals) {
        lxw_format*& format = fixedFormats_[decimals];
        if (format == nullptr) {
            format = workbook_add_format(book_.get());
            format_set_num_format(format, ("0." + std::string(decimals, '0')).c_str());
        }
        return format;
    }

    QTemporaryDir scratch_;
    PlainLocale locale_;
    QByteArray folder_ = QFile::encodeName(scratch_.path());
    QString path_ = scratch_.path() + "/table.xlsx";
    /// Only closing a workbook closes its temporary files.
    std::unique_ptr<lxw_workbook, decltype(&workbook_close)> book_{nullptr, workbook_close};
    lxw_worksheet* sheet_ = nullptr;
    std::map<int, lxw_format*> fixedFormats_;
    qint64 cells_ = 0;
    qint64 textBytes_ = 0;
    lxw_row_t row_ = 0;
    lxw_col_t column_ = 0;
};

/// For text made of textCell()s and numbers.
QByteArrayList splitOutsideQuotes(const QByteArray& text, char separator) {
    QByteArrayList parts;
    bool isQuoted = false;
    for (const QByteArray& piece : text.split(separator)) {
        if (isQuoted) {
            parts.back().append(separator).append(piece);
        } else {
            parts << piece;
        }
        isQuoted = isQuoted != (piece.count('"') % 2 == 1);
    }
    return parts;
}

QString textOfCell(const QByteArray& cell) {
    return unguardFormula(cell.startsWith('"') ? cell.mid(1, cell.size() - 2).replace("\"\"", "\"")
                                               : cell);
}

/// Whether `text` is empty, or is just what we would write for a number, such as an hour or an id.
bool isPlainNumberOrEmpty(const QString& text) {
    const std::string digits = text.toStdString();
    const std::optional<double> value = parseNumber(digits);
    return text.isEmpty() || (value && exactText(*value) == digits &&
                              (text.size() <= excelDigits || text.contains('.')));
}

} // namespace

QByteArray xlsxBytes(const TableExport& content, QStringList& warnings, const Task& task) {
    const std::vector<Event>& events = content.table.events;
    if (events.size() > mostExcelRows) {
        throw Error("Excel holds at most 1,048,575 events. Export them as CSV.");
    }
    const TextColumns texts(content, ownHeadings(content));
    SheetWriter sheet("Events");
    sheet.writeHeadings(texts.allHeadings(), events.size());
    const QList<bool> areCodes = codeColumnsOf(content, texts, task.slice(0, 0.1));
    const Task filling = task.slice(0.1, 0.6); // the rest is packing
    for (std::size_t row = 0; row < events.size(); ++row) {
        reportRow(filling, row, events.size());
        const Event& event = events[row];
        sheet.nextRow();
        areCodes.front() ? sheet.text(event.id) : sheet.numberOrText(event.id);
        sheet.text(event.file);
        sheet.number(event.channel);
        sheet.number(event.time.low);
        sheet.number(event.time.high);
        sheet.number(event.lowHz);
        sheet.number(event.highHz);
        sheet.text(event.label);
        for (std::size_t column = 0; column < content.columns.size(); ++column) {
            const ValueColumn& own = content.columns[column];
            const std::optional<double> value = content.values[row][column];
            own.words.empty() ? sheet.number(value) : sheet.text(own.wordFor(value));
        }
        for (qsizetype column = 1; const QString& cell : texts.cells(event)) {
            areCodes[column++] ? sheet.text(cell) : sheet.numberOrText(cell);
        }
    }
    if (sheet.cutText) {
        warnings << "Excel holds at most 32,767 characters in a cell: longer text is cut.";
    }
    return sheet.finish();
}

QByteArray xlsxOfLines(const QByteArray& lines) {
    const QByteArrayList rows = splitOutsideQuotes(lines.chopped(1), '\n');
    QStringList headings;
    std::ranges::transform(splitOutsideQuotes(rows.front(), workbookSeparator),
                           std::back_inserter(headings), textOfCell);
    // A column of text is written as numbers only if that changes none of its cells.
    QList<bool> staysText;
    std::ranges::transform(headings, std::back_inserter(staysText), holdsNames);
    for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
        for (qsizetype column = 0;
             const QByteArray& cell : splitOutsideQuotes(*row, workbookSeparator)) {
            staysText.resize(std::max(staysText.size(), column + 1));
            bool& stays = staysText[column++];
            stays = stays || (cell.startsWith('"') && !isPlainNumberOrEmpty(textOfCell(cell)));
        }
    }
    SheetWriter sheet("Table");
    sheet.writeHeadings(headings, rows.size() - 1);
    for (auto row = rows.begin() + 1; row != rows.end(); ++row) {
        sheet.nextRow();
        for (qsizetype column = 0;
             const QByteArray& cell : splitOutsideQuotes(*row, workbookSeparator)) {
            const QString text = textOfCell(cell);
            const auto number =
                staysText[column++] ? std::nullopt : parseNumber(text.toStdString());
            number ? sheet.number(number) : sheet.text(text);
        }
    }
    return sheet.finish();
}

} // namespace chirpscope
