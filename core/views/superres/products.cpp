#include "core/views/superres/products.h"

#include <array>

// Highway includes this file again once for each instruction set.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "core/views/superres/products.cpp"
#include <hwy/foreach_target.h> // NOLINT(misc-header-include-cycle)

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace chirpscope::superres::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using Floats = hn::CappedTag<float, Matrix::line>;
using Vector = hn::Vec<Floats>;

constexpr Floats d;
constexpr std::size_t lanes = hn::MaxLanes(d);
// A tile's sums stay in registers: 24 of AVX-512's 32, and 12 of the others' 16.
constexpr std::size_t tileRows = 6;
constexpr std::size_t tileVectors = lanes == 16 ? 4 : 2;

/// One panel of the product of `left`, read through two strides, and `right`.
struct Panel {
    const float* left;
    std::size_t rowStride;
    std::size_t depthStride;
    const float* right;
    std::size_t rightStride;
    std::size_t rows;
    std::size_t depth;
    /// If set, the part of the depth in which each row of `left` is not zero.
    const IndexRange* used = nullptr;
};

template <std::size_t Rows, std::size_t Vectors, typename Finish>
HWY_INLINE void multiplyTile(const Panel& panel, std::size_t row, Finish finish) {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array cannot hold the vectors of NEON
    Vector sums[Rows * Vectors];
    HWY_UNROLL(24)
    for (Vector& sum : sums) {
        sum = hn::Zero(d);
    }
    const IndexRange depth = panel.used != nullptr
                                 ? hullOf(panel.used + row, Rows)
                                 : IndexRange{0, static_cast<std::int64_t>(panel.depth)};
    const float* left = panel.left + row * panel.rowStride + depth.first * panel.depthStride;
    const float* right = panel.right + depth.first * panel.rightStride;
    for (std::int64_t i = 0; i < depth.count; ++i) {
        HWY_UNROLL(6)
        for (std::size_t r = 0; r < Rows; ++r) {
            const Vector weight = hn::Set(d, left[r * panel.rowStride]);
            HWY_UNROLL(4)
            for (std::size_t v = 0; v < Vectors; ++v) {
                Vector& sum = sums[r * Vectors + v];
                sum = hn::MulAdd(weight, hn::Load(d, right + v * lanes), sum);
            }
        }
        left += panel.depthStride;
        right += panel.rightStride;
    }
    HWY_UNROLL(24)
    for (std::size_t i = 0; i < Rows * Vectors; ++i) {
        finish(row + i / Vectors, i % Vectors * lanes, sums[i]);
    }
}

/// Calls `finish(row, column, vector)` for every vector of the panel.
template <std::size_t Vectors, typename Finish>
HWY_NOINLINE void multiplyPanel(const Panel panel, Finish finish) {
    std::size_t row = 0;
    for (; row + tileRows <= panel.rows; row += tileRows) {
        multiplyTile<tileRows, Vectors>(panel, row, finish);
    }
    for (; row + 2 <= panel.rows; row += 2) {
        multiplyTile<2, Vectors>(panel, row, finish);
    }
    if (row < panel.rows) {
        multiplyTile<1, Vectors>(panel, row, finish);
    }
}

/// Calls `body(width, firstColumn)`, with the panel's width in vectors as a compile-time constant.
template <typename Body>
HWY_INLINE void forEachPanel(std::size_t columns, Body body) {
    const std::size_t vectors = (columns + lanes - 1) / lanes;
    std::size_t done = 0;
    for (; done + tileVectors <= vectors; done += tileVectors) {
        body(std::integral_constant<std::size_t, tileVectors>(), done * lanes);
    }
    for (; done + 2 <= vectors; done += 2) {
        body(std::integral_constant<std::size_t, 2>(), done * lanes);
    }
    if (done < vectors) {
        body(std::integral_constant<std::size_t, 1>(), done * lanes);
    }
}

/// The components that are not zero in `count` columns of x, from `column` on.
IndexRange componentsUnder(const Matrix& x, Supports supports, std::size_t column,
                           std::size_t count) {
    return supports.x != nullptr
               ? hullOf(&supports.x->components[column], std::min(count, x.columns() - column))
               : IndexRange{0, static_cast<std::int64_t>(x.rows())};
}

