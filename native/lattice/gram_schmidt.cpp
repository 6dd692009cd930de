#include "lattice/gram_schmidt.hpp"

namespace intrel {
namespace {

// Wide enough for fast products, narrow enough that the unblocked part stays small.
constexpr int PANEL = 16;

} // namespace

void factor_rows(Machine &machine, View factor, View rows) {
    Machine::Timer timer(machine, Phase::factoring);
    Matrix transposed(rows.columns, PANEL);
    for (int first = 0; first < rows.rows; first += PANEL) {
        const int height = std::min(PANEL, rows.rows - first), next = first + height;
        const View panel = rows.band(first, height);
        machine.kernels.orthonormalise(panel, factor.part(first, first, height, height));
        for (int i = first; i < next; ++i)
            std::fill(factor[i] + next, factor[i] + factor.columns, 0.0);
        transpose(transposed, panel);
        constexpr int SHARE = 4 * TILE;
        machine.for_each((rows.rows - next + SHARE - 1) / SHARE, [&](int share) {
            const int top = next + share * SHARE, count = std::min(SHARE, rows.rows - top);
            const View rest = rows.band(top, count);
            const View components = factor.part(top, first, count, height);
            machine.multiply(components, rest, transposed.part(0, 0, rows.columns, height));
            machine.multiply(rest, components, panel, Update::subtract);
        });
    }
}

Matrix factor_projected(Machine &machine, const LimbMatrix &known, View rows) {
    const int first = padded(known.rows());
    Matrix stacked(first + rows.rows, rows.columns), whole(stacked.rows, stacked.rows);
    known.approximate(stacked, known.bits());
    copy(stacked.band(first, rows.rows), rows);
    factor_rows(machine, whole, stacked);
    Matrix factor(rows.rows, rows.rows);
    copy(factor, whole.part(first, first, rows.rows, rows.rows));
    return factor;
}

} // namespace intrel
