#include "core/views/superres/products.h"

#include <array>

// Tiles are arrays of vectors, which instruction sets without a fixed vector size cannot have.
#define HWY_DISABLED_TARGETS (HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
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
};

template <std::size_t Rows, std::size_t Vectors, typename Finish>
HWY_INLINE void multiplyTile(const Panel& panel, std::size_t row, Finish finish) {
    // NOLINTNEXTLINE(modernize-avoid-c-arrays): std::array cannot hold the vectors of NEON
    Vector sums[Rows * Vectors];
    HWY_UNROLL(24)
    for (Vector& sum : sums) {
        sum = hn::Zero(d);
    }
    const float* left = panel.left + row * panel.rowStride;
    const float* right = panel.right;
    for (std::size_t i = 0; i < panel.depth; ++i) {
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

Panel modelPanel(const Matrix& x, const Matrix& y, IndexRange rows, std::size_t column) {
    return {y.data() + rows.first,
            1,
            y.stride(),
            x.data() + column,
            x.stride(),
            static_cast<std::size_t>(rows.count),
            x.rows()};
}

void modelRowsLoop(const Matrix& x, const Matrix& y, IndexRange rows, Matrix& out) {
    forEachPanel(x.columns(), [&](auto width, std::size_t column) HWY_ATTR {
        multiplyPanel<width>(modelPanel(x, y, rows, column),
                             [to = out.data() + column,
                              stride = out.stride()](std::size_t n, std::size_t m, Vector model)
                                 HWY_ATTR { hn::Store(model, d, to + n * stride + m); });
    });
}

/// When `out` is x itself, it is multiplied by the result instead of being replaced.
void backProjectLoop(const Matrix& input, const Matrix& x, const Matrix& y, Matrix& out,
                     const Task& task) {
    constexpr std::size_t ratioStride = tileVectors * lanes;
    Matrix scratch(1, input.rows() * ratioStride);
    float* ratios = scratch.data();
    forEachPanel(x.columns(), [&](auto width, std::size_t column) HWY_ATTR {
        task.checkpoint();
        multiplyPanel<width>(modelPanel(x, y, {0, static_cast<std::int64_t>(input.rows())}, column),
                             [ratios, from = input.data() + column, stride = input.stride()](
                                 std::size_t n, std::size_t m, Vector model) HWY_ATTR {
                                 const Vector safe = hn::Max(model, hn::Set(d, factorFloor));
                                 hn::Store(hn::Div(hn::Load(d, from + n * stride + m), safe), d,
                                           ratios + n * ratioStride + m);
                             });
        multiplyPanel<width>(
            {y.data(), y.stride(), 1, ratios, ratioStride, x.rows(), input.rows()},
            [inPlace = &out == &x, to = out.data() + column,
             stride = out.stride()](std::size_t z, std::size_t m, Vector sum) HWY_ATTR {
                float* cell = to + z * stride + m;
                if (inPlace) {
                    sum = hn::Max(hn::Mul(sum, hn::Load(d, cell)), hn::Set(d, factorFloor));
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

void multiplyBandedLoop(const Matrix& fine, const Banded& band, Matrix& coarse) {
    // Four rows at once share each load of the weights. The last row fills up the last four.
    for (std::size_t z = 0; z < fine.rows(); z += 4) {
        std::array<const float*, 4> from{};
        std::array<float*, 4> to{};
        for (std::size_t r = 0; r < 4; ++r) {
            from[r] = fine[std::min(z + r, fine.rows() - 1)].data();
            to[r] = coarse[std::min(z + r, fine.rows() - 1)].data();
        }
        for (std::size_t n = 0; n < coarse.columns(); ++n) {
            const IndexRange run = band.runs[n];
            const float* weights = band.weights[n].data();
            Vector a = hn::Zero(d);
            Vector b = a;
            Vector c = a;
            Vector e = a;
            for (std::int64_t m = run.first; m < run.end(); m += lanes, weights += lanes) {
                const Vector weight = hn::Load(d, weights);
                a = hn::MulAdd(weight, hn::Load(d, from[0] + m), a);
                b = hn::MulAdd(weight, hn::Load(d, from[1] + m), b);
                c = hn::MulAdd(weight, hn::Load(d, from[2] + m), c);
                e = hn::MulAdd(weight, hn::Load(d, from[3] + m), e);
            }
            const std::array<float, 4> sums = sumsOfLanes(a, b, c, e);
            for (std::size_t r = 0; r < 4; ++r) {
                to[r][n] = sums[r];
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

void modelRows(const Matrix& x, const Matrix& y, IndexRange rows, Matrix& out) {
    HWY_DYNAMIC_DISPATCH(modelRowsLoop)(x, y, rows, out);
}

void backProject(const Matrix& input, const Matrix& x, const Matrix& y, Matrix& out,
                 const Task& task) {
    HWY_DYNAMIC_DISPATCH(backProjectLoop)(input, x, y, out, task);
}

void reweight(const Matrix& input, Matrix& x, const Matrix& y, const Task& task) {
    backProject(input, x, y, x, task);
}

void multiplyBanded(const Matrix& fine, const Banded& band, Matrix& coarse) {
    HWY_DYNAMIC_DISPATCH(multiplyBandedLoop)(fine, band, coarse);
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
