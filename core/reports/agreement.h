#pragma once

#include "core/document/project.h"

namespace chirpscope {

enum class Concord { Same, Different, OnlyA, OnlyB };

/// How two sets of events of the same recordings agree. A is taken as the reference.
struct Agreement {
    static constexpr int none = -1;
    /// A pair, or a lone event.
    struct Row {
        std::size_t recording = 0;
        /// Indices among that recording's events in each project, or `none`.
        int a = none;
        int b = none;
        double overlap = 0;
        Concord match = Concord::Same;
    };
    struct Tally {
        std::size_t inA = 0;
        std::size_t inB = 0;
        std::size_t same = 0;
        /// How many of each are in a pair, whatever its labels.
        std::size_t pairedA = 0;
        std::size_t pairedB = 0;

        /// The shares of B's and of A's events that the other has too, with the same label.
        std::optional<double> precision() const;
        std::optional<double> recall() const;
    };

    /// They list the same recordings, and hold the events that were compared.
    Project a{};
    Project b{};
    /// In order of recording and time.
    std::vector<Row> rows{};
    Tally all{};
    std::map<QString, Tally> byLabel{};
    QStringList warnings{};

    const Event* eventOfA(const Row& row) const;
    const Event* eventOfB(const Row& row) const;
    /// Cohen's kappa of the labels of the pairs. Empty if chance alone would make all agree.
    std::optional<double> kappa() const;
    /// The same over all rows, where "no event" counts as one more label.
    std::optional<double> kappaWithLoneEvents() const;
};

/// `file, id_a, id_b, label_a, label_b, overlap, match`
QByteArray agreementTable(const Agreement& agreement, const QString& path);
/// One row a label, with its counts, precision and recall.
QByteArray agreementByLabel(const Agreement& agreement, const QString& path);
/// The counts, the precision, the recall and kappa, as sentences.
QStringList agreementAccounts(const Agreement& agreement, const QString& nameA,
                              const QString& nameB);

} // namespace chirpscope
