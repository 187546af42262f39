#include "tests/manual/program_help.h"

#include "tests/support/files.h"

#include <QRegularExpression>

namespace chirpscope::test {
namespace {

QString helpText(const QString& program, const QStringList& words) {
    return QString::fromUtf8(runProgram(program, words + QStringList{"--help"}).out).remove('\r');
}

/// Later versions of CLI11 indent the flags further and wrap their help, so neither is relied on.
ProgramHelp parsed(const QString& name, const QString& text) {
    static const QRegularExpression entry(
        R"(^ {2,12}(?:-\w, *)?(--[\w-]+))"                            // the flag
        R"((?: (?!Excludes)([A-Z][^\s:]*(?::[A-Z]+)?|[a-z]+\|\S+))?)" // its placeholder
        R"(.*?(?: {2,}|\n {13,}|(?<=^ {10}.{19}) (?=.*\S$)))" // the gap, which ends in column 30
        R"(((?:.|\n {13,})*))",                               // its help
        QRegularExpression::MultilineOption);
    static const QRegularExpression firstSentence(R"(^\s*(.*?)\.?\s*\n(?:\n|Usage:))",
                                                  QRegularExpression::DotMatchesEverythingOption);
    ProgramHelp help{name, firstSentence.match(text).captured(1).simplified(), {}};
    for (const QRegularExpressionMatch& flag : entry.globalMatch(text)) {
        if (flag.captured(1) != "--help") {
            help.flags.push_back(
                {flag.captured(1), flag.captured(2), flag.captured(3).simplified()});
        }
    }
    return help;
}

} // namespace

const std::vector<ProgramHelp>& allHelp() {
    static const std::vector<ProgramHelp> all = [] {
        const QRegularExpression subcommand("^  ([a-z]+)  ", QRegularExpression::MultilineOption);
        const QString overview = helpText("chirpscope-cli", {});
        std::vector<ProgramHelp> commands;
        for (const QRegularExpressionMatch& line : subcommand.globalMatch(overview)) {
            const QString name = line.captured(1);
            commands.push_back(parsed(name, helpText("chirpscope-cli", {name})));
        }
        commands.push_back(parsed("chirpscope", helpText("chirpscope", {})));
        return commands;
    }();
    return all;
}

} // namespace chirpscope::test
