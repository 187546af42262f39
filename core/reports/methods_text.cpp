#include "core/reports/methods_text.h"

#include "core/analysis/fragility.h"
#include "core/base/number_text.h"

#include <cctype>

namespace chirpscope {
namespace {

std::string percentText(double fraction) {
    return roundedText(100 * fraction, 6) + "%";
}

std::string spectrogramSentences(const Stft& stft, std::optional<double> sampleRate) {
    const auto size = static_cast<double>(stft.windowSize);
    const auto hop = static_cast<double>(stft.hop);
    std::string text = "Spectrograms had a " + windowTitle(stft.window) + " window of " +
                       std::to_string(stft.windowSize) + " samples, a hop of " +
                       std::to_string(stft.hop) + " samples (" +
                       roundedText(100 * (1 - hop / size), 3) + "% overlap) and an FFT size of " +
                       std::to_string(stft.fftSize) + ".";
    if (sampleRate) {
        text += " At the sample rate of " + frequencyText(*sampleRate, 6) + ", the window lasts " +
                durationText(size / *sampleRate) + " and the grid spacing is " +
                durationText(hop / *sampleRate) + " by " +
                frequencyText(stft.frequencies(*sampleRate).step) + ".";
    }
    return text;
}

std::string removalSentences(Removal removal) {
    if (!removal.any()) {
        return {};
    }
    std::string text = " Each call was measured with the " + removal.words() +
                       ", as estimated from the recording in and around its selection.";
    if (removal.noise) {
        text += " The noise spectrum was the mean of the quiet cells. It was subtracted from the "
                "cells that held sound, without clipping at zero, and the other cells were left "
                "out.";
    }
    if (removal.echoes) {
        text += " Echoes were modelled as a tail that decays exponentially in each frequency bin. "
                "Its level and decay time were fitted where sounds had just ended, and its "
                "expected power was subtracted.";
    }
    return text + " Calls that did not stand out from the noise were not measured.";
}

std::string energySentences(const EnergySettings& settings) {
    const double share = settings.energyFraction;
    std::string text = " Each selection was measured ";
    text += settings.standardBand ? "from " + frequencyText(settings.standardBand->low, 6) +
                                        " to " + frequencyText(settings.standardBand->high, 6)
                                  : "within its own frequency band";
    text += settings.denoiseFraction
                ? ", after its median noise spectrum had been scaled and subtracted so that " +
                      percentText(*settings.denoiseFraction) +
                      " of its cells were zero (Fristrup and Watkins 1993)."
            : settings.removal.any() ? "."
                                     : ", without denoising.";
    return text + " Measures of time and frequency follow the energy distribution of Cortopassi " +
           "(2004): ranges hold the central " + percentText(share) + " of the energy, from " +
           percentText((1 - share) / 2) + " to " + percentText((1 + share) / 2) + ".";
}

std::string optionalSentences(const MeasureOptions& options) {
    std::string text;
    if (options.withRavenColumns) {
        text += " Entropies are Shannon entropies of the spectrum, in bits. In-band "
                "signal-to-noise ratios take their noise from the median spectrum just before and "
                "after each selection.";
    }
    if (options.withSnr) {
        text += " The signal-to-noise ratio of the strongest component was estimated with an "
                "optimal Gabor window (Lachambre et al. 2015).";
    }
    if (const auto& calibration = options.calibration) {
        text += " Sound pressure levels are in dB re " +
                exactText(calibration->referenceMicropascals) + " µPa, for a sensitivity of " +
                exactText(calibration->sensitivityDb) + " dB re 1 V/µPa, a gain of " +
                exactText(calibration->gainDb) + " dB and a full scale of " +
                exactText(calibration->fullScaleV) + " V, taken to be the same at all frequencies.";
    }
    if (options.withContour) {
        text += " The fundamental of the strongest call in each selection was followed by fitting "
                "harmonic series to the spectral peaks within the selection's band. Tracks "
                "marked as edited were corrected by hand.";
    }
    if (options.withElements) {
        text += " Notes and pulses were delimited automatically on the amplitude envelope of each "
                "selection's band, unless they had been annotated. Their rate was one less than "
                "their number, over the time between the centres of the first and the last.";
    }
    if (options.belowPeakDb) {
        text += " Durations and frequency ranges were also taken between the outermost points at "
                "which the envelope and the spectrum were " +
                exactText(*options.belowPeakDb) + " dB under their peaks.";
    }
    if (options.withTonality) {
        text += " Spectral peaks (FFT size " + std::to_string(options.peakSettings().stft.fftSize) +
                ") were classed as tonal by the slope descriptor of Valdez Reyna and Zivanovic, " +
                "at the threshold that " + percentText(options.falseAlarmRate) +
                " of the peaks of white noise exceed.";
    }
    if (options.settings.removal.any()) {
        if (options.withRavenColumns || options.withSnr || options.withTonality) {
            text += " Any quartiles, entropies, uncalibrated levels, signal-to-noise ratios and "
                    "tonality describe the sound as it was recorded.";
        }
        if (options.calibration || options.withContour) {
            text += " Any sound pressure levels and fundamentals are those of the call alone.";
        }
    } else if (options.settings.denoiseFraction && (options.withRavenColumns || options.withSnr ||
                                                    options.calibration || options.withTonality)) {
        text += " These further measures were taken without denoising.";
    }
    if (options.withFragility) {
        text += " Each value's dependence on its selection was tested by moving the edges in and "
                "out by " +
                percentText(edgeMove) + " of the selection's size.";
    }
    return text;
}

} // namespace

std::string windowTitle(Window window) {
    std::string name = windowName(window);
    if (window != Window::FlatTop && window != Window::Rectangular &&
        window != Window::Triangular) {
        for (std::size_t i = 0; i < name.size(); ++i) {
            if (i == 0 || name[i - 1] == '-') {
                name[i] = static_cast<char>(std::toupper(name[i]));
            }
        }
    }
    return name;
}

QString methodsText(const MeasureOptions& options, std::optional<double> sampleRate) {
    return QString::fromStdString("Sounds were measured with Chirpscope " CHIRPSCOPE_VERSION ". " +
                                  spectrogramSentences(options.settings.stft, sampleRate) +
                                  removalSentences(options.settings.removal) +
                                  energySentences(options.settings) + optionalSentences(options));
}

} // namespace chirpscope
