// A few terms of the double tails of many words. Compiled once for each instruction set.
#pragma once

namespace intrel {

// The terms taken together. Words are stored in multiples of this too.
constexpr int TERM_GROUP = 32;

// Up to this many independent words take each stage together, which hides its delay.
constexpr int MAX_BATCH = 32;

// A word's tail grows by the sum of three earlier quotients. Then it is divided by n, `divisions`
// times over, which gives the next quotients.
struct TailWord {
    int parts[3];
    int divisions;
};

// The terms n = `index`, `index` - 1, ..., TERM_GROUP of them, in fixed point, highest limb first.
struct TailStep {
    const TailWord *words;
    const int *batch_sizes;    // Up to a size of 0.
    const char *is_read_whole; // For each quotient: is it part of a word that is divided?
    int word_stride, seed_divisions, quotient_count;
    long index, first_limb, limbs;
    double base;
    const double *seeds;            // The empty word's tails: TERM_GROUP for each limb.
    double *tails;                  // `word_stride` for each limb. Carried, to under a base.
    double *quotients, *remainders; // Scratch: TERM_GROUP for each quotient.
};

#define INTREL_DECLARE_TAILS(isa)                                                                  \
    namespace isa {                                                                                \
    void step_tails(const TailStep &);                                                             \
    }
INTREL_DECLARE_TAILS(portable)
INTREL_DECLARE_TAILS(avx2)
INTREL_DECLARE_TAILS(avx512)

} // namespace intrel
