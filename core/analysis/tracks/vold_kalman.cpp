#include "core/analysis/tracks/vold_kalman.h"

#include "core/analysis/tracks/curve.h"
#include "core/analysis/tracks/oscillator.h"

#include <array>
#include <cmath>

namespace chirpscope::tracking {

namespace {

using Envelope = std::vector<std::complex<double>>;
using Node = Partial::Node;

constexpr double nodesInASigma = 4;
/// The nodes reach this many sigmas past each end of a track.
constexpr double overhang = 1;

Partial carrierOf(const Track& track, double rate) {
    Partial partial;
    const double end = (track.time().high + overhang * track.points.back().sigmaS) * rate;
    std::int64_t sample =
        std::llround((track.time().low - overhang * track.points.front().sigmaS) * rate);
    while (partial.nodes.size() < 4 || static_cast<double>(partial.nodes.back().sample) < end) {
        const TrackPoint point = pointAt(track.points, static_cast<double>(sample) / rate);
        Node node{.sample = sample, .frequency = std::clamp(point.freqHz / rate, 0.0, 0.5)};
        if (!partial.nodes.empty()) {
            const Node& last = partial.nodes.back();
            node.cycles = last.cycles + static_cast<double>(sample - last.sample) *
                                            (last.frequency + node.frequency) / 2;
        }
        partial.nodes.push_back(node);
        sample += std::llround(std::clamp(point.sigmaS * rate / nodesInASigma, 1.0, 65536.0));
    }
    return partial;
}

/// The carrier from one node to the next.
struct CarrierSegment {
    void make(const Node& from, const Node& to) {
        const std::int64_t count = to.sample - from.sample;
        cosines.resize(count);
        sines.resize(count);
        oscillate(from.cycles, from.frequency,
                  (to.frequency - from.frequency) / static_cast<double>(count), cosines, sines);
    }

    std::vector<float> cosines;
    std::vector<float> sines;
};

/// Where a sample lies among the nodes of a partial.
struct NodePosition {
    NodePosition(const Partial& partial, std::int64_t sample) {
        const auto& nodes = partial.nodes;
        const auto next =
            std::ranges::upper_bound(nodes.begin() + 1, nodes.end() - 1, sample, {}, &Node::sample);
        const Node& last = *(next - 1);
        const auto offset = static_cast<double>(sample - last.sample);
        index = next - 1 - nodes.begin();
        spacing = static_cast<double>(next->sample - last.sample);
        fraction = offset / spacing;
        frequency = std::lerp(last.frequency, next->frequency, fraction);
        cycles = last.cycles + offset * (last.frequency + frequency) / 2;
    }

    std::size_t index;
    double spacing, fraction, frequency, cycles;
};

/// One moment at which another partial is close enough in frequency to leak into this one.
struct CrossTerm {
    std::size_t from = 0;
    NodePosition there;
    NodePosition here;
    /// The beat between the carriers, times the number of samples that this moment stands for.
    std::complex<double> beat{};
};

/// The normal equations of one envelope.
struct NormalEquations {
    /// For each node, `mass` is the number of samples that it stands for, and `sums` is the
    /// demodulated signal summed over them.
    std::vector<double> mass;
    Envelope sums;
    /// The crowding runs from 0, where the partial is alone, to 1, where another has the same
    /// frequency.
    std::vector<double> crowding;
    std::vector<CrossTerm> crossTerms;
    /// The banded Cholesky factorisation L D L^T of the matrix. Each entry holds the diagonal and
    /// the two bands below it.
    std::vector<std::array<double, 3>> factors;

