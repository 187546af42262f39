#include "core/dsp/pair_power.h"

#include <algorithm>
#include <array>
#include <bit>
#include <complex>
#include <map>
#include <mutex>
#include <numbers>

// Highway includes this file again once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/dsp/pair_power.cpp"
#include <hwy/foreach_target.h> // NOLINT(misc-header-include-cycle)

#include <hwy/highway.h>

// The samples lie in rows as wide as a vector. Passes of a decimation in frequency transform the
// columns in place, which takes no shuffles. Each square of rows is then transposed, turned and
// transformed again, which leaves the bins in order.

HWY_BEFORE_NAMESPACE();
namespace chirpscope::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Plan = PairPower::Plan;
using Floats = hn::CappedTag<float, 8>;
using Vector = hn::Vec<Floats>;

constexpr Floats d;
constexpr std::size_t lanes = hn::MaxLanes(d);
/// A stored row has its real parts and then its imaginary ones.
constexpr std::size_t rowFloats = 2 * lanes;

struct Row {
    Vector re;
    Vector im;
};

HWY_INLINE Row loadRow(const float* from) {
    return {hn::Load(d, from), hn::Load(d, from + lanes)};
}

HWY_INLINE Row plus(Row a, Row b) {
    return {hn::Add(a.re, b.re), hn::Add(a.im, b.im)};
}

HWY_INLINE Row minus(Row a, Row b) {
    return {hn::Sub(a.re, b.re), hn::Sub(a.im, b.im)};
}

HWY_INLINE Row times(Row a, Row b) {
    return {hn::NegMulAdd(a.im, b.im, hn::Mul(a.re, b.re)),
            hn::MulAdd(a.im, b.re, hn::Mul(a.re, b.im))};
}

HWY_INLINE std::array<Row, 4> transform4(Row a, Row b, Row c, Row e) {
    const Row evenSum = plus(a, c);
    const Row evenGap = minus(a, c);
    const Row oddSum = plus(b, e);
    const Row oddGap = minus(b, e);
    return {plus(evenSum, oddSum),
            {hn::Add(evenGap.re, oddGap.im), hn::Sub(evenGap.im, oddGap.re)},
            minus(evenSum, oddSum),
            {hn::Sub(evenGap.re, oddGap.im), hn::Add(evenGap.im, oddGap.re)}};
}

/// The transform of rows `in(0)` to `in(Radix - 1)`, handed to `out(k, row)` once all are read.
template <std::size_t Radix, typename In, typename Out>
HWY_INLINE void butterfly(In in, Out out) {
    if constexpr (Radix == 1) {
        out(0, in(0));
    } else if constexpr (Radix == 4) {
        const auto rows = transform4(in(0), in(1), in(2), in(3));
        out(0, rows[0]);
        out(1, rows[1]);
        out(2, rows[2]);
        out(3, rows[3]);
    } else {
        static_assert(Radix == 8);
        const auto even = transform4(in(0), in(2), in(4), in(6));
        const auto odd = transform4(in(1), in(3), in(5), in(7));
        const Vector root = hn::Set(d, std::numbers::sqrt2_v<float> / 2);
        out(0, plus(even[0], odd[0]));
        out(4, minus(even[0], odd[0]));
        out(2, {hn::Add(even[2].re, odd[2].im), hn::Sub(even[2].im, odd[2].re)});
        out(6, {hn::Sub(even[2].re, odd[2].im), hn::Add(even[2].im, odd[2].re)});
        Vector sum = hn::Add(odd[1].im, odd[1].re);
        Vector gap = hn::Sub(odd[1].im, odd[1].re);
        out(1, {hn::MulAdd(root, sum, even[1].re), hn::MulAdd(root, gap, even[1].im)});
        out(5, {hn::NegMulAdd(root, sum, even[1].re), hn::NegMulAdd(root, gap, even[1].im)});
        sum = hn::Add(odd[3].im, odd[3].re);
        gap = hn::Sub(odd[3].im, odd[3].re);
        out(3, {hn::MulAdd(root, gap, even[3].re), hn::NegMulAdd(root, sum, even[3].im)});
        out(7, {hn::NegMulAdd(root, gap, even[3].re), hn::MulAdd(root, sum, even[3].im)});
    }
}

