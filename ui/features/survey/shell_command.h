#pragma once

#include <QStringList>

namespace chirpscope::ui {

/// The quoting of cmd and of PowerShell cannot be met at once, and PowerShell is what Windows
/// opens.
enum class Shell { Posix, PowerShell };

constexpr Shell usualShell =
#ifdef Q_OS_WIN
    Shell::PowerShell;
#else
    Shell::Posix;
#endif

/// `word`, with the quotes that make the shell hand it to a program unchanged.
QString shellWord(QString word, Shell shell = usualShell);

/// The line to type for running `program` with `arguments`. A program's folder is left out if the
/// PATH leads to the same file.
QString shellCommand(const QString& program, const QStringList& arguments,
                     Shell shell = usualShell);

} // namespace chirpscope::ui
