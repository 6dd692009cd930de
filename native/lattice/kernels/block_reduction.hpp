// LLL, deep insertions and one tour of BKZ on a block that fits the fastest cache.
#pragma once

#include "lattice/kernels/block.hpp"
#include "lattice/kernels/enumeration.hpp"

namespace intrel::INTREL_ISA {

using Mask = unsigned long long; // Bit k stands for the pair of rows k - 1 and k.

// Swaps reduce only the entry beside the diagonal. The other entries are left to grow until the
// sum of squares written has risen by this factor, which costs about eight bits of accuracy.
constexpr double GROWTH_BEFORE_SIZE_REDUCTION = 0x1p22;
// Far more than any block needs. It ends a loop that rounding errors keep alive.
constexpr long MAX_SWAPS_PER_BLOCK = 1 << 18;

template <int Width> class BlockReduction {
  public:
    explicit BlockReduction(const BlockTask &task)
        : block(task), delta_(task.strength.delta), growth_limit_(limit_for_growth()) {}

    Block<Width> block;

    // Tests all even pairs, then all odd ones. The swaps of one sweep are independent, so the
    // processor overlaps their square roots and no branch depends on a test.
    void lll(Mask unsettled = ~Mask(0)) {
        const Mask pairs = (~Mask(0) >> (64 - block.size)) & ~Mask(1);
        Mask parity = 0xAAAAAAAAAAAAAAAA;
        for (unsettled &= pairs; unsettled && may_go_on(); parity = ~parity) {
            int places[Width / 2 + 1], count = 0;
            double multiples[Width / 2 + 1];
            for (Mask tests = unsettled & parity; tests; tests &= tests - 1) {
                const int k = __builtin_ctzll(tests);
                const double above = block.factor[k - 1][k - 1], below = block.factor[k][k];
                const double multiple = nearest(block.factor[k][k - 1] / above);
                const double beside = block.factor[k][k - 1] - multiple * above;
                places[count] = k;
                multiples[count] = multiple;
                count += beside * beside + below * below < delta_ * above * above;
            }
            unsettled &= ~parity;
            for (int i = 0; i < count; ++i) {
                block.exchange(places[i], multiples[i]);
                unsettled |= Mask(7) << (places[i] - 1);
            }
            unsettled &= pairs;
            if (!(sum_of(block.written) < growth_limit_))
                size_reduce();
        }
    }

    // Moves each row to the place where it lowers the potential most (Fontein, Schneider and
    // Wagner's PotLLL), which unlike plain deep insertion is sure to end soon.
    void insert_deeply() {
        for (int k = 2; k < block.size && may_go_on(); ++k) {
            double projected = block.factor[k][k] * block.factor[k][k], ratio = 1, best = delta_;
            int place = k;
            for (int j = k - 1; j >= 0 && ratio < HOPELESS_RATIO; --j) {
                const double diagonal = block.factor[j][j];
                if (const double multiple = nearest(block.factor[k][j] / diagonal); multiple != 0)
                    block.subtract(k, j, multiple);
                projected += block.factor[k][j] * block.factor[k][j];
                ratio *= projected / (diagonal * diagonal);
                if (ratio < best)
                    best = ratio, place = j;
            }
            for (int j = k; j > place; --j)
                block.exchange(j, 0);
            if (place < k)
                lll(between(place, k + 1));
        }
    }

    void bkz_tour(int window) {
        for (int first = 0; first + 2 < block.size && may_go_on(); ++first) {
            const int size = first + window < block.size ? window : block.size - first;
            const double diagonal = block.factor[first][first];
            double x[MAX_BLOCK];
            const View view = {block.factor[first] + first, Width + TILE, size, size};
            if (!find_short_vector(view, delta_ * diagonal * diagonal, x))
                continue;
            // Euclid's algorithm on neighbouring coefficients walks the vector to the front.
            for (int j = size - 1; j > 0; --j)
                while (x[j] != 0 && may_go_on()) {
                    const double multiple = -nearest(x[j - 1] / x[j]);
                    const double remainder = x[j - 1] + multiple * x[j];
                    block.exchange(first + j, multiple);
                    x[j - 1] = x[j];
                    x[j] = remainder;
                }
            lll(between(first, first + size));
        }
    }

    void size_reduce() {
        block.size_reduce();
        growth_limit_ = limit_for_growth();
    }

  private:
    // Once moving a row up would raise the potential this much, moving it further never pays.
    static constexpr double HOPELESS_RATIO = 64;

    static Mask between(int first, int last) {
        return (last >= 63 ? ~Mask(0) : (Mask(2) << last) - 1) & ~((Mask(1) << first) - 1);
    }

    bool may_go_on() const { return block.exact && block.swaps < MAX_SWAPS_PER_BLOCK; }

    double limit_for_growth() const {
        const double *last_row = block.transform[block.size - 1];
        return GROWTH_BEFORE_SIZE_REDUCTION * dot(last_row, last_row, Width);
    }

    double delta_, growth_limit_;
};

template <int Width> BlockResult reduce_block_of_width(const BlockTask &task) {
    BlockReduction<Width> reduction(task);
    reduction.lll();
    if (task.strength.deep)
        reduction.insert_deeply();
    if (task.strength.enumeration)
        reduction.bkz_tour(task.strength.enumeration);
    reduction.size_reduce();
    if (reduction.block.exact)
        reduction.block.write_to(task);
    return {reduction.block.swaps, reduction.block.exact};
}

inline BlockResult reduce_block(const BlockTask &task) {
    if (task.size <= 8)
        return reduce_block_of_width<8>(task);
    if (task.size <= 16)
        return reduce_block_of_width<16>(task);
    if (task.size <= 24)
        return reduce_block_of_width<24>(task);
    if (task.size <= 32)
        return reduce_block_of_width<32>(task);
    if (task.size <= 48)
        return reduce_block_of_width<48>(task);
    return reduce_block_of_width<MAX_BLOCK>(task);
}

} // namespace intrel::INTREL_ISA
