#include "core/dsp/kernels.h"
#include "core/views/superres/products.h"
#include "core/views/superres/solver.h"

#include <cmath>

namespace chirpscope::superres {
namespace {

/// The spectra or the envelopes. One input sees them sharp, and the other through a blur.
struct Factor {
    Factor(Matrix start, const Blur& filter, const Matrix& sharpView, const Matrix& blurredView)
        : sharp(std::move(start)), blurred(sharp.rows(), blurredView.rows()), blur(filter),
          sharpInput(sharpView), blurredInput(blurredView.transposed()),
          coverage(1, sharp.columns()), sharpProjection(sharp.rows(), sharp.columns()),
          blurredProjection(sharp.rows(), blurred.columns()), gains(sharp.rows(), 1.0F) {
        Matrix ones(1, blurred.columns());
        std::ranges::fill(ones[0], 1.0F);
        blur.addAdjoint(ones, coverage);
    }

    void refreshBlurred() {
        blur.apply(sharp, blurred);
        for (std::size_t z = 0; z < sharp.rows(); ++z) {
            scale(blurred[z], gains[z]);
        }
    }

    Matrix sharp;
    /// With the gains applied.
    Matrix blurred;
    const Blur& blur;
    const Matrix& sharpInput;
    Matrix blurredInput;
    /// How much of each sharp place the blur passes on.
    Matrix coverage;
    Matrix sharpProjection;
    Matrix blurredProjection;
    std::vector<float> gains;
};

/// Takes turns over the spectra, their gains and the envelopes. Each turn minimises a bound that
/// touches the objective at the present values, so the objective cannot rise.
///
/// A component has its own gain in the short-window input, as it has its own P_T(z) in the paper,
/// because magnitudes of tones and of clicks scale differently with the window. Gains stay within
/// what real sounds can have, or a component could hide from one of the inputs.
class ConvergentSolver final : public Solver {
public:
    ConvergentSolver(const Inputs& inputs, Components start)
        : gainRange_(inputs.gainRange), spectra_(std::move(start.spectra), inputs.frequencyBlur,
                                                 inputs.longWindow, inputs.shortWindow),
          envelopes_(std::move(start.envelopes), inputs.timeBlur, inputs.shortWindow,
                     inputs.longWindow) {
        std::ranges::fill(spectra_.gains,
                          static_cast<float>(std::sqrt(gainRange_.low * gainRange_.high)));
        spectra_.refreshBlurred();
        envelopes_.refreshBlurred();
    }

    void iterate(const Task& task) override {
        update(spectra_, envelopes_, task);
        updateGains(task);
        update(envelopes_, spectra_, task);
    }

    Fit fit(const Task& task) const override {
        return {Misfit::of(spectra_.sharpInput, spectra_.sharp, envelopes_.blurred, task),
                Misfit::of(envelopes_.sharpInput, envelopes_.sharp, spectra_.blurred, task)};
    }

    Components finish() override {
        return {std::move(spectra_.sharp), std::move(envelopes_.sharp)};
    }

private:
    static void update(Factor& own, const Factor& other, const Task& task) {
        backProject(own.sharpInput, own.sharp, other.blurred, own.sharpProjection, task);
        backProject(own.blurredInput, own.blurred, other.sharp, own.blurredProjection, task);
        for (std::size_t z = 0; z < own.sharp.rows(); ++z) {
            scale(own.blurredProjection[z], own.gains[z]);
        }
        own.blur.addAdjoint(own.blurredProjection, own.sharpProjection);
        const auto coverage = own.coverage[0];
        for (std::size_t z = 0; z < own.sharp.rows(); ++z) {
            const float seenSharp = sumOf(other.blurred[z]);
            const float seenBlurred = own.gains[z] * sumOf(other.sharp[z]);
            const auto projection = own.sharpProjection[z];
            const auto values = own.sharp[z];
            for (std::size_t i = 0; i < values.size(); ++i) {
                const float ratio = projection[i] / (seenSharp + seenBlurred * coverage[i]);
                values[i] = std::max(factorFloor, values[i] * ratio);
            }
        }
        own.refreshBlurred();
    }

    void updateGains(const Task& task) {
        Matrix& projection = envelopes_.sharpProjection;
        backProject(envelopes_.sharpInput, envelopes_.sharp, spectra_.blurred, projection, task);
        for (std::size_t z = 0; z < projection.rows(); ++z) {
            const double claimed = kernels::dot(envelopes_.sharp[z], projection[z]);
            const double modelled =
                static_cast<double>(sumOf(envelopes_.sharp[z])) * sumOf(spectra_.blurred[z]);
            float& gain = spectra_.gains[z];
            const auto next = static_cast<float>(gainRange_.clamp(gain * claimed / modelled));
            scale(spectra_.blurred[z], next / gain);
            gain = next;
        }
    }

    Interval gainRange_;
    Factor spectra_;
    Factor envelopes_;
};

} // namespace

std::unique_ptr<Solver> convergentSolver(const Inputs& inputs, Components start) {
    return std::make_unique<ConvergentSolver>(inputs, std::move(start));
}

} // namespace chirpscope::superres
