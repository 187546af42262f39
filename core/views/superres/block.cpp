#include "core/views/superres/block.h"

#include "core/views/superres/products.h"
#include "core/views/superres/solver.h"
#include "core/views/superres/start.h"

#include <cmath>

namespace chirpscope::superres {
namespace {

/// The floor, 140 dB under the mean, keeps digital silence from making 0 / 0.
void scaleAndFloor(Matrix& input, double factor) {
    for (std::size_t row = 0; row < input.rows(); ++row) {
        for (float& value : input[row]) {
            value = value * static_cast<float>(factor) + 1e-7F;
        }
    }
}

/// Iterates until ten more gain less than 8%, or too little to see, and returns how many it did.
/// Past that point the published updates start to draw ripples that are not in the sound.
int iterateUntilSettled(Solver& solver, const Task& task) {
    constexpr int between = 10;
    constexpr int least = 30;
    constexpr int most = 100;
    constexpr double leastGain = 0.08;
    constexpr double leastNats = 0.003;
    double before = 0;
    for (int done = 1; done < most; ++done) {
        solver.iterate(task);
        if (done % between == 0 && done >= least - between) {
            const double now = solver.fit(task).nats();
            if (done >= least && before - now < std::max(leastGain * before, leastNats)) {
                return done;
            }
            before = now;
        }
    }
    solver.iterate(task);
    return most;
}

Inputs readInputs(const Layout& layout, const BlockSpan& span, const Task& task) {
    const Windows& windows = layout.windows();
    const BandSpectra longSpectra = layout.fineSpectra(windows.longS);
    const Grid shortTimes = layout.times(span.fitted);
    const Grid longTimes{layout.times(span.shown).start,
                         windows.stepS * static_cast<double>(layout.timeBlur().spacing),
                         static_cast<std::size_t>(span.longFrames)};
    const double rate = layout.baseband().sampleRate();
    const IndexRange range = longSpectra.samplesUnder(shortTimes, rate);
    const auto samples = layout.baseband().read(range.first, range.count, task);
    const double toneGain = std::sqrt(windows.longS / windows.shortS);
    const BandSpectra shortSpectra = layout.thinnedShortSpectra();
    return {longSpectra.magnitudes(samples, range.first, rate, longTimes, task),
            shortSpectra.magnitudes(samples, range.first, rate, shortTimes, task).transposed(),
            Blur(layout.timeBlur(), span.longFrames),
            Blur(layout.frequencyBlur(), shortSpectra.bins.count),
            {1 / toneGain, toneGain}};
}

} // namespace

Block fitBlock(const Layout& layout, std::int64_t index, const FitOptions& options,
               const Task& task) {
    Block block{.span = layout.block(index)};
    Inputs inputs = readInputs(layout, block.span, task);
    const double longTotal = totalOf(inputs.longWindow);
    const double shortTotal = totalOf(inputs.shortWindow);
    if (!std::isnormal(longTotal) || !std::isnormal(shortTotal)) {
        return block;
    }
    // Equal totals give the two inputs an equal say.
    const auto total = static_cast<double>(inputs.longWindow.rows() * inputs.longWindow.columns());
    scaleAndFloor(inputs.longWindow, total / longTotal);
    scaleAndFloor(inputs.shortWindow, total / shortTotal);
    inputs.gainRange.low *= longTotal / shortTotal;
    inputs.gainRange.high *= longTotal / shortTotal;

    const Reach reach = options.convergent ? Reach::Everywhere : Reach::Nearby;
    const std::size_t count =
        options.components ? *options.components : componentsFor(inputs, reach);
    const auto solver = (options.convergent ? convergentSolver : coupledSolver)(
        inputs, startingComponents(inputs, count, (options.seed << 32) + index, reach));
    if (options.iterations) {
        for (; block.iterations < *options.iterations; ++block.iterations) {
            solver->iterate(task);
        }
    } else {
        block.iterations = iterateUntilSettled(*solver, task);
    }

    block.fit.add(solver->fit(task), longTotal / total);
    block.blankFit.add(
        {Misfit::ofBlank(inputs.longWindow, task), Misfit::ofBlank(inputs.shortWindow, task)},
        longTotal / total);
    block.components = solver->finish();
    block.support = Support(block.components.envelopes);
    for (std::size_t z = 0; z < count; ++z) {
        scale(block.components.spectra[z], static_cast<float>(longTotal / total));
    }
    return block;
}

} // namespace chirpscope::superres
