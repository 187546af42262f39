#pragma once

#include "core/base/task.h"
#include "core/views/superres/support.h"

/// The matrix products of the fit, compiled for several instruction sets and chosen at run time.
///
/// A factor has one row for each component. Factors x and y model an input that has a row for each
/// column of y and a column for each column of x: model[n][m] = sum over z of y[z][n] x[z][m].
namespace chirpscope::superres {

/// Updates never take a positive factor below this, because denormal numbers are slow and a zero
/// could never grow again. Inputs are scaled to a mean of about 1.
inline constexpr float factorFloor = 1e-12F;

/// For a factor that is mostly zeros. At most one may be set.
struct Supports {
    const Support* x = nullptr;
    const Support* y = nullptr;
};

/// Writes `rows` of the model to the first rows of `out`.
void modelRows(const Matrix& x, const Matrix& y, IndexRange rows, Matrix& out,
               Supports supports = {});

/// out[z][m] = sum over n of y[z][n] input[n][m] / model[n][m]: an E step and the sum of an M step.
/// Both products are done a narrow panel at a time, so the model never leaves the cache.
void backProject(const Matrix& input, const Matrix& x, const Matrix& y, Matrix& out,
                 const Task& task);

/// Multiplies x by its back projection, in the same pass.
void reweight(const Matrix& input, Matrix& x, const Matrix& y, Supports supports, const Task& task);

/// A matrix whose row n is zero outside runs[n], which starts on a cache line. The same row of
/// `weights` holds the run's values, then zeros.
struct Banded {
    Matrix weights;
    std::vector<IndexRange> runs;
};

/// coarse[z][n] = sum over m of band[n][m] fine[z][m], within the result's support if one is given.
void multiplyBanded(const Matrix& fine, const Banded& band, Matrix& coarse, const Support* support);

/// fine[z][m] += sum over n of band[n][m] coarse[z][n]
void addBandedAdjoint(const Matrix& coarse, const Banded& band, Matrix& fine);

/// Weights that make each output from a run of inputs. Neighbouring outputs form a group, which
/// has a row of `weights` for each of its inputs and a column for each of its outputs.
struct Mixing {
    static constexpr std::size_t rowsInGroup = 6;
    static constexpr std::size_t columnsInGroup = Matrix::line;

    struct Group {
        IndexRange inputs;
        std::size_t firstRow = 0;
    };
    Matrix weights;
    std::vector<Group> groups;
};

/// What a result does to the value in its place. A product is never below factorFloor.
enum class Store { Replace, Multiply };

void mixRows(const Matrix& in, const Mixing& mixing, Matrix& out, Store store);
void mixColumns(const Matrix& in, const Mixing& mixing, Matrix& out, Store store);

/// Turns each power of `model` into the factor that would take it to the square of its magnitude.
/// The factor falls to 1 as the squared gap in magnitude falls under `doubt` times the noise.
void toBelievedRatios(const Matrix& magnitudes, const Matrix& noise, float doubt, Matrix& model);

/// Of a whole row of a matrix.
void takeRoots(std::span<float> row);

float sumOf(std::span<const float> values);
double totalOf(const Matrix& matrix);
void scale(std::span<float> values, float factor);

} // namespace chirpscope::superres
