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

// Lane i takes lane i - By, and the first lanes take zeros.
template <int By> inline Vec shifted_up(Vec value) {
#if defined(__clang__) || __GNUC__ >= 12
#define INTREL_SHUFFLE(...) __builtin_shufflevector(Vec{}, value, __VA_ARGS__)
#else
    typedef long Indices __attribute__((vector_size(8 * LANES)));
#define INTREL_SHUFFLE(...) __builtin_shuffle(Vec{}, value, Indices{__VA_ARGS__})
#endif
    constexpr int S = LANES - By;
#if defined(__AVX512F__)
    return INTREL_SHUFFLE(S, S + 1, S + 2, S + 3, S + 4, S + 5, S + 6, S + 7);
#elif defined(__AVX2__)
    return INTREL_SHUFFLE(S, S + 1, S + 2, S + 3);
#else
    return INTREL_SHUFFLE(S, S + 1);
#endif
#undef INTREL_SHUFFLE
}

// Lane i takes the sum of lanes 0 to i.
template <int By = 1> inline Vec running_sums(Vec value) {
    if constexpr (By < LANES)
        return running_sums<2 * By>(value + shifted_up<By>(value));
    return value;
}

// The nearest integer, for magnitudes below 2^51: the sum has no bits left for a fraction.
template <class Number> inline Number nearest(Number value) {
    constexpr double SHIFTER = 0x1.8p52;
    return (value + SHIFTER) - SHIFTER;
}

} // namespace intrel::INTREL_ISA
