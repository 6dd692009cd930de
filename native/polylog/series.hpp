// The values at one point of a tree of iterated integrals, by their power series in fixed point.
#pragma once

#include "common/big_integer.hpp"
#include "polylog/step.hpp"

#include <array>
#include <string>

namespace intrel {

// One integration, applied to the integral `parent` (-1 is the constant 1). With terms c_n and
// the parent's p_n, the letter 0 gives c_n = p_n / n, and a letter a at the point y gives
// c_(n+1) = r (n c_n - p_n) / (n + 1), where r = y / a is the matrix over the denominator.
struct Integration {
    int parent;
    std::array<int, 4> matrix; // Row by row; all zero for the letter 0.
    int denominator;
};

// If no |r| exceeds `ratio` (at most 3/4), then |c_n| <= ratio^n. Each term is rounded by less
// than one unit of 2^-scale(), and errors shrink by `ratio` from term to term.
class SeriesTree {
  public:
    SeriesTree(const std::vector<Integration> &tree, int planes, double ratio, long bits,
               const std::string &instruction_set);

    // Adds terms for about that long. True once all are in.
    bool advance(double seconds);

    long terms() const { return terms_; }
    long terms_done() const { return time_; }
    long scale() const { return (step_.limbs - 1) * limb_bits_; }
    // The sum of the terms of one integral, times 2^scale().
    BigInteger sum(int index, int plane) const;

  private:
    void lay_out(const std::vector<Integration> &tree);
    void allocate(long bits);
    void add_term();
    void drop_leading_limb();

    // An integral's lane follows its parent's, or else a copy of it. Each runs `delay` terms
    // behind the root, so that all can step together.
    struct Lane {
        Integration integration;
        int delay, copy_of;
    };
    std::vector<Lane> lanes_;
    std::vector<int> lane_of_;
    std::vector<double> storage_, matrices_[4], keep_, take_, divisor_;
    SeriesStep step_ = {};
    void (*kernel_)(const SeriesStep &);
    double bits_per_term_;
    long terms_, time_ = 0;
    int limb_bits_ = 0, longest_delay_ = 0;
};

} // namespace intrel
