// Kernels that make one pass over the entries of a matrix or a row.
#pragma once

#include "common/simd.hpp"
#include "lattice/kernels/kernels.hpp"

namespace intrel::INTREL_ISA {

constexpr double LIMB = double(1 << LIMB_BITS);

inline double dot(const double *a, const double *b, int length) {
    Vec sum = {};
    for (int i = 0; i < length; i += LANES)
        sum += load(a + i) * load(b + i);
    return sum_of(sum);
}

inline void add_multiple(double *to, const double *from, double multiple, int length) {
    for (int i = 0; i < length; i += LANES)
        store(to + i, load(to + i) + multiple * load(from + i));
}

inline void split_nearest(View whole, View values) {
    for (int row = 0; row < values.rows; ++row)
        for (int i = 0; i < values.columns; i += LANES) {
            const Vec value = load(values[row] + i), integer = nearest(value);
            store(whole[row] + i, integer);
            store(values[row] + i, value - integer);
        }
}

inline void split_limb(View low, View high, View values) {
    for (int row = 0; row < values.rows; ++row)
        for (int i = 0; i < values.columns; i += LANES) {
            const Vec value = load(values[row] + i), upper = nearest(value * (1 / LIMB));
            store(low[row] + i, value - upper * LIMB);
            store(high[row] + i, upper);
        }
}

inline void carry(double *__restrict out, const double *__restrict in, long length, long step) {
    const auto high = [&](long i) { return nearest(in[i] * (1 / LIMB)); };
    for (long i = 0; i < step; ++i)
        out[i] = in[i] - high(i) * LIMB;
    for (long i = step; i < length; ++i)
        out[i] = in[i] - high(i) * LIMB + high(i - step);
}

inline double largest_entry(View matrix) {
    Vec largest = {};
    for (int row = 0; row < matrix.rows; ++row) {
        Vec in_row = {};
        for (int i = 0; i < matrix.columns; i += LANES)
            in_row = larger(in_row, magnitude(load(matrix[row] + i)));
        largest = larger(largest, in_row);
    }
    return largest_of(largest);
}

inline double largest_row_sum(View matrix) {
    double largest = 0;
    for (int row = 0; row < matrix.rows; ++row) {
        Vec sums = {};
        for (int i = 0; i < matrix.columns; i += LANES)
            sums += magnitude(load(matrix[row] + i));
        const double sum = sum_of(sums);
        if (sum != sum)
            return sum;
        largest = sum > largest ? sum : largest;
    }
    return largest;
}

} // namespace intrel::INTREL_ISA
