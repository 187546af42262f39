#include "core/reports/event_sound.h"

#include "core/analysis/calls/main_call.h"
#include "core/analysis/removal/cleaned_sound.h"

namespace chirpscope {

std::optional<Track> traceBox(const Signal& signal, Region box, const EnergySettings& settings,
                              const Task& task) {
    box.freq = settings.standardBand.value_or(box.freq);
    return mainCallIn(
        *cleanedSignal(signal, settings.removal, box, task, SoundPart::Cleaned, NoiseCut::Shallow),
        box, task);
}

Splitter splitterOfBox(const Signal& signal, Region box, const EnergySettings& settings,
                       const Task& task) {
    box.freq = settings.standardBand.value_or(box.freq);
    return {
        *cleanedSignal(signal, settings.removal, box, task, SoundPart::Cleaned, NoiseCut::Shallow),
        box, task};
}

} // namespace chirpscope
