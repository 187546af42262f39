#include "core/render/bundled_font.h"

#include <QDir>
#include <QFontDatabase>
#include <QGuiApplication>

namespace chirpscope {

void useBundledFont() {
    const QDir folder(QCoreApplication::applicationDirPath() + "/../share/chirpscope/fonts");
    QStringList families;
    for (const QFileInfo& file : folder.entryInfoList({"*.ttf"}, QDir::Files, QDir::Name)) {
        families += QFontDatabase::applicationFontFamilies(
            QFontDatabase::addApplicationFont(file.filePath()));
    }
    if (!families.empty()) {
        QFont font = QGuiApplication::font();
        font.setFamilies({families.front()});
        QGuiApplication::setFont(font);
    }
}

} // namespace chirpscope
