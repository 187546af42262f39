#pragma once

#include <QMap>
#include <QString>

namespace chirpscope::batch {

/// What became of the rows of the tables that a batch was given.
struct RowAccount {
    qint64 read = 0;
    /// By the reason, in words that follow the number: "2 unusable".
    QMap<QString, qint64> leftOut{};

    void leaveOut(const QString& reason, qint64 count) {
        if (count > 0) {
            leftOut[reason] += count;
        }
    }
    void add(const RowAccount& other) {
        read += other.read;
        for (auto entry = other.leftOut.begin(); entry != other.leftOut.end(); ++entry) {
            leaveOut(entry.key(), *entry);
        }
    }
};

} // namespace chirpscope::batch