/// Splits each transform of `length` rows into `Radix` shorter ones. `in(row)` gives the input, and
/// `turns` a cosine and a sine for each output but the first, butterfly after butterfly.
template <std::size_t Radix, bool IsLast, typename In>
HWY_NOINLINE void runPass(std::size_t length, const float* turns, In in, std::span<float> rows) {
    const std::size_t apart = IsLast ? 1 : length / Radix;
    for (std::size_t first = 0; first < rows.size() / rowFloats; first += Radix * apart) {
        const float* turn = turns;
        for (std::size_t row = first; row < first + apart; ++row) {
            butterfly<Radix>([&](std::size_t n) HWY_ATTR { return in(row + n * apart); },
                             [&](std::size_t k, Row value) HWY_ATTR {
                                 if (!IsLast && k > 0) {
                                     value = times(value, {hn::Set(d, turn[2 * k - 2]),
                                                           hn::Set(d, turn[2 * k - 1])});
                                 }
                                 float* to = &rows[(row + k * apart) * rowFloats];
                                 hn::Store(value.re, d, to);
                                 hn::Store(value.im, d, to + lanes);
                             });
            turn += IsLast ? 0 : 2 * (Radix - 1);
        }
    }
}

/// The columns of the square whose rows start at `from` + `places[i]`.
HWY_INLINE std::array<Vector, lanes> transposed(const float* from, const std::size_t* places) {
#if HWY_TARGET == HWY_SCALAR
    return {hn::Load(d, from + places[0])};
#else
    const hn::Repartition<std::uint64_t, Floats> pairs;
    std::array<Vector, lanes> columns;
    HWY_UNROLL(2)
    for (std::size_t first = 0; first < lanes; first += 4) {
        // Interleaving stays within four lanes, so the lower rows are loaded beside the upper.
        const auto quad = [=](std::size_t row) HWY_ATTR {
#if HWY_CAP_GE256
            const hn::Half<Floats> half;
            return hn::Combine(d, hn::Load(half, from + places[row + 4] + first),
                               hn::Load(half, from + places[row] + first));
#else
            return hn::Load(d, from + places[row]);
#endif
        };
        const auto low01 = hn::BitCast(pairs, hn::InterleaveLower(d, quad(0), quad(1)));
        const auto high01 = hn::BitCast(pairs, hn::InterleaveUpper(d, quad(0), quad(1)));
        const auto low23 = hn::BitCast(pairs, hn::InterleaveLower(d, quad(2), quad(3)));
        const auto high23 = hn::BitCast(pairs, hn::InterleaveUpper(d, quad(2), quad(3)));
        columns[first] = hn::BitCast(d, hn::InterleaveLower(pairs, low01, low23));
        columns[first + 1] = hn::BitCast(d, hn::InterleaveUpper(pairs, low01, low23));
        columns[first + 2] = hn::BitCast(d, hn::InterleaveLower(pairs, high01, high23));
        columns[first + 3] = hn::BitCast(d, hn::InterleaveUpper(pairs, high01, high23));
    }
    return columns;
#endif
}

HWY_NOINLINE void transformSquares(const Plan& plan, const float* rows, float* re, float* im) {
    const std::size_t rowCount = plan.places.size();
    const float* turns = plan.squareTurns.data();
    const std::size_t* places = plan.places.data();
    for (std::size_t first = 0; first < rowCount; first += lanes, turns += lanes * rowFloats) {
        const auto real = transposed(rows, places + first);
        const auto imaginary = transposed(rows + lanes, places + first);
        butterfly<lanes>(
            [&](std::size_t n) HWY_ATTR {
                const Row row{real[n], imaginary[n]};
                return n == 0 ? row : times(row, loadRow(turns + n * rowFloats));
            },
            [=](std::size_t k, Row bins) HWY_ATTR {
                hn::Store(bins.re, d, re + first + k * rowCount);
                hn::Store(bins.im, d, im + first + k * rowCount);
            });
    }
}

/// With a = Z[k] and b = Z[size - k], the two powers are (|a|^2 + |b|^2 +- 2 Re(a b)) / 4. The
/// window holds that quarter.
HWY_INLINE void raiseToLarger(float* re, float* im, std::size_t size, float* peak) {
    const std::size_t half = size / 2;
    re[size] = re[0];
    im[size] = im[0];
    for (std::size_t k = 0; k < half; k += lanes) {
        const Row a{hn::Load(d, re + k), hn::Load(d, im + k)};
        const std::size_t mirror = size + 1 - k - lanes;
        const Row b{hn::Reverse(d, hn::LoadU(d, re + mirror)),
                    hn::Reverse(d, hn::LoadU(d, im + mirror))};
        const Vector both = hn::Add(hn::MulAdd(a.re, a.re, hn::Mul(a.im, a.im)),
                                    hn::MulAdd(b.re, b.re, hn::Mul(b.im, b.im)));
        const Vector cross = hn::Abs(hn::MulSub(a.re, b.re, hn::Mul(a.im, b.im)));
        const Vector larger = hn::MulAdd(cross, hn::Set(d, 2), both);
        hn::StoreU(hn::Max(larger, hn::LoadU(d, peak + k)), d, peak + k);
    }
    peak[half] = std::max({peak[half], 4 * re[half] * re[half], 4 * im[half] * im[half]});
}

