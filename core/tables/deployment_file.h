#pragma once

#include "core/base/task.h"
#include "core/document/deployment.h"

#include <QStringList>

#include <vector>

// The table of deployments: a row for each folder of recordings.
namespace chirpscope {

struct DeploymentTable {
    std::vector<Deployment> rows{};
    QStringList warnings{};
};

/// Reads separated text or a workbook. One bad cell would put a whole site's counts in the wrong
/// hours, so it throws Error with the line and the cause. `codePage` is as for decodeText().
DeploymentTable parseDeployments(const QByteArray& bytes, const QString& codePage = {},
                                 const Task& task = {});
/// The same for a file, which the error names.
DeploymentTable readDeployments(const QString& path, const QString& codePage = {},
                                const Task& task = {});

/// As a .csv, a .tsv or an .xlsx, whole or not at all.
void writeDeployments(const QString& path, const std::vector<Deployment>& rows);

} // namespace chirpscope
