#include "mib/endpoint.h"

#include <criterion/criterion.h>
#include <string.h>

Test(endpoint, the_scheme_and_the_port_may_be_left_out)
{
    static const char *const cases[][2] = {
        {"udp:127.0.0.1:1161", "udp:127.0.0.1:1161"},
        {"127.0.0.1", "udp:127.0.0.1:161"},
        {"UDP6:[::1]:65535", "udp6:[::1]:65535"},
        {"[2001:db8::1]", "udp6:[2001:db8::1]:161"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct snmp_endpoint endpoint;
        struct phrase why;

        cr_assert(snmp_endpoint_parse(cases[i][0], AGENT_PORT, &endpoint, &why), "%s", why.text);
        cr_expect_str_eq(snmp_endpoint_text(&endpoint).text, cases[i][1]);
    }
}

Test(endpoint, names_and_other_transports_are_refused)
{
    static const char *const cases[] = {
        "",           "udp:localhost:161", "tcp:127.0.0.1:161", "udp:161",
        "udp6:[::1",  "127.0.0.1:",        "127.0.0.1:0",       "127.0.0.1:65536",
        "[::1]x:161", "127.0.0.1:+1",      "unix:/tmp/socket",  "127.0.0.1:1,127.0.0.1:2",
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        struct snmp_endpoint endpoint;
        struct phrase why;

        cr_assert_not(snmp_endpoint_parse(cases[i], AGENT_PORT, &endpoint, &why), "%s", cases[i]);
        cr_expect_not_null(strstr(why.text, "write it like udp:127.0.0.1:161"));
    }
}
