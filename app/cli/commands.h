#pragma once

#include "app/cli/console.h"
#include "core/base/setting.h"

#include <optional>

/// The subcommands. Each takes what the parser gathered, throws SettingError for wrong usage and
/// Error for an input that failed, and returns whether every input was done.
namespace chirpscope::cli {

struct Arguments {
    std::vector<std::string> inputs;
    std::string output;
    std::optional<int> channel;
    std::optional<double> start;
    std::optional<double> end;
    /// Flags that stand for declared settings, by key, as typed.
    std::map<std::string, std::string> settings;

    std::string events;
    std::string vectors;
    std::vector<std::string> audio;
    std::string method = "standard";
    std::optional<int> width;
    std::optional<int> height;
    bool bare = false;

    QString input(std::size_t index = 0) const { return QString::fromStdString(inputs[index]); }
    QString outputPath() const { return QString::fromStdString(output); }
    /// The values given for `declared`. Throws SettingError, naming the flag, for a bad one.
    Settings valuesOf(const SettingList& declared) const;
    /// `--start` to `--end`, open where they are not given.
    Interval span() const;
    /// The part of the span that a recording has. Throws Error if it has none.
    Interval spanWithin(const QString& path, double duration) const;
};

bool info(const Arguments& arguments, Console& console);
bool events(const Arguments& arguments, Console& console);
bool measure(const Arguments& arguments, Console& console);
bool spectrogram(const Arguments& arguments, Console& console);
bool demo(const Arguments& arguments, Console& console);

/// The settings that `spectrogram` takes whatever the method.
SettingList figureSettings();

} // namespace chirpscope::cli
