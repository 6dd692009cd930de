// Tropical Monte Carlo for the period of a graph (Borinsky, arXiv:2008.12310).
#pragma once

#include <cstdint>
#include <utility>
#include <vector>

namespace intrel {

// Samples edge variables with the density 1/Psi_tr^2, where Psi_tr is the largest monomial of
// Kirchhoff's polynomial Psi. The period is the Hepp bound times the mean of (Psi_tr/Psi)^2.
class TropicalSampler {
  public:
    static constexpr int MAX_EDGES = 24, MAX_VERTICES = MAX_EDGES / 2 + 1;

    explicit TropicalSampler(const std::vector<std::pair<int, int>> &edges);

    // The edges, as bits, of a proper subgraph with at most twice as many edges as loops; or 0.
    uint32_t divergent_subgraph() const { return divergent_; }
    double hepp_bound() const { return weights_.back(); }
    // The sum of (Psi_tr/Psi)^2 over `count` points, and the sum of its squares.
    std::pair<double, double> sample(long count, uint64_t seed) const;

  private:
    int count_loops(uint32_t subgraph) const;
    int degree(uint32_t subgraph) const {
        return __builtin_popcount(subgraph) - 2 * loops_[subgraph];
    }
    double spanning_tree_sum(const double *conductances) const;

    std::vector<std::pair<int, int>> edges_;
    int vertices_ = 0;
    std::vector<int8_t> loops_;
    std::vector<double> weights_; // A subgraph's Hepp integral over its degree of convergence.
    uint32_t divergent_ = 0;
};

} // namespace intrel
