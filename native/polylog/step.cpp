#include "polylog/step.hpp"

#include "common/simd.hpp"

namespace intrel::INTREL_ISA {
namespace {

// Long division waits on its own remainder, so this many vectors go through it side by side.
constexpr int CHAINS = 4;

template <int Planes, int Vectors> void step_lanes(const SeriesStep &step, int first) {
    Vec own[Vectors][Planes * Planes], before[Vectors][Planes * Planes];
    Vec divisor[Vectors], reciprocal[Vectors], remainder[Vectors][Planes] = {};
    for (int v = 0; v < Vectors; ++v) {
        const int lane = first + v * LANES;
        const Vec index = larger(step.time - load(step.delay + lane), Vec{} + 1);
        const Vec keep = load(step.keep + lane) * (index - 1);
        for (int entry = 0; entry < Planes * Planes; ++entry) {
            own[v][entry] = load(step.matrix[entry] + lane) * keep;
            before[v][entry] = load(step.matrix[entry] + lane) * load(step.take + lane);
        }
        divisor[v] = load(step.denominator + lane) * index;
        reciprocal[v] = 1 / divisor[v];
    }
    double *const terms[2] = {step.terms[0] + first, step.terms[1] + first};
    double *const sums[2] = {step.sums[0] + first, step.sums[1] + first};
    const double base = step.base;
    const long stride = step.stride, end = step.limbs * stride;
    for (long row = step.first_limb * stride; row < end; row += stride)
#pragma GCC unroll 4
        for (int v = Vectors - 1; v >= 0; --v) { // Downwards: a lane reads the old term before it.
            const long at = row + v * LANES;
            Vec dividend[Planes];
            for (int p = 0; p < Planes; ++p) {
                Vec fresh = own[v][p * Planes] * load(terms[0] + at) +
                            before[v][p * Planes] * load(terms[0] + at - 1);
                if constexpr (Planes == 2)
                    fresh += own[v][2 * p + 1] * load(terms[1] + at) +
                             before[v][2 * p + 1] * load(terms[1] + at - 1);
                dividend[p] = remainder[v][p] * base + fresh;
            }
            for (int p = 0; p < Planes; ++p) {
                const Vec quotient = nearest(dividend[p] * reciprocal[v]);
                remainder[v][p] = dividend[p] - quotient * divisor[v];
                store(terms[p] + at, quotient);
                store(sums[p] + at, load(sums[p] + at) + quotient);
            }
        }
}

template <int Planes, int Vectors> void step_below(const SeriesStep &step, int end) {
    for (; end >= Vectors * LANES; end -= Vectors * LANES)
        step_lanes<Planes, Vectors>(step, end - Vectors * LANES);
    if constexpr (Vectors > 1)
        step_below<Planes, Vectors - 1>(step, end);
}

} // namespace

void series_step(const SeriesStep &step) {
    if (step.planes == 1)
        step_below<1, CHAINS>(step, step.lanes);
    else
        step_below<2, CHAINS / 2>(step, step.lanes);
}

} // namespace intrel::INTREL_ISA
