#include "polylog/zeta_table.hpp"

#include "common/clock.hpp"
#include "common/instruction_set.hpp"

#include <algorithm>
#include <cmath>

namespace intrel {

ZetaTable::ZetaTable(const std::vector<TailWord> &words, int seed_divisions, long terms,
                     const BigInteger &last_seed, long seed_bits,
                     const std::string &instruction_set)
    : words_(words), seed_(last_seed), seed_bits_(seed_bits),
      kernel_(INTREL_CHOOSE_KERNEL(instruction_set, step_tails)) {
    if (terms < 1 || terms > MAX_TERMS || terms % TERM_GROUP != 0 ||
        seed_bits < 4 * terms + SEED_GUARD_BITS)
        throw std::invalid_argument("the terms or the seed do not suit a table");
    step_.quotient_count = step_.seed_divisions = seed_divisions;
    form_batches();
    step_.word_stride = int((words.size() + TERM_GROUP - 1) / TERM_GROUP * TERM_GROUP);
    step_.index = terms, step_.base = std::ldexp(1.0, LIMB_BITS);
    step_.limbs = (2 * terms + SEED_GUARD_BITS - 1) / LIMB_BITS + 1;
    seeds_ = AlignedDoubles(step_.limbs * TERM_GROUP);
    tails_ = AlignedDoubles(step_.limbs * step_.word_stride);
    quotients_ = remainders_ = AlignedDoubles(size_t(step_.quotient_count) * TERM_GROUP);
    step_.seeds = seeds_.data(), step_.tails = tails_.data();
    step_.quotients = quotients_.data(), step_.remainders = remainders_.data();
}

void ZetaTable::form_batches() {
    int before_batch = 0; // The quotients that the words of the last batch may read.
    for (const TailWord &word : words_) {
        const auto [least, most] = std::minmax({word.parts[0], word.parts[1], word.parts[2]});
        if (least < 0 || most >= step_.quotient_count || word.divisions < 0)
            throw std::invalid_argument("a word needs quotients of earlier words");
        if (most >= before_batch || batch_sizes_.back() == MAX_BATCH) {
            batch_sizes_.push_back(0);
            before_batch = step_.quotient_count;
        }
        ++batch_sizes_.back();
        is_read_whole_.resize(step_.quotient_count += word.divisions);
        for (int part : word.parts)
            is_read_whole_[part] |= word.divisions > 0;
    }
    is_read_whole_.resize(step_.quotient_count);
    batch_sizes_.push_back(0);
    step_.words = words_.data(), step_.batch_sizes = batch_sizes_.data();
    step_.is_read_whole = is_read_whole_.data();
}

bool ZetaTable::advance(double seconds) {
    const Deadline deadline(seconds);
    while (step_.index > 0) {
        // No tail is over 2 sqrt(n) / 4^n, which this limb holds with room to spare.
        step_.first_limb = 2 * (step_.index - TERM_GROUP) / LIMB_BITS;
        lay_out_seeds();
        kernel_(step_);
        step_.index -= TERM_GROUP;
        if (deadline.has_passed())
            return false;
    }
    return true;
}

void ZetaTable::lay_out_seeds() {
    for (int term = 0; term < TERM_GROUP; ++term) {
        for (long limb = step_.first_limb; limb < step_.limbs; ++limb)
            seeds_.data()[limb * TERM_GROUP + term] =
                seed_.bits(seed_bits_ - limb * LIMB_BITS, LIMB_BITS);
        step_seed_back(step_.index - term);
    }
}

// 1 / C(2n - 2, n - 1) is (4n - 2) / n times 1 / C(2n, n). Errors grow up to fourfold, and the
// seed's 2 terms + 1 further bits take that.
void ZetaTable::step_seed_back(long index) {
    uint64_t carry = 0, remainder = 0;
    for (uint32_t &word : seed_.words) {
        carry += uint64_t(word) * uint64_t(4 * index - 2);
        word = uint32_t(carry), carry >>= 32;
    }
    seed_.words.push_back(uint32_t(carry));
    for (auto word = seed_.words.rbegin(); word != seed_.words.rend(); ++word) {
        const uint64_t dividend = remainder << 32 | *word;
        *word = uint32_t(dividend / uint64_t(index)), remainder = dividend % uint64_t(index);
    }
    if (seed_.words.back() == 0)
        seed_.words.pop_back();
}

BigInteger ZetaTable::value(int word) const {
    if (word < 0 || word >= int(words_.size()))
        throw std::out_of_range("no such word");
    const double *lowest = step_.tails + (step_.limbs - 1) * step_.word_stride + word;
    return BigInteger::from_digits(
        step_.limbs, LIMB_BITS, [&](size_t limb) { return *(lowest - limb * step_.word_stride); });
}

} // namespace intrel