void raisePair(const Plan& plan, std::span<const float> window, const float* x, const float* y,
               float* work, float* peak) {
    const std::size_t size = window.size();
    const std::span rows(work, 2 * size);
    const auto windowed = [x, y, weights = window.data()](std::size_t row) HWY_ATTR {
        const Vector weight = hn::Load(d, weights + row * lanes);
        return Row{hn::Mul(weight, hn::LoadU(d, x + row * lanes)),
                   hn::Mul(weight, hn::LoadU(d, y + row * lanes))};
    };
    const auto stored = [work](std::size_t row)
                            HWY_ATTR { return loadRow(work + row * rowFloats); };
    std::size_t length = size / lanes;
    for (const std::vector<float>& turns : plan.passTurns) {
        if (length == size / lanes) {
            runPass<4, false>(length, turns.data(), windowed, rows);
        } else {
            runPass<4, false>(length, turns.data(), stored, rows);
        }
        length /= 4;
    }
    if (length == 8) {
        runPass<8, true>(length, nullptr, stored, rows);
    } else {
        runPass<4, true>(length, nullptr, stored, rows);
    }
    float* re = work + 2 * size + PairPower::gap;
    float* im = re + size + PairPower::gap;
    transformSquares(plan, work, re, im);
    raiseToLarger(re, im, size, peak);
}

Plan emptyPlan() {
    return {lanes, &raisePair};
}

} // namespace
} // namespace chirpscope::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace chirpscope {
namespace {

HWY_EXPORT(emptyPlan);

/// The cosine and the sine of `part` / `whole` of a turn backwards.
std::complex<float> turnOf(std::size_t part, std::size_t whole) {
    return std::complex<float>(std::polar(1.0, -2 * std::numbers::pi * static_cast<double>(part) /
                                                   static_cast<double>(whole)));
}

void fillTables(PairPower::Plan& plan, std::size_t size) {
    const std::size_t lanes = plan.lanes;
    plan.places = {0};
    for (std::size_t length = size / lanes; length > 1;) {
        // Eight rows and their turns would overflow the registers, but the last pass has no turns.
        const std::size_t radix = length == 8 ? 8 : 4;
        const std::size_t apart = length / radix;
        if (apart > 1) {
            std::vector<float>& turns = plan.passTurns.emplace_back();
            for (std::size_t row = 0; row < apart; ++row) {
                for (std::size_t k = 1; k < radix; ++k) {
                    const std::complex<float> turn = turnOf(row * k, length);
                    turns.insert(turns.end(), {turn.real(), turn.imag()});
                }
            }
        }
        const std::size_t known = plan.places.size();
        for (std::size_t k = known; k < known * radix; ++k) {
            plan.places.push_back(plan.places[k % known] + k / known * apart * 2 * lanes);
        }
        length = apart;
    }
    plan.squareTurns.resize(2 * size);
    for (std::size_t k = 0; k < size / lanes; ++k) {
        for (std::size_t n = 0; n < lanes; ++n) {
            const std::complex<float> turn = turnOf(n * k, size);
            const std::size_t place = (k - k % lanes + n) * 2 * lanes + k % lanes;
            plan.squareTurns[place] = turn.real();
            plan.squareTurns[place + lanes] = turn.imag();
        }
    }
}

const PairPower::Plan& planFor(std::size_t size) {
    // Plans last as long as the process, since workers may outlast the statics.
    static auto& plans = *new std::map<std::pair<std::size_t, std::uintptr_t>, PairPower::Plan>;
    static std::mutex mutex;
    PairPower::Plan plan = HWY_DYNAMIC_DISPATCH(emptyPlan)();
    const std::scoped_lock lock(mutex);
    const std::pair key(size, reinterpret_cast<std::uintptr_t>(plan.raise));
    if (!plans.contains(key)) {
        fillTables(plan, size);
        plans.emplace(key, std::move(plan));
    }
    return plans.at(key);
}

} // namespace

bool PairPower::suits(std::size_t fftSize) {
    return fftSize >= 128 && fftSize <= 65536 && std::has_single_bit(fftSize);
}

PairPower::PairPower(std::span<const float> window, std::size_t fftSize)
    : plan_(&planFor(fftSize)), window_(fftSize), work_(4 * fftSize + 3 * gap) {
    std::ranges::transform(window, window_.begin(), [](float weight) { return weight / 2; });
}

} // namespace chirpscope
#endif
