#pragma once

#include "core/base/setting.h"
#include "core/tables/event_files.h"

#include <QJsonObject>

namespace chirpscope {

enum class Analysis { Measure, Detect, Calls, Tracks, Compare, Count, Split };

/// The group of Project::settings that holds an analysis's settings.
std::string settingsGroupOf(Analysis analysis);

/// All that an analysis depends on, apart from the project. The settings beside a table, the digest
/// of a shard, the methods text and the copied command all follow from this one value.
struct Recipe {
    Analysis analysis = Analysis::Measure;
    /// Values of declared().
    Settings settings{};
    /// Everything else that changes a result, by its flag. A switch has the value "on". A name with
    /// no dashes is a fact about the run, which no command takes.
    QMap<QString, QStringList> options{};

    /// Takes from `values` those that the analysis uses.
    static Recipe of(Analysis analysis, const Settings& values);
    /// Fills `settings`. It may ask more than once, because a detector's settings depend on the
    /// method.
    void takeSettings(const std::function<Settings(const SettingList&)>& valuesOf);
    /// The settings that this analysis uses, with this method and these options.
    SettingList declared() const;

    /// Throws SettingError if settings contradict each other.
    void check() const;

    bool has(const QString& flag) const { return options.contains(flag); }
    /// Without values, or without a number, it takes the option away.
    Recipe& set(const QString& flag, const QStringList& values);
    Recipe& set(const QString& flag, std::optional<double> number);
    std::optional<double> number(const QString& flag) const;
    /// `--channel`, if it names one.
    std::optional<int> channel() const;
    /// `--start` to `--end`, open where they are not given.
    Interval span() const;

    QString subcommand() const;
    /// The flags that ask `chirpscope-cli` for this recipe.
    QStringList flags() const;
    /// For the .settings.json beside a table of these recordings.
    Provenance provenance(const std::vector<RecordingExtent>& recordings) const;
    /// As a shard stores it. Recipes that give the same results have the same object.
    QJsonObject json() const;
    /// Also reads the recipes of earlier versions. Throws Error for an unknown subcommand.
    static Recipe from(const QJsonObject& stored);

    bool operator==(const Recipe&) const = default;
};

} // namespace chirpscope
