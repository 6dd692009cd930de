#include "lattice/lattice_search.hpp"

#include "lattice/gram_schmidt.hpp"

#include <cmath>
#include <cstdlib>
#include <optional>

namespace intrel {
namespace {

double knob(const char *name, double fallback) {
    const char *text = std::getenv(name);
    return text ? std::atof(text) : fallback;
}

// How to feed a lattice of a given size.
struct Pace {
    int block_size;
    Strength strength;
    double max_fall_bits; // Feed only up to this fall of the diagonal.
    int max_step_bits, min_step_bits;
    double max_growth, max_transform;
};

Pace pace_for(int size) {
    Pace pace;
    pace.block_size = int(knob("BS", size <= 180 ? 32 : 64));
    pace.strength = {knob("DELTA", size <= 180 ? 0.75 : 0.99), knob("DEEP", size > 320) != 0, int(knob("ENUM", 0))};
    pace.max_step_bits = int(knob("STEP", 20));
    pace.min_step_bits = int(knob("MINSTEP", 8));
    pace.max_fall_bits = knob("FALL", 40);
    pace.max_growth = std::exp2(knob("GROW", 8));
    pace.max_transform = std::exp2(knob("TR", 34));
    return pace;
}

// A diagonal that rises by more needs multiples too large for doubles.
constexpr double MAX_RISE_BITS = 30;
// A feed that takes this many rounds to absorb is being undone by rounding errors.
constexpr int MAX_ROUNDS_PER_FEED = 2000;

} // namespace

LatticeSearch::LatticeSearch(const IntegerRows &vectors, const IntegerRows &residuals,
                             const IntegerRows &relations, long shift,
                             const std::string &instruction_set)
    : machine(instruction_set), basis(machine, vectors, residuals), relations_(relations),
      rounds_(machine, basis), size_reduction_(machine), factor_(basis.size(), basis.size()),
      residuals_(basis.size(), basis.residuals().columns()), reciprocals_(factor_.rows),
      column_(3 * factor_.rows), shift_(shift) {}

template <class Step> Stop LatticeSearch::run(double seconds, int threads, Step step) {
    const double deadline = seconds_now() + seconds;
    Machine::Burst burst(machine, threads);
    try {
        do {
            if (factor_is_stale_)
                refactor();
            if (rise_bits_ > MAX_RISE_BITS)
                throw OutOfPrecision();
            if (const std::optional<Stop> stop = step())
                return *stop;
        } while (seconds_now() < deadline);
        return Stop::paused;
    } catch (const OutOfPrecision &) {
        factor_is_stale_ = true;
        return Stop::stalled;
    }
}

Stop LatticeSearch::feed(long target, double seconds, int threads) {
    const Pace pace = pace_for(basis.size());
    const int settled = factor_.rows <= pace.block_size ? 1 : 2;
    return run(seconds, threads, [&]() -> std::optional<Stop> {
        if (shift_ <= target)
            return Stop::done;
        int bits = int(std::min<double>(pace.max_step_bits, pace.max_fall_bits - fall_bits_));
        if (bits < pace.min_step_bits)
            bits = idle_rounds_ >= settled ? pace.min_step_bits : 0;
        if (bits > 0 && !feed_bits(int(std::min<long>(bits, shift_ - target))))
            return Stop::suspect;
        if (++rounds_since_feed_ > MAX_ROUNDS_PER_FEED)
            throw OutOfPrecision();
        reduce_once(pace.block_size, pace.strength, bits > 0);
        if (growth_ > pace.max_growth || basis.transform_size() > pace.max_transform)
            size_reduce();
        factor_is_stale_ = growth_ == 1 && (basis.transform_size() > pace.max_transform || machine.exact_updates > updates_at_refactor_);
        if (knob("TRACE", 0))
            printf("shift %ld bits %d fall %.1f rise %.1f growth %.1f U %.1f\n", shift_, bits, fall_bits_, rise_bits_, std::log2(growth_), std::log2(basis.transform_size()));
        return std::nullopt;
    });
}

Stop LatticeSearch::polish(Strength strength, int rounds, double seconds, int threads) {
    const Pace pace = pace_for(basis.size());
    const int settled = factor_.rows <= MAX_BLOCK ? 1 : 2;
    if (polish_rounds_ == 0)
        idle_rounds_ = 0;
    const Stop stop = run(seconds, threads, [&]() -> std::optional<Stop> {
        reduce_once(MAX_BLOCK, strength, false);
        const bool finished = ++polish_rounds_ >= rounds || idle_rounds_ >= settled;
        if (growth_ > pace.max_growth || (finished && settled > 1))
            size_reduce();
        factor_is_stale_ = basis.transform_size() > pace.max_transform;
        return finished ? std::optional(Stop::done) : std::nullopt;
    });
    if (stop != Stop::paused)
        polish_rounds_ = 0;
    return stop;
}

// Takes the factor afresh from the exact rows, which wipes out the rounding errors so far.
void LatticeSearch::refactor() {
    basis.apply_transform();
    const LimbMatrix &vectors = basis.vectors(), &residuals = basis.residuals();
    const int known = padded(relations_.rows()), width = vectors.columns();
    Matrix rows(known + factor_.rows, width + residuals.columns()), whole(rows.rows, rows.rows);
    exponent_ = std::max(vectors.bits(), residuals.bits() - shift_);
    relations_.approximate(rows, relations_.bits());
    vectors.approximate(rows.band(known, factor_.rows), exponent_);
    residuals.approximate(rows.part(known, width, factor_.rows, residuals.columns()),
                          exponent_ + shift_);
    factor_rows(machine, whole, rows);
    copy(factor_, whole.part(known, known, factor_.rows, factor_.rows));
    for (int i = basis.size(); i < factor_.rows; ++i)
        factor_[i][i] = factor_[0][0];
    measure_profile();
    factor_is_stale_ = false;
    updates_at_refactor_ = machine.exact_updates;
}

// Returns false, and feeds nothing, if a new suspect has appeared.
bool LatticeSearch::feed_bits(int bits) {
    Machine::Timer timer(machine, Phase::feeding);
    const int size = basis.size(), constraints = basis.residuals().columns();
    double *squares = column_.data();
    for (int i = 0; i < size; ++i)
        squares[i] = machine.kernels.dot(factor_[i], factor_[i], padded(i + 1));
    const double longest = std::sqrt(*std::max_element(squares, squares + size));
    basis.approximate_residuals(residuals_, exponent_ + shift_, longest);
    if (watch_.sees_more(size, [&](int i) {
            constexpr double SMALL = SuspectWatch::SMALL_RESIDUAL * SuspectWatch::SMALL_RESIDUAL;
            return machine.kernels.dot(residuals_[i], residuals_[i], residuals_.columns) <
                   SMALL * squares[i];
        }))
        return false;
    const double gain = std::sqrt(std::ldexp(1.0, 2 * bits) - 1);
    for (int c = 0; c < constraints; ++c) {
        for (int i = 0; i < factor_.rows; ++i)
            column_[i] = gain * residuals_[i][c];
        machine.kernels.add_column(factor_, column_.data(), column_.data() + factor_.rows);
    }
    shift_ -= bits;
    idle_rounds_ = rounds_since_feed_ = 0;
    return true;
}

long LatticeSearch::reduce_once(int block_size, Strength strength, bool after_feed) {
    const long swaps = rounds_.run(factor_, block_size, strength, after_feed);
    idle_rounds_ = swaps ? 0 : idle_rounds_ + 1;
    measure_profile();
    return swaps;
}

void LatticeSearch::size_reduce() {
    Machine::Timer timer(machine, Phase::size_reduction);
    const View reduction = size_reduction_.reduce(factor_);
    if (knob("TRACE", 0)) printf("T %.1f g %.1f\n", std::log2(machine.kernels.largest_row_sum(reduction)), std::log2(growth_));
    const View transform = basis.transform_with_room(machine.kernels.largest_row_sum(reduction));
    machine.multiply_in_parallel(transform, reduction, transform, Update::assign,
                                 Shape::left_is_lower);
    growth_ = 1;
}

void LatticeSearch::measure_profile() {
    double highest = factor_[0][0], lowest = highest, fall = 1, rise = 1;
    for (int i = 0; i < basis.size(); ++i) {
        const double diagonal = factor_[i][i];
        if (!(diagonal > 0 && std::isfinite(diagonal)))
            throw OutOfPrecision();
        reciprocals_[i] = 1 / diagonal;
        highest = std::max(highest, diagonal), lowest = std::min(lowest, diagonal);
        fall = std::max(fall, highest * reciprocals_[i]), rise = std::max(rise, diagonal / lowest);
    }
    fall_bits_ = std::log2(fall), rise_bits_ = std::log2(rise);
    growth_ = machine.kernels.largest_weighted(factor_, reciprocals_.data());
}

std::vector<double> LatticeSearch::log_norms() const {
    std::vector<double> logarithms;
    for (int i = 0; i < basis.size(); ++i)
        logarithms.push_back(std::log2(factor_[i][i]) + double(exponent_));
    return logarithms;
}

} // namespace intrel
