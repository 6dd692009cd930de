// One term of many power series at once. Compiled once for each instruction set.
#pragma once

namespace intrel {

// The lanes of a step come in multiples of this, and each array has as many spare before lane 0.
constexpr int LANE_GROUP = 8;

// Each lane holds a fixed-point number, highest limb first, in limbs of either sign. A complex
// number is two planes of coordinates. The step is, lane by lane,
//     term <- M * (keep * (n - 1) * term + take * term of the lane before) / (n * denominator),
// and then sum += term, where M is the lane's integer matrix (one entry for one plane), and n is
// `time` less the lane's delay, or else 1.
struct SeriesStep {
    int lanes, planes;
    long first_limb, limbs, stride; // A limb of a plane is `stride` doubles after the last.
    double base, time;
    double *terms[2], *sums[2];
    const double *matrix[4], *keep, *take, *denominator, *delay;
};

#define INTREL_DECLARE_STEP(isa)                                                                   \
    namespace isa {                                                                                \
    void series_step(const SeriesStep &);                                                          \
    }
INTREL_DECLARE_STEP(portable)
INTREL_DECLARE_STEP(avx2)
INTREL_DECLARE_STEP(avx512)

} // namespace intrel
