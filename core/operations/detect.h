#pragma once

#include "core/operations/examples.h"
#include "core/operations/recipe.h"
#include "core/operations/run.h"

namespace chirpscope {

/// What a detector searches with. Nothing in it belongs to the recording searched.
struct PreparedDetector {
    /// The learned detector keeps only the warnings.
    Examples examples{};
    std::shared_ptr<const learn::Model> model{};
    /// How many recordings the survey was sampled from, and how many samples they have. Runs that
    /// differ in this have not learned the same.
    QString surveyText{};
    /// The number of accepted and rejected candidates that it learned from.
    qsizetype verdictCount = 0;
};

/// A model that only labels boxes need not learn what else the survey holds.
enum class ModelUse { Search, Label };

/// Takes the examples from `project`, of the labels of `--only` or else of all, and learns from
/// them and from a sample of all its recordings, if the method does. With `--model` it reads that
/// file instead. Throws UnsuitedSearch, with no file's name, for an example that cannot be one.
PreparedDetector prepareDetector(const Project& project, const Recipe& recipe,
                                 const std::shared_ptr<ProjectAudio>& audio, const Task& task,
                                 ModelUse use = ModelUse::Search);

/// The one column of the values in each part that detect() makes.
std::vector<ValueColumn> detectedColumns();

/// Puts into each part the candidates in the recipe's span, in order and with ids from 1. It
/// searches the recipe's channel, or each in turn for "all", and offers nothing that was rejected.
void detect(const Project& project, const Recipe& recipe, const PreparedDetector& detector,
            const Run& run, const Task& task);

/// Gives each event that has no label its likeliest, where the model has one to offer.
void suggestLabels(const Project& project, const learn::Model& model, const Run& run,
                   const Task& task);

/// Takes out of `found` each that mostly coincides with one of `known`.
void dropKnown(std::vector<Event>& found, std::vector<Region> known, double nyquistHz);

} // namespace chirpscope
