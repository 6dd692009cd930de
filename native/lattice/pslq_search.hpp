// PSLQ on three levels: doubles, a window of the exact integers, and all their digits.
#pragma once

#include "lattice/exact_basis.hpp"
#include "lattice/stop.hpp"

namespace intrel {

// Each run of iterations in doubles starts from an H computed afresh. That needs only the leading
// bits of B and y, which the intermediate level supplies; full precision is touched rarely.
class PslqSearch {
  public:
    // As for LatticeSearch, with one residual a row. The shift says how many more bits y has
    // than B, and is measured, not set.
    PslqSearch(const IntegerRows &vectors, const IntegerRows &residuals,
               const IntegerRows &relations, long shift, const std::string &instruction_set);

    // Iterates until the shift has fallen to `target`.
    Stop feed(long target, double seconds, int threads);

    long shift() const { return shift_; }
    const std::vector<int> &suspects() const { return watch_.rows(); }

    Machine machine;
    ExactBasis basis;
    bool multi_pair = true, intermediate_level = true; // Off only to measure what they gain.

  private:
    void approximate();
    Matrix initial_h(const std::vector<int> &rows);
    void iterate(int bits);

    LimbMatrix relations_;
    SuspectWatch watch_;
    // The current B (transposed) and y, scaled by powers of two to a largest entry near 1.
    Matrix vectors_, residuals_;
    long vector_exponent_, residual_exponent_, shift_, lowest_shift_;
    int runs_without_progress_ = 0;
};

} // namespace intrel
