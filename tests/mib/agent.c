/* The agent on loopback, judged by net-snmp's programs. */
#include "mib/endpoint.h"
#include "tests/mib/secured.h"

#include <arpa/inet.h>
#include <dirent.h>
#include <string.h>
#include <unistd.h>

#define ROW ".9.4." A_ID "." C_ID
#define ENABLE MPLS_TE ".2.11.0"
#define MAX_RATE MPLS_TE ".1.5.0"
#define SYS_NAME ".1.3.6.1.2.1.1.5.0"
#define SNMP_GROUP ".1.3.6.1.2.1.11"

static struct snmp_settings settings;
static struct lsp *lsp;

static void start(void)
{
    fixture_start();
    lsp = add_transit_lsp(9, 4, SWITCHING_LSC);
    settings = (struct snmp_settings){
        .listen = free_endpoint(), .read_community = "public", .write_community = "private"};
}

static void stop(void)
{
    live_stop();
    fixture_stop();
}

TestSuite(agent, .init = start, .fini = stop);

Test(agent, the_system_group_describes_the_node)
{
    const char *walk;

    settings.location = "rack 7";
    live_start(fixture.node, &settings);
    pass_time(90 * SECOND);
    walk = snmp("snmpwalk", "public", ".1.3.6.1.2.1.1").output;

    expect_text(walk, ".1.3.6.1.2.1.1.1.0 = STRING: \"gmplsd " GMPLS_VERSION);
    expect_text(walk, ".1.3.6.1.2.1.1.3.0 = Timeticks: (9000)");
    expect_text(walk, SYS_NAME " = STRING: \"b\"");
    expect_text(walk, ".1.3.6.1.2.1.1.6.0 = STRING: \"rack 7\"");
    expect_text(walk, ".1.3.6.1.2.1.1.9.1.2.3 = OID: " GMPLS_TE);
}

Test(agent, a_bulk_walk_gives_what_a_walk_gives)
{
    struct outcome walk, bulk;

    lsp_set_recorded(lsp, ROUTE(hop_to("192.0.2.1"), hop_to("192.0.2.3")));
    lsp_extras(lsp)->counted.forward.bytes = 0x200000006;
    live_start(fixture.node, &settings);
    walk = snmp("snmpwalk", "public", ".1.3.6.1.2.1.10");
    bulk = snmp("snmpbulkwalk", "private", "-Cr37", ".1.3.6.1.2.1.10");

    cr_expect(walk.status == 0 && bulk.status == 0, "%s", walk.output);
    cr_expect_str_eq(walk.output, bulk.output);
    expect_text(walk.output, MPLS_TE ".2.2.1.10" ROW " = INTEGER: 2\n");
    expect_text(walk.output, MPLS_TE ".2.2.1.11" ROW " = OID: .0.0\n");
    expect_text(walk.output, MPLS_TE ".2.2.1.17" ROW " = OID: " MPLS_TE ".2.6.1.2.1\n");
    expect_text(walk.output, MPLS_TE ".2.7.1.4.1.2 = Hex-STRING: C0 00 02 03");
    expect_text(walk.output, MPLS_TE ".2.9.1.5" ROW " = Counter64: 8589934598\n");
}

Test(agent, what_is_missing_gets_its_exception)
{
    const char *answer;

    live_start(fixture.node, &settings);
    answer =
        snmp("snmpget", "public", MPLS_TE ".2.2.1.5.1", MPLS_TE ".2.2.1.99.1", SYS_NAME).output;

    expect_text(answer, ".2.2.1.5.1 = No Such Instance");
    expect_text(answer, ".2.2.1.99.1 = No Such Object");
    expect_text(answer, SYS_NAME " = STRING");
    expect_text(snmp("snmpgetnext", "public", ".0.0").output, ".1.3.6.1.2.1.1.1.0 = ");
    expect_text(snmp("snmpgetnext", "public", ".1.3.6.1.6.3.15.4294967295.4294967295").output,
                "No more variables left");
}

/* Without a MIB, net-snmp would print a BIT STRING as "BITS:". */
Test(agent, bits_are_an_octet_string_with_bit_zero_on_top)
{
    const char *answer;

    lsp->admin_flags = ADMIN_REFLECT | ADMIN_TESTING;
    CHANGE_REQUEST(lsp, protection, PROTECTION_UNPROTECTED);
    live_start(fixture.node, &settings);
    answer = snmp("snmpget", "public", "-Ox", MPLS_TE ".2.2.1.15" ROW, GMPLS_TE ".2.1.1.5" ROW,
                  GMPLS_TE ".2.1.1.18" ROW, MPLS_TE ".1.3.0")
                 .output;

    expect_text(answer, ".2.2.1.15" ROW " = Hex-STRING: 08 \n");
    expect_text(answer, ".2.1.1.5" ROW " = Hex-STRING: 40 \n");
    expect_text(answer, ".2.1.1.18" ROW " = Hex-STRING: 80 00 00 04 \n");
    expect_text(answer, ".1.3.0 = Hex-STRING: 00 \n");
}

