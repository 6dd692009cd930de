#include "polylog/tails.hpp"

#include "common/simd.hpp"

namespace intrel::INTREL_ISA {
namespace {

// A lane takes this many terms in a row, so that they share one sum across the lanes, and their
// divisions do not wait on each other.
constexpr int RUN = 4, TERMS = RUN * LANES;

// Term `v` of each lane's run.
Vec of_runs(const double *terms, int v) {
    double lanes[LANES];
    for (int lane = 0; lane < LANES; ++lane)
        lanes[lane] = terms[lane * RUN + v];
    return load(lanes);
}

struct Divisors {
    Vec values[RUN], reciprocals[RUN];
};

// One limb of all words in turn. Quotients are stored as running sums along each lane's run, so a
// word that is not divided reads only the last.
void step_limb(const TailStep &step, const Divisors &divisors, const double *seeds, double *tail) {
    const double base = step.base;
    const double *const quotients = step.quotients;
    double *quotient = step.quotients, *remainder = step.remainders;
    const char *is_read_whole = step.is_read_whole;
    Vec limbs[RUN];
    const auto divide = [&](int times) {
        for (; times > 0; --times, quotient += TERMS, remainder += TERMS) {
            Vec sums[RUN];
            for (int v = 0; v < RUN; ++v) {
                const Vec dividend = load(remainder + v * LANES) * base + limbs[v];
                limbs[v] = nearest(dividend * divisors.reciprocals[v]);
                store(remainder + v * LANES, dividend - limbs[v] * divisors.values[v]);
                sums[v] = v ? sums[v - 1] + limbs[v] : limbs[v];
            }
            store(quotient + TERMS - LANES, sums[RUN - 1]);
            if (*is_read_whole++)
                for (int v = 0; v < RUN - 1; ++v)
                    store(quotient + v * LANES, sums[v]);
        }
    };
    const auto growth_through = [&](const TailWord &word, int v) {
        const double *sums = quotients + v * LANES;
        return load(sums + long(word.parts[0]) * TERMS) + load(sums + long(word.parts[1]) * TERMS) +
               load(sums + long(word.parts[2]) * TERMS);
    };
    for (int v = 0; v < RUN; ++v)
        limbs[v] = of_runs(seeds, v);
    divide(step.seed_divisions);
    const TailWord *words = step.words;
    for (const int *size = step.batch_sizes; *size > 0; words += *size++) {
        Vec starts[MAX_BATCH];
        for (int i = 0; i < *size; ++i) {
            const Vec growth = growth_through(words[i], RUN - 1);
            const Vec after = running_sums(growth) + *tail;
            *tail++ = after[LANES - 1];
            starts[i] = after - growth;
        }
        for (int i = 0; i < *size; ++i)
            if (words[i].divisions > 0) {
                for (int v = 0; v < RUN; ++v)
                    limbs[v] = v ? starts[i] + growth_through(words[i], v - 1) : starts[i];
                divide(words[i].divisions);
            }
    }
}

// Moves what a limb has beyond half a base into the one above, whose terms are done.
void carry_up(const TailStep &step, double *tails) {
    const double base = step.base, per_base = 1 / base;
    for (double *at = tails, *end = tails + step.word_stride; at < end; at += LANES) {
        const Vec carry = nearest(load(at) * per_base);
        store(at, load(at) - carry * base);
        store(at - step.word_stride, load(at - step.word_stride) + carry);
    }
}

} // namespace

void step_tails(const TailStep &task) {
    const TailStep step = task; // A copy, which the stores cannot be thought to change.
    for (int first = 0; first < TERM_GROUP; first += TERMS) {
        double indices[TERMS];
        for (int term = 0; term < TERMS; ++term)
            indices[term] = double(step.index - first - term);
        Divisors divisors;
        for (int v = 0; v < RUN; ++v) {
            divisors.values[v] = of_runs(indices, v);
            divisors.reciprocals[v] = 1 / divisors.values[v];
        }
        for (long at = 0; at < long(step.quotient_count) * TERMS; at += LANES)
            store(step.remainders + at, Vec{});
        for (long limb = step.first_limb; limb < step.limbs; ++limb) {
            double *tails = step.tails + limb * step.word_stride;
            step_limb(step, divisors, step.seeds + limb * TERM_GROUP + first, tails);
            if (limb > step.first_limb && first + TERMS == TERM_GROUP)
                carry_up(step, tails);
        }
    }
}

} // namespace intrel::INTREL_ISA
