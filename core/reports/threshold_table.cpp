#include "core/reports/threshold_table.h"

#include "core/base/qt/files.h"
#include "core/tables/column_map.h"
#include "core/tables/delimited.h"
#include "core/tables/event_rows.h"
#include "core/tables/file_bytes.h"
#include "core/tables/number_cells.h"
#include "core/tables/plain_lines.h"
#include "core/tables/table_limits.h"

#include <cmath>

namespace chirpscope {
namespace {

std::span<const double> scoresOver(const LabelCheck& check, std::optional<double> least) {
    return {std::ranges::lower_bound(check.waiting, least.value_or(-HUGE_VAL)),
            check.waiting.end()};
}

std::optional<double> thresholdInCell(QStringView cell, const NumberCells& numbers) {
    return cell.compare(u"inf", Qt::CaseInsensitive) == 0 ? HUGE_VAL : numbers.read(cell);
}

} // namespace

std::size_t LabelCheck::candidatesOver(std::optional<double> least) const {
    return scoresOver(*this, least).size() + unscored;
}

std::optional<double> LabelCheck::precisionOver(std::optional<double> least) const {
    // Evenly spaced ranks stand for more scores, so that this keeps up with a slider.
    constexpr std::size_t mostScores = 500;
    const std::span<const double> over = scoresOver(*this, least);
    if (!estimate || over.empty()) {
        return std::nullopt;
    }
    const std::size_t count = std::min(over.size(), mostScores);
    double sum = 0;
    for (std::size_t n = 0; n < count; ++n) {
        sum += estimate->chanceAt(over[(2 * n + 1) * over.size() / (2 * count)]);
    }
    return sum / static_cast<double>(count);
}

QByteArray thresholdTable(std::span<const LabelCheck> checks, const QString& path) {
    PlainLines rows(path);
    rows.texts({"label", "judged", "right", "threshold", "threshold_low", "threshold_high",
                "reason", "fallback", "candidates", "candidates_over", "expected_precision"})
        .end();
    for (const LabelCheck& check : checks) {
        const auto ifFitted = [&](double value) {
            return check.threshold ? std::optional(value) : std::nullopt;
        };
        const std::optional<double> least = check.threshold ? check.threshold : check.fallback;
        rows.texts({check.label}).count(check.judged).count(check.right).number(check.threshold);
        rows.number(ifFitted(check.interval.low)).number(ifFitted(check.interval.high));
        rows.texts({QString::fromStdString(check.fit.reason)}).number(check.fallback);
        rows.count(check.candidates()).count(check.candidatesOver(least));
        rows.number(check.precisionOver(least)).end();
    }
    return rows.text();
}

QHash<QString, LabelThreshold> readThresholdTable(const QString& path) {
    const QByteArray bytes = readAtMost(path, maxTableBytes, "a table");
    return namingFile(path, [&] {
        const EventRows rows = cutTable(bytes);
        const auto columnOf = [&](const char* name) -> qsizetype {
            const auto found = std::ranges::find(rows.headings, QString(name), plainHeading);
            return found == rows.headings.end() ? -1 : found - rows.headings.begin();
        };
        const qsizetype label = columnOf("label");
        const std::array columns{columnOf("threshold"), columnOf("fallback")};
        if (label < 0 || columns[0] < 0) {
            throw Error("a table of thresholds needs the columns label and threshold.");
        }
        NumberCells numbers(rows.separator);
        for (std::size_t index = 0; index < rows.size(); ++index) {
            numbers.observe(rows[index][columns[0]]);
        }
        QHash<QString, LabelThreshold> thresholds;
        for (std::size_t index = 0; index < rows.size(); ++index) {
            const CellGrid::Row row = rows[index];
            const QString name = unguardFormula(row[label].toString());
            try {
                if (thresholds.contains(name)) {
                    throw Error("\"" + name.toStdString() + "\" has a threshold already");
                }
                std::optional<double> score = thresholdInCell(row[columns[0]], numbers);
                if (score = score ? score : thresholdInCell(row[columns[1]], numbers); score) {
                    thresholds.insert(name, {*score, true});
                    // As it was meant, if it was pasted from elsewhere.
                    thresholds.insert(name.simplified().normalized(QString::NormalizationForm_C),
                                      {*score, true});
                }
            } catch (const Error& error) {
                throw Error("line " + std::to_string(row.line()) + ": " + error.what() + ".");
            }
        }
        return thresholds;
    });
}

} // namespace chirpscope