Test(agent, only_the_write_community_sets_and_only_what_is_writable)
{
    const char *values;

    live_start(fixture.node, &settings);
    expect_text(snmp("snmpset", "public", MAX_RATE, "u", "1").output, "noAccess");
    expect_text(snmp("snmpset", "private", MPLS_TE ".2.2.1.35" ROW, "i", "2").output,
                "notWritable");
    expect_text(snmp("snmpset", "private", MAX_RATE, "s", "fast").output, "wrongType");
    expect_text(snmp("snmpset", "private", MAX_RATE, "u", "2", ENABLE, "i", "3").output,
                "wrongValue");
    values = snmp("snmpget", "public", MAX_RATE, ENABLE, SNMP_GROUP ".5.0").output;
    expect_text(values, MAX_RATE " = Gauge32: 0\n" ENABLE " = INTEGER: 2\n");
    expect_text(values, SNMP_GROUP ".5.0 = Counter32: 1\n");

    cr_expect_eq(snmp("snmpset", "private", MAX_RATE, "u", "4294967295", ENABLE, "i", "1").status,
                 0);
    expect_text(snmp("snmpget", "public", MAX_RATE, ENABLE).output,
                MAX_RATE " = Gauge32: 4294967295\n" ENABLE " = INTEGER: 1\n");
}

static int socket_to_agent(void)
{
    struct sockaddr_in address = {AF_INET, .sin_addr = {htonl(INADDR_LOOPBACK)}};
    const int descriptor = socket(AF_INET, SOCK_DGRAM, 0);
    struct snmp_endpoint agent;

    cr_assert(snmp_endpoint_parse(settings.listen, 0, &agent, &(struct phrase){0}));
    address.sin_port = htons(agent.port);
    cr_assert_eq(connect(descriptor, (struct sockaddr *)&address, sizeof address), 0);
    return descriptor;
}

Test(agent, strangers_get_no_answer_and_are_counted)
{
    static const uint8_t cut_short[] = {0x30, 0x26, 0x02, 0x01, 0x01, 0x04, 0x06, 'p'};
    const int descriptor = socket_to_agent();
    const char *counters;

    live_start(fixture.node, &settings);
    expect_text(snmp("snmpget", "publi", "-t0.1", SYS_NAME).output, "Timeout");
    expect_text(fixture.last_log.text, "dropped an SNMP request from udp:127.0.0.1:");
    expect_text(snmp("snmpget", "public ", "-t0.1", SYS_NAME).output, "Timeout");
    expect_text(snmp("snmpget", "public", "-t0.1", "-v1", SYS_NAME).output, "Timeout");
    expect_text(snmp("snmpget", "public", "-t0.1", "-v3", "-unobody", SYS_NAME).output, "Timeout");
    cr_assert_eq(send(descriptor, cut_short, sizeof cut_short, 0), sizeof cut_short);
    close(descriptor);
    counters = snmp("snmpbulkwalk", "public", SNMP_GROUP).output;

    expect_text(counters, SNMP_GROUP ".1.0 = Counter32: 6\n");
    expect_text(counters, SNMP_GROUP ".3.0 = Counter32: 2\n");
    expect_text(counters, SNMP_GROUP ".4.0 = Counter32: 2\n");
    expect_text(counters, SNMP_GROUP ".6.0 = Counter32: 1\n");
}

Test(agent, a_community_is_data_and_none_exists_unless_given)
{
    settings.read_community = "a \"b\" #c\nrwcommunity d";
    settings.write_community = NULL;
    live_start(fixture.node, &settings);

    expect_text(snmp("snmpget", settings.read_community, SYS_NAME).output, "\"b\"");
    expect_text(snmp("snmpget", "a", "-t0.1", SYS_NAME).output, "Timeout");
    expect_text(snmp("snmpget", "d", "-t0.1", SYS_NAME).output, "Timeout");
    expect_text(snmp("snmpget", "", "-t0.1", SYS_NAME).output, "Timeout");
}

static size_t files_in(const char *path)
{
    DIR *folder = opendir(path);
    size_t count = 0;

    for (const struct dirent *each; (each = readdir(folder));)
        count += each->d_name[0] != '.';
    closedir(folder);
    return count;
}

