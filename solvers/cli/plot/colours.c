#include "colours.h"

#include <math.h>

/* Distinct on white, and in an order that keeps neighbours apart. The first ten are the best. */
static const unsigned palette[] = {0x1f5fa8, 0xd9622b, 0x2e8b57, 0xc22f4a, 0x7a52a8,
                                   0x8a6240, 0xd45fb0, 0x5f6b76, 0xa39a12, 0x1aa3b8,
                                   0x000000, 0xf2b01e, 0x6fcf3f, 0x7fb2f0, 0x6b0f2b,
                                   0xff9c9c, 0x0b4a3a, 0xbf9cf0, 0x1b1bd6, 0xb0b0b0};
/* From indigo through blue, green and amber to dark red; none is too pale for white. */
static const unsigned ramp[] = {0x3b1a80, 0x1f6fd0, 0x12b0b0, 0x3fae2a,
                                0xe0b000, 0xe8541a, 0x8f0f35};
enum {
    BEST_COLOURS = 10,
    PALETTE_SIZE = sizeof palette / sizeof *palette,
    RAMP_STEPS = sizeof ramp / sizeof *ramp - 1
};

static unsigned blend(unsigned from, unsigned to, double weight)
{
    unsigned colour = 0;
    for (unsigned shift = 0; shift < 24; shift += 8) {
        const double level = (1 - weight) * (from >> shift & 0xff) + weight * (to >> shift & 0xff);
        colour |= (unsigned)lround(level) << shift;
    }
    return colour;
}

unsigned line_colour(size_t index, size_t count, bool is_sequence)
{
    if (count <= (is_sequence ? BEST_COLOURS : PALETTE_SIZE)) {
        return palette[index];
    }
    const double place = RAMP_STEPS * (double)index / (double)(count - 1);
    const size_t step = (size_t)fmin(place, RAMP_STEPS - 1);
    return blend(ramp[step], ramp[step + 1], place - (double)step);
}
