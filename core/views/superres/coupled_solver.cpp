#include "core/views/superres/products.h"
#include "core/views/superres/solver.h"

#include <optional>

namespace chirpscope::superres {
namespace {

/// The weights are kept inside the factors, which spares normalising the large ones: the spectra
/// are P_F(z) P_F(f|z), and the envelopes P_T(z) P_T(t|z).
class CoupledSolver final : public Solver {
public:
    CoupledSolver(const Inputs& inputs, Components start)
        : inputs_(inputs), spectra_(std::move(start.spectra)),
          envelopes_(std::move(start.envelopes)),
          blurredSpectra_(spectra_.rows(), inputs.shortWindow.rows()),
          blurredEnvelopes_(spectra_.rows(), inputs.longWindow.rows()),
          envelopeScales_(spectra_.rows()), support_(envelopes_) {
        blur();
        blurredSupport_.emplace(blurredEnvelopes_);
    }

    void iterate(const Task& task) override {
        // Equations 8, 10 and 12, then 9, 11 and 13.
        reweight(inputs_.longWindow, spectra_, blurredEnvelopes_, {.y = &*blurredSupport_}, task);
        reweight(inputs_.shortWindow, envelopes_, blurredSpectra_, {.x = &support_}, task);
        blur();
    }

    Fit fit(const Task& task) const override {
        return {
            Misfit::of(inputs_.longWindow, spectra_, blurredEnvelopes_, task,
                       {.y = &*blurredSupport_}),
            Misfit::of(inputs_.shortWindow, envelopes_, blurredSpectra_, task, {.x = &support_})};
    }

    /// Equation 16, at the level that gives the long-window model when blurred in time.
    Components finish() override {
        for (std::size_t z = 0; z < envelopes_.rows(); ++z) {
            scale(envelopes_[z], envelopeScales_[z]);
        }
        return {std::move(spectra_), std::move(envelopes_)};
    }

private:
    /// Equations 6 and 7, as distributions over the places that the inputs keep.
    void blur() {
        inputs_.frequencyBlur.apply(spectra_, blurredSpectra_);
        inputs_.timeBlur.apply(envelopes_, blurredEnvelopes_,
                               blurredSupport_ ? &*blurredSupport_ : nullptr);
        for (std::size_t z = 0; z < spectra_.rows(); ++z) {
            scale(blurredSpectra_[z], 1 / sumOf(blurredSpectra_[z]));
            envelopeScales_[z] = 1 / sumOf(blurredEnvelopes_[z]);
            scale(blurredEnvelopes_[z], envelopeScales_[z]);
        }
    }

    const Inputs& inputs_;
    Matrix spectra_;
    Matrix envelopes_;
    Matrix blurredSpectra_;
    Matrix blurredEnvelopes_;
    std::vector<float> envelopeScales_;
    /// Of the envelopes, in which a zero stays zero.
    Support support_;
    std::optional<Support> blurredSupport_;
};

} // namespace

std::unique_ptr<Solver> coupledSolver(const Inputs& inputs, Components start) {
    return std::make_unique<CoupledSolver>(inputs, std::move(start));
}

} // namespace chirpscope::superres
