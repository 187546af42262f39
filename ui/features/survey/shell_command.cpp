#include "ui/features/survey/shell_command.h"

#include <QDir>
#include <QFileInfo>
#include <QRegularExpression>
#include <QStandardPaths>

namespace chirpscope::ui {

QString shellWord(QString word, Shell shell) {
    if (shell == Shell::Posix) {
        static const QRegularExpression plain(R"(^[\w./:=,+@%-]+\z)");
        return word.contains(plain) ? word : '\'' + word.replace('\'', R"('\'')") + '\'';
    }
    // PowerShell cuts a word that begins with one dash at a full stop or a colon.
    static const QRegularExpression plain(R"(^(?!-[^-].*[.:])[\w./\\:=+-]+\z)");
    // It also takes the curled apostrophes for quotes.
    static const QRegularExpression quote(R"((['\x{2018}-\x{201B}]))");
    return word.contains(plain) ? word : '\'' + word.replace(quote, R"(\1\1)") + '\'';
}

QString shellCommand(const QString& program, const QStringList& arguments, Shell shell) {
    const QFileInfo file(program);
    const QString onPath = QStandardPaths::findExecutable(file.fileName());
    const bool isOnPath =
        !onPath.isEmpty() && QFileInfo(onPath).canonicalFilePath() == file.canonicalFilePath();
    QString line = shellWord(isOnPath ? file.fileName() : QDir::toNativeSeparators(program), shell);
    if (shell == Shell::PowerShell && line.startsWith('\'')) {
        line.prepend("& "); // or it would only print the text
    }
    for (const QString& argument : arguments) {
        line += ' ' + shellWord(argument, shell);
    }
    return line;
}

} // namespace chirpscope::ui
