#include "rsvp/wire/rate.h"

#include <math.h>
#include <string.h>

enum { FRACTION_BITS = 23, EXPONENT_BIAS = 127 };

static float float_of(uint32_t bits)
{
    float value;

    memcpy(&value, &bits, sizeof value);
    return value;
}

static uint32_t bits_of(float value)
{
    uint32_t bits;

    memcpy(&bits, &value, sizeof bits);
    return bits;
}

/* The number from low to high with the most trailing zeros; of several, the nearest to `exact`. */
static uint64_t roundest_between(uint64_t low, uint64_t high, uint64_t exact)
{
    uint64_t step = 1;

    while ((low + 9) / 10 <= high / 10) {
        low = (low + 9) / 10;
        high /= 10;
        step *= 10;
    }
    if (low == high)
        return low * step;
    const uint64_t nearest = (exact + step / 2) / step;
    return step * (nearest < low ? low : nearest > high ? high : nearest);
}

static uint64_t roundest_integer(float value)
{
    if (!(value >= 0 && value < 0x1p63F))
        return UINT64_MAX;
    if (value < 0x1p24F)
        return (uint64_t)((double)value + 0.5);

    const uint32_t bits = bits_of(value);
    const uint64_t exact = (uint64_t)value;
    const uint64_t gap = UINT64_C(1) << ((bits >> FRACTION_BITS) - EXPONENT_BIAS - FRACTION_BITS);
    /* Floats lie twice as close below a power of two, and a tie goes to the even one. */
    const uint64_t gap_below = (exact & (exact - 1)) == 0 ? gap / 2 : gap;
    const uint64_t odd = bits & 1;
    return roundest_between(exact - gap_below / 2 + odd, exact + gap / 2 - odd, exact);
}

uint64_t rate_from_float(uint32_t bits)
{
    return roundest_integer(8 * float_of(bits));
}

uint32_t rate_to_float(uint64_t bits_per_second)
{
    return bits_of(bits_per_second == RATE_UNLIMITED ? INFINITY : (float)bits_per_second / 8);
}

uint32_t size_from_float(uint32_t bits)
{
    const uint64_t bytes = roundest_integer(float_of(bits));

    return bytes < UINT32_MAX ? (uint32_t)bytes : UINT32_MAX;
}

uint32_t size_to_float(uint32_t bytes)
{
    return bits_of((float)bytes);
}
