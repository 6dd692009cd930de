#include "bessel/division.hpp"

#include "common/simd.hpp"

namespace intrel::INTREL_ISA {

void divide(const Division &task) {
    const Division d = task; // A copy, which the stores below cannot be thought to change.
    const double per_base = 1 / d.base;
    for (int lane = d.lanes - LANES; lane >= 0; lane -= LANES) { // Downwards: see `shifted`.
        const Vec divisor = load(d.divisors + lane), reciprocal = 1 / divisor;
        const Vec shifted = load(d.shifted + lane);
        Vec remainder = {}, previous = {};
        const auto finish = [&](long at, Vec limb) {
            store(d.out + at, limb);
            if (d.sum)
                store(d.sum + at, load(d.sum + at) + limb);
        };
        for (long at = (d.first + 1) * d.lanes + lane; at < d.end * d.lanes; at += d.lanes) {
            const Vec fresh = d.factors[0] * load(d.sources[0] + at) +
                              d.factors[1] * load(d.sources[1] + at) -
                              shifted * load(d.out + at - 1);
            const Vec dividend = remainder * d.base + fresh;
            const Vec quotient = nearest(dividend * reciprocal),
                      carry = nearest(quotient * per_base);
            remainder = dividend - quotient * divisor;
            finish(at - d.lanes, previous + carry);
            previous = quotient - carry * d.base;
        }
        finish((d.end - 1) * d.lanes + lane, previous);
    }
}

} // namespace intrel::INTREL_ISA