Panel modelPanel(const Matrix& x, const Matrix& y, Supports supports, IndexRange components,
                 IndexRange rows, std::size_t column) {
    return {y.data() + components.first * y.stride() + rows.first,
            1,
            y.stride(),
            x.data() + components.first * x.stride() + column,
            x.stride(),
            static_cast<std::size_t>(rows.count),
            static_cast<std::size_t>(components.count),
            supports.y != nullptr ? &supports.y->components[rows.first] : nullptr};
}

void modelRowsLoop(const Matrix& x, const Matrix& y, IndexRange rows, Matrix& out,
                   Supports supports) {
    forEachPanel(x.columns(), [&](auto width, std::size_t column) HWY_ATTR {
        const IndexRange used = componentsUnder(x, supports, column, width * lanes);
        multiplyPanel<width>(modelPanel(x, y, supports, used, rows, column),
                             [to = out.data() + column,
                              stride = out.stride()](std::size_t n, std::size_t m, Vector model)
                                 HWY_ATTR { hn::Store(model, d, to + n * stride + m); });
    });
}

/// When `out` is x itself, it is multiplied by the result instead of being replaced.
void backProjectLoop(const Matrix& input, const Matrix& x, const Matrix& y, Matrix& out,
                     Supports supports, const Task& task) {
    constexpr std::size_t ratioStride = tileVectors * lanes;
    Matrix scratch(1, input.rows() * ratioStride);
    float* ratios = scratch.data();
    const IndexRange rows{0, static_cast<std::int64_t>(input.rows())};
    forEachPanel(x.columns(), [&](auto width, std::size_t column) HWY_ATTR {
        task.checkpoint();
        const IndexRange used = componentsUnder(x, supports, column, width * lanes);
        multiplyPanel<width>(modelPanel(x, y, supports, used, rows, column),
                             [ratios, from = input.data() + column, stride = input.stride()](
                                 std::size_t n, std::size_t m, Vector model) HWY_ATTR {
                                 const Vector safe = hn::Max(model, hn::Set(d, factorFloor));
                                 hn::Store(hn::Div(hn::Load(d, from + n * stride + m), safe), d,
                                           ratios + n * ratioStride + m);
                             });
        multiplyPanel<width>(
            {y.data() + used.first * y.stride(), y.stride(), 1, ratios, ratioStride,
             static_cast<std::size_t>(used.count), input.rows(),
             supports.y != nullptr ? supports.y->columns.data() : nullptr},
            [inPlace = &out == &x, to = out.data() + used.first * out.stride() + column,
             stride = out.stride()](std::size_t z, std::size_t m, Vector sum) HWY_ATTR {
                float* cell = to + z * stride + m;
                if (inPlace) {
                    // The lesser keeps a zero, and is otherwise the floor.
                    const Vector old = hn::Load(d, cell);
                    sum = hn::Max(hn::Mul(sum, old), hn::Min(old, hn::Set(d, factorFloor)));
                }
                hn::Store(sum, d, cell);
            });
    });
}

/// The sums of the lanes of four vectors, for little more than the price of one.
HWY_INLINE std::array<float, 4> sumsOfLanes(Vector a, Vector b, Vector c, Vector e) {
#if HWY_TARGET == HWY_SCALAR
    return {hn::GetLane(a), hn::GetLane(b), hn::GetLane(c), hn::GetLane(e)};
#else
    const auto fold = [](Vector x, Vector y) HWY_ATTR {
        return hn::Add(hn::InterleaveLower(d, x, y), hn::InterleaveUpper(d, x, y));
    };
    HWY_ALIGN std::array<float, lanes> quads;
    hn::Store(fold(fold(a, c), fold(b, e)), d, quads.data());
    const hn::Full128<float> quad;
    auto sum = hn::Load(quad, quads.data());
    for (std::size_t i = 4; i < lanes; i += 4) {
        sum = hn::Add(sum, hn::Load(quad, quads.data() + i));
    }
    std::array<float, 4> sums;
    hn::StoreU(sum, quad, sums.data());
    return sums;
#endif
}

