#pragma once

#include "core/views/gabor/gabor_settings.h"
#include "core/views/registry.h"
#include "tests/support/signals.h"

#include <cmath>
#include <numbers>

namespace chirpscope::test {

inline ViewResult gaborView(const Signal& signal, const Region& region,
                            const Settings& settings = {}) {
    return viewMethod("gabor").compute({signal, region, settings}, {.threads = 2});
}

inline Settings withSegments(std::string_view text) {
    return Settings().set(gabor_setting::segments, text);
}

inline Settings bestRealWindow() {
    return withSegments("1").set(gabor_setting::noChirp, "on");
}

inline const std::vector<Record>& segmentsOf(const ViewResult& result) {
    return std::get<std::vector<Record>>(result.details.at("segments"));
}

inline const Record& segmentAt(const ViewResult& result, double time) {
    return *std::ranges::find_if(segmentsOf(result),
                                 [&](const Record& record) { return record.at("end_s") > time; });
}

inline const Series& stripOf(const ViewResult& result, std::string_view key) {
    return *std::ranges::find(result.strips, key, &Series::key);
}

/// A linear chirp with a Gaussian envelope, passing `hertz` at its peak.
inline Samples gaussianChirp(double seconds, double rate, WindowShape shape, double hertz) {
    return sampled(seconds, rate, [&](double time) {
        const double t = time - shape.timeS;
        return 0.5 * std::exp(-t * t / (2 * shape.sigmaS * shape.sigmaS)) *
               std::cos(std::numbers::pi * t * (2 * hertz + shape.rateHzPerS * t));
    });
}

/// A cosine of amplitude 0.4 whose frequency is `hertzAt(t)`.
inline Samples following(double seconds, double rate,
                         const std::function<double(double)>& hertzAt) {
    double cycles = 0;
    return sampled(seconds, rate, [&](double t) {
        cycles += hertzAt(t - 0.5 / rate) / rate;
        return 0.4 * std::cos(2 * std::numbers::pi * cycles);
    });
}

} // namespace chirpscope::test
