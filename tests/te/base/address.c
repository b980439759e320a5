#include "te/base/address.h"

#include <criterion/criterion.h>

static struct address parsed(const char *text)
{
    struct address address;

    cr_assert(address_parse(text, &address), "%s", text);
    return address;
}

static bool within(const char *text, const char *prefix_text, unsigned bits)
{
    const struct address address = parsed(text);
    const struct address prefix = parsed(prefix_text);

    return address_in_prefix(&address, &prefix, bits);
}

Test(address, both_families_are_read_and_shown)
{
    const struct address four = address_from_ipv4(0xc0000201);
    const struct address six = parsed("2001:DB8:0:0::1");
    const struct address none = address_from_bytes(six.bytes, 5);
    const struct phrase shown[] = {address_text(&four), address_text(&six), address_text(&none)};

    cr_expect_str_eq(shown[0].text, "192.0.2.1");
    cr_expect_str_eq(shown[1].text, "2001:db8::1");
    cr_expect_str_eq(shown[2].text, "none");
    cr_expect(address_size(&four) == 4 && address_size(&six) == 16 && address_size(&none) == 0);
}

Test(address, anything_else_is_refused)
{
    const char *const wrong[] = {"", "192.0.2", "192.0.2.256", "192.0.2.1/24", "a", "::1::"};
    struct address address;

    for (size_t i = 0; i < COUNT_OF(wrong); i++)
        cr_expect_not(address_parse(wrong[i], &address), "%s", wrong[i]);
}

Test(address, the_order_is_by_family_and_then_by_value)
{
    const struct address rising[] = {{.family = ADDRESS_NONE},
                                     parsed("0.0.0.0"),
                                     parsed("192.0.2.9"),
                                     parsed("192.0.2.10"),
                                     parsed("::")};

    for (size_t a = 0; a < COUNT_OF(rising); a++)
        for (size_t b = 0; b < COUNT_OF(rising); b++)
            cr_expect_eq(COMPARE(address_compare(&rising[a], &rising[b]), 0), COMPARE(a, b));
}

Test(address, a_prefix_may_end_inside_a_byte)
{
    cr_expect(within("198.51.100.3", "198.51.100.0", 30));
    cr_expect_not(within("198.51.100.4", "198.51.100.0", 30));
    cr_expect(within("203.0.113.1", "198.51.100.0", 0));
    cr_expect(within("2001:db8::1", "2001:db8::1", 128));
    cr_expect_not(within("2001:db8::1", "2001:db8::", 128));
    cr_expect_not(within("192.0.2.1", "192.0.2.1", 33));
    cr_expect_not(within("192.0.2.1", "::", 0));
}

Test(address, an_ipv6_id_is_the_exclusive_or_of_its_words)
{
    const struct address four = parsed("192.0.2.1");
    const struct address six = parsed("2001:db8:0:f::1:3");

    cr_expect_eq(address_id(&four), 0xc0000201);
    cr_expect_eq(address_id(&six), 0x20000db4);
}
