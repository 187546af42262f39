#pragma once

#include "core/analysis/detect/detect_settings.h"
#include "core/base/error.h"

namespace chirpscope {

struct Detection {
    Region box;
    /// It is in dB above the noise for the energy and the tonal detector, a correlation for the
    /// template detector, and a chance for the learned one.
    double score = 0;
    /// For the template detector, which of the examples it is most like, and for the learned one,
    /// which kind.
    std::size_t example = 0;

    bool operator==(const Detection&) const = default;
};

/// A sound to look for. It may be of another recording, at another rate.
struct Example {
    std::shared_ptr<const Signal> signal;
    Region box;
    /// Examples of one call share a kind. A match may lie within a larger one of another kind.
    int kind = 0;
    /// Whether a detector offered it. Calls around such a one may never have been looked at.
    bool wasOffered = false;

    /// How a message about it begins.
    std::string name() const;
};

/// The band or an example does not suit the signal. The message does not name the file.
class UnsuitedSearch : public Error {
public:
    using Error::Error;
};

/// The sounds in `span` of `signal`, in order of their beginnings. Memory does not grow with the
/// length searched, and the result does not depend on the number of threads. Throws Error if the
/// samples cannot be read, and UnsuitedSearch.
std::vector<Detection> detect(const Signal& signal, Interval span, const DetectSettings& settings,
                              std::span<const Example> examples = {}, const Task& task = {});

/// The lowest score that the settings let pass.
double lowestScoreOf(const DetectSettings& settings);

/// Those that pass the settings' limits, cut to what was searched, in order.
std::vector<Detection> sifted(std::vector<Detection> found, const Region& searched,
                              const DetectSettings& settings);

} // namespace chirpscope
