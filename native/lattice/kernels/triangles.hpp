// Kernels that make, invert and update triangular factors.
#pragma once

#include "lattice/kernels/entries.hpp"

namespace intrel::INTREL_ISA {

inline void set_identity(View matrix) {
    for (int row = 0; row < matrix.rows; ++row) {
        for (int i = 0; i < matrix.columns; i += LANES)
            store(matrix[row] + i, Vec{});
        matrix[row][row] = 1;
    }
}

inline void scale_row(double *row, double factor, int length) {
    for (int i = 0; i < length; i += LANES)
        store(row + i, load(row + i) * factor);
}

inline void size_reduce_tile(View factor, View transform) {
    set_identity(transform);
    for (int j = TILE - 2; j >= 0; --j) {
        const double reciprocal = 1 / factor[j][j];
        for (int i = j + 1; i < TILE; ++i) {
            const double multiple = -nearest(factor[i][j] * reciprocal);
            add_multiple(factor[i], factor[j], multiple, TILE);
            add_multiple(transform[i], transform[j], multiple, TILE);
        }
    }
}

inline void invert_lower(View inverse, View lower) {
    set_identity(inverse);
    for (int j = 0; j < lower.rows; ++j) {
        scale_row(inverse[j], 1 / lower[j][j], j + 1);
        for (int i = j + 1; i < lower.rows; ++i)
            add_multiple(inverse[i], inverse[j], -lower[i][j], j + 1);
    }
}

// Projecting twice leaves the rows orthogonal to working precision, however ill conditioned.
inline void orthonormalise(View rows, View factor) {
    for (int i = 0; i < rows.rows; ++i) {
        for (int j = 0; j < rows.rows; ++j)
            factor[i][j] = 0;
        for (int pass = 0; pass < 2; ++pass)
            for (int j = 0; j < i; ++j) {
                const double component = dot(rows[i], rows[j], rows.columns);
                add_multiple(rows[i], rows[j], -component, rows.columns);
                factor[i][j] += component;
            }
        factor[i][i] = __builtin_sqrt(dot(rows[i], rows[i], rows.columns));
        if (factor[i][i] > 0)
            scale_row(rows[i], 1 / factor[i][i], rows.columns);
    }
}

// Givens rotations fold the new column into each old one. A tile of rows goes through the
// rotations together, because one row alone would wait on its own results.
inline void add_column(View factor, double *column, double *scratch) {
    double *cosines = scratch, *sines = scratch + factor.rows;
    for (int first = 0; first < factor.rows; first += TILE) {
        double extra[TILE];
        for (int i = 0; i < TILE; ++i)
            extra[i] = column[first + i];
        const auto rotate = [&](int i, int j) {
            const double entry = factor[first + i][j];
            factor[first + i][j] = cosines[j] * entry + sines[j] * extra[i];
            extra[i] = cosines[j] * extra[i] - sines[j] * entry;
        };
        for (int j = 0; j < first; ++j)
            for (int i = 0; i < TILE; ++i)
                rotate(i, j);
        for (int j = first; j < first + TILE; ++j) {
            const double diagonal = factor[j][j], last = extra[j - first];
            const double reciprocal = 1 / __builtin_sqrt(diagonal * diagonal + last * last);
            cosines[j] = diagonal * reciprocal;
            sines[j] = last * reciprocal;
            for (int i = j - first; i < TILE; ++i)
                rotate(i, j);
        }
    }
}

} // namespace intrel::INTREL_ISA
