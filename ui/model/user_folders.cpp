#include "ui/model/user_folders.h"

#include <QCoreApplication>
#include <QDir>
#include <QStandardPaths>

namespace chirpscope::ui {
namespace {

QString userFolder(const char* variable, QStandardPaths::StandardLocation usual) {
    const QString named = qEnvironmentVariable(variable);
    return QDir::isAbsolutePath(named)
               ? QDir::cleanPath(named + '/' + QCoreApplication::organizationName() + '/' +
                                 QCoreApplication::applicationName())
               : QStandardPaths::writableLocation(usual);
}

QString startOfDemoFolders() {
    return QDir::temp().filePath("chirpscope-");
}

} // namespace

QString configFolder() {
    return userFolder("XDG_CONFIG_HOME", QStandardPaths::AppConfigLocation);
}

QString dataFolder() {
    return userFolder("XDG_DATA_HOME", QStandardPaths::AppDataLocation);
}

QString demoFolderPattern() {
    return startOfDemoFolders() + "XXXXXX";
}

bool isInDemoFolder(const QString& path) {
    return path.startsWith(startOfDemoFolders());
}

} // namespace chirpscope::ui
