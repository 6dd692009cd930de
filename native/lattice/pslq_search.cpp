#include "lattice/pslq_search.hpp"

#include "lattice/gram_schmidt.hpp"
#include "lattice/pslq_iteration.hpp"

#include <cmath>

namespace intrel {
namespace {

// The bits of y that one run in doubles uses up. H keeps the rest of its 53 for its condition.
int bits_per_run(int size) {
    return std::max(8, 28 - size / 12);
}

// A row whose y is this far below the largest would need multiples too large for doubles. It
// waits until the others have come down to it.
constexpr double WAITING_RESIDUAL = 0x1p-20;
constexpr int MAX_RUNS_WITHOUT_PROGRESS = 50;

// Rescales `matrix` to a largest entry near 1, and returns the exponent taken out.
int normalise(const Kernels &kernels, View matrix) {
    const double largest = kernels.largest_entry(matrix);
    if (!(largest > 0 && std::isfinite(largest)))
        throw OutOfPrecision();
    const int exponent = std::ilogb(largest) + 1;
    const double scale = std::ldexp(1.0, -exponent);
    for (int i = 0; i < matrix.rows; ++i)
        for (int j = 0; j < matrix.columns; ++j)
            matrix[i][j] *= scale;
    return exponent;
}

} // namespace

PslqSearch::PslqSearch(const IntegerRows &vectors, const IntegerRows &residuals,
                       const IntegerRows &relations, long shift, const std::string &instruction_set)
    : machine(instruction_set), basis(machine, vectors, residuals), relations_(relations),
      vectors_(basis.size(), basis.vectors().columns()), residuals_(basis.size(), 1),
      vector_exponent_(basis.vectors().bits()), residual_exponent_(basis.residuals().bits()),
      shift_(shift), lowest_shift_(residual_exponent_) {
    if (basis.residuals().columns() != 1)
        throw std::invalid_argument("PSLQ takes one residual for each vector");
}

Stop PslqSearch::feed(long target, double seconds, int threads) {
    return run_steps(machine, seconds, threads, [&]() -> std::optional<Stop> {
        approximate();
        if (watch_.sees_more(basis.size(), [&](int i) {
                return std::abs(residuals_[i][0]) < SuspectWatch::SMALL_RESIDUAL;
            }))
            return Stop::suspect;
        if (shift_ <= target)
            return Stop::done;
        runs_without_progress_ = shift_ < lowest_shift_ ? 0 : runs_without_progress_ + 1;
        lowest_shift_ = std::min(lowest_shift_, shift_);
        if (runs_without_progress_ > MAX_RUNS_WITHOUT_PROGRESS)
            throw OutOfPrecision();
        iterate(int(std::min<long>(bits_per_run(basis.size()), shift_ - target)));
        return std::nullopt;
    });
}

// The intermediate level. On entry the exponents bound the entries.
void PslqSearch::approximate() {
    Machine::Timer timer(machine, Phase::feeding);
    if (!intermediate_level)
        basis.apply_transform();
    basis.approximate_vectors(vectors_, vector_exponent_, 1);
    basis.approximate_residuals(residuals_, residual_exponent_, 1);
    vector_exponent_ += normalise(machine.kernels, vectors_);
    residual_exponent_ += normalise(machine.kernels, residuals_);
    shift_ = residual_exponent_ - vector_exponent_;
}

// H is the factor of the rows of A = B^-1, projected off the input vector. Those rows are huge
// and nearly parallel, but the same projections come from the dual of the well conditioned rows
// (B^T | y), projected off the direction of y.
Matrix PslqSearch::initial_h(const std::vector<int> &rows) {
    Machine::Timer timer(machine, Phase::factoring);
    const int size = int(rows.size()), width = basis.vectors().columns();
    Matrix extended(size, width + 1);
    for (int i = 0; i < size; ++i) {
        std::copy_n(vectors_[rows[i]], width, extended[i]);
        extended[i][width] = residuals_[rows[i]][0];
    }
    Matrix factor = factor_projected(machine, relations_, extended);
    for (int i = size; i < factor.rows; ++i)
        factor[i][i] = 1;
    Matrix inverse(size, size), dual(size, size), direction(1, size), h(size, size);
    machine.kernels.invert_lower(inverse, factor);
    transpose(dual, inverse);
    for (int i = 0; i < size; ++i)
        machine.kernels.add_multiple(direction[0], dual[i], extended[i][width], size);
    const double square = machine.kernels.dot(direction[0], direction[0], size);
    for (int i = 0; i < size; ++i) {
        const double component = machine.kernels.dot(dual[i], direction[0], size) / square;
        machine.kernels.add_multiple(dual[i], direction[0], -component, size);
    }
    factor_rows(machine, h, dual);
    h[size - 1][size - 1] = 0;
    return h;
}

void PslqSearch::iterate(int bits) {
    double largest = 0, second = 0;
    for (int i = 0; i < basis.size(); ++i) {
        second = std::max(second, std::min(largest, std::abs(residuals_[i][0])));
        largest = std::max(largest, std::abs(residuals_[i][0]));
    }
    if (second < SuspectWatch::SMALL_RESIDUAL)
        throw OutOfPrecision();
    std::vector<int> rows;
    std::vector<double> y;
    for (int i = 0; i < basis.size(); ++i)
        if (std::abs(residuals_[i][0]) > std::min(WAITING_RESIDUAL, second / 4))
            rows.push_back(i), y.push_back(residuals_[i][0]);
    PslqIteration iteration(machine, initial_h(rows), y, multi_pair);
    iteration.run(std::ldexp(1.0, -bits));

    Machine::Timer timer(machine, Phase::block_products);
    Matrix step;
    step.reset_to_identity(basis.size());
    for (size_t i = 0; i < rows.size(); ++i)
        for (size_t j = 0; j < rows.size(); ++j)
            step[rows[i]][rows[j]] = iteration.transform()[i][j];
    const double row_sum = machine.kernels.largest_row_sum(step);
    const View transform = basis.transform_with_room(row_sum);
    machine.multiply_in_parallel(transform, step, transform);

    machine.multiply_in_parallel(vectors_, step, vectors_);
    vector_exponent_ += std::ilogb(machine.kernels.largest_entry(vectors_) + 0x1p-48 * row_sum) + 1;
    const double waiting = int(rows.size()) < basis.size() ? WAITING_RESIDUAL : 0;
    residual_exponent_ += std::ilogb(std::max(iteration.y_bound(), waiting)) + 1;
}

} // namespace intrel
