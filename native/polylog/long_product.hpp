// Many products of long fixed-point numbers side by side. Compiled once for each instruction set.
#pragma once

#include "polylog/step.hpp"

namespace intrel {

// Columns of a product are summed this many at a time, so a factor needs one fewer rows of zeros
// before its limb 0.
constexpr int PRODUCT_COLUMNS = 4;

// term <- factor * term, lane by lane, for factors laid out as the terms are; two planes are the
// real and imaginary parts. Limbs come out within half a base. Columns below the last limb are left
// out, and each of the others must be exact in a double. The cost is the square of the limbs.
#define INTREL_DECLARE_LONG_PRODUCT(isa)                                                           \
    namespace isa {                                                                                \
    void multiply_terms(const SeriesStep &, const double *const factors[2]);                       \
    }
INTREL_DECLARE_LONG_PRODUCT(portable)
INTREL_DECLARE_LONG_PRODUCT(avx2)
INTREL_DECLARE_LONG_PRODUCT(avx512)

} // namespace intrel
