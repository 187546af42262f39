#pragma once

#include <QFontMetrics>
#include <QStringList>

namespace chirpscope::ui {

/// `name`, shortened to `width` pixels if it must be. It loses first what it shares with its
/// `neighbours` at its end, and then what it shares at its start, so that what tells it apart
/// stays.
QString elidedAmong(const QString& name, const QStringList& neighbours, const QFontMetrics& metrics,
                    int width);

} // namespace chirpscope::ui
