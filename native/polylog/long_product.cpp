#include "polylog/long_product.hpp"

#include "common/simd.hpp"

namespace intrel::INTREL_ISA {
namespace {

// From the lowest column up: a column reads no limb below its own, so it can replace it.
template <int Planes>
void multiply_lanes(const SeriesStep &step, const double *const factors[2], int lane) {
    double *const terms[2] = {step.terms[0] + lane, step.terms[1] + lane};
    const long stride = step.stride, first = step.first_limb;
    const double base = step.base, per_base = 1 / base;
    Vec carry[Planes] = {};
    for (long lowest = step.limbs - 1; lowest >= first; lowest -= PRODUCT_COLUMNS) {
        Vec columns[PRODUCT_COLUMNS][Planes] = {};
        for (long limb = first; limb <= lowest; ++limb) {
            const Vec real = load(terms[0] + limb * stride), imag = load(terms[1] + limb * stride);
#pragma GCC unroll 4
            for (int c = 0; c < PRODUCT_COLUMNS; ++c) {
                const long at = (lowest - c - limb) * stride + lane;
                const Vec factor_real = load(factors[0] + at);
                columns[c][0] += real * factor_real;
                if constexpr (Planes == 2) {
                    const Vec factor_imag = load(factors[1] + at);
                    columns[c][1] += imag * factor_real;
                    columns[c][0] -= imag * factor_imag;
                    columns[c][1] += real * factor_imag;
                }
            }
        }
#pragma GCC unroll 4
        for (int c = 0; c < PRODUCT_COLUMNS; ++c)
            for (int p = 0; p < Planes && lowest - c >= first; ++p) {
                const Vec column = columns[c][p] + carry[p];
                carry[p] = lowest - c > first ? nearest(column * per_base) : Vec{};
                store(terms[p] + (lowest - c) * stride, column - carry[p] * base);
            }
    }
}

} // namespace

void multiply_terms(const SeriesStep &step, const double *const factors[2]) {
    for (int lane = 0; lane < step.lanes; lane += LANES)
        (step.planes == 1 ? multiply_lanes<1> : multiply_lanes<2>)(step, factors, lane);
}

} // namespace intrel::INTREL_ISA
