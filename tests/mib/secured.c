#include "tests/mib/secured.h"

static struct network *network;

void secured_prepare(void)
{
    fixture_start();
    isolate_snmp_tools();
}

const char *secured_start(const char *keys)
{
    const char *path = scratch_file(
        "secured.yaml", "nodes: {b: {router-id: 192.0.2.2, snmp: {listen: '%s', %s}}}\n",
        free_endpoint(), keys);

    network = network_load(&path, 1, &complain_on_standard_error);
    cr_assert_not_null(network);
    if (network->nodes[0].snmp.engine_id.length)
        network->nodes[0].snmp.engine_boots = 7;
    live_start(fixture.node, &network->nodes[0].snmp);
    return path;
}

const char *secured_endpoint(void)
{
    return network->nodes[0].snmp.listen;
}

void secured_stop(void)
{
    live_stop();
    network_free(network);
    fixture_stop();
}

struct process *start_trapd(const char *endpoint, const char *configuration)
{
    const char *file = scratch_file(endpoint, "%s\n", configuration);
    struct process *trapd;

    isolate_snmp_tools();
    trapd = process_start(ARGV("snmptrapd", "-f", "-Lo", "-On", "-n", "-X", "-C", "-c", file, "-F",
                               "%P: %v END\n", endpoint));
    process_await(trapd, "NET-SNMP version");
    return trapd;
}

void fail_lsp(uint16_t tunnel_id)
{
    const struct failure failure = fibre_cut();

    lsp_fail(add_transit_lsp(tunnel_id, 4, SWITCHING_LSC), &failure);
    pass_time(MILLISECOND);
}
