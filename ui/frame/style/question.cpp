#include "ui/frame/style/question.h"

#include "ui/frame/style/theme.h"

#include <QPushButton>

namespace chirpscope::ui {

QMessageBox::StandardButton
ask(QWidget& window, const QString& title, const QString& text, const QString& detail,
    const std::vector<std::pair<QMessageBox::StandardButton, QString>>& answers) {
    QMessageBox box(QMessageBox::NoIcon, title, text + "\n\n" + detail, QMessageBox::NoButton,
                    &window);
    box.setTextFormat(Qt::PlainText);
    box.setIconPixmap(icon("warning").pixmap({40, 40}, window.devicePixelRatioF()));
    for (const auto& [button, name] : answers) {
        box.addButton(button)->setText(name);
    }
    box.setDefaultButton(answers.front().first);
    return static_cast<QMessageBox::StandardButton>(box.exec());
}

} // namespace chirpscope::ui
