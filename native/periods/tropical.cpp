#include "periods/tropical.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <random>
#include <stdexcept>

namespace intrel {

TropicalSampler::TropicalSampler(const std::vector<std::pair<int, int>> &edges) : edges_(edges) {
    for (const auto &[u, v] : edges)
        vertices_ = std::min(u, v) < 0 ? MAX_VERTICES + 1 : std::max({vertices_, u + 1, v + 1});
    if (edges.empty() || edges.size() > MAX_EDGES || vertices_ > MAX_VERTICES)
        throw std::invalid_argument("the graph is empty or too large");
    const uint32_t whole = (uint32_t(1) << edges.size()) - 1;
    loops_.assign(whole + 1, 0);
    weights_.assign(whole + 1, 1);
    for (uint32_t subgraph = 1; subgraph <= whole && !divergent_; ++subgraph) {
        loops_[subgraph] = int8_t(count_loops(subgraph));
        double sum = 0;
        for (uint32_t rest = subgraph; rest; rest &= rest - 1)
            sum += weights_[subgraph ^ (rest & -rest)];
        if (subgraph < whole && degree(subgraph) <= 0)
            divergent_ = subgraph;
        else
            weights_[subgraph] = subgraph < whole ? sum / degree(subgraph) : sum;
    }
}

int TropicalSampler::count_loops(uint32_t subgraph) const {
    int parent[MAX_VERTICES], loops = 0;
    std::iota(parent, parent + vertices_, 0);
    const auto root = [&](int vertex) {
        while (parent[vertex] != vertex)
            vertex = parent[vertex] = parent[parent[vertex]];
        return vertex;
    };
    for (; subgraph; subgraph &= subgraph - 1) {
        const auto &[u, v] = edges_[__builtin_ctz(subgraph)];
        const int first = root(u), second = root(v);
        loops += first == second;
        parent[first] = second;
    }
    return loops;
}

std::pair<double, double> TropicalSampler::sample(long count, uint64_t seed) const {
    if (divergent_)
        throw std::invalid_argument("the graph has a subdivergence");
    std::seed_seq words{uint32_t(seed), uint32_t(seed >> 32)};
    std::mt19937_64 generator(words);
    const auto uniform = [&] { return (double(generator() >> 11) + 0.5) * 0x1p-53; };
    const uint32_t whole = uint32_t(weights_.size() - 1);
    double sum = 0, squares = 0;
    for (long point = 0; point < count; ++point) {
        // Edges leave in order of falling length. Those that break no loop form the best tree.
        double conductances[MAX_EDGES], conductance = 1, best_tree = 1;
        for (uint32_t subgraph = whole; subgraph;) {
            double mark =
                uniform() * weights_[subgraph] * (subgraph < whole ? degree(subgraph) : 1);
            uint32_t rest = subgraph;
            while ((rest & (rest - 1)) && (mark -= weights_[subgraph ^ (rest & -rest)]) > 0)
                rest &= rest - 1;
            const uint32_t smaller = subgraph ^ (rest & -rest);
            conductances[__builtin_ctz(rest)] = conductance;
            if (loops_[smaller] == loops_[subgraph])
                best_tree *= conductance;
            if ((subgraph = smaller))
                conductance *= std::exp(-std::log(uniform()) / degree(subgraph));
        }
        const double ratio = best_tree / spanning_tree_sum(conductances);
        sum += ratio * ratio;
        squares += ratio * ratio * ratio * ratio;
    }
    return {sum, squares};
}

// Kirchhoff's determinant by star-mesh steps, which only add: the weights span many magnitudes.
double TropicalSampler::spanning_tree_sum(const double *conductances) const {
    double between[MAX_VERTICES][MAX_VERTICES];
    for (int i = 0; i < vertices_; ++i)
        std::fill_n(between[i], i, 0.0);
    for (size_t e = 0; e < edges_.size(); ++e) {
        const auto [low, high] = std::minmax(edges_[e].first, edges_[e].second);
        between[high][low] += conductances[e];
    }
    double product = 1;
    for (int last = vertices_ - 1; last > 0; --last) {
        const double total = std::accumulate(between[last], between[last] + last, 0.0);
        product *= total;
        const double reciprocal = 1 / total;
        for (int i = 1; i < last; ++i)
            for (int j = 0; j < i; ++j)
                between[i][j] += between[last][i] * reciprocal * between[last][j];
    }
    return product;
}

} // namespace intrel
