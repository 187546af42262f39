#pragma once

#include <QMessageBox>

namespace chirpscope::ui {

/// Asks in a modal box, in plain text. The first of `answers` is the default.
QMessageBox::StandardButton
ask(QWidget& window, const QString& title, const QString& text, const QString& detail,
    const std::vector<std::pair<QMessageBox::StandardButton, QString>>& answers);

} // namespace chirpscope::ui
