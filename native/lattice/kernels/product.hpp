// The matrix product. A BLAS would not do: the products are small, often triangular or in place,
// and must give the same bits on any number of threads.
#pragma once

#include "common/simd.hpp"
#include "lattice/kernels/kernels.hpp"

namespace intrel::INTREL_ISA {

// With three vectors a row, this many rows of sums fill the vector registers.
constexpr int PRODUCT_ROWS = LANES == 8 ? 8 : 4;

template <int Vectors>
inline void multiply_tile(View out, View left, const double *packed, int begin, int end,
                          Update update) {
    Vec sums[PRODUCT_ROWS][Vectors] = {};
    for (int k = begin; k < end; ++k) {
        Vec right[Vectors];
        for (int v = 0; v < Vectors; ++v)
            right[v] = load(packed + (long(k) * Vectors + v) * LANES);
#pragma GCC unroll 8
        for (int row = 0; row < PRODUCT_ROWS; ++row)
            for (int v = 0; v < Vectors; ++v)
                sums[row][v] += left[row][k] * right[v];
    }
    const double sign = update == Update::subtract ? -1 : 1;
#pragma GCC unroll 8
    for (int row = 0; row < PRODUCT_ROWS; ++row)
        for (int v = 0; v < Vectors; ++v) {
            double *to = out[row] + v * LANES;
            store(to, update == Update::assign ? sums[row][v] : load(to) + sign * sums[row][v]);
        }
}

template <int Vectors>
void multiply_strip(View out, View left, View right, int column, Update update, Shape shape,
                    double *packed) {
    const int begin = shape == Shape::right_is_lower ? column : 0;
    for (int k = begin; k < right.rows; ++k)
        for (int v = 0; v < Vectors; ++v)
            store(packed + (long(k) * Vectors + v) * LANES, load(right[k] + column + v * LANES));
    for (int row = 0; row < out.rows; row += PRODUCT_ROWS) {
        const int end = shape == Shape::left_is_lower ? row + PRODUCT_ROWS : right.rows;
        multiply_tile<Vectors>(out.part(row, column, PRODUCT_ROWS, Vectors * LANES),
                               left.band(row, PRODUCT_ROWS), packed, begin, end, update);
    }
}

inline void multiply(View out, View left, View right, Update update, Shape shape, double *scratch) {
    for (int column = 0; column < out.columns;) {
        const int remaining = (out.columns - column) / LANES;
        const int vectors = remaining == 4 ? 2 : remaining < 3 ? remaining : 3;
        const auto strip = vectors == 3   ? multiply_strip<3>
                           : vectors == 2 ? multiply_strip<2>
                                          : multiply_strip<1>;
        strip(out, left, right, column, update, shape, scratch);
        column += vectors * LANES;
    }
}

} // namespace intrel::INTREL_ISA
