#include "core/tables/table_reader.h"

#include "core/base/error.h"
#include "core/base/number_text.h"
#include "core/tables/delimited.h"
#include "core/tables/elan.h"
#include "core/tables/json_tables.h"
#include "core/tables/sonic_visualiser.h"
#include "core/tables/table_layout.h"
#include "core/tables/text_decoding.h"
#include "core/tables/textgrid.h"
#include "core/tables/xlsx.h"

namespace chirpscope {
namespace {

/// In the order in which they are tried.
QStringView likelySeparators(QStringView text) {
    if (text.startsWith('"')) {
        return u"\t,;| "; // only R separates by spaces, and it quotes its headings
    }
    return text.startsWith(u"id,") ? u",\t;|" : u"\t,;|"; // our own headings may hold tabs
}

EventRows separatedRows(QStringView text, const Task& task) {
    TableLayout best;
    CellSyntax chosen;
    for (const QChar separator : likelySeparators(text)) {
        QStringList ignored;
        const TableLayout layout =
            layoutOf(separatedCells(text, {separator}, ignored, task.inner(), layoutRows));
        if (layout.isBetterThan(best)) {
            best = layout;
            // Raven and Audacity quote nothing, so their quotes pair up only by chance.
            const bool unquoted = layout.isRaven || layout.kind == TableLayout::Kind::TimesFirst;
            chosen = {separator, separator != '\t' || !unquoted};
        }
        const bool audacity = best.kind == TableLayout::Kind::TimesFirst && separator == '\t';
        if ((best.kind == TableLayout::Kind::Headed || audacity) && best.row == 0) {
            break;
        }
    }
    QStringList warnings;
    if (best.kind == TableLayout::Kind::Nothing) { // one row without headings shows no layout
        return elanExportRows(separatedCells(text, {'\t'}, warnings, task), 0, task)
            .value_or(EventRows());
    }
    chosen.keepsPlainQuotes = best.kind == TableLayout::Kind::TimesFirst &&
                              chosen.separator == '\t' && !quotesEveryLabel(text.toString());
    CellGrid grid = separatedCells(text, chosen, warnings, task);
    // Without multi-line cells the rows may fall differently.
    TableLayout layout = layoutOf(grid);
    layout.startsQuoted = text.startsWith('"');
    EventRows source = rowsInLayout(std::move(grid), layout, chosen.separator, task);
    source.warnings << warnings;
    return source;
}

void refuseOtherFormats(const QByteArray& bytes) {
    const std::array<std::pair<QByteArrayView, const char*>, 4> formats{
        {{"\xD0\xCF\x11\xE0",
          "this is an old Excel file (.xls), or one with a password. Save it as "
          ".xlsx or CSV first."},
         {"ooBinaryFile", "this is a binary Praat file. In Praat, choose \"Save as text file\"."},
         {"BZh9", "this is compressed, perhaps a Sonic Visualiser session. Export its annotation "
                  "layer as .svl or CSV first."},
         {"\x1F\x8B", "this is compressed with gzip. Unpack it first."}}};
    for (const auto& [start, advice] : formats) {
        if (bytes.startsWith(start)) {
            throw Error(advice);
        }
    }
}

} // namespace

bool reportsLoss(const QStringList& warnings) {
    return !warnings.filter("left out").empty();
}

QString TableImport::placeOf(std::size_t row) const {
    return lines.empty() ? "Event " + table.events[row].id : QString("Line %1").arg(lines[row]);
}

std::size_t TableImport::removeIf(const std::function<bool(const Event&)>& unwanted) {
    std::vector<qsizetype> keptLines;
    for (std::size_t row = 0; row < lines.size(); ++row) {
        if (!unwanted(table.events[row])) {
            keptLines.push_back(lines[row]);
        }
    }
    lines = std::move(keptLines);
    return std::erase_if(table.events, unwanted);
}

EventRows cutTable(const QByteArray& bytes, const Task& task, const QString& codePage) {
    if (bytes.startsWith("PK\x03\x04")) {
        return xlsxRows(bytes, task);
    }
    refuseOtherFormats(bytes);
    if (looksLikeJsonTable(bytes)) {
        return jsonTableRows(bytes, task);
    }
    QStringList warnings;
    const QString text = decodeText(bytes, warnings, codePage);
    const bool guessed = !warnings.empty();
    EventRows source;
    if (QStringView(text).trimmed().isEmpty()) { // as Audacity writes it when there are no labels
        source = EventRows::under("Audacity labels", {"Begin", "End", "Label"}, {});
        warnings << "The file is empty.";
    } else if (looksLikePraat(text)) {
        source = textGridRows(text, task);
    } else if (looksLikeXml(text) && looksLikeElanDocument(text)) {
        source = elanDocumentRows(text, task);
    } else if (looksLikeXml(text)) {
        source = sonicVisualiserRows(text, task);
    } else {
        source = separatedRows(text, task);
    }
    source.warnings = warnings + source.warnings;
    source.guessedCodePage = guessed;
    return source;
}

QString misfitOf(const Event& event, const Region& bounds, int channels) {
    const auto lasting = [&] { return QString::fromStdString(durationText(bounds.time.high, 6)); };
    const auto top = [&] { return QString::fromStdString(frequencyText(bounds.freq.high, 6)); };
    if (event.channel > channels) {
        return QString("is on channel %1, which the recording lacks.").arg(event.channel);
    }
    // Tables round their numbers, so a box may stand out a little.
    if (event.time.low > bounds.time.high || event.time.high > bounds.time.high + 1e-3) {
        return QString("%1 past the end of the recording, which lasts %2.")
            .arg(event.time.low > bounds.time.high ? "lies" : "reaches", lasting());
    }
    const bool above = event.lowHz.value_or(0) > bounds.freq.high;
    if (above || event.highHz.value_or(0) > bounds.freq.high + 1) {
        return QString("%1 above the recording's highest frequency, %2.")
            .arg(above ? "lies" : "reaches", top());
    }
    return {};
}

} // namespace chirpscope
