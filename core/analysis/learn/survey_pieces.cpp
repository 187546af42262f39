#include "core/analysis/learn/survey_pieces.h"

#include "core/analysis/learn/excerpts.h"

#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

namespace chirpscope::learn {
namespace {

/// The scattered pieces last at most this long, and have at most this many rows. More would hold
/// more of a rare call, and learning would take longer.
constexpr double mostSampledS = 3600;
constexpr double mostSampledRows = 1e6;
/// Pieces are read recording by recording, in this many passes. One pass would open each only once,
/// but could fill the sample from the first few.
constexpr std::size_t passes = 3;

/// A piece is long enough to be worth a noise floor, and to show whether calls come in a series.
double pieceDuration(const FrontEnd& frontEnd) {
    return std::max(
        {1000 * frontEnd.stepS, 10 * frontEnd.longestS, 16 * std::sqrt(frontEnd.usualS)});
}

class PieceCutter {
public:
    explicit PieceCutter(const FrontEnd& frontEnd) : pieceS_(pieceDuration(frontEnd)) {}

    std::size_t countIn(const Signal& signal) const {
        return static_cast<std::size_t>(std::max(1.0, std::round(signal.duration() / pieceS_)));
    }
    double durationIn(const Signal& signal) const {
        return signal.duration() / static_cast<double>(countIn(signal));
    }
    /// Returns that piece, which is added to the end if it is new.
    Piece& take(const Signal& signal, std::size_t number) {
        const auto [entry, isNew] = places_.emplace(std::pair(&signal, number), pieces.size());
        if (isNew) {
            const double size = durationIn(signal);
            pieces.push_back(
                {&signal, Interval{0, size}.shifted(size * static_cast<double>(number))});
        }
        return pieces[entry->second];
    }
    Piece& takeAround(const Example& box) {
        const auto number =
            static_cast<std::size_t>(box.box.time.centre() / durationIn(*box.signal));
        return take(*box.signal, std::min(number, countIn(*box.signal) - 1));
    }

    std::vector<Piece> pieces;

private:
    double pieceS_;
    std::map<std::pair<const Signal*, std::size_t>, std::size_t> places_;
};

} // namespace

std::vector<std::size_t> scatteredOrder(std::size_t size, std::size_t count) {
    // Steps of the golden section never fall into time with a schedule of recordings.
    auto stride =
        static_cast<std::size_t>(std::ceil(static_cast<double>(size) / std::numbers::phi));
    while (size > 0 && std::gcd(stride, size) != 1) {
        ++stride;
    }
    std::vector<std::size_t> order(std::min(size, count));
    for (std::size_t i = 1; i < order.size(); ++i) {
        order[i] = (order[i - 1] + stride) % size;
    }
    return order;
}

PiecePlan planPieces(const TrainingSet& trainingSet, const FrontEnd& frontEnd) {
    PieceCutter cutter(frontEnd);
    // The survey's pieces are numbered through all its recordings.
    std::vector<const Signal*> signals;
    std::vector<std::size_t> firstNumbers{0};
    double totalS = 0;
    for (const auto& signal : trainingSet.survey) {
        if (signal->sampleRate() / 2 > frontEnd.band.low && signal->length() > 0) {
            signals.push_back(signal.get());
            firstNumbers.push_back(firstNumbers.back() + cutter.countIn(*signal));
            totalS += signal->duration();
        }
    }
    const double budgetS = std::min(mostSampledS, mostSampledRows * frontEnd.stepS);
    const auto count = static_cast<std::size_t>(
        std::ceil(static_cast<double>(firstNumbers.back()) * budgetS / std::max(totalS, budgetS)));
    std::vector<std::vector<std::size_t>> chosen(signals.size());
    for (const std::size_t number : scatteredOrder(firstNumbers.back(), count)) {
        const auto index =
            std::ranges::upper_bound(firstNumbers, number) - firstNumbers.begin() - 1;
        chosen[index].push_back(number - firstNumbers[index]);
    }
    for (std::size_t pass = 0; pass < passes; ++pass) {
        for (std::size_t index = 0; index < signals.size(); ++index) {
            // Adding the index shares out the recordings that have fewer pieces than passes.
            for (std::size_t i = (pass + index) % passes; i < chosen[index].size(); i += passes) {
                cutter.take(*signals[index], chosen[index][i]);
            }
        }
    }
    const std::size_t scatteredCount = cutter.pieces.size();
    for (const Example& example : evenSample(trainingSet.examples, mostExamples)) {
        cutter.takeAround(example).examples.push_back(example);
    }
    for (const Example& rejection : evenSample(trainingSet.rejected, mostRejected)) {
        cutter.takeAround(rejection).rejections.push_back(rejection);
    }
    return {std::move(cutter.pieces), scatteredCount};
}

} // namespace chirpscope::learn
