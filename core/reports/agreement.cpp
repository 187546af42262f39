#include "core/reports/agreement.h"

#include "core/document/project_table.h"
#include "core/tables/plain_lines.h"

namespace chirpscope {
namespace {

std::optional<double> shareOfCount(std::size_t part, std::size_t whole) {
    return whole == 0 ? std::nullopt
                      : std::optional(static_cast<double>(part) / static_cast<double>(whole));
}

/// `byChance` is the sum over the labels of the product of the two sides' counts.
std::optional<double> cohensKappa(std::size_t same, double byChance, std::size_t rows) {
    const auto total = static_cast<double>(rows);
    if (byChance >= total * total) {
        return std::nullopt;
    }
    return (static_cast<double>(same) * total - byChance) / (total * total - byChance);
}

double productOfCounts(std::size_t a, std::size_t b) {
    return static_cast<double>(a) * static_cast<double>(b);
}

} // namespace

std::optional<double> Agreement::Tally::precision() const {
    return shareOfCount(same, inB);
}

std::optional<double> Agreement::Tally::recall() const {
    return shareOfCount(same, inA);
}

const Event* Agreement::eventOfA(const Row& row) const {
    return row.a == none ? nullptr : &a.recordings[row.recording].events[row.a];
}

const Event* Agreement::eventOfB(const Row& row) const {
    return row.b == none ? nullptr : &b.recordings[row.recording].events[row.b];
}

std::optional<double> Agreement::kappa() const {
    double byChance = 0;
    for (const auto& [label, own] : byLabel) {
        byChance += productOfCounts(own.pairedA, own.pairedB);
    }
    return cohensKappa(all.same, byChance, all.pairedA);
}

std::optional<double> Agreement::kappaWithLoneEvents() const {
    double byChance = productOfCounts(all.inB - all.pairedB, all.inA - all.pairedA);
    for (const auto& [label, own] : byLabel) {
        byChance += productOfCounts(own.inA, own.inB);
    }
    return cohensKappa(all.same, byChance, rows.size());
}

QByteArray agreementTable(const Agreement& agreement, const QString& path) {
    static const std::array<QString, 4> words{"same", "different", "only_a", "only_b"};
    const QStringList names = recordingNames(agreement.a);
    PlainLines table(path);
    table.texts({"file", "id_a", "id_b", "label_a", "label_b", "overlap", "match"}).end();
    const Event missing;
    for (const Agreement::Row& row : agreement.rows) {
        const Event* const ofA = agreement.eventOfA(row);
        const Event* const ofB = agreement.eventOfB(row);
        const Event& a = ofA != nullptr ? *ofA : missing;
        const Event& b = ofB != nullptr ? *ofB : missing;
        table.texts({names[static_cast<qsizetype>(row.recording)], a.id, b.id, a.label, b.label});
        table.number(ofA != nullptr && ofB != nullptr ? std::optional(row.overlap) : std::nullopt);
        table.texts({words.at(static_cast<std::size_t>(row.match))}).end();
    }
    return table.text();
}

QByteArray agreementByLabel(const Agreement& agreement, const QString& path) {
    PlainLines table(path);
    table
        .texts({"label", "events_a", "events_b", "same", "only_a", "only_b", "precision", "recall"})
        .end();
    for (const auto& [label, own] : agreement.byLabel) {
        table.texts({label}).count(own.inA).count(own.inB).count(own.same);
        table.count(own.inA - own.pairedA).count(own.inB - own.pairedB);
        table.number(own.precision()).number(own.recall()).end();
    }
    return table.text();
}

QStringList agreementAccounts(const Agreement& agreement, const QString& nameA,
                              const QString& nameB) {
    const auto shown = [](std::optional<double> value) {
        return value ? QString::fromStdString(fixedText(*value, 3)) : QString("undefined");
    };
    const auto count = [](std::size_t value) { return QString::number(value); };
    const Agreement::Tally& all = agreement.all;
    return {QString("%1 has %2 events, and %3 has %4.")
                .arg(nameA, count(all.inA), nameB, count(all.inB)),
            QString("Same: %1. Different label: %2. Only in %3: %4. Only in %5: %6.")
                .arg(count(all.same), count(all.pairedA - all.same), nameA,
                     count(all.inA - all.pairedA), nameB, count(all.inB - all.pairedB)),
            QString("Precision %1 and recall %2, with %3 as the reference. Whatever the labels, "
                    "they are %4 and %5.")
                .arg(shown(all.precision()), shown(all.recall()), nameA,
                     shown(shareOfCount(all.pairedB, all.inB)),
                     shown(shareOfCount(all.pairedA, all.inA))),
            QString("Cohen's kappa %1, on the labels of the pairs. With lone events as "
                    "disagreements, it is %2.")
                .arg(shown(agreement.kappa()), shown(agreement.kappaWithLoneEvents()))};
}

} // namespace chirpscope
