#include "core/operations/count.h"

#include "core/document/searches.h"

namespace chirpscope {

Counts countEvents(const Project& project, const Recipe& recipe, const QString& root,
                   const Task& task) {
    Counts counts;
    const std::vector<ListedRecording> probed = probeProject(project, task.slice(0, 0.8));
    for (std::size_t index = 0; index < probed.size(); ++index) {
        if (!probed[index].error.isEmpty() && !project.recordings[index].facts) {
            counts.failures << probed[index].error;
        }
    }
    const FieldSurvey survey = surveyOf(project, probed, root);
    SummaryOptions options;
    options.span = recipe.span();
    options.channel = recipe.channel();
    options.confirmedOnly = recipe.has("--confirmed");
    options.level = static_cast<int>(recipe.number("--level").value_or(1));
    options.filter = recipe.options.value("--filter").join(' ');
    options.forHistory = recipe.has("--history");
    if (recipe.has("--unsearched")) {
        options.allSearched = recipe.options.value("--unsearched").contains("zero");
    }
    const auto namesIn = [&](const QString& flag) {
        QStringList names;
        for (const QString& name : recipe.options.value(flag)) {
            names << (survey.eventColumns.contains(name) ? QStringList{name} : name.split(','));
        }
        return names;
    };
    if (recipe.has("--by")) {
        options.keys = namesIn("--by");
    }
    options.values = namesIn("--values");
    counts.summary = summarise(survey, options, task.slice(0.8, 1));
    return counts;
}

SearchRecord searchRecordOf(const Recipe& recipe, const QString& source,
                            const QStringList& labels) {
    SearchRecord search{source, searchedLabels(labels)};
    if (recipe.has("--start") || recipe.has("--end")) {
        constexpr double pastAnyEndS = 1e9; // a project holds only finite numbers
        search.time = recipe.span().clippedTo({0, pastAnyEndS});
    }
    if (!recipe.options.value("--channel").contains("all")) {
        search.channel = recipe.channel().value_or(1);
    }
    return search;
}

} // namespace chirpscope
