#include "rsvp/wire/rate.h"

#include <criterion/criterion.h>

Test(rates, agree_with_the_table_of_rfc_3471_section_3_1_2)
{
    static const struct {
        uint64_t rate;
        uint32_t bits;
    } table[] = {
        {64000, 0x45FA0000},       {1544000, 0x483C7A00},     {44736000, 0x4AAAA780},
        {155520000, 0x4B9450C0},   {1000000000, 0x4CEE6B28},  {9953280000, 0x4E9450C0},
        {10000000000, 0x4E9502F9}, {39813120000, 0x4F9450C0},
    };

    for (size_t i = 0; i < COUNT_OF(table); i++) {
        cr_expect_eq(rate_to_float(table[i].rate), table[i].bits, "row %zu", i);
        cr_expect_eq(rate_from_float(table[i].bits), table[i].rate, "row %zu", i);
    }
}

Test(rates, of_six_digits_come_back_exactly)
{
    for (uint64_t scale = 1; scale <= UINT64_C(1000000000000); scale *= 10)
        for (uint64_t digits = 0; digits < 1000000; digits += 125 - 4 * (digits % 7))
            if (rate_from_float(rate_to_float(digits * scale)) != digits * scale)
                cr_assert_fail("%ju changed", (uintmax_t)(digits * scale));
    cr_expect_eq(rate_from_float(rate_to_float(100000000000)), 100000000000);
}

Test(rates, encode_to_the_float_that_they_came_from)
{
    /* From 2^20 bytes a second, where floats are a whole bit apart, to 2^60. */
    for (uint32_t exponent = 147; exponent < 187; exponent++)
        for (uint32_t i = 0; i < 2000; i++) {
            const uint32_t fraction = i < 8 ? i - 4 : i * 2654435761U;
            const uint32_t bits = exponent << 23 | (fraction & 0x7fffff);
            if (rate_to_float(rate_from_float(bits)) != bits)
                cr_assert_fail("%08x changed", bits);
        }
}

Test(rates, out_of_range_are_unlimited)
{
    static const uint32_t floats[] = {0x7f800000, 0xff800000, 0x7fc00000, 0xbf800000, 0x7f7fffff};

    for (size_t i = 0; i < COUNT_OF(floats); i++) {
        cr_expect_eq(rate_from_float(floats[i]), RATE_UNLIMITED);
        cr_expect_eq(size_from_float(floats[i]), UINT32_MAX);
    }
    cr_expect_eq(rate_to_float(RATE_UNLIMITED), 0x7f800000);
    cr_expect_eq(rate_from_float(0x80000000), 0, "negative zero is zero");
    cr_expect_eq(size_from_float(size_to_float(UINT32_MAX)), UINT32_MAX);
}