Test(agent, the_hosts_files_are_neither_read_nor_written)
{
    const char *folder = scratch_path("host");

    process_capture(ARGV("mkdir", folder));
    scratch_file("host/snmp.conf", "disableSNMPv2c yes\n");
    setenv("SNMPCONFPATH", folder, 1);
    setenv("SNMP_PERSISTENT_DIR", folder, 1);
    live_start(fixture.node, &settings);
    expect_text(snmp("snmpget", "public", SYS_NAME).output, "\"b\"");
    live_stop();

    cr_expect_eq(files_in(folder), 1);
}

Test(agent, an_address_that_cannot_be_used_is_named_with_the_remedy)
{
    struct trap_receiver named = {"udp:localhost:162", .community = "public"};
    struct sockaddr_in taken;
    const int descriptor = socket_to_agent();

    expect_text(live_refusal(fixture.node,
                             &(struct snmp_settings){.receivers = &named, .receiver_count = 1}),
                "\"udp:localhost:162\" is not a numeric UDP address");
    getsockname(descriptor, (struct sockaddr *)&taken, &(socklen_t){sizeof taken});
    settings.listen = (char *)formatted("udp:127.0.0.1:%u", ntohs(taken.sin_port));
    expect_text(live_refusal(fixture.node, &settings),
                formatted("%s: Address already in use; stop the program", settings.listen));
    close(descriptor);
}

Test(agent, a_second_agent_takes_over_the_port_of_the_first)
{
    live_start(fixture.node, &settings);
    live_stop();
    settings.contact = "the lab";
    live_start(fixture.node, &settings);

    expect_text(snmp("snmpgetnext", "public", ".1.3.6.1.2.1.1.4").output, "\"the lab\"");
}

static struct process *start_snmptrapd(const struct trap_receiver *receiver)
{
    return start_trapd(receiver->to, formatted("authCommunity log %s", receiver->community));
}

Test(agent, every_receiver_gets_gmpls_tunnel_down_with_exactly_its_objects)
{
    struct trap_receiver receivers[] = {{free_endpoint(), .community = "first"},
                                        {free_endpoint(), .community = "second"}};
    struct process *first = start_snmptrapd(&receivers[0]),
                   *second = start_snmptrapd(&receivers[1]);
    const struct failure failure = fibre_cut();
    static const char down[] =
        ".1.3.6.1.2.1.1.3.0 = Timeticks: (700) 0:00:07.00\t"
        ".1.3.6.1.6.3.1.1.4.1.0 = OID: " GMPLS_TE ".0.1\t" MPLS_TE ".2.2.1.34" ROW
        " = INTEGER: 1\t" MPLS_TE ".2.2.1.35" ROW " = INTEGER: 1\t" GMPLS_TE ".2.6.1.1" ROW
        " = INTEGER: 2\t" GMPLS_TE ".2.6.1.3" ROW " = INTEGER: 1\t" GMPLS_TE ".2.6.1.4" ROW
        " = Hex-STRING: C0 00 02 02 \t" GMPLS_TE ".2.6.1.5" ROW " = Gauge32: 25\t" GMPLS_TE
        ".2.6.1.6" ROW " = Gauge32: 11 END\n";

    settings.receivers = receivers;
    settings.receiver_count = COUNT_OF(receivers);
    settings.listen = NULL;
    live_start(fixture.node, &settings);
    lsp_set_status(lsp, OPER_UP);
    pass_time(7 * SECOND);
    lsp_fail(lsp, &failure);
    pass_time(0);

    expect_text(live_await(first, down), MPLS_TE ".0.1\t" MPLS_TE ".2.2.1.34" ROW);
    live_await(second, down);
}

Test(agent, a_manager_may_clear_the_enable_that_a_receiver_sets)
{
    struct trap_receiver receiver = {free_endpoint(), .community = "public"};
    struct process *trapd = start_snmptrapd(&receiver);
    const struct failure failure = fibre_cut();

    settings.receivers = &receiver;
    settings.receiver_count = 1;
    settings.max_rate = 50;
    live_start(fixture.node, &settings);
    expect_text(snmp("snmpget", "public", MAX_RATE, ENABLE).output,
                MAX_RATE " = Gauge32: 50\n" ENABLE " = INTEGER: 1\n");
    snmp("snmpset", "private", ENABLE, "i", "2");
    lsp_set_status(lsp, OPER_UP);
    pass_time(SECOND);
    snmp("snmpset", "private", ENABLE, "i", "1");
    lsp_fail(lsp, &failure);
    pass_time(0);

    cr_expect_null(strstr(live_await(trapd, GMPLS_TE ".0.1\t"), MPLS_TE ".0.1\t"));
}
