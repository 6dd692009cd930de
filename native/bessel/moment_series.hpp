// The Frobenius series of a product of Bessel functions, integrated term by term in fixed point.
#pragma once

#include "bessel/division.hpp"
#include "common/aligned_doubles.hpp"
#include "common/big_integer.hpp"

#include <string>
#include <utility>

namespace intrel {

// With T the cut-off and N the count, the terms v_k = u_k T^(N - k) of the Borwein-Salvy system
// obey (2n + eps) v_k(n) = T v_(k+1)(n) + k (N - k + 1) T v_(k-1)(n - 1). For each power c, this
// sums v_0(n) / (2n + c + 1 + eps).
//
// Lane j holds the coefficient of eps^j and runs j terms behind, so all lanes divide together.
// Every number carries a bound on its error, and limbs that errors have swamped are dropped.
class MomentSeries {
  public:
    // `starts[k]` is T^(N - k). The terms start with `bits` bits after the point, and are taken at
    // least to `halving_index`, from which on they at least halve.
    MomentSeries(const std::vector<BigInteger> &starts, int orders, long cutoff,
                 const std::vector<std::pair<long, long>> &powers, long bits, long halving_index,
                 const std::string &instruction_set);

    // Adds terms for about that long. True once the rest is negligible.
    bool advance(double seconds);

    long terms() const { return time_; }
    // A sum is the integer times 2^-scale(), within 2^error_exponent(), the terms left out
    // included.
    BigInteger sum(int power, int order) const;
    long scale() const { return (limbs_ - units_ - 1) * limb_bits_; }
    long error_exponent() const;

  private:
    struct Row {
        AlignedDoubles storage;
        std::vector<long double> errors; // In units of the lowest limb in use.
        double *limbs;
    };

    Row new_row() const;
    void add_term();
    void divide(Row &out, const Row &first, double first_factor, const Row &second,
                double second_factor, Row *sum);
    void start_lane(int lane);
    bool is_zero(long limb) const;
    void fit_window();

    std::vector<BigInteger> starts_;
    std::vector<std::pair<long, long>> powers_;
    int count_, orders_, lanes_, limb_bits_;
    long cutoff_, halving_index_, time_ = 0, quiet_terms_ = 0;
    long limbs_, units_, first_, end_; // Limbs first_ to end_ are in use; units_ has weight 1.
    std::vector<Row> system_, quotients_, sums_;
    Row zero_;
    std::vector<double> shifted_, divisors_;
    void (*kernel_)(const Division &);
};

} // namespace intrel
