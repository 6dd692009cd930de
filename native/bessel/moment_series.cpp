#include "bessel/moment_series.hpp"

#include "common/clock.hpp"
#include "common/instruction_set.hpp"

#include <algorithm>
#include <cmath>

namespace intrel {
namespace {

constexpr int LANE_GROUP = 8, MAX_LIMB_BITS = 32;
// The series stops when this few limbs are left between the spare ones and the errors.
constexpr long QUIET_LIMBS = 2;
// Covers the rounding of the error bounds themselves.
constexpr double ROUND_UP = 1 + 0x1p-40;

} // namespace

MomentSeries::MomentSeries(const std::vector<BigInteger> &starts, int orders, long cutoff,
                           const std::vector<std::pair<long, long>> &powers, long bits,
                           long halving_index, const std::string &instruction_set)
    : starts_(starts), powers_(powers), count_(int(starts.size()) - 1), orders_(orders),
      lanes_((orders + LANE_GROUP - 1) / LANE_GROUP * LANE_GROUP), cutoff_(cutoff),
      halving_index_(halving_index), kernel_(INTREL_CHOOSE_KERNEL(instruction_set, divide)) {
    if (count_ < 1 || orders < 1 || orders > count_ + 1 || cutoff < 1 || bits < 1)
        throw std::invalid_argument("not a product of Bessel functions");
    // Terms halve from halving_index on, and have fewer than bits + 3 N T bits to lose.
    const double most_terms = double(halving_index + bits + 3 * count_ * cutoff);
    double widest = double(cutoff) * (1 + (count_ + 1) * (count_ + 1) / 4) + most_terms;
    for (const auto &[top, bottom] : powers) {
        if (bottom < 1 || top <= -bottom)
            throw std::invalid_argument("a power must be above -1");
        widest = std::max(widest, double(bottom) * (most_terms + 3) + double(top));
    }
    limb_bits_ = std::min(MAX_LIMB_BITS, 52 - int(std::ceil(std::log2(widest))));
    // One carry must leave a limb below its base.
    if (limb_bits_ < 8 || std::ldexp(1.0, limb_bits_ - 2) < double(cutoff) * count_ * count_ / 4)
        throw std::invalid_argument("the powers or the cut-off are too large");
    const long start_limbs = long(starts[0].words.size()) * 32 / limb_bits_ + 2;
    units_ = (2 * count_ * cutoff + 64 * count_) / limb_bits_ + start_limbs + 4 * count_ + 8;
    end_ = limbs_ = units_ + bits / limb_bits_ + 2;
    first_ = units_ - start_limbs - 2;
    zero_ = new_row();
    for (int k = 0; k <= count_; ++k)
        system_.push_back(new_row());
    for (size_t i = 0; i < powers.size(); ++i)
        quotients_.push_back(new_row()), sums_.push_back(new_row());
    shifted_.assign(lanes_, 0), divisors_.assign(lanes_, 1);
}

MomentSeries::Row MomentSeries::new_row() const {
    Row row = {AlignedDoubles(limbs_ * lanes_), std::vector<long double>(lanes_), nullptr};
    row.limbs = row.storage.data();
    return row;
}

bool MomentSeries::advance(double seconds) {
    const Deadline deadline(seconds);
    while (quiet_terms_ <= orders_ || time_ <= halving_index_ + orders_) {
        add_term();
        fit_window();
        if (deadline.has_passed())
            return false;
    }
    return true;
}

void MomentSeries::add_term() {
    const auto set_divisors = [&](long bottom, long top) { // (bottom * 2n + top) + bottom * eps
        for (int j = 0; j < orders_; ++j) {
            divisors_[j] = double(std::max(bottom * 2 * (time_ - j) + top, 1L));
            shifted_[j] = j ? double(bottom) : 0;
        }
    };
    set_divisors(1, 0);
    for (int k = count_; k >= 0; --k)
        divide(system_[k], k < count_ ? system_[k + 1] : zero_, double(cutoff_),
               k ? system_[k - 1] : zero_, double(k * (count_ - k + 1) * cutoff_), nullptr);
    if (time_ < orders_)
        start_lane(int(time_));
    for (size_t i = 0; i < powers_.size(); ++i) {
        const auto [top, bottom] = powers_[i];
        set_divisors(bottom, top + bottom);
        divide(quotients_[i], system_[0], double(bottom), zero_, 0, &sums_[i]);
    }
    ++time_;
}

void MomentSeries::divide(Row &out, const Row &first, double first_factor, const Row &second,
                          double second_factor, Row *sum) {
    if (out.limbs[first_ * lanes_] != 0 || first_ < 1)
        throw std::overflow_error("the Bessel series outgrew its bound");
    // A zero source is read from the other one, which is in cache.
    const Row &left = &first == &zero_ ? second : first,
              &right = &second == &zero_ ? first : second;
    kernel_({out.limbs,
             sum ? sum->limbs : nullptr,
             {left.limbs, right.limbs},
             {&first == &zero_ ? 0 : first_factor, &second == &zero_ ? 0 : second_factor},
             shifted_.data(),
             divisors_.data(),
             lanes_,
             first_,
             end_,
             std::ldexp(1.0, limb_bits_)});
    for (int j = std::min<long>(orders_ - 1, time_); j >= 0; --j) {
        const long double inherited = first_factor * first.errors[j] +
                                      second_factor * second.errors[j] +
                                      (j ? shifted_[j] * out.errors[j - 1] : 0);
        out.errors[j] = ROUND_UP * (inherited / divisors_[j] + 1);
        if (sum)
            sum->errors[j] = ROUND_UP * (sum->errors[j] + out.errors[j]);
    }
    const auto carried = [](double limb) { return limb != 0; };
    if (std::any_of(out.limbs + first_ * lanes_, out.limbs + (first_ + 1) * lanes_, carried))
        --first_;
}

// The first term of v_k is T^(N - k) eps^k, exactly.
void MomentSeries::start_lane(int lane) {
    for (Row &row : system_) {
        for (long limb = first_; limb < end_; ++limb)
            row.limbs[limb * lanes_ + lane] = 0;
        row.errors[lane] = 0;
    }
    if (end_ <= units_)
        throw std::invalid_argument("too few bits for the Bessel series");
    for (long place = 0; place * limb_bits_ < long(starts_[lane].words.size()) * 32; ++place) {
        const double limb = starts_[lane].bits(place * limb_bits_, limb_bits_);
        system_[lane].limbs[(units_ - place) * lanes_ + lane] = limb;
        first_ = std::min(first_, units_ - place - 1);
    }
}

bool MomentSeries::is_zero(long limb) const {
    const auto in_row = [&](const Row &row) {
        const double *start = row.limbs + limb * lanes_;
        return std::all_of(start, start + lanes_, [](double digit) { return digit == 0; });
    };
    return std::all_of(system_.begin(), system_.end(), in_row) &&
           std::all_of(quotients_.begin(), quotients_.end(), in_row);
}

void MomentSeries::fit_window() {
    const double base = std::ldexp(1.0, limb_bits_);
    const auto is_swamped = [&](const Row &row) {
        return *std::min_element(row.errors.begin(), row.errors.begin() + orders_) > base * base;
    };
    // Dropping a limb adds one unit, which is nothing to errors as large as these.
    while (std::all_of(system_.begin(), system_.end(), is_swamped) &&
           end_ - first_ > QUIET_LIMBS + 1) {
        --end_;
        for (std::vector<Row> *rows : {&system_, &quotients_, &sums_})
            for (Row &row : *rows)
                for (long double &error : row.errors)
                    error = ROUND_UP * (error / base + (rows != &sums_));
    }
    while (end_ - first_ > QUIET_LIMBS + 1 && is_zero(first_ + 1))
        ++first_;
    quiet_terms_ = end_ - first_ <= QUIET_LIMBS + 1 ? quiet_terms_ + 1 : 0;
}

BigInteger MomentSeries::sum(int power, int order) const {
    if (order < 0 || order >= orders_)
        throw std::out_of_range("no such order");
    const double *lowest = sums_.at(power).limbs + (limbs_ - 1) * lanes_ + order;
    return BigInteger::from_digits(limbs_, limb_bits_,
                                   [&](size_t limb) { return *(lowest - limb * lanes_); });
}

// The last terms were below base^QUIET_LIMBS units plus their errors, and all later ones sum to
// no more than they do. Errors fall from term to term there, but by less than a base.
long MomentSeries::error_exponent() const {
    long double largest = std::ldexp(1.0, limb_bits_ * QUIET_LIMBS);
    for (const std::vector<Row> *rows : {&system_, &sums_})
        for (const Row &row : *rows)
            largest = std::max(largest, *std::max_element(row.errors.begin(), row.errors.end()));
    if (!std::isfinite(largest))
        throw std::overflow_error("the error bound of the Bessel series overflowed");
    const double terms = 4.0 * (count_ + 1) * orders_ * orders_;
    return std::ilogb(largest * terms) + 1 + (units_ + 2 - end_) * limb_bits_;
}

} // namespace intrel
