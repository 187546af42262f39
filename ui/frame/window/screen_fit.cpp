#include "ui/frame/window/screen_fit.h"

#include <QScreen>
#include <QSettings>
#include <QWidget>

namespace chirpscope::ui {

int savedTextSize() {
    const int percent = QSettings().value("textSize").toInt();
    return std::ranges::count(textSizePercents, percent) > 0 ? percent : 100;
}

void saveTextSize(int percent) {
    QSettings().setValue("textSize", percent);
}

void keepOnScreen(QWidget& window) {
    constexpr QMargins frame{4, 36, 4, 4};
    const QRect room = window.screen()->availableGeometry().marginsRemoved(frame);
    QRect place = window.geometry();
    if (window.isMaximized() || window.isFullScreen() || room.contains(place)) {
        return;
    }
    place.setSize(place.size().boundedTo(room.size()));
    place.moveTo(std::clamp(place.left(), room.left(), room.right() + 1 - place.width()),
                 std::clamp(place.top(), room.top(), room.bottom() + 1 - place.height()));
    window.setGeometry(place);
}

} // namespace chirpscope::ui
