/* The sizes of messages (RFC 3416 section 4.2), with a peer that net-snmp's tools cannot play. */
#include "mib/snmp/library.h"
#include "tests/mib/secured.h"

#include <poll.h>
#include <string.h>

#define NODE_NAME ".1.3.6.1.2.1.1.5.0"
#define MAX_RATE MPLS_TE ".1.5.0"

TestSuite(limits, .init = secured_prepare, .fini = secured_stop);

static struct {
    void *session;
    bool heard;
    long error, error_index;
    int variables;
} peer;

static int hear(int operation, netsnmp_session *session, int request, netsnmp_pdu *pdu, void *magic)
{
    (void)operation, (void)session, (void)request, (void)magic;
    peer.heard = true;
    peer.error = pdu->errstat;
    peer.error_index = pdu->errindex;
    peer.variables = count_varbinds(pdu->variables);
    if (pdu->command == SNMP_MSG_INFORM) {
        netsnmp_pdu *refusal = snmp_clone_pdu(pdu);

        refusal->command = SNMP_MSG_RESPONSE;
        refusal->errstat = SNMP_ERR_TOOBIG;
        cr_assert(snmp_sess_send(peer.session, refusal));
    }
    return 1;
}

/* The agent runs while it answers snmpget. */
static bool has_datagram(int descriptor)
{
    snmp("snmpget", "public", NODE_NAME);
    return poll(&(struct pollfd){descriptor, POLLIN, 0}, 1, 0) > 0;
}

static void listen_once(void)
{
    const int descriptor = snmp_sess_transport(peer.session)->sock;
    fd_set readable;

    WAIT_UNTIL(has_datagram(descriptor), "a message from the agent");
    FD_ZERO(&readable);
    FD_SET(descriptor, &readable);
    snmp_sess_read(peer.session, &readable);
    cr_assert(peer.heard);
}

/* It is in the agent's process, and so has the user's keys. */
static void open_manager(const char *agent)
{
    static u_char engine[] = {0x80, 0x00, 0x1f, 0x88, 0x01, 0xc0, 0x00, 0x02, 0x02};
    netsnmp_session settings;

    snmp_sess_init(&settings);
    settings.peername = (char *)agent;
    settings.version = SNMP_VERSION_3;
    settings.securityName = (char *)"admin";
    settings.securityNameLen = strlen("admin");
    settings.securityLevel = SNMP_SEC_LEVEL_AUTHPRIV;
    settings.securityEngineID = settings.contextEngineID = engine;
    settings.securityEngineIDLen = settings.contextEngineIDLen = sizeof engine;
    settings.callback = hear;
    peer.session = snmp_sess_open(&settings);
    cr_assert_not_null(peer.session);
}

Test(limits, a_set_whose_answer_the_manager_could_not_take_is_not_carried_out)
{
    static const oid max_rate[] = {1, 3, 6, 1, 2, 1, 10, 166, 3, 1, 5, 0};

    secured_start("read-community: public, engine-id: " ENGINE
                  ", users: {admin: {access: read-write, " SECRETS "}}");
    open_manager(secured_endpoint());
    netsnmp_pdu *request = snmp_pdu_create(SNMP_MSG_SET);

    for (size_t i = 0; i < 40; i++)
        snmp_add_var(request, max_rate, COUNT_OF(max_rate), 'u', "9");
    snmp_sess_session(peer.session)->rcvMsgMaxSize = 484;
    cr_assert(snmp_sess_send(peer.session, request));
    listen_once();
    snmp_sess_close(peer.session);

    cr_expect(peer.error == SNMP_ERR_TOOBIG && peer.error_index == 0 && peer.variables == 0);
    expect_text(snmp("snmpget", "public", (MAX_RATE)).output, "Gauge32: 0");
}

Test(limits, an_inform_that_is_answered_with_an_error_has_not_been_delivered)
{
    const char *to = free_endpoint();
    netsnmp_session settings;

    secured_start(formatted("read-community: public, traps: {to: '%s', community: public,"
                            "inform: true, timeout: 60s}",
                            to));
    snmp_sess_init(&settings);
    settings.callback = hear;
    peer.session = snmp_sess_add(&settings, netsnmp_transport_open_server("snmp", to), NULL, NULL);
    fail_lsp(1);
    listen_once();
    snmp_sess_close(peer.session);
    snmp("snmpget", "public", NODE_NAME);

    expect_text(fixture.last_log.text, "gmplsTunnelDown: it answers (tooBig)");
}

Test(limits, a_getbulk_of_many_variables_gets_one_repetition)
{
    const char *arguments[122] = {0};
    size_t answered = 0;

    secured_start("read-community: public");
    for (size_t i = 0; i < 120; i++)
        arguments[i] = ".1.3.6.1.2.1.1.5";
    for (const char *line = live_ask("snmpbulkget", "public", arguments).output;
         (line = strstr(line, NODE_NAME " = ")); line++)
        answered++;
    cr_expect_eq(answered, 120);
}
