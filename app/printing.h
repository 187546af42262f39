#pragma once

#include <QByteArrayView>

#include <cstdio>
#include <sstream>

namespace chirpscope {

/// Writes UTF-8 to standard output or standard error at once, and says whether that worked. A
/// console of Windows would take the bytes for its own code page, so it is given UTF-16.
bool printUtf8(std::FILE* stream, QByteArrayView text);

/// Prints the help or the error for which CLI11's `app` stopped parsing. True if it was an error.
bool printParseOutcome(const auto& app, const auto& outcome) {
    std::ostringstream help;
    std::ostringstream error;
    const bool failed = app.exit(outcome, help, error) != 0;
    printUtf8(stdout, help.str());
    printUtf8(stderr, error.str());
    return failed;
}

} // namespace chirpscope
