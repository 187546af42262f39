#pragma once

#include "core/document/deployment.h"

#include <QStringList>

#include <span>

// A deployment as a row of text, for its file and for the window's table alike.
namespace chirpscope {

/// `folder, site, latitude, longitude, time_zone, clock_zone, clock_offset_s`
const QStringList& deploymentHeadings();
/// Those, and then the user's own.
QStringList headingsOf(std::span<const Deployment> deployments);

QString deploymentCell(const Deployment& deployment, const QString& heading);

/// Reads a cell as people write it: "27,5 S", "153°1'30\"E", "utc+10" or "-0:05:00". Throws Error,
/// saying what is wrong with the text. `separator` is that of its table, if it has one.
void setDeploymentCell(Deployment& deployment, const QString& heading, const QString& text,
                       QChar separator = {});

} // namespace chirpscope
