// Writes the samples that the learned detector's prior weights are fitted to, from a folder of
// labelled sets. fit_weights.py drives it.
//
//   weights_probe SETS PLAN FILE

#include "core/analysis/learn/frame_classifier.h"
#include "core/analysis/learn/learn.h"
#include "core/audio/recording.h"

#include <QDir>

#include <fstream>
#include <iostream>
#include <numbers>
#include <sstream>

using namespace chirpscope;
using namespace chirpscope::learn;

namespace {

struct Labelled {
    std::shared_ptr<const Signal> signal;
    std::vector<Region> calls;
    /// Only what lies after this is scored.
    double scoredFrom = 0;
};
using Survey = std::vector<Labelled>;

Labelled load(const QString& path, Interval band) {
    const auto file = Recording::open(path).channel(1);
    std::vector<double> samples(file->length());
    file->read(0, samples);
    Labelled labelled{std::make_shared<MemorySignal>(std::move(samples), file->sampleRate()), {}};
    std::ifstream table((path.chopped(4) + "events.csv").toStdString());
    std::string line;
    std::getline(table, line);
    while (std::getline(table, line)) {
        const QStringList cells = QString::fromStdString(line).split(',');
        const Interval own{cells[2].toDouble(), cells[3].toDouble()};
        labelled.calls.push_back(
            {{cells[0].toDouble(), cells[1].toDouble()}, own.size() > 0 ? own : band});
    }
    return labelled;
}

/// Takes the first `count` calls as examples, and marks what is left to score.
TrainingSet firstCallsOf(Survey& survey, std::size_t count, bool isComplete) {
    TrainingSet trainingSet;
    for (Labelled& file : survey) {
        const std::size_t taken = std::min(count - trainingSet.examples.size(), file.calls.size());
        for (const Region& call : std::span(file.calls).first(taken)) {
            trainingSet.examples.push_back({file.signal, call});
            file.scoredFrom = std::max(file.scoredFrom, call.time.high);
        }
        if (isComplete && taken > 0) {
            trainingSet.complete.push_back({file.signal, {{0, file.scoredFrom}, {}}});
        }
        if (trainingSet.examples.size() == count) {
            break;
        }
        file.scoredFrom = file.signal->duration();
    }
    return trainingSet;
}

/// Takes `count` calls from all over the survey.
TrainingSet scatteredCallsOf(const Survey& survey, std::size_t count) {
    std::vector<Example> all;
    for (const Labelled& file : survey) {
        for (const Region& call : file.calls) {
            all.push_back({file.signal, call});
        }
    }
    TrainingSet trainingSet;
    for (std::size_t i = 0; i < count; ++i) {
        trainingSet.examples.push_back(all[(2 * i + 1) * all.size() / (2 * count)]);
    }
    return trainingSet;
}

/// Returns the call that `time` overlaps most, and their intersection over union.
std::pair<const Region*, double> nearestCall(const Labelled& file, Interval time) {
    std::pair<const Region*, double> best{nullptr, 0};
    for (const Region& call : file.calls) {
        if (const double overlap = intersectionOverUnion(call.time, time); overlap > best.second) {
            best = {&call, overlap};
        }
    }
    return best;
}

std::size_t callsIn(const Survey& survey) {
    std::size_t count = 0;
    for (const Labelled& file : survey) {
        count += file.calls.size();
    }
    return count;
}

bool touchesAny(std::span<const Example> boxes, const Labelled& file, Interval time) {
    return std::ranges::any_of(boxes, [&](const Example& box) {
        return box.signal == file.signal && box.box.time.overlaps(time);
    });
}

/// Writes a row of floats for each of a sample of the segments. A row holds the number of the set,
/// a weight, the target and the segment features.
void writeSamples(const Survey& survey, const TrainingSet& trainingSet, const SegmentWeights& prior,
                  float set, std::ostream& out) {
    const auto calls = static_cast<double>(callsIn(survey) - trainingSet.examples.size());
    const Finder finder = learnFrom(trainingSet, {}, {prior}).finders[0];
    double turn = 0;
    for (const Labelled& file : survey) {
        if (file.scoredFrom >= file.signal->duration()) {
            continue;
        }
        const Grid rows = finder.lens.rowsOf(*file.signal);
        BandFeatures features(*file.signal, finder.lens, rows.inside(rows.extent()), {});
        classifyFrames(features, finder.lens, finder.presence);
        for (const Segment& segment : proposeSegments(features, finder.lens, finder.faintestDb)) {
            const Interval time = features.timeOf(segment.rows);
            const double target = softTarget(nearestCall(file, time).second);
            const double chance = std::min(1.0, (target > 0 ? 60 : 40) / calls);
            turn = std::fmod(turn + std::numbers::phi, 1.0);
            if (turn < chance && time.low >= file.scoredFrom &&
                !touchesAny(trainingSet.examples, file, time)) {
                std::vector<float> row{set, static_cast<float>(1 / chance / calls),
                                       static_cast<float>(target)};
                const FeatureVector featureVector = featureVectorOf(finder, features, segment);
                row.insert(row.end(), featureVector.begin(),
                           featureVector.begin() + segmentFeatureCount);
                out.write(reinterpret_cast<const char*>(row.data()),
                          static_cast<std::streamsize>(row.size() * sizeof(float)));
            }
        }
    }
}

/// Writes samples for training sets of every size and kind, with several files in turn as the
/// first.
void writeAllSamples(Survey survey, const SegmentWeights& prior, float set, std::ostream& out) {
    const std::int64_t turns = std::min<std::int64_t>(std::ssize(survey), 4);
    for (std::int64_t turn = 0; turn < turns; ++turn) {
        const bool isEven = turn % 2 == 0;
        for (const auto& [count, isComplete] :
             {std::pair(isEven ? 1U : 2U, false), {5U, !isEven}, {20U, isEven}}) {
            if (Survey marked = survey; callsIn(survey) > count + 5) {
                const TrainingSet trainingSet = firstCallsOf(marked, count, isComplete);
                writeSamples(marked, trainingSet, prior, set, out);
            }
        }
        if (const std::size_t count = isEven ? 5 : 10; callsIn(survey) > count + 5) {
            writeSamples(survey, scatteredCallsOf(survey, count), prior, set, out);
        }
        std::ranges::rotate(survey, survey.begin() + std::ssize(survey) / turns);
    }
}

} // namespace

