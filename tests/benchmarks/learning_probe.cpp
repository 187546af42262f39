// Runs the learned detector from given prior weights, so that a task can be scored with weights
// that were fitted without it. few_shot.py drives it. The plan on standard input has these lines:
//
//   segment WEIGHTS...  and  calibration WEIGHTS...   the priors, if not the program's own
//   file PATH                                         a recording; they are numbered from 0
//   drawn|accepted|rejected FILE BEGIN END LOW HIGH   a box
//   complete                                          as --complete, for the boxes drawn so far
//
// It prints a line for each candidate: the recording, the box and the score. With the argument
// `terms`, the box is that of the segment, and the three terms of the calibration follow.

#include "core/analysis/learn/candidates.h"
#include "core/analysis/learn/learn.h"
#include "core/audio/recording.h"

#include <iostream>
#include <sstream>

using namespace chirpscope;
using namespace chirpscope::learn;

namespace {

/// The calibration is fitted to candidates far under the lowest score that the programs offer.
constexpr double lowestFittedScore = 0.0005;

struct Plan {
    Priors priors;
    TrainingSet trainingSet;
};

Plan readPlan() {
    Plan plan;
    TrainingSet& set = plan.trainingSet;
    for (std::string line; std::getline(std::cin, line);) {
        std::istringstream words(line);
        std::string kind;
        words >> kind;
        if (kind == "segment") {
            for (float& weight : plan.priors.segment) {
                words >> weight;
            }
        } else if (kind == "calibration") {
            Calibration& weights = plan.priors.calibration;
            words >> weights.intercept >> weights.firstStage >> weights.likeness >>
                weights.commonness;
        } else if (kind == "file") {
            const QString path = QString::fromStdString(line.substr(kind.size() + 1));
            set.survey.push_back(Recording::open(path).channel(1));
        } else if (kind == "complete") {
            for (const Example& example : set.examples) {
                markCompleteUpTo(set, example);
            }
        } else {
            std::size_t file = 0;
            Region box;
            words >> file >> box.time.low >> box.time.high >> box.freq.low >> box.freq.high;
            (kind == "rejected" ? set.rejected : set.examples)
                .push_back({set.survey.at(file), box, 0, kind != "drawn"});
        }
    }
    return plan;
}

void printBox(std::size_t file, const Region& box, double score) {
    std::cout << file << ' ' << box.time.low << ' ' << box.time.high << ' ' << box.freq.low << ' '
              << box.freq.high << ' ' << score;
}

void printTerms(std::size_t file, const Signal& signal, const Finder& finder) {
    const IndexRange rows = finder.lens.rowsOf(signal).inside(signal.bounds().time);
    for (const Candidate& one :
         candidatesIn(finder, featuresFor(finder, signal, rows, {}), lowestFittedScore, {})) {
        if (one.verifier != nullptr) {
            printBox(file, {one.time, finder.lens.band}, one.score);
            std::cout << ' ' << one.firstLogit << ' ' << one.likeness << ' '
                      << one.verifier->commonness << '\n';
        }
    }
}

} // namespace

int main(int argc, char** /*argv*/) try {
    const Plan plan = readPlan();
    const Model model = learnFrom(plan.trainingSet, {}, plan.priors);
    std::cout.precision(9);
    for (std::size_t file = 0; file < plan.trainingSet.survey.size(); ++file) {
        const Signal& signal = *plan.trainingSet.survey[file];
        if (argc > 1) {
            printTerms(file, signal, model.finders.front());
            continue;
        }
        for (const Detection& found : search(model, signal, signal.bounds().time,
                                             infoOf(Detector::Learned).scores.low, {})) {
            printBox(file, found.box, found.score);
            std::cout << '\n';
        }
    }
    return 0;
} catch (const std::exception& error) {
    std::cerr << error.what() << '\n';
    return 1;
}
