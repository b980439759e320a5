#include "tests/te/label/fixtures.h"

#include <stdio.h>
#include <string.h>

Test(text, a_long_phrase_is_cut_between_characters)
{
    cr_expect_eq(strlen(phrase("%300s", "").text), 255);
    cr_expect_eq(strlen(phrase("%252s\xe2\x82\xac!", "").text), 255);
    cr_expect_eq(strlen(phrase("%253s\xe2\x82\xac", "").text), 253);
    cr_expect_eq(strlen(phrase("%254s\xe2\x82\xac", "").text), 254);
}

Test(text, control_characters_and_invalid_utf_8_become_question_marks)
{
    expect_text(printable_text("Z\xc3\xbcrich \xf0\x9f\x8c\x88"), "Z\xc3\xbcrich \xf0\x9f\x8c\x88");
    expect_text(printable_text("a\n\x1b[2J\x7f"), "a??[2J?");
    expect_text(printable_text("\xc2\x9b|\xe2\x80\xa8"), "?|?");
    expect_text(printable_text("\xc0\xaf"), "??");           /* overlong */
    expect_text(printable_text("\xed\xa0\x80"), "???");      /* a surrogate */
    expect_text(printable_text("\xf4\x90\x80\x80"), "????"); /* beyond U+10FFFF */
    expect_text(printable_text("cut \xe2\x82"), "cut ??");
}

Test(text, untrusted_bytes_end_at_a_nul_or_where_the_phrase_is_full)
{
    uint8_t bytes[400];

    memset(bytes, 'a', sizeof bytes);
    cr_expect_eq(strlen(printable((struct span){bytes, sizeof bytes}).text), 255);
    bytes[2] = 0;
    expect_text(printable((struct span){bytes, sizeof bytes}), "aa");
}

Test(text, a_text_of_any_length_is_made_printable_in_place)
{
    char text[1024];

    snprintf(text, sizeof text, "\xc2\x9b%600s\xc3\xbc\n\xe2\x80\xa8\xe2\x82", "");
    cr_expect_eq(make_printable(text), text);
    cr_expect_eq(text[0], '?');
    cr_expect_eq(strspn(text + 1, " "), 600);
    cr_expect_str_eq(text + 601, "\xc3\xbc????");
}

Test(text, rates_take_the_largest_unit)
{
    expect_text(rate_text(0), "0");
    expect_text(rate_text(999), "999");
    expect_text(rate_text(1000), "1k");
    expect_text(rate_text(155520000), "155.52M");
    expect_text(rate_text(9600000000000000), "9600T");
}

Test(text, keywords_ignore_case_and_are_shown_by_their_first_name)
{
    const struct keyword table[] = {{"fiber", 9}, {"fibre", 9}, {NULL, 0}};
    uint32_t value = 1;

    cr_expect_not(keyword_value(table, "fib", &value));
    cr_expect_eq(value, 1);
    cr_expect(keyword_value(table, "FIBRE", &value));
    cr_expect_str_eq(keyword_name(table, value), "fiber");
    cr_expect_null(keyword_name(table, 0));
}
