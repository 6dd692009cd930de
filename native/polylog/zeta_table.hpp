// Many multiple zeta values at once, by Akhilesh's recurrence for their double tails.
#pragma once

#include "common/aligned_doubles.hpp"
#include "common/big_integer.hpp"
#include "polylog/tails.hpp"

#include <string>

namespace intrel {

// Takes each word's tail T(n) from 0 at n = `terms` down to n = 0, by T(n - 1) = T(n) + three
// quotients T'(n) / n^k of earlier words. The empty word comes first, with T(n) = 1 / C(2n, n).
// Each quotient is rounded by less than three units of 2^-scale().
class ZetaTable {
  public:
    // `terms` is a multiple of TERM_GROUP, and `last_seed` is 2^seed_bits / C(2 terms, terms),
    // rounded down, where seed_bits is at least 4 terms + SEED_GUARD_BITS.
    ZetaTable(const std::vector<TailWord> &words, int seed_divisions, long terms,
              const BigInteger &last_seed, long seed_bits, const std::string &instruction_set);

    // Adds terms for about that long. True once all are in.
    bool advance(double seconds);

    long terms_left() const { return step_.index; }
    long scale() const { return (step_.limbs - 1) * LIMB_BITS; }
    // T(0) of one word, times 2^scale().
    BigInteger value(int word) const;

    static constexpr long MAX_TERMS = 1 << 20; // Beyond, a dividend would not be exact.
    static constexpr long SEED_GUARD_BITS = 65;

  private:
    static constexpr int LIMB_BITS = 32;

    void form_batches();
    void lay_out_seeds();
    void step_seed_back(long index);

    std::vector<TailWord> words_;
    std::vector<int> batch_sizes_;
    std::vector<char> is_read_whole_;
    BigInteger seed_;
    long seed_bits_;
    AlignedDoubles seeds_, tails_, quotients_, remainders_;
    TailStep step_ = {};
    void (*kernel_)(const TailStep &);
};

} // namespace intrel
