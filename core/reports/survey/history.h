#pragma once

#include "core/reports/survey/summary.h"

namespace chirpscope {

/// A summary with its last key spread over columns, as an occupancy model takes it (MacKenzie et
/// al., 2002): one cell for each site and occasion, say.
class DetectionHistory {
public:
    enum class Outcome { NotSearched, NotFound, Found };
    struct Row {
        /// Of the other keys.
        QStringList values{};
        /// By the place of the occasion. One that was not even recorded is missing.
        std::map<qsizetype, const SummaryRow*> cells{};

        const SummaryRow* at(qsizetype occasion) const;
        Outcome outcomeAt(qsizetype occasion) const;
    };

    /// `summary` has at least one key. It should have been made `forHistory`.
    explicit DetectionHistory(std::shared_ptr<const Summary> summary);

    const Summary& summary() const { return *summary_; }
    /// The values of the last key, in order.
    const QStringList& occasions() const { return occasions_; }
    const std::vector<Row>& rows() const { return rows_; }

private:
    std::shared_ptr<const Summary> summary_;
    QStringList occasions_;
    std::vector<Row> rows_;
};

} // namespace chirpscope
