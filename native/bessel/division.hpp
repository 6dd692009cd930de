// One long division of several fixed-point numbers side by side, for each instruction set.
#pragma once

namespace intrel {

// out <- (factors[0] * sources[0] + factors[1] * sources[1] - shifted * out of the lane before)
// / divisors, lane by lane, and then sum += out if there is a sum. A number is a column of limbs
// of either sign, highest first; a row holds `lanes` of them. Limb `first` must be spare for a
// carry.
struct Division {
    double *out, *sum;
    const double *sources[2];
    double factors[2];
    const double *shifted, *divisors;
    int lanes;
    long first, end;
    double base;
};

#define INTREL_DECLARE_DIVISION(isa)                                                               \
    namespace isa {                                                                                \
    void divide(const Division &);                                                                 \
    }
INTREL_DECLARE_DIVISION(portable)
INTREL_DECLARE_DIVISION(avx2)
INTREL_DECLARE_DIVISION(avx512)

} // namespace intrel
