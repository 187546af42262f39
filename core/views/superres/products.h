#pragma once

#include "core/base/task.h"
#include "core/dsp/grid.h"
#include "core/views/superres/matrix.h"

/// The matrix products of the fit, compiled for several instruction sets and chosen at run time.
///
/// A factor has one row for each component. Factors x and y model an input that has a row for each
/// column of y and a column for each column of x: model[n][m] = sum over z of y[z][n] x[z][m].
namespace chirpscope::superres {

/// Updates never take a factor below this, because denormal numbers are slow and a zero could
/// never grow again. Inputs are scaled to a mean of about 1.
inline constexpr float factorFloor = 1e-12F;

/// Writes `rows` of the model to the first rows of `out`.
void modelRows(const Matrix& x, const Matrix& y, IndexRange rows, Matrix& out);

/// out[z][m] = sum over n of y[z][n] input[n][m] / model[n][m]: an E step and the sum of an M step.
/// Both products are done a narrow panel at a time, so the model never leaves the cache.
void backProject(const Matrix& input, const Matrix& x, const Matrix& y, Matrix& out,
                 const Task& task);

/// Multiplies x by its back projection, in the same pass.
void reweight(const Matrix& input, Matrix& x, const Matrix& y, const Task& task);

/// A matrix whose row n is zero outside runs[n], which starts on a cache line. The same row of
/// `weights` holds the run's values, then zeros.
struct Banded {
    Matrix weights;
    std::vector<IndexRange> runs;
};

/// coarse[z][n] = sum over m of band[n][m] fine[z][m]
void multiplyBanded(const Matrix& fine, const Banded& band, Matrix& coarse);

/// fine[z][m] += sum over n of band[n][m] coarse[z][n]
void addBandedAdjoint(const Matrix& coarse, const Banded& band, Matrix& fine);

float sumOf(std::span<const float> values);
double totalOf(const Matrix& matrix);
void scale(std::span<float> values, float factor);

} // namespace chirpscope::superres