void multiplyBandedLoop(const Matrix& fine, const Banded& band, Matrix& coarse,
                        const Support* support) {
    // These share each load of the weights. The last row fills up the last group.
    constexpr std::size_t group = 8;
    for (std::size_t z = 0; z < fine.rows(); z += group) {
        const std::size_t rows = std::min(group, fine.rows() - z);
        std::array<const float*, group> from{};
        for (std::size_t r = 0; r < group; ++r) {
            from[r] = fine[z + std::min(r, rows - 1)].data();
        }
        const IndexRange used = support != nullptr
                                    ? hullOf(&support->columns[z], rows)
                                    : IndexRange{0, static_cast<std::int64_t>(coarse.columns())};
        for (std::int64_t n = used.first; n < used.end(); ++n) {
            const IndexRange run = band.runs[n];
            const float* weights = band.weights[n].data();
            Vector sums[group]; // NOLINT(modernize-avoid-c-arrays): as in multiplyTile
            HWY_UNROLL(8)
            for (Vector& sum : sums) {
                sum = hn::Zero(d);
            }
            for (std::int64_t m = run.first; m < run.end(); m += lanes, weights += lanes) {
                const Vector weight = hn::Load(d, weights);
                HWY_UNROLL(8)
                for (std::size_t r = 0; r < group; ++r) {
                    sums[r] = hn::MulAdd(weight, hn::Load(d, from[r] + m), sums[r]);
                }
            }
            const std::array totals{sumsOfLanes(sums[0], sums[1], sums[2], sums[3]),
                                    sumsOfLanes(sums[4], sums[5], sums[6], sums[7])};
            float* to = &coarse[z][n];
            for (std::size_t r = 0; r < rows; ++r) {
                to[r * coarse.stride()] = totals[r / 4][r % 4];
            }
        }
    }
}

void addBandedAdjointLoop(const Matrix& coarse, const Banded& band, Matrix& fine) {
    for (std::size_t z = 0; z < coarse.rows(); ++z) {
        for (std::size_t n = 0; n < coarse.columns(); ++n) {
            const IndexRange run = band.runs[n];
            const float* weights = band.weights[n].data();
            const Vector value = hn::Set(d, coarse[z][n]);
            float* to = fine[z].data() + run.first;
            for (std::int64_t j = 0; j < run.count; j += lanes) {
                hn::Store(hn::MulAdd(value, hn::Load(d, weights + j), hn::Load(d, to + j)), d,
                          to + j);
            }
        }
    }
}

/// Multiplies `panel` into the `columns` columns that start at `to`.
HWY_INLINE void storeProduct(Panel panel, std::size_t columns, float* to, std::size_t stride,
                             Store store) {
    const float* right = panel.right;
    forEachPanel(columns, [&](auto width, std::size_t column) HWY_ATTR {
        panel.right = right + column;
        multiplyPanel<width>(panel, [=](std::size_t n, std::size_t m, Vector sum) HWY_ATTR {
            float* cell = to + n * stride + column + m;
            if (store == Store::Multiply) {
                sum = hn::Max(hn::Mul(sum, hn::Load(d, cell)), hn::Set(d, factorFloor));
            }
            hn::Store(sum, d, cell);
        });
    });
}

void mixRowsLoop(const Matrix& in, const Mixing& mixing, Matrix& out, Store store) {
    std::size_t row = 0;
    for (const Mixing::Group& group : mixing.groups) {
        storeProduct({mixing.weights[group.firstRow].data(), 1, mixing.weights.stride(),
                      in[group.inputs.first].data(), in.stride(),
                      std::min(Mixing::rowsInGroup, out.rows() - row),
                      static_cast<std::size_t>(group.inputs.count)},
                     out.columns(), out[row].data(), out.stride(), store);
        row += Mixing::rowsInGroup;
    }
}

void mixColumnsLoop(const Matrix& in, const Mixing& mixing, Matrix& out, Store store) {
    // Few enough to stay in the cache from one group to the next.
    constexpr std::size_t rowsAtOnce = 2 * tileRows;
    for (std::size_t row = 0; row < out.rows(); row += rowsAtOnce) {
        float* to = out[row].data();
        for (const Mixing::Group& group : mixing.groups) {
            storeProduct({in[row].data() + group.inputs.first, in.stride(), 1,
                          mixing.weights[group.firstRow].data(), mixing.weights.stride(),
                          std::min(rowsAtOnce, out.rows() - row),
                          static_cast<std::size_t>(group.inputs.count)},
                         Mixing::columnsInGroup, to, out.stride(), store);
            to += Mixing::columnsInGroup;
        }
    }
}

