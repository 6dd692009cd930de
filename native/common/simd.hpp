// The widest vector of doubles that the instruction set being compiled has.
#pragma once

namespace intrel::INTREL_ISA {

#if defined(__AVX512F__)
constexpr int LANES = 8;
#elif defined(__AVX2__)
constexpr int LANES = 4;
#else
constexpr int LANES = 2;
#endif

typedef double Vec __attribute__((vector_size(8 * LANES), aligned(8), may_alias));

inline Vec load(const double *from) {
    return *reinterpret_cast<const Vec *>(from);
}

inline void store(double *to, Vec value) {
    *reinterpret_cast<Vec *>(to) = value;
}

inline Vec larger(Vec a, Vec b) {
    return a > b ? a : b;
}

inline Vec magnitude(Vec value) {
    return larger(value, -value);
}

inline double sum_of(Vec value) {
    double sum = 0;
    for (int lane = 0; lane < LANES; ++lane)
        sum += value[lane];
    return sum;
}

inline double largest_of(Vec value) {
    double largest = value[0];
    for (int lane = 1; lane < LANES; ++lane)
        largest = value[lane] > largest ? value[lane] : largest;
    return largest;
}

// The nearest integer, for magnitudes below 2^51: the sum has no bits left for a fraction.
template <class Number> inline Number nearest(Number value) {
    constexpr double SHIFTER = 0x1.8p52;
    return (value + SHIFTER) - SHIFTER;
}

} // namespace intrel::INTREL_ISA
