// Seysen's size reduction of a triangular factor.
#pragma once

#include "lattice/machine.hpp"

namespace intrel {

// The usual size reduction leaves a condition number exponential in the dimension, which is what
// exhausts doubles beyond 200 rows. Seysen's reduces each half, then the lower half against the
// upper by rounding; the factor and its inverse both stay small, and all the work is in products.
class SizeReduction {
  public:
    explicit SizeReduction(Machine &machine) : machine_(machine) {}

    // Reduces `factor` in place, and returns the unit lower triangular matrix that did it.
    View reduce(View factor);

  private:
    struct Range {
        int first, size;
        bool needs_inverse;
    };

    static std::pair<Range, Range> halves(Range range);
    void reduce_range(Range range);
    void merge(Range range, bool in_parallel);

    Machine &machine_;
    View factor_ = {};
    Matrix transform_, inverse_, fractions_, multiples_;
};

} // namespace intrel
