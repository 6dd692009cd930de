// A small triangular factor with its transformation, and the two moves that reduce it.
#pragma once

#include "lattice/kernels/triangles.hpp"

namespace intrel::INTREL_ISA {

// Width is fixed at compile time so that row operations unroll.
template <int Width> struct Block {
    // The extra tile spreads a column over all sets of the cache.
    alignas(64) double factor[Width][Width + TILE];
    alignas(64) double transform[Width][Width];
    alignas(64) double rotation[Width][Width]; // Transposed, so that it changes by rows.
    // The sum of squares of all that was written to `transform` since the last settle(). It
    // bounds every entry and partial result, at the price of one instruction.
    Vec written = {};
    bool exact = true;
    int size;
    long swaps = 0;

    explicit Block(const BlockTask &task) : size(task.size) {
        const int padded = task.factor.rows;
        for (int i = 0; i < padded; ++i)
            for (int j = 0; j < Width; j += LANES)
                store(factor[i] + j, j < padded ? load(task.factor[i] + j) : Vec{});
        set_identity({transform[0], Width, padded, Width});
        set_identity({rotation[0], Width, padded, Width});
    }

    void write_to(const BlockTask &task) const {
        const int padded = task.factor.rows;
        for (int i = 0; i < padded; ++i) {
            for (int j = 0; j < padded; j += LANES) {
                store(task.factor[i] + j, load(factor[i] + j));
                store(task.transform[i] + j, load(transform[i] + j));
            }
            if (task.rotation.data)
                for (int j = 0; j < padded; ++j)
                    task.rotation[i][j] = rotation[j][i];
        }
    }

    void settle() {
        exact = exact && sum_of(written) < EXACT_LIMIT * EXACT_LIMIT;
        written = Vec{};
    }

    // Subtracts a multiple of row j from row i.
    void subtract(int i, int j, double multiple) {
        for (int c = 0; c < Width; c += LANES)
            store(factor[i] + c, load(factor[i] + c) - multiple * load(factor[j] + c));
        Vec squares = {};
        for (int c = 0; c < Width; c += LANES) {
            const Vec entry = load(transform[i] + c) - multiple * load(transform[j] + c);
            store(transform[i] + c, entry);
            squares += entry * entry;
        }
        written += squares;
    }

    // Subtracts a multiple of row k - 1 from row k, swaps the two, and restores the triangle.
    void exchange(int k, double multiple) {
        const double above = factor[k - 1][k - 1];
        const double beside = factor[k][k - 1] - multiple * above, below = factor[k][k];
        const double length = __builtin_sqrt(beside * beside + below * below);
        const double reciprocal = 1 / length;
        const double cosine = beside * reciprocal, sine = below * reciprocal;

        Vec squares = {};
        for (int c = 0; c < Width; c += LANES) {
            const Vec upper = load(transform[k - 1] + c);
            const Vec lower = load(transform[k] + c) - multiple * upper;
            store(transform[k - 1] + c, lower);
            store(transform[k] + c, upper);
            squares += lower * lower;
        }
        written += squares;
        for (int c = 0; c < Width; c += LANES) {
            const Vec upper = load(factor[k - 1] + c);
            store(factor[k - 1] + c, load(factor[k] + c) - multiple * upper);
            store(factor[k] + c, upper);
        }
        factor[k - 1][k - 1] = length;
        factor[k - 1][k] = 0;
        factor[k][k - 1] = cosine * above;
        factor[k][k] = sine * above;
        for (int c = 0; c < Width; c += LANES) {
            const Vec upper = load(rotation[k - 1] + c), lower = load(rotation[k] + c);
            store(rotation[k - 1] + c, cosine * upper + sine * lower);
            store(rotation[k] + c, sine * upper - cosine * lower);
        }
        typedef double Pair __attribute__((vector_size(16), aligned(8), may_alias));
        const Pair straight = {cosine, -cosine};
        for (int i = k + 1; i < size; ++i) {
            Pair &pair = *reinterpret_cast<Pair *>(factor[i] + k - 1);
            pair = straight * pair + sine * Pair{pair[1], pair[0]};
        }
        ++swaps;
    }

    // A tile of rows is reduced together, so that the steps do not wait on each other.
    void size_reduce() {
        double reciprocals[Width];
        for (int j = 0; j < size; ++j)
            reciprocals[j] = 1 / factor[j][j];
        for (int first = 0; first < size; first += TILE) {
            const int end = first + TILE < size ? first + TILE : size;
            for (int j = end - 2; j >= 0; --j)
                for (int i = j < first ? first : j + 1; i < end; ++i)
                    subtract(i, j, nearest(factor[i][j] * reciprocals[j]));
        }
        settle();
    }
};

} // namespace intrel::INTREL_ISA
