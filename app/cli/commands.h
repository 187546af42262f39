#pragma once

#include "app/cli/console.h"
#include "core/audio/recording.h"
#include "core/document/deployment.h"
#include "core/operations/recipe.h"

#include <optional>

namespace chirpscope::cli {

/// A file or folder that a command names, with the flag that names it.
struct NamedFile {
    QString flag;
    QString path;
};

/// An option that is not a declared Setting: a file, say.
struct Option {
    /// With its dashes.
    std::string flag{};
    /// Stands for the value in the help. Empty for a switch.
    std::string placeholder{};
    std::string help{};
    bool repeats = false;
    /// If given, the value is a whole number within these.
    std::optional<Interval> limits{};
    /// What the command does with the file that the value names. outputs.h checks them all.
    enum class Role { None, Input, Output, OutputFolder };
    Role role = Role::None;
    /// An option changes the results unless it says otherwise, so that no new one is forgotten when
    /// shards are compared.
    bool isInRecipe = true;
};

inline Option outsideRecipe(Option option) {
    option.isInRecipe = false;
    return option;
}

inline Option inputOption(const char* flag, const char* placeholder, const char* help,
                          bool repeats = false) {
    return {flag, placeholder, help, repeats, {}, Option::Role::Input};
}
inline Option outputOption(const char* flag, const char* placeholder, const char* help) {
    return {flag, placeholder, help, false, {}, Option::Role::Output};
}
inline Option outputFolderOption(const char* flag, const char* placeholder, const char* help) {
    return {flag, placeholder, help, false, {}, Option::Role::OutputFolder};
}

struct Arguments {
    /// The first word of the command line, from which Qt works out the folder of the program.
    std::string program;
    std::vector<std::string> inputs;
    std::string output;
    /// That file, and every other that the command will write.
    std::vector<NamedFile> outputs;
    std::optional<int> channel;
    /// `--channel all`.
    bool allChannels = false;
    std::optional<double> start;
    std::optional<double> end;
    std::optional<double> timeExpansion;
    /// The recordings that the subcommand works on, once it has listed them. Tables are fitted to
    /// these.
    QStringList recordings;
    /// Whether the subcommand only counts a table's rows, so that its other columns go unused.
    bool countsRows = false;
    /// The rows of `--deployments`.
    std::vector<Deployment> deployments;
    /// Flags that stand for declared settings, by key, as typed.
    std::map<std::string, std::string> settings;

    /// Values from `--settings`, which the flags override.
    std::map<std::string, std::string> saved;

    /// The subcommand's own options that were given, by flag, with their values.
    std::map<std::string, std::vector<std::string>> options;

    /// All the options that the subcommand has.
    std::vector<Option> declared;

    bool has(const std::string& flag) const { return options.contains(flag); }
    /// The option's value; empty if it was not given.
    QString text(const std::string& flag) const;
    /// Every value of an option that repeats.
    QStringList all(const std::string& flag) const;
    std::optional<int> integer(const std::string& flag) const;
    QString input() const { return QString::fromStdString(inputs.front()); }
    QStringList inputPaths() const;
    QString outputPath() const { return QString::fromStdString(output); }
    /// Opens a recording, under `--time-expansion` if that was given.
    Recording open(const QString& path, const Task& task) const;
    /// Takes the values of `--settings`, but for those that a flag overrides.
    void adopt(std::map<std::string, std::string> values);
    /// The values given for `wanted`. Throws SettingError, naming the flag, for a bad one.
    Settings valuesOf(const SettingList& wanted) const;
    /// `--start` to `--end`, open where they are not given.
    Interval span() const;
    /// What the flags ask of an analysis. An output counts only as asked for or not.
    Recipe recipe(Analysis analysis) const;
};

struct SettingGroup {
    std::string heading;
    SettingList settings;
};

/// One subcommand. The parser and the help derive from this.
struct Subcommand {
    std::string name{};
    std::string help{};
    /// Empty if it takes no input. With "AUDIO", or the option `--audio`, the subcommand takes
    /// `--time-expansion`.
    std::string inputName{};
    std::string inputHelp{};
    bool manyInputs = false;
    std::string outputHelp{};
    bool needsOutput = false;
    /// If not empty, the subcommand takes `--channel`, `--start` and `--end`.
    std::string channelHelp{};
    bool takesAllChannels = false;
    std::vector<Option> options{};
    std::vector<SettingGroup> settings{};
    /// The files that it writes beside those that the flags name.
    QStringList (*companions)(const Arguments&) = nullptr;
    /// The input, by its flag or its name, that `-o` may name in order to bring it up to date.
    std::string updates{};
    /// Throws SettingError for wrong usage and Error for an input that failed. Returns whether
    /// every input was done.
    bool (*run)(const Arguments&, Console&) = nullptr;
};

} // namespace chirpscope::cli
