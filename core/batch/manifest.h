#pragma once

#include "core/batch/fingerprints.h"
#include "core/batch/row_account.h"
#include "core/document/deployment.h"
#include "core/tables/table_writer.h"

#include <QJsonObject>

namespace chirpscope::batch {

/// What a batch is, apart from its recordings' contents. Shards of one survey differ only in
/// `shard`.
struct Manifest {
    /// From Recipe::json().
    QJsonObject recipe{};
    /// A digest of the names of all the recordings, in order.
    QByteArray survey{};
    qint64 recordings = 0;
    /// From 1.
    int shard = 1;
    int shards = 1;
    std::vector<ValueColumn> columns{};
    /// Of the one table that all the recordings share.
    RowAccount rows{};
    /// How many files and folders were not looked into, although they might hold sound.
    qint64 passedOver = 0;
    /// Of all the survey's recordings, and of their own tables. Only shards have them, and not
    /// those of version 0.2.0 or earlier.
    Fingerprints sounds{};
    Fingerprints tables{};
    /// The rows of `--deployments`, for a project that is made from the results.
    std::vector<Deployment> deployments{};

    QByteArray bytes() const;
    /// Equal for runs that can take up each other's results for an unchanged recording.
    QByteArray stamp() const;
    static Manifest from(const QByteArray& bytes);

    /// The number of its record in a PartFile.
    static constexpr qint64 record = -1;
    static constexpr int mostShards = 100000;
};

} // namespace chirpscope::batch