int main(int argc, char** argv) try {
    const std::vector<std::string> arguments(argv + 1, argv + argc);
    std::ofstream samples;
    samples.exceptions(std::ios::failbit | std::ios::badbit);
    samples.open(arguments.at(2), std::ios::binary);
    // The plan has a line for each set. It gives the name, the band for labels that have none,
    // whether each file is a survey of its own, and the prior weights.
    std::ifstream plan(arguments.at(1));
    float number = 0;
    for (std::string line; std::getline(plan, line);) {
        std::istringstream words(line);
        std::string set;
        Interval band;
        bool fileByFile = false;
        words >> set >> band.low >> band.high >> fileByFile;
        SegmentWeights prior = priorWeights();
        for (std::size_t i = 0; i < prior.size() && !words.eof(); ++i) {
            words >> prior[i];
        }
        std::vector<Survey> surveys;
        const QDir folder(QString::fromStdString(arguments.at(0) + "/" + set));
        for (const QString& name : folder.entryList({"*.flac"}, QDir::Files, QDir::Name)) {
            if (fileByFile || surveys.empty()) {
                surveys.emplace_back();
            }
            surveys.back().push_back(load(folder.filePath(name), band));
        }
        for (const Survey& survey : surveys) {
            writeAllSamples(survey, prior, number, samples);
        }
        ++number;
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
