#include "lattice/pslq_iteration.hpp"

#include <cmath>
#include <numeric>

namespace intrel {
namespace {

// The paper's gamma, at the least value for which the algorithm is proved to end.
const double SWAP_CONSTANT = std::sqrt(4.0 / 3);
// The share of the rows whose pairs are swapped at once.
constexpr double PAIR_SHARE = 0.4;
// Multi-pair cycles are short: Bailey and Broadhurst never saw one longer than eight.
constexpr size_t REMEMBERED_ITERATIONS = 8;
// Only the entries beside the diagonal steer the swaps. The rest are reduced after this many
// swaps a row, before they have grown by more than a few bits.
constexpr int SWAPS_PER_FULL_REDUCTION = 2;
// Or sooner, when large multiples have let B grow by this factor.
constexpr double GROWTH_PER_FULL_REDUCTION = 0x1p10;
// Leaves room below 2^53 for the multiples of one more reduction.
constexpr double MAX_TRANSFORM = 0x1p30;
// An entry of y this small, against the first largest, has no correct bits to spare.
constexpr double Y_FLOOR = 0x1p-42;
// A bit of y takes about one swap for each row, and a run has some 25 bits.
constexpr long MAX_SWAPS_PER_ROW = 20000;

} // namespace

PslqIteration::PslqIteration(Machine &machine, Matrix h, std::vector<double> y, bool multi_pair)
    : machine_(machine), size_(int(y.size())), h_(std::move(h)), y_(std::move(y)),
      weights_(size_ - 1), first_y_(largest_y()), multi_pair_(multi_pair), order_(size_ - 1) {
    transform_.reset_to_identity(size_);
    row_bounds_.assign(size_, 1);
    for (int i = 0; i < size_ - 1; ++i)
        weights_[i] = std::pow(SWAP_CONSTANT, i);
    std::iota(order_.begin(), order_.end(), 0);
}

void PslqIteration::run(double shrink) {
    Machine::Timer timer(machine_, Phase::swaps);
    const int most = multi_pair_ ? std::max(1, int(PAIR_SHARE * size_)) : 1;
    const auto has_sunk = [&](double entry) { return !(std::abs(entry) > Y_FLOOR * first_y_); };
    const int period = size_ <= TILE ? 1 : SWAPS_PER_FULL_REDUCTION * size_;
    reduce_fully();
    for (long swaps = 0, unreduced = 0; std::none_of(y_.begin(), y_.end(), has_sunk);) {
        if (unreduced == 0 && swaps > 0 &&
            (largest_y() < shrink * first_y_ || reduced_bound_ > MAX_TRANSFORM))
            return;
        if (swaps > MAX_SWAPS_PER_ROW * size_)
            throw OutOfPrecision();
        choose_pairs(most > 1 && is_cycling() ? 1 : most);
        for (int m : pairs_)
            exchange(m);
        for (int m : pairs_)
            for (int i = std::max(m, 1); i <= std::min(m + 2, size_ - 1); ++i)
                reduce_entry(i, i - 1);
        swaps += pairs_.size(), unreduced += pairs_.size(), machine_.swaps += pairs_.size();
        ++machine_.rounds;
        if (unreduced >= period || largest_bound_ > GROWTH_PER_FULL_REDUCTION * reduced_bound_)
            reduce_fully(), unreduced = 0;
    }
    reduce_fully();
}

// The disjoint pairs (m, m + 1) with the largest gamma^m |H_mm|.
void PslqIteration::choose_pairs(int most) {
    std::vector<double> scores(size_ - 1);
    for (int i = 0; i < size_ - 1; ++i) {
        scores[i] = weights_[i] * std::abs(h_[i][i]);
        if (!std::isfinite(scores[i]))
            throw OutOfPrecision();
    }
    if (most == 1) {
        pairs_ = {int(std::max_element(scores.begin(), scores.end()) - scores.begin())};
        return;
    }
    std::sort(order_.begin(), order_.end(), [&](int a, int b) { return scores[a] > scores[b]; });
    std::vector<char> taken(size_);
    pairs_.clear();
    for (int m : order_)
        if (int(pairs_.size()) < most && !taken[m] && !taken[m + 1]) {
            taken[m] = taken[m + 1] = true;
            pairs_.push_back(m);
        }
}

// Swaps rows m and m + 1, and rotates away the corner that this leaves in H.
void PslqIteration::exchange(int m) {
    std::swap(y_[m], y_[m + 1]);
    std::swap(row_bounds_[m], row_bounds_[m + 1]);
    std::swap_ranges(h_[m], h_[m] + padded(m + 2), h_[m + 1]);
    std::swap_ranges(transform_[m], transform_[m] + transform_.columns, transform_[m + 1]);
    if (m + 2 == size_)
        return;
    const double length = std::sqrt(h_[m][m] * h_[m][m] + h_[m][m + 1] * h_[m][m + 1]);
    const double cosine = h_[m][m] / length, sine = h_[m][m + 1] / length;
    for (int i = m; i < size_; ++i) {
        const double left = h_[i][m], right = h_[i][m + 1];
        h_[i][m] = cosine * left + sine * right;
        h_[i][m + 1] = cosine * right - sine * left;
    }
    h_[m][m + 1] = 0;
}

void PslqIteration::reduce_entry(int i, int j) {
    if (2 * std::abs(h_[i][j]) <= std::abs(h_[j][j]))
        return;
    const double multiple = std::rint(h_[i][j] / h_[j][j]);
    const auto new_bound = [&] { return row_bounds_[j] + std::abs(multiple) * row_bounds_[i]; };
    if (!(new_bound() < EXACT_LIMIT))
        for (int row : {i, j})
            row_bounds_[row] = machine_.kernels.largest_entry(transform_.band(row, 1));
    if (!((row_bounds_[j] = new_bound()) < EXACT_LIMIT))
        throw OutOfPrecision();
    largest_bound_ = std::max(largest_bound_, row_bounds_[j]);
    y_[j] += multiple * y_[i];
    machine_.kernels.add_multiple(h_[i], h_[j], -multiple, j + 1);
    machine_.kernels.add_multiple(transform_[j], transform_[i], multiple, size_);
}

// Hermite reduction.
void PslqIteration::reduce_fully() {
    for (int i = 1; i < size_; ++i)
        for (int j = i - 1; j >= 0; --j)
            reduce_entry(i, j);
    for (int i = 0; i < size_; ++i)
        row_bounds_[i] = machine_.kernels.largest_entry(transform_.band(i, 1));
    largest_bound_ = reduced_bound_ = *std::max_element(row_bounds_.begin(), row_bounds_.end());
}

bool PslqIteration::is_cycling() {
    const bool repeats = std::find(recent_y_.begin(), recent_y_.end(), y_) != recent_y_.end();
    recent_y_.push_back(y_);
    if (recent_y_.size() > REMEMBERED_ITERATIONS)
        recent_y_.pop_front();
    return repeats;
}

double PslqIteration::largest_y() const {
    double largest = 0;
    for (double entry : y_)
        largest = std::max(largest, std::abs(entry));
    return largest;
}

double PslqIteration::y_bound() const {
    return largest_y() + 0x1p-48 * first_y_ * machine_.kernels.largest_row_sum(transform_);
}

} // namespace intrel
