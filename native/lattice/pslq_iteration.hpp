// The lowest level of PSLQ: multi-pair iterations in doubles (Bailey and Broadhurst).
#pragma once

#include "lattice/machine.hpp"

#include <deque>

namespace intrel {

// Works on the paper's H and y, and records its B transposed, so that a row is an integer vector.
// The paper's A is never needed.
class PslqIteration {
  public:
    PslqIteration(Machine &machine, Matrix h, std::vector<double> y, bool multi_pair);

    // Iterates until y has shrunk by the factor `shrink`, an entry of y has sunk into the rounding
    // errors, or B has grown large. Throws OutOfPrecision if the iteration gets nowhere.
    void run(double shrink);

    View transform() const { return transform_; }
    // Bounds the true entries of y, rounding errors included.
    double y_bound() const;

  private:
    void choose_pairs(int most);
    void exchange(int m);
    void reduce_entry(int i, int j);
    void reduce_fully();
    bool is_cycling();
    double largest_y() const;

    Machine &machine_;
    int size_;
    Matrix h_, transform_;
    std::vector<double> y_, weights_;
    std::vector<double> row_bounds_; // On the entries of transform_, which must stay exact.
    double first_y_;
    double largest_bound_ = 1, reduced_bound_ = 1; // Now, and after the last full reduction.
    bool multi_pair_;
    std::vector<int> pairs_, order_;
    std::deque<std::vector<double>> recent_y_;
};

} // namespace intrel
