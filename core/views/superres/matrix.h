#pragma once

#include "core/dsp/aligned_vector.h"

#include <span>

namespace chirpscope::superres {

/// Rows of floats laid out for vector loops: each row starts on a cache line, and may be read and
/// written in whole lines. What lies past a row's last column is finite but has no meaning.
class Matrix {
public:
    /// Floats in a cache line, and in the widest vector.
    static constexpr std::size_t line = cacheLineBytes / sizeof(float);

    static constexpr std::size_t wholeLines(std::size_t floats) {
        return (floats + line - 1) / line * line;
    }

    Matrix() = default;
    /// All zeros.
    Matrix(std::size_t rows, std::size_t columns)
        // An odd number of lines a row spreads a column over all the sets of the cache.
        : rows_(rows), columns_(columns), stride_(wholeLines(columns) | line),
          values_(rows * stride_) {}

    std::size_t rows() const { return rows_; }
    std::size_t columns() const { return columns_; }
    std::size_t stride() const { return stride_; }
    std::size_t bytes() const { return values_.size() * sizeof(float); }

    float* data() { return values_.data(); }
    const float* data() const { return values_.data(); }
    std::span<float> operator[](std::size_t row) { return {data() + row * stride_, columns_}; }
    std::span<const float> operator[](std::size_t row) const {
        return {data() + row * stride_, columns_};
    }

    Matrix transposed() const {
        Matrix result(columns_, rows_);
        for (std::size_t row = 0; row < rows_; ++row) {
            for (std::size_t column = 0; column < columns_; ++column) {
                result[column][row] = (*this)[row][column];
            }
        }
        return result;
    }

private:
    std::size_t rows_ = 0;
    std::size_t columns_ = 0;
    std::size_t stride_ = 0;
    AlignedVector<float> values_;
};

} // namespace chirpscope::superres
