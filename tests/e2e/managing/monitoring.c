/* The set-up for Prometheus in examples/monitoring, under the real exporter and against a lab. */
#include "tests/e2e/lab.h"

#include <criterion/criterion.h>

#define SET_UP (SOURCE_DIR "/examples/monitoring/snmp.yml")

static const char *free_address(void)
{
    return formatted("127.0.0.1:%u", free_udp_port());
}

/* The ring of the examples, with blue up. */
static void start_ring(const char *agent)
{
    const char *ring = replaced(file_text(EXAMPLE("ring")), "127.0.0.1:1162", free_address());

    for (int node = 2; node <= 4; node++)
        ring = replaced(ring, formatted("127.0.0.1:%d161", node), free_address());
    lab_up(scratch_file("ring.yaml", "%s", replaced(ring, "127.0.0.1:1161", agent)));
    await_tunnel("a", "blue", "status", "up");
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

    process_start(ARGV("prometheus-snmp-exporter", "--config.file", SET_UP, "--web.listen-address",
                       exporter));
    start_ring(agent);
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
