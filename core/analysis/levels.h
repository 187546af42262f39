#pragma once

#include "core/analysis/energy_distribution.h"

namespace chirpscope {

/// The measures that users of Raven expect beside the energy distribution. All are empty for a
/// silent box.
struct BoxLevels {
    /// The first and the third quartile of the energy.
    std::optional<Interval> timeQuartiles{};
    std::optional<Interval> freqQuartiles{};
    /// In bits: of the box's spectrum, and the mean of those of its frames that have energy.
    std::optional<double> aggregateEntropy{};
    std::optional<double> averageEntropy{};
    /// The mean square of the signal within the band, in dB re full scale^2.
    std::optional<double> powerDb{};
    /// That power, less the noise's, over the noise's, which is judged beside the box in its band.
    /// Empty if the box is no louder, or if the recording has nothing beside it.
    std::optional<double> snrDb{};
};

/// `energy` is that of a box of `signal` through `stft`, and not denoised.
BoxLevels measureLevels(const Signal& signal, const EnergyDistribution& energy, const Stft& stft,
                        const Task& task = {});

/// The mean square of the signal in a box, in full scale^2. Empty for a silent box.
std::optional<double> meanPower(const EnergyDistribution& energy);

namespace calibration_setting {
extern const Setting sensitivity;
extern const Setting gain;
extern const Setting fullScale;
extern const Setting reference;
} // namespace calibration_setting

/// What turns samples into sound pressure.
struct Calibration {
    /// In dB re 1 V/µPa.
    double sensitivityDb = 0;
    double gainDb = 0;
    /// The voltage that the recorder writes as a sample of 1.
    double fullScaleV = 1;
    double referenceMicropascals = 20;

    static SettingList declarations();
    /// Empty unless a sensitivity is set.
    static std::optional<Calibration> from(const Settings& settings);

    /// A power, an energy or a density in full scale^2, in dB re the reference pressure squared.
    double levelOf(double fullScaleSquared) const;

    bool operator==(const Calibration&) const = default;
};

} // namespace chirpscope
