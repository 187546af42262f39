#include "core/views/gabor/frame_kernels.h"

#include <cmath>
#include <numbers>

// Highway includes this file again once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/views/gabor/frame_kernels.cpp"
#include <hwy/foreach_target.h> // NOLINT(misc-header-include-cycle)

#include <hwy/contrib/math/math-inl.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace chirpscope::gabor::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Block = hn::CappedTag<float, kernelBlock>;

void windowLoop(const float* in, std::size_t count, float firstTime, Shape shape, float frequency,
                float* out) {
    const Block d;
    const auto decay = hn::Set(d, static_cast<float>(-0.5 / (shape.sigma * shape.sigma)));
    const auto gain =
        hn::Set(d, static_cast<float>(std::sqrt(std::numbers::inv_sqrtpi / shape.sigma)));
    const auto halfRate = hn::Set(d, static_cast<float>(shape.rate / 2));
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        const auto t = hn::Add(hn::Iota(d, 0), hn::Set(d, firstTime + static_cast<float>(i)));
        // The floor keeps products clear of denormal numbers.
        const auto exponent = hn::Max(hn::Mul(decay, hn::Mul(t, t)), hn::Set(d, -20.0F));
        const auto height = hn::Mul(gain, hn::Exp(d, exponent));
        const auto cycles = hn::Mul(t, hn::MulAdd(halfRate, t, hn::Set(d, frequency)));
        const auto angle =
            hn::Mul(hn::Sub(cycles, hn::Round(cycles)), hn::Set(d, 2 * std::numbers::pi_v<float>));
        const auto cosine = hn::Mul(height, hn::Cos(d, angle));
        const auto sine = hn::Mul(height, hn::Sin(d, angle));
        auto x = hn::Zero(d);
        auto y = hn::Zero(d);
        hn::LoadInterleaved2(d, in + 2 * i, x, y);
        hn::StoreInterleaved2(hn::MulAdd(x, cosine, hn::Mul(y, sine)),
                              hn::NegMulAdd(x, sine, hn::Mul(y, cosine)), d, out + 2 * i);
    }
}

void foldLoop(const float* samples, const float* window, std::size_t count, float* out,
              std::size_t size) {
#if HWY_TARGET == HWY_SCALAR // one lane cannot hold a complex number
    std::fill_n(out, 2 * size, 0.0F);
    for (std::size_t k = 0; k < 2 * count; k += 2) {
        float* sum = out + k % (2 * size);
        sum[0] += samples[k] * window[k] - samples[k + 1] * window[k + 1];
        sum[1] += samples[k] * window[k + 1] + samples[k + 1] * window[k];
    }
#else
    const Block d;
    const auto signs = hn::OddEven(hn::Set(d, 1.0F), hn::Set(d, -1.0F));
    for (std::size_t i = 0; i < 2 * size; i += hn::Lanes(d)) {
        auto sum = hn::Zero(d);
        for (std::size_t k = i; k < 2 * count; k += 2 * size) {
            const auto x = hn::LoadU(d, samples + k);
            const auto w = hn::LoadU(d, window + k);
            sum = hn::MulAdd(hn::Mul(hn::Reverse2(d, x), signs), hn::DupOdd(w),
                             hn::MulAdd(x, hn::DupEven(w), sum));
        }
        hn::StoreU(sum, d, out + i);
    }
#endif
}

void powerLoop(const float* bins, std::size_t count, const float* floor, float* power,
               float* levels) {
    const Block d;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        auto x = hn::Zero(d);
        auto y = hn::Zero(d);
        hn::LoadInterleaved2(d, bins + 2 * i, x, y);
        const auto value = hn::MulAdd(x, x, hn::Mul(y, y));
        hn::StoreU(hn::Add(hn::LoadU(d, power + i), value), d, power + i);
        const auto level = hn::Log(d, hn::Add(value, hn::LoadU(d, floor + i)));
        hn::StoreU(hn::Add(hn::LoadU(d, levels + i), level), d, levels + i);
    }
}

void addLoop(const float* values, std::size_t count, float weight, float* sum) {
    const Block d;
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        hn::StoreU(hn::MulAdd(hn::LoadU(d, values + i), hn::Set(d, weight), hn::LoadU(d, sum + i)),
                   d, sum + i);
    }
}

float excessLoop(const float* bins, std::size_t count, const float* threshold, float exponent,
                 float* excess) {
    const Block d;
    auto sum = hn::Zero(d);
    for (std::size_t i = 0; i < count; i += hn::Lanes(d)) {
        auto x = hn::Zero(d);
        auto y = hn::Zero(d);
        hn::LoadInterleaved2(d, bins + 2 * i, x, y);
        const auto over =
            hn::Max(hn::Zero(d), hn::MulAdd(x, x, hn::MulSub(y, y, hn::LoadU(d, threshold + i))));
        hn::StoreU(over, d, excess + i);
        if (exponent == 1.25F) {
            sum = hn::MulAdd(over, hn::Sqrt(hn::Sqrt(over)), sum);
        } else {
            const auto level = hn::Log(d, hn::Max(over, hn::Set(d, 1e-12F)));
            sum = hn::MulAdd(over, hn::Exp(d, hn::Mul(level, hn::Set(d, exponent - 1))), sum);
        }
    }
    return hn::GetLane(hn::SumOfLanes(d, sum));
}

} // namespace
} // namespace chirpscope::gabor::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace chirpscope::gabor {

HWY_EXPORT(windowLoop);
HWY_EXPORT(foldLoop);
HWY_EXPORT(powerLoop);
HWY_EXPORT(addLoop);
HWY_EXPORT(excessLoop);

void applyWindow(std::span<const Sample> samples, double firstTime, Shape shape, double frequency,
                 std::span<Sample> out) {
    const auto loop = HWY_DYNAMIC_DISPATCH(windowLoop);
    loop(reinterpret_cast<const float*>(samples.data()), samples.size(),
         static_cast<float>(firstTime), shape, static_cast<float>(frequency),
         reinterpret_cast<float*>(out.data()));
}

void foldWindowed(std::span<const Sample> samples, std::span<const Sample> window,
                  std::span<Sample> out) {
    const auto loop = HWY_DYNAMIC_DISPATCH(foldLoop);
    loop(reinterpret_cast<const float*>(samples.data()),
         reinterpret_cast<const float*>(window.data()), samples.size(),
         reinterpret_cast<float*>(out.data()), out.size());
}

void addPowerAndLevel(std::span<const Sample> spectrum, std::span<const float> floor,
                      std::span<float> power, std::span<float> level) {
    const auto loop = HWY_DYNAMIC_DISPATCH(powerLoop);
    loop(reinterpret_cast<const float*>(spectrum.data()), spectrum.size(), floor.data(),
         power.data(), level.data());
}

void addScaled(std::span<const float> values, float weight, std::span<float> sum) {
    const auto loop = HWY_DYNAMIC_DISPATCH(addLoop);
    loop(values.data(), values.size(), weight, sum.data());
}

float excessNorm(std::span<const Sample> spectrum, std::span<const float> threshold, double norm,
                 std::span<float> excess) {
    const auto loop = HWY_DYNAMIC_DISPATCH(excessLoop);
    return loop(reinterpret_cast<const float*>(spectrum.data()), spectrum.size(), threshold.data(),
                static_cast<float>(norm / 2), excess.data());
}

} // namespace chirpscope::gabor
#endif
