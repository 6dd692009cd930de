// The search for a short vector in a window of a triangular factor (Schnorr and Euchner).
#pragma once

#include "common/simd.hpp"
#include "lattice/kernels/kernels.hpp"

namespace intrel::INTREL_ISA {

// Up to this size a full enumeration is cheaper than the vectors that pruning would lose.
constexpr int UNPRUNED_WINDOW = 14;
// Keeps one window to a few milliseconds, so that Ctrl-C is answered.
constexpr long MAX_NODES = 100000;

// Looks for a combination of the window's rows with a squared length below `radius`.
// Writes the best one's coefficients, and says whether there was any.
inline bool find_short_vector(View window, double radius, double *best) {
    const int size = window.rows;
    double ratios[MAX_BLOCK][MAX_BLOCK], squares[MAX_BLOCK], allowed[MAX_BLOCK];
    // centre_sums[k][j] is the part of level k's centre that comes from levels j and up. It is
    // up to date for j above stale[k].
    double centre_sums[MAX_BLOCK][MAX_BLOCK + 1];
    int stale[MAX_BLOCK];
    double x[MAX_BLOCK], centre[MAX_BLOCK], step[MAX_BLOCK], length[MAX_BLOCK + 1];
    for (int k = 0; k < size; ++k) {
        const double reciprocal = 1 / window[k][k];
        for (int j = k + 1; j < size; ++j)
            ratios[k][j] = window[j][k] * reciprocal;
        for (int j = k + 1; j <= size; ++j)
            centre_sums[k][j] = 0;
        squares[k] = window[k][k] * window[k][k];
        const double linear = double(size - k + UNPRUNED_WINDOW / 4) / size;
        allowed[k] = size <= UNPRUNED_WINDOW || linear > 1 ? 1 : linear;
        stale[k] = k;
        x[k] = centre[k] = length[k + 1] = 0;
        step[k] = 1;
    }
    x[0] = 1;
    bool found = false;
    int k = 0;
    for (long node = 0; node < MAX_NODES; ++node) {
        const double offset = x[k] - centre[k];
        length[k] = length[k + 1] + offset * offset * squares[k];
        if (length[k] < radius * allowed[k]) {
            if (k > 0) {
                --k;
                const int from = stale[k] > k + 1 ? stale[k] : k + 1;
                for (int j = from; j > k; --j)
                    centre_sums[k][j] = centre_sums[k][j + 1] - x[j] * ratios[k][j];
                if (k > 0 && stale[k - 1] < from)
                    stale[k - 1] = from;
                stale[k] = k;
                centre[k] = centre_sums[k][k + 1];
                x[k] = nearest(centre[k]);
                step[k] = centre[k] >= x[k] ? 1 : -1;
                continue;
            }
            found = true;
            radius = length[0];
            for (int j = 0; j < size; ++j)
                best[j] = x[j];
        }
        if (++k == size)
            break;
        if (length[k + 1] == 0) { // The top coefficient: one sign is enough.
            x[k] += 1;
        } else { // Zigzag outwards from the centre.
            x[k] += step[k];
            step[k] = step[k] > 0 ? -step[k] - 1 : -step[k] + 1;
        }
    }
    return found;
}

} // namespace intrel::INTREL_ISA
