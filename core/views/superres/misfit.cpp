#include "core/dsp/kernels.h"
#include "core/views/superres/model.h"
#include "core/views/superres/products.h"

#include <cmath>
#include <numbers>

namespace chirpscope::superres {

Misfit Misfit::of(const Matrix& input, const Matrix& x, const Matrix& y, const Task& task,
                  Supports supports) {
    constexpr std::int64_t rowsAtOnce = 12;
    const auto rows = static_cast<std::int64_t>(input.rows());
    Matrix model(rowsAtOnce, input.columns());
    std::vector<float> work(input.columns());
    Misfit misfit;
    for (std::int64_t row = 0; row < rows; ++row) {
        if (row % rowsAtOnce == 0) {
            task.checkpoint();
            modelRows(x, y, {row, std::min(rowsAtOnce, rows - row)}, model, supports);
        }
        misfit.addRow(input[row], model[row % rowsAtOnce], work);
    }
    return misfit;
}

Misfit Misfit::ofBlank(const Matrix& input, const Task& task) {
    Matrix x(1, input.columns());
    Matrix y(1, input.rows());
    std::ranges::fill(x[0],
                      static_cast<float>(totalOf(input) / static_cast<double>(input.columns())));
    std::ranges::fill(y[0], 1 / static_cast<float>(input.rows()));
    return of(input, x, y, task);
}

void Misfit::addRow(std::span<const float> seen, std::span<const float> modelled,
                    std::span<float> work) {
    std::ranges::transform(seen, modelled, work.begin(),
                           [](float a, float b) { return a / (b + factorFloor); });
    kernels::toDecibels(work, work);
    const double sum = sumOf(seen);
    inputSum += sum;
    divergence += kernels::dot(seen, work) * (std::numbers::ln10 / 10) - sum + sumOf(modelled);
    std::ranges::transform(seen, modelled, work.begin(),
                           [](float a, float b) { return std::abs(a - b); });
    distance += sumOf(work);
}

void Misfit::add(const Misfit& other, double weight) {
    divergence += weight * other.divergence;
    distance += weight * other.distance;
    inputSum += weight * other.inputSum;
}

} // namespace chirpscope::superres
