#include "tests/analysis/naive_energy.h"

#include <cmath>
#include <numbers>
#include <numeric>
#include <utility>

namespace chirpscope::test {
namespace {

using Values = std::map<std::string, double>;
using Matrix = std::vector<Samples>;

double sum(const Samples& values) {
    return std::accumulate(values.begin(), values.end(), 0.0);
}

double median(Samples values) {
    std::ranges::sort(values);
    return (values[(values.size() - 1) / 2] + values[values.size() / 2]) / 2;
}

std::size_t reaching(const Samples& values, double fraction) {
    Samples running(values.size());
    std::partial_sum(values.begin(), values.end(), running.begin());
    return std::ranges::lower_bound(running, fraction * running.back()) - running.begin();
}

std::size_t largest(const Samples& values) {
    return std::ranges::max_element(values) - values.begin();
}

Samples column(const Matrix& cells, std::size_t bin) {
    Samples values;
    for (const Samples& frame : cells) {
        values.push_back(frame[bin]);
    }
    return values;
}

void subtractNoise(Matrix& cells, double fraction) {
    Samples noise;
    Samples whitened;
    for (std::size_t bin = 0; bin < cells[0].size(); ++bin) {
        noise.push_back(median(column(cells, bin)));
        for (const double power : column(cells, bin)) {
            whitened.push_back(power / noise[bin]);
        }
    }
    std::ranges::sort(whitened);
    const double level =
        whitened[std::lround(std::ceil(fraction * static_cast<double>(whitened.size()))) - 1];
    for (Samples& frame : cells) {
        for (std::size_t bin = 0; bin < frame.size(); ++bin) {
            frame[bin] = frame[bin] / noise[bin] <= level ? 0 : frame[bin] - level * noise[bin];
        }
    }
}

void addAxis(Values& out, const Samples& energy, const Samples& at, double step, double share,
             const std::string& name, const std::string& unit, const std::string& group) {
    const double center = out["center_" + name + unit] = at[reaching(energy, 0.5)];
    const double p1 = out["p1_" + name + unit] = at[reaching(energy, (1 - share) / 2)];
    const double p2 = out["p2_" + name + unit] = at[reaching(energy, (1 + share) / 2)];
    out[name + "_range" + unit] = p2 - p1;
    Samples left = energy;
    Samples taken;
    for (double held = 0; held < share * sum(energy);) {
        taken.push_back(at[largest(left)]);
        held += std::exchange(left[largest(left)], -1);
    }
    out[name + "_concentration" + unit] = static_cast<double>(taken.size()) * step;
    const double lower = out["lower_" + name + unit] = std::ranges::min(taken);
    const double upper = out["upper_" + name + unit] = std::ranges::max(taken);
    out[name + "_spread" + unit] = upper - lower;
    if (p2 > p1) {
        out[name + "_asymmetry"] = (center - p1) / (p2 - p1);
    }
    if (upper > lower) {
        out[name + "_skew"] = (center - lower) / (upper - lower);
    }
    out[group + "_peak_energy"] = energy[largest(energy)];
    out[group + "_peak_" + name + unit] = at[largest(energy)];
}

void addContour(Values& out, const std::string& prefix, const Samples& times,
                const Samples& hertz) {
    Samples slopes;
    Samples sizes;
    std::vector<bool> rising;
    for (std::size_t i = 1; i < times.size(); ++i) {
        slopes.push_back((hertz[i] - hertz[i - 1]) / (times[i] - times[i - 1]));
        sizes.push_back(std::abs(slopes.back()));
        if (slopes.back() != 0 && (rising.empty() || rising.back() != (slopes.back() > 0))) {
            rising.push_back(slopes.back() > 0);
        }
    }
    if (!slopes.empty()) {
        const auto count = static_cast<double>(slopes.size());
        out[prefix + "median_slope_hz_per_s"] = median(slopes);
        out[prefix + "mean_slope_hz_per_s"] = sum(slopes) / count;
        out[prefix + "total_abs_slope_hz_per_s"] = sum(sizes);
        out[prefix + "mean_abs_slope_hz_per_s"] = sum(sizes) / count;
        out[prefix + "inflections"] = std::max(0.0, static_cast<double>(rising.size()) - 1);
    }
}

} // namespace

Values naiveEnergy(const Samples& samples, double rate, const Region& box,
                   const EnergySettings& settings) {
    const auto size = static_cast<double>(settings.stft.fftSize);
    const auto hop = static_cast<double>(settings.stft.hop);
    const Samples window = makeWindow(settings.stft.window, settings.stft.windowSize);
    const double windowEnergy =
        std::inner_product(window.begin(), window.end(), window.begin(), 0.0);
    Samples times;
    Samples hertz;
    for (int bin = 0; 2 * bin <= size; ++bin) {
        if (settings.standardBand.value_or(box.freq).contains(bin * rate / size)) {
            hertz.push_back(bin * rate / size);
        }
    }
    Matrix cells;
    for (std::size_t first = 0; first < samples.size(); first += settings.stft.hop) {
        const double time = (static_cast<double>(2 * first + window.size()) - 1) / 2 / rate;
        if (!box.time.contains(time)) {
            continue;
        }
        times.push_back(time);
        Samples& frame = cells.emplace_back();
        for (const double f : hertz) {
            std::complex<double> x;
            for (std::size_t n = 0; n < window.size() && first + n < samples.size(); ++n) {
                x += window[n] * samples[first + n] *
                     std::polar(1.0, -2 * std::numbers::pi * f * static_cast<double>(n) / rate);
            }
            frame.push_back((f == 0 || f == rate / 2 ? 1 : 2) * std::norm(x) /
                            (rate * windowEnergy));
        }
    }
    if (settings.denoiseFraction) {
        subtractNoise(cells, *settings.denoiseFraction);
    }

    Values out;
    Samples envelope;
    Samples spectrum;
    Samples sounding;
    Samples centers;
    Samples peaks;
    for (std::size_t frame = 0; frame < cells.size(); ++frame) {
        const Samples& power = cells[frame];
        envelope.push_back(sum(power) * hop / size);
        if (sum(power) > 0) {
            sounding.push_back(times[frame]);
            centers.push_back(hertz[reaching(power, 0.5)]);
            peaks.push_back(hertz[largest(power)]);
        }
        if (power[largest(power)] > out["peak_power"]) {
            out["peak_power"] = power[largest(power)];
            out["peak_time_s"] = times[frame];
            out["peak_freq_hz"] = hertz[largest(power)];
        }
    }
    for (std::size_t bin = 0; bin < hertz.size(); ++bin) {
        spectrum.push_back(sum(column(cells, bin)) * hop / size);
    }
    out["total_energy"] = sum(envelope);
    addAxis(out, envelope, times, hop / rate, settings.energyFraction, "time", "_s", "envelope");
    addAxis(out, spectrum, hertz, rate / size, settings.energyFraction, "freq", "_hz", "spectrum");
    addContour(out, "center_contour_", sounding, centers);
    addContour(out, "peak_contour_", sounding, peaks);
    return out;
}

} // namespace chirpscope::test
