#pragma once

#include "tests/support/files.h"

#include <cmath>
#include <numbers>

namespace chirpscope::test {

/// Two songs in faint noise, of eight notes and of five. A note lasts 60 ms, and sweeps from 2 to
/// 3 kHz. The songs begin at 0.5 and 3 s, and their notes follow at 8 a second.
struct Songs {
    static constexpr int rate = 16000;
    static constexpr double noteS = 0.06;
    static constexpr double periodS = 0.125;
    static constexpr auto boxes = "id,begin_s,end_s,low_hz,high_hz,label\n"
                                  "1,0.4,1.6,1500,3500,song\n2,2.9,3.7,1500,3500,song\n";

    static QString write(const Scratch& scratch, const QString& name = "songs.wav") {
        constexpr double rampS = 0.005;
        const Samples note = sampled(noteS, rate, [](double t) {
            return 0.3 * std::min({1.0, t / rampS, (noteS - t) / rampS}) *
                   std::sin(2 * std::numbers::pi * (2000 + 500 * t / noteS) * t);
        });
        Samples sound = whiteNoise(4.5, rate, 0.001);
        for (const auto& [begin, count] : {std::pair{0.5, 8}, {3.0, 5}}) {
            for (int n = 0; n < count; ++n) {
                sound = mixed(std::move(sound), note, std::lround((begin + n * periodS) * rate));
            }
        }
        return scratch.writeSound(name, {sound}, rate);
    }
};

} // namespace chirpscope::test
