#include "rsvp/wire/errors.h"

#include <criterion/criterion.h>
#include <string.h>

Test(errors, are_named_in_the_words_of_the_rfcs)
{
    static const struct {
        uint8_t code;
        uint16_t value;
        const char *text;
    } cases[] = {
        {0, 0, "Confirmation"},
        {2, 5, "Policy Control failure / Flow was preempted"},
        {5, 0x12, "Conflicting reservation style / Shared Explicit"},
        {13, 0x3201, "Unknown object class / class 50, C-Type 1"},
        {14, 0x010d, "Unknown object C-Type / SESSION (class 1), C-Type 13"},
        {21, 4, "Traffic Control Error / Bad Tspec value"},
        {22, 1, "Traffic Control System error / Switch refused the cross-connect"},
        {23, 1, "RSVP System error / Out of resources"},
        {24, 22, "Routing Problem / Re-routing limit exceeded"},
        {24, 13, "Routing Problem / value 13"},
        {25, 11, "Notify Error / LSP Locally Failed"},
        {30, 0, "Unknown Attributes Bit / bit 0"},
        {31, 8, "Alarms / Loss of signal"},
        {31, 1024, "Alarms / Other"},
        {31, 27, "Alarms / probable cause 27"},
        {1, 0x2002,
         "Admission Control failure / Requested bandwidth unavailable (state may be updated)"},
        {21, 0x8002, "Traffic Control Error / organization-specific sub-code 2"},
        {25, 0x8003, "Notify Error / organization-specific sub-code 3"},
        {25, 0x2003, "Notify Error / value 8195"},
        {2, 0x8000, "Policy Control failure / private value 32768"},
        {34, 0xffff, "Reroute / private value 65535"},
        {34, 0, "Reroute / Generic LSP reroute request"},
        {9, 1, "Error code 9 / value 1"},
        {255, 65535, "Error code 255 / value 65535"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const struct phrase text = error_text(cases[i].code, cases[i].value);
        cr_expect_str_eq(text.text, cases[i].text, "%s", text.text);
    }
}

Test(errors, every_sub_code_of_the_rfcs_has_a_name)
{
    static const struct {
        uint8_t code;
        uint16_t first, last;
    } ranges[] = {{1, 1, 5},      {2, 0, 20},     {21, 1, 5},     {24, 1, 12},    {24, 14, 20},
                  {24, 64, 69},   {25, 1, 5},     {25, 7, 11},    {31, 1, 26},    {31, 51, 82},
                  {31, 101, 136}, {31, 151, 166}, {31, 201, 207}, {31, 500, 555}, {31, 600, 615}};

    for (size_t i = 0; i < COUNT_OF(ranges); i++)
        for (uint16_t value = ranges[i].first; value <= ranges[i].last; value++) {
            const struct phrase text = error_text(ranges[i].code, value);
            cr_expect(strstr(text.text, " / ") && !strstr(text.text, "/ value") &&
                          !strstr(text.text, "/ probable"),
                      "%s", text.text);
        }
}