    void demodulate(const Signal& signal, const Partial& partial, const Task& task);
    void factorise(Bandwidth bandwidth);
    /// Solves for this envelope while the others keep their present values, which is one step of a
    /// block Gauss-Seidel iteration.
    void solve(Partial& partial, const std::vector<Partial>& all) const;
};

void NormalEquations::demodulate(const Signal& signal, const Partial& partial, const Task& task) {
    const auto& nodes = partial.nodes;
    mass.resize(nodes.size());
    sums.resize(nodes.size());
    crowding.resize(nodes.size());
    CarrierSegment carrier;
    std::vector<float> samples;
    std::int64_t first = nodes.front().sample;
    for (std::size_t i = 0; i + 1 < nodes.size(); ++i) {
        if (nodes[i + 1].sample > first + std::ssize(samples)) {
            task.checkpoint();
            first = nodes[i].sample;
            samples.resize(std::min<std::int64_t>(nodes.back().sample - first, 1 << 16));
            signal.read(first, samples);
        }
        carrier.make(nodes[i], nodes[i + 1]);
        const float* x = &samples[nodes[i].sample - first];
        // The running sum of a running sum weights each sample by its distance from the end.
        std::complex<double> plain;
        std::complex<double> falling;
        for (std::size_t n = 0; n < carrier.sines.size(); ++n) {
            plain += std::complex<double>(x[n] * carrier.cosines[n], -x[n] * carrier.sines[n]);
            falling += plain;
        }
        const auto count = static_cast<double>(carrier.sines.size());
        sums[i] += 2.0 * falling / count;
        sums[i + 1] += 2.0 * (plain - falling / count);
        mass[i] += (count + 1) / 2;
        mass[i + 1] += (count - 1) / 2;
    }
}

void NormalEquations::factorise(Bandwidth bandwidth) {
    // These are the cutoff frequencies, in cycles per sigma, at which an envelope's changes are
    // halved.
    const double alone = bandwidth == Bandwidth::Wide ? 0.45 : 0.25;
    const double crowded = bandwidth == Bandwidth::Wide ? 0.1 : 0.22;
    const std::size_t count = mass.size();
    factors.assign(count, {});
    for (std::size_t i = 1; i + 1 < count; ++i) {
        const double cutoff =
            2 * std::numbers::pi * std::lerp(alone, crowded, crowding[i]) / nodesInASigma;
        const double penalty = mass[i] / (cutoff * cutoff * cutoff * cutoff);
        factors[i - 1][0] += penalty;
        factors[i][0] += 4 * penalty;
        factors[i + 1][0] += penalty;
        factors[i - 1][1] -= 2 * penalty;
        factors[i][1] -= 2 * penalty;
        factors[i - 1][2] += penalty;
    }
    for (std::size_t i = 0; i < count; ++i) {
        auto& [diagonal, first, second] = factors[i];
        diagonal += mass[i];
        if (i + 1 < count) {
            factors[i + 1][0] -= first * first / diagonal;
            factors[i + 1][1] -= first * second / diagonal;
        }
        if (i + 2 < count) {
            factors[i + 2][0] -= second * second / diagonal;
        }
        first /= diagonal;
        second /= diagonal;
    }
}

void NormalEquations::solve(Partial& partial, const std::vector<Partial>& all) const {
    Envelope x = sums;
    for (const CrossTerm& term : crossTerms) {
        const Node* other = &all[term.from].nodes[term.there.index];
        const auto value = term.beat * (other[0].envelope * (1 - term.there.fraction) +
                                        other[1].envelope * term.there.fraction);
        x[term.here.index] -= value * (1 - term.here.fraction);
        x[term.here.index + 1] -= value * term.here.fraction;
    }
    const std::size_t count = x.size();
    x.resize(count + 2);
    for (std::size_t i = 0; i < count; ++i) {
        x[i + 1] -= factors[i][1] * x[i];
        x[i + 2] -= factors[i][2] * x[i];
    }
    x[count] = x[count + 1] = 0;
    for (std::size_t i = count; i-- > 0;) {
        x[i] = x[i] / factors[i][0] - factors[i][1] * x[i + 1] - factors[i][2] * x[i + 2];
        partial.nodes[i].envelope = x[i];
    }
}

/// Adds cross terms to both fits wherever partials `a` and `b` meet.
void addCrossTerms(const std::vector<Partial>& partials, std::size_t a, std::size_t b,
                   std::vector<NormalEquations>& fits) {
    const auto& one = partials[a].nodes;
    const auto& other = partials[b].nodes;
    const std::int64_t end = std::min(one.back().sample, other.back().sample);
    for (std::int64_t sample = std::max(one.front().sample, other.front().sample); sample < end;) {
        const NodePosition inA(partials[a], sample);
        const NodePosition inB(partials[b], sample);
        const double spacing = std::min(inA.spacing, inB.spacing);
        const double apart = std::abs(inA.frequency - inB.frequency) * spacing;
        if (apart < 0.5) {
            const auto beat = std::polar(spacing * std::min(1.0, 5 * (0.5 - apart)),
                                         2 * std::numbers::pi * (inB.cycles - inA.cycles));
            fits[a].crossTerms.push_back({b, inB, inA, beat});
            fits[b].crossTerms.push_back({a, inA, inB, std::conj(beat)});
            for (const auto& [fit, place] :
                 {std::pair(&fits[a], &inA), std::pair(&fits[b], &inB)}) {
                double& crowding = fit->crowding[place->index];
                crowding =
                    std::max(crowding, std::min(1.0, 1.5 - 5 * apart) * spacing / place->spacing);
            }
        }
        // Tracks that are far apart take many nodes to meet, so some nodes can be skipped.
        sample += std::llround(spacing * std::clamp(std::floor(apart / 2), 1.0, 4.0));
    }
}

} // namespace

void Partial::addTo(std::int64_t first, std::span<float> out, float gain) const {
    const std::int64_t end = first + std::ssize(out);
    CarrierSegment carrier;
    auto next = std::ranges::upper_bound(nodes.begin() + 1, nodes.end(), first, {}, &Node::sample);
    for (; next != nodes.end() && (next - 1)->sample < end; ++next) {
        const Node& last = *(next - 1);
        carrier.make(last, *next);
        // The sound fades in and out over the outermost stretches.
        const auto from =
            std::complex<float>(last.envelope) * (next - 1 == nodes.begin() ? 0 : gain);
        const auto to = std::complex<float>(next->envelope) * (next + 1 == nodes.end() ? 0 : gain);
        const auto slope = (to - from) / static_cast<float>(carrier.sines.size());
        const std::int64_t offset = last.sample - first;
        const int stop = static_cast<int>(std::min(next->sample, end) - last.sample);
        for (int n = static_cast<int>(std::max<std::int64_t>(-offset, 0)); n < stop; ++n) {
            const auto at = static_cast<float>(n);
            out[offset + n] += (from.real() + at * slope.real()) * carrier.cosines[n] -
                               (from.imag() + at * slope.imag()) * carrier.sines[n];
        }
    }
}

void Partial::fadeEnds() {
    const auto count =
        std::min(static_cast<std::size_t>(overhang * nodesInASigma), nodes.size() / 2);
    for (std::size_t i = 0; i < count; ++i) {
        const double gain = 0.5 - 0.5 * std::cos(std::numbers::pi * static_cast<double>(i) /
                                                 static_cast<double>(count));
        nodes[i].envelope *= gain;
        nodes[nodes.size() - 1 - i].envelope *= gain;
    }
}

std::vector<Partial> fitEnvelopes(const Signal& signal, std::span<const Track> tracks,
                                  Bandwidth bandwidth, const Task& task) {
    std::vector<Partial> partials(tracks.size());
    std::vector<NormalEquations> fits(tracks.size());
    parallelFor(tracks.size(), task, [&](std::size_t i) {
        partials[i] = carrierOf(tracks[i], signal.sampleRate());
        fits[i].demodulate(signal, partials[i], task);
    });
    for (const auto& [a, b] : simultaneousPairs(tracks, overhang)) {
        task.checkpoint();
        // The harmonics of one call never meet.
        if (!tracks[a].voice || tracks[a].id != tracks[b].id) {
            addCrossTerms(partials, a, b, fits);
        }
    }
    for (NormalEquations& fit : fits) {
        fit.factorise(bandwidth);
    }
    constexpr int gaussSeidelSweeps = 24;
    for (int sweep = 0; sweep < gaussSeidelSweeps; ++sweep) {
        for (std::size_t i = 0; i < fits.size(); ++i) {
            if (sweep == 0 || !fits[i].crossTerms.empty()) {
                task.checkpoint();
                fits[i].solve(partials[i], partials);
            }
        }
    }
    return partials;
}

} // namespace chirpscope::tracking