void believedRatiosLoop(const Matrix& magnitudes, const Matrix& noise, float doubt, Matrix& model) {
    const Vector one = hn::Set(d, 1);
    const Vector least = hn::Set(d, factorFloor);
    for (std::size_t row = 0; row < model.rows(); ++row) {
        for (std::size_t m = 0; m < model.columns(); m += lanes) {
            float* cell = model[row].data() + m;
            const Vector modelled = hn::Sqrt(hn::Max(hn::Load(d, cell), least));
            const Vector gap = hn::Sub(hn::Load(d, magnitudes[row].data() + m), modelled);
            const Vector limit =
                hn::MulAdd(hn::Set(d, doubt), hn::Load(d, noise[row].data() + m), least);
            // Clamped so that its square neither overflows nor becomes denormal.
            const Vector excess =
                hn::Min(hn::Div(hn::MulAdd(gap, gap, hn::Mul(limit, hn::Set(d, 1e-4F))), limit),
                        hn::Set(d, 1e4F));
            const Vector odds = hn::Mul(excess, excess);
            const Vector ratio =
                hn::Add(one, hn::Div(hn::Mul(gap, odds), hn::MulAdd(modelled, odds, modelled)));
            hn::Store(hn::Mul(ratio, ratio), d, cell);
        }
    }
}

void rootsLoop(float* values, std::size_t count) {
    for (std::size_t i = 0; i < count; i += lanes) {
        hn::Store(hn::Sqrt(hn::Abs(hn::Load(d, values + i))), d, values + i);
    }
}

float sumLoop(const float* values, std::size_t count) {
    Vector sums = hn::Zero(d);
    std::size_t i = 0;
    for (; i + lanes <= count; i += lanes) {
        sums = hn::Add(sums, hn::LoadU(d, values + i));
    }
    float sum = hn::GetLane(hn::SumOfLanes(d, sums));
    for (; i < count; ++i) {
        sum += values[i];
    }
    return sum;
}

} // namespace
} // namespace chirpscope::superres::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace chirpscope::superres {

HWY_EXPORT(modelRowsLoop);
HWY_EXPORT(backProjectLoop);
HWY_EXPORT(multiplyBandedLoop);
HWY_EXPORT(addBandedAdjointLoop);
HWY_EXPORT(mixRowsLoop);
HWY_EXPORT(mixColumnsLoop);
HWY_EXPORT(believedRatiosLoop);
HWY_EXPORT(rootsLoop);
HWY_EXPORT(sumLoop);

void modelRows(const Matrix& x, const Matrix& y, IndexRange rows, Matrix& out, Supports supports) {
    HWY_DYNAMIC_DISPATCH(modelRowsLoop)(x, y, rows, out, supports);
}

void backProject(const Matrix& input, const Matrix& x, const Matrix& y, Matrix& out,
                 const Task& task) {
    HWY_DYNAMIC_DISPATCH(backProjectLoop)(input, x, y, out, {}, task);
}

void reweight(const Matrix& input, Matrix& x, const Matrix& y, Supports supports,
              const Task& task) {
    HWY_DYNAMIC_DISPATCH(backProjectLoop)(input, x, y, x, supports, task);
}

void multiplyBanded(const Matrix& fine, const Banded& band, Matrix& coarse,
                    const Support* support) {
    HWY_DYNAMIC_DISPATCH(multiplyBandedLoop)(fine, band, coarse, support);
}

void addBandedAdjoint(const Matrix& coarse, const Banded& band, Matrix& fine) {
    HWY_DYNAMIC_DISPATCH(addBandedAdjointLoop)(coarse, band, fine);
}

void mixRows(const Matrix& in, const Mixing& mixing, Matrix& out, Store store) {
    HWY_DYNAMIC_DISPATCH(mixRowsLoop)(in, mixing, out, store);
}

void mixColumns(const Matrix& in, const Mixing& mixing, Matrix& out, Store store) {
    HWY_DYNAMIC_DISPATCH(mixColumnsLoop)(in, mixing, out, store);
}

void toBelievedRatios(const Matrix& magnitudes, const Matrix& noise, float doubt, Matrix& model) {
    HWY_DYNAMIC_DISPATCH(believedRatiosLoop)(magnitudes, noise, doubt, model);
}

void takeRoots(std::span<float> row) {
    HWY_DYNAMIC_DISPATCH(rootsLoop)(row.data(), row.size());
}

float sumOf(std::span<const float> values) {
    return HWY_DYNAMIC_DISPATCH(sumLoop)(values.data(), values.size());
}

double totalOf(const Matrix& matrix) {
    double total = 0;
    for (std::size_t row = 0; row < matrix.rows(); ++row) {
        total += sumOf(matrix[row]);
    }
    return total;
}

void scale(std::span<float> values, float factor) {
    for (float& value : values) {
        value *= factor;
    }
}

} // namespace chirpscope::superres
#endif
