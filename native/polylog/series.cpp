#include "polylog/series.hpp"

#include "common/instruction_set.hpp"

#include <algorithm>
#include <chrono>
#include <cmath>

namespace intrel {
namespace {

// With ratios up to 3/4 a limb stays below 4.7 bases; the first terms of deep words add some.
constexpr double LIMB_EXCESS = 5;
constexpr int MAX_LIMB_BITS = 32, MIN_LIMB_BITS = 8;
// Reading the clock at every term would show in the smallest sums.
constexpr int TERMS_PER_LOOK_AT_CLOCK = 32;

bool is_zero_letter(const Integration &integration) {
    return integration.matrix == std::array<int, 4>{};
}

} // namespace

SeriesTree::SeriesTree(const std::vector<Integration> &tree, int planes, double ratio, long bits,
                       const std::string &instruction_set)
    : kernel_(INTREL_CHOOSE_KERNEL(instruction_set, series_step)),
      bits_per_term_(-std::log2(ratio)) {
    if (!(ratio > 0 && ratio <= 0.75) || planes < 1 || planes > 2 || bits < 1)
        throw std::invalid_argument("a series needs a ratio up to 3/4, and one or two planes");
    terms_ = long(double(bits + 3) / bits_per_term_) + 1;
    step_.planes = planes;
    lay_out(tree);
    allocate(bits);
}

void SeriesTree::lay_out(const std::vector<Integration> &tree) {
    lanes_.push_back({{-1, {}, 1}, 0, -1}); // The root.
    for (const Integration &integration : tree) {
        if (integration.parent < -1 || integration.parent >= int(lane_of_.size()) ||
            integration.denominator < 1 || (integration.parent < 0 && is_zero_letter(integration)))
            throw std::invalid_argument("not a tree of convergent integrals");
        const int parent = integration.parent < 0 ? 0 : lane_of_[integration.parent];
        const int delay = lanes_[parent].delay + is_zero_letter(integration);
        if (parent + 1 != int(lanes_.size()))
            lanes_.push_back({{-1, {}, 1}, 0, parent});
        lane_of_.push_back(int(lanes_.size()));
        lanes_.push_back({integration, delay, -1});
        longest_delay_ = std::max(longest_delay_, delay);
    }
    step_.lanes = int((lanes_.size() + LANE_GROUP - 1) / LANE_GROUP * LANE_GROUP);
    for (std::vector<double> *values :
         {matrices_, matrices_ + 1, matrices_ + 2, matrices_ + 3, &keep_, &take_})
        values->assign(step_.lanes, 0);
    divisor_.assign(step_.lanes, 1);
    for (int lane : lane_of_) {
        const Integration &integration = lanes_[lane].integration;
        const bool is_zero = is_zero_letter(integration);
        for (int entry = 0; entry < 4; ++entry)
            matrices_[entry][lane] = is_zero ? entry % 3 == 0 : integration.matrix[entry];
        take_[lane] = is_zero ? 1 : -1;
    }
}

// Limbs are as wide as keeps every dividend and every sum exact in a double.
void SeriesTree::allocate(long bits) {
    double widest = 1;
    for (const Lane &lane : lanes_) {
        const std::array<int, 4> &m = lane.integration.matrix;
        const double row_sum =
            std::max(std::abs(m[0]) + std::abs(m[1]), std::abs(m[2]) + std::abs(m[3]));
        widest = std::max(widest, lane.integration.denominator + LIMB_EXCESS * (row_sum + 1));
    }
    const double count = double(terms_) + 4.0 * double(lanes_.size());
    limb_bits_ = std::min(MAX_LIMB_BITS, 52 - int(std::ceil(std::log2(widest * count))));
    if (limb_bits_ < MIN_LIMB_BITS)
        throw std::invalid_argument("the letters are too large for this many terms");
    step_.base = std::ldexp(1.0, limb_bits_);
    step_.limbs = (bits + long(2 * std::log2(count))) / limb_bits_ + 2;
    step_.stride = step_.lanes + LANE_GROUP;
    const long plane_size = step_.limbs * step_.stride;
    storage_.assign(2 * step_.planes * plane_size + 2 * LANE_GROUP, 0);
    double *start = storage_.data() + LANE_GROUP;
    start += (LANE_GROUP - reinterpret_cast<uintptr_t>(start) / 8 % LANE_GROUP) % LANE_GROUP;
    for (int plane = 0; plane < 2; ++plane) {
        step_.terms[plane] = start + 2 * (plane % step_.planes) * plane_size;
        step_.sums[plane] = step_.terms[plane] + plane_size;
    }
    for (int entry = 0; entry < 4; ++entry)
        step_.matrix[entry] = matrices_[entry].data();
    step_.keep = keep_.data(), step_.take = take_.data(), step_.divisor = divisor_.data();
    step_.terms[0][0] = 1;
}

bool SeriesTree::advance(double seconds) {
    using Clock = std::chrono::steady_clock;
    const auto deadline = Clock::now() + std::chrono::duration<double>(seconds);
    while (time_ < terms_ + longest_delay_) {
        add_term();
        if (time_ % TERMS_PER_LOOK_AT_CLOCK == 0 && Clock::now() > deadline)
            return false;
    }
    return true;
}

void SeriesTree::add_term() {
    ++time_;
    for (int lane = 1; lane < int(lanes_.size()); ++lane) {
        const Lane &info = lanes_[lane];
        if (info.copy_of < 0) {
            const double index = double(std::max(time_ - info.delay, 1L));
            keep_[lane] = take_[lane] < 0 ? index - 1 : 0;
            divisor_[lane] = index * info.integration.denominator;
        } else if (info.copy_of > 0 || time_ == 1) { // The root has only its first term.
            for (int plane = 0; plane < step_.planes; ++plane)
                for (long limb = step_.first_limb; limb < step_.limbs; ++limb) {
                    double *row = step_.terms[plane] + limb * step_.stride;
                    row[lane] = row[info.copy_of];
                }
        }
    }
    kernel_(step_);
    const double vanished_bits = double(time_ - longest_delay_) * bits_per_term_;
    while (step_.first_limb + 1 < step_.limbs &&
           vanished_bits > double((step_.first_limb + 1) * limb_bits_))
        drop_leading_limb();
}

// The terms have fallen below the next limb's unit, so what is left in this one cancels there.
void SeriesTree::drop_leading_limb() {
    for (int plane = 0; plane < step_.planes; ++plane) {
        double *row = step_.terms[plane] + step_.first_limb * step_.stride;
        for (int lane = 0; lane < step_.lanes; ++lane)
            row[step_.stride + lane] += row[lane] * step_.base;
    }
    ++step_.first_limb;
}

BigInteger SeriesTree::sum(int index, int plane) const {
    if (plane < 0 || plane >= step_.planes)
        return {};
    const double *lowest =
        step_.sums[plane] + (step_.limbs - 1) * step_.stride + lane_of_.at(index);
    return BigInteger::from_digits(step_.limbs, limb_bits_,
                                   [&](size_t limb) { return *(lowest - limb * step_.stride); });
}

} // namespace intrel
