/* SNMPv3 users and their views, judged by net-snmp's programs. */
#include "tests/mib/secured.h"

#include <string.h>

#define SYSTEM ".1.3.6.1.2.1.1"
#define SYS_NAME ".1.3.6.1.2.1.1.5.0"
#define ENABLE ".1.3.6.1.2.1.10.166.3.2.11.0"
#define MAX_RATE ".1.3.6.1.2.1.10.166.3.1.5.0"
#define ENGINE_GROUP ".1.3.6.1.6.3.10.2.1"
#define USM_STATS ".1.3.6.1.6.3.15.1.1"
#define UNKNOWN_HANDLERS ".1.3.6.1.6.3.11.2.1.3.0"
#define UNKNOWN_CONTEXTS ".1.3.6.1.6.3.12.1.5.0"

TestSuite(users, .init = secured_prepare, .fini = secured_stop);

Test(users, every_hash_and_cipher_is_that_of_net_snmp)
{
    static const char *const cases[][4] = {
        {"-ua", "-lauthPriv", "-aSHA-256", "-xAES"},
        {"-ub", "-lauthPriv", "-aSHA-224", "-xAES-256"},
        {"-uc", "-lauthPriv", "-aSHA-384", "-xAES-192"},
        {"-ud", "-lauthNoPriv", "-aSHA-512", "-xAES"},
    };

    secured_start("read-community: public, users: {a: {" SECRETS "},"
                  "b: {auth: sha-224, privacy: aes-256, " SECRETS "},"
                  "c: {auth: sha-384, privacy: aes-192, " SECRETS "},"
                  "d: {auth: sha-512, privacy: none, auth-secret: maplesyrup}}");
    for (size_t i = 0; i < COUNT_OF(cases); i++)
        expect_text(snmp("snmpget", "", "-v3", cases[i][0], cases[i][1], cases[i][2], cases[i][3],
                         "-Amaplesyrup", "-Xbuttermilk", SYS_NAME)
                        .output,
                    SYS_NAME " = STRING: \"b\"");
    expect_text(snmp("snmpget", "public", SYS_NAME).output, SYS_NAME " = STRING: \"b\"");
}

Test(users, a_set_with_less_than_the_users_secrets_changes_nothing_and_is_counted)
{
    static const char *const cases[][3] = {
        {"-Amaplesugar", "-lauthPriv", "Authentication failure"},
        {"-Amaplesugar", "-lauthNoPriv", "Authentication failure"},
        {"-ustranger", "-lauthPriv", "Unknown user name"},
        {"-uplain", "-lauthPriv", "Unsupported security level"},
        {"-uadmin", "-lauthNoPriv", "authorizationError"},
        {"-uadmin", "-lnoAuthNoPriv", "authorizationError"},
        {"-unotified", "-lauthPriv", "authorizationError"},
        {"-ureader", "-lauthPriv", "noAccess"},
        {"-Xbuttercups", "-t0.3", "Timeout"},
        {"-nelsewhere", "-lauthPriv", "Bad context specified"},
        {"-E0x80001f8801c0000209", "-lauthPriv", "Bad version specified"},
    };
    const char *values;

    secured_start("users: {admin: {access: read-write, " SECRETS "}, reader: {" SECRETS "},"
                  "notified: {access: none, " SECRETS "},"
                  "plain: {access: read-write, privacy: none, auth-secret: maplesyrup}}");
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_text(
            snmp("snmpset", "", AS("admin"), cases[i][0], cases[i][1], MAX_RATE, "u", "9").output,
            cases[i][2]);
        expect_text(fixture.last_log.text, ": the user's auth or auth-secret differs");
    }
    values = snmp("snmpget", "", AS("reader"), MAX_RATE, (USM_STATS ".1.0"), (USM_STATS ".3.0"),
                  (USM_STATS ".5.0"), (UNKNOWN_HANDLERS), (UNKNOWN_CONTEXTS))
                 .output;
    expect_text(values, UNKNOWN_HANDLERS " = Counter32: 1\n" UNKNOWN_CONTEXTS " = Counter32: 1\n");
    expect_text(values, MAX_RATE " = Gauge32: 0\n" USM_STATS ".1.0 = Counter32: 1\n" USM_STATS
                                 ".3.0 = Counter32: 1\n" USM_STATS ".5.0 = Counter32: 2\n");
    cr_expect_eq(snmp("snmpset", "", AS("admin"), MAX_RATE, "u", "9").status, 0);
    expect_text(snmp("snmpget", "", AS("reader"), MAX_RATE).output, "Gauge32: 9");
}

Test(users, a_message_of_an_earlier_boot_is_out_of_the_time_window)
{
    const char *values;

    secured_start("engine-id: " ENGINE ", users: {reader: {" SECRETS "}}");
    /* The report of that gives snmpget the right clock, and it asks again. */
    values = snmp("snmpget", "", AS("reader"), ("-e" ENGINE), "-Z6,1", "-r1", (ENGINE_GROUP ".1.0"),
                  (ENGINE_GROUP ".2.0"), (USM_STATS ".2.0"))
                 .output;

    expect_text(values, ENGINE_GROUP ".1.0 = Hex-STRING: 80 00 1F 88 01 C0 00 02 02 \n");
    expect_text(values, ENGINE_GROUP ".2.0 = INTEGER: 7\n");
    expect_text(values, USM_STATS ".2.0 = Counter32: 1\n");
}

Test(users, a_view_bounds_what_is_read_and_written)
{
    const char *walk;

    for (uint16_t id = 6; id <= 8; id++)
        add_transit_lsp(id, 4, SWITCHING_LSC);
    secured_start("views: {seven: {include: [" SYSTEM ".5, " MPLS_TE ".2.2.1.*.7, " MAX_RATE
                  ", " ENABLE "], exclude: " MPLS_TE ".2.2.1.6.7}, rate: {include: " MAX_RATE "}},"
                  "users: {u: {access: read-write, view: seven, write-view: rate, " SECRETS "}}");
    walk = snmp("snmpbulkwalk", "", AS("u"), ".1").output;

    cr_expect_str_eq(walk, snmp("snmpwalk", "", AS("u"), ".1").output);
    expect_text(walk, SYS_NAME " = STRING: \"b\"\n" MAX_RATE " = Gauge32: 0\n" MPLS_TE
                               ".2.2.1.5.7.4." A_ID "." C_ID " = \"\"\n" MPLS_TE ".2.2.1.7.7.4.");
    expect_text(walk, ENABLE " = INTEGER: 2\n" ENABLE " = No more variables");
    cr_expect(!strstr(walk, ".6.4." A_ID) && !strstr(walk, ".8.4." A_ID), "%s", walk);
    expect_text(snmp("snmpget", "", AS("u"), (SYSTEM ".1.0")).output, "No Such Object");
    expect_text(snmp("snmpset", "", AS("u"), MAX_RATE, "u", "9", ENABLE, "i", "1").output,
                "noAccess\nFailed object: " ENABLE);
    expect_text(snmp("snmpget", "", AS("u"), MAX_RATE).output, "Gauge32: 0");
    cr_expect_eq(snmp("snmpset", "", AS("u"), MAX_RATE, "u", "9").status, 0);
}
