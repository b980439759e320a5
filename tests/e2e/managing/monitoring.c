/* The set-ups of examples/monitoring, under the real programs and against a real lab. */
#include "tests/e2e/judges.h"

#include <criterion/criterion.h>
#include <signal.h>

#define SET_UP(name) (SOURCE_DIR "/examples/monitoring/" name)

static const char *free_address(void)
{
    return formatted("127.0.0.1:%u", free_udp_port());
}

/* The text, with another address in place of the example's own. */
static const char *moved(const char *text, const char *from, const char *to)
{
    const char *place = strstr(text, from);

    cr_assert_not_null(place, "there is no %s in:\n%s", from, text);
    return formatted("%.*s%s%s", (int)(place - text), text, to, place + strlen(from));
}

/* The ring of the examples, with blue up. */
static void start_ring(const char *agent, const char *receiver)
{
    const char *ring = moved(file_text(EXAMPLE("ring")), "127.0.0.1:1162", receiver);

    for (int node = 2; node <= 4; node++)
        ring = moved(ring, formatted("127.0.0.1:%d161", node), free_address());
    lab_up(scratch_file("ring.yaml", "%s", moved(ring, "127.0.0.1:1161", agent)));
    await_tunnel("a", "blue", "status", "up");
}

Test(monitoring, snmptrapd_logs_a_cut_by_name_and_passes_it_on)
{
    const char *agent = free_address(), *first = free_address(), *second = free_address();
    const char *settings = moved(file_text(SET_UP("snmptrapd.conf")), "127.0.0.1:1162", first);

    use_published_modules();
    struct process *snmptrapd = process_start(
        ARGV("snmptrapd", "-f", "-Lo", "-n", "-X", "-C", "-c",
             scratch_file("snmptrapd.conf", "%s", moved(settings, "127.0.0.1:1163", second))));
    struct process *receiver = process_start(ARGV(PROGRAM("gmplsctl"), "traps", "--listen", second,
                                                  "--community", "public", "--fetch", agent));

    process_await(snmptrapd, "NET-SNMP version");
    process_await(receiver, "listening");
    start_ring(agent, first);
    ASK("b", "link", "fail", "b-c");

    const char *log = process_await(snmptrapd, ".3221225988 = 11\n");

    expect_text(log, ", snmpTrapOID.0 = gmplsTunnelDown, ");
    expect_text(log, ", gmplsTunnelErrorCode.1.0.3221225985.3221225988 = 25, ");
    cr_expect_null(strstr(log, "Warning"), "%s", log);
    expect_text(process_await(receiver, "on link b-c"), "tunnel blue (ID 1, ");
    cr_expect_eq(process_stop(receiver, SIGTERM), 0);
}

static const char *scrape(const char *exporter, const char *agent)
{
    return process_run(ARGV("curl", "--silent", "--noproxy", "*",
                            formatted("http://%s/snmp?module=gmpls&target=%s", exporter, agent)))
        .output;
}

#define BLUE                                                                                       \
    "mplsTunnelEgressLSRId=\"3221225988\",mplsTunnelIndex=\"1\","                                  \
    "mplsTunnelIngressLSRId=\"3221225985\",mplsTunnelInstance=\"0\",mplsTunnelName=\"blue\"} "

/* It is the cut at first, and then b's refusal of a retry. */
static bool has_last_error(const char *metrics)
{
    return strstr(metrics, formatted("\ngmplsTunnelErrorCode{" BLUE "%s\n",
                                     tunnel_field("a", "blue", "last_error.code"))) &&
           strstr(metrics, formatted("\ngmplsTunnelErrorSubcode{" BLUE "%s\n",
                                     tunnel_field("a", "blue", "last_error.value")));
}

Test(monitoring, snmp_exporter_shows_state_cause_and_bandwidth)
{
    const char *agent = free_address(), *exporter = free_address();

    process_start(ARGV("prometheus-snmp-exporter", "--config.file", SET_UP("snmp.yml"),
                       "--web.listen-address", exporter));
    start_ring(agent, free_address());
    WAIT_UNTIL(*scrape(exporter, agent), "the exporter to answer");
    const char *metrics = scrape(exporter, agent);

    expect_text(metrics, "\nmplsTunnelOperStatus{" BLUE "1\n");
    /* 40 channels of 100G, of which blue has one. */
    expect_text(metrics, "\nifHighSpeed{ifIndex=\"1002\",ifName=\"a-b\"} 4e+06\n");
    expect_text(metrics, "TotalBandwidth{ifIndex=\"1001\",ifName=\"a-b/mpls\"} 4e+09\n");
    expect_text(metrics, "AvailableBandwidth{ifIndex=\"1001\",ifName=\"a-b/mpls\"} 3.9e+09\n");

    ASK("a", "tunnel", "set", "blue", "restore", "false");
    ASK("b", "link", "fail", "b-c");
    await_tunnel("a", "blue", "status", "down");
    ASK("a", "link", "fail", "d-a");
    WAIT_UNTIL(has_last_error(metrics = scrape(exporter, agent)), "the error in:\n%s", metrics);

    expect_text(metrics, "\nmplsTunnelOperStatus{" BLUE "2\n");
    expect_text(metrics, "\nmplsTunnelAdminStatus{" BLUE "1\n");
    expect_text(metrics, "\nmplsTunnelStateTransitions{" BLUE "2\n");
    expect_text(metrics, "_info{gmplsTunnelErrorLastErrorType=\"protocol\"," BLUE "1\n");
    expect_text(metrics, "{gmplsTunnelErrorReporter=\"192.0.2.2\"," BLUE "1\n");
    expect_text(metrics, ",ifName=\"d-a\"} 2\n");
}
