/* The real daemon, killed at random moments while a manager makes and destroys nonVolatile rows. */
#include "mib/snmp/library.h"
#include "tests/e2e/managing/keeper.h"

#include <criterion/criterion.h>
#include <signal.h>
#include <stdlib.h>
#include <sys/time.h>

enum { SEED = 3473, KILLS = 15, MOST_CALM_SETS = 4, MOST_TUNNELS = 4000 };
enum { FIRST_ID = 2 /* after blue */ };

#define HOP_ENTRY "1.3.6.1.2.1.10.166.3.2.4.1"
#define TUNNEL_ROW ".%u.0.3221225985.3221225986"

/* One SET makes a tunnel with its resource and hop rows, which the tunnel makes nonVolatile. */
static const struct cell {
    const char *name; /* with the tunnel's ID for %u, here and in the value */
    char type;
    const char *value;
    const char *reads; /* NULL for the value */
    bool is_status;
} cells[] = {
    {RESOURCE_ENTRY ".3.%u", 'u', .value = "%u"},
    {RESOURCE_ENTRY ".2.%u", 'u', .value = "%u"},
    {RESOURCE_ENTRY ".9.%u", 'i', "4", "1", .is_status = true},
    {HOP_ENTRY ".5.%u.1.1", 'x', "C0000202", .reads = "\"C0 00 02 02 \""},
    {HOP_ENTRY ".14.%u.1.1", 'i', "4", "1", .is_status = true},
    {TUNNEL_ENTRY ".5" TUNNEL_ROW, 's', "t%u", .reads = "\"t%u\""},
    {TUNNEL_ENTRY ".12" TUNNEL_ROW, 'i', .value = "2"},
    {TUNNEL_ENTRY ".17" TUNNEL_ROW, 'o', .value = "." RESOURCE_ENTRY ".2.%u"},
    {TUNNEL_ENTRY ".20" TUNNEL_ROW, 'u', .value = "%u"},
    {TUNNEL_ENTRY ".36" TUNNEL_ROW, 'i', "4", "1", .is_status = true},
    {TUNNEL_ENTRY ".37" TUNNEL_ROW, 'i', .value = "3"},
};

static enum fate { ABSENT, PRESENT, UNACKNOWLEDGED } fates[MOST_TUNNELS];
static unsigned next_id = FIRST_ID, acknowledged;
static void *session;
static pid_t victim;
static volatile sig_atomic_t killed;

static struct phrase with_id(const char *pattern, unsigned id)
{
    const char *mark = strstr(pattern, "%u");

    return mark ? phrase("%.*s%u%s", (int)(mark - pattern), pattern, id, mark + 2)
                : phrase("%s", pattern);
}

static void add_cell(netsnmp_pdu *pdu, const struct cell *cell, unsigned id, const char *value)
{
    oid name[MAX_OID_LEN];
    size_t length = COUNT_OF(name);

    cr_assert(read_objid(with_id(cell->name, id).text, name, &length));
    if (value)
        cr_assert_eq(snmp_add_var(pdu, name, length, cell->type, with_id(value, id).text), 0);
    else
        snmp_add_null_var(pdu, name, length);
}

static int take_answer(int operation, netsnmp_session *from, int request, netsnmp_pdu *pdu,
                       void *answer)
{
    (void)from, (void)request;
    if (operation == NETSNMP_CALLBACK_OP_RECEIVED_MESSAGE)
        *(netsnmp_pdu **)answer = snmp_clone_pdu(pdu);
    return 1;
}

/* NULL if the daemon died without answering. */
static netsnmp_pdu *ask(netsnmp_pdu *request)
{
    static netsnmp_pdu *answer;
    const int descriptor = snmp_sess_transport(session)->sock;
    const double began = seconds_now();

    answer = NULL;
    cr_assert(snmp_sess_async_send(session, request, take_answer, &answer));
    for (bool last = false; !answer && !last;) {
        fd_set readable;

        cr_assert_lt(seconds_now() - began, PATIENCE_SECONDS, "%s", process_output(keeper.daemon));
        last = killed && !process_exists(victim);
        FD_ZERO(&readable);
        FD_SET(descriptor, &readable);
        if (select(descriptor + 1, &readable, NULL, NULL, &(struct timeval){0, 2000}) > 0)
            snmp_sess_read(session, &readable);
    }
    cr_assert(!answer || answer->errstat == 0, "%s", process_output(keeper.daemon));
    return answer;
}

static void provision(unsigned id, enum fate wanted)
{
    netsnmp_pdu *pdu = snmp_pdu_create(SNMP_MSG_SET);

    for (const struct cell *cell = cells; cell < cells + COUNT_OF(cells); cell++)
        if (wanted == PRESENT || cell->is_status)
            add_cell(pdu, cell, id, wanted == PRESENT ? cell->value : "6");
    pdu = ask(pdu);
    fates[id] = pdu ? wanted : UNACKNOWLEDGED;
    acknowledged += pdu != NULL;
    snmp_free_pdu(pdu);
}

/* Fails the test if only a part of it is there. */
static enum fate look_up(unsigned id)
{
    netsnmp_pdu *pdu = snmp_pdu_create(SNMP_MSG_GET);
    const struct cell *cell = cells;
    size_t found = 0;

    for (size_t i = 0; i < COUNT_OF(cells); i++)
        add_cell(pdu, &cells[i], id, NULL);
    pdu = ask(pdu);
    for (const netsnmp_variable_list *each = pdu->variables; each; each = each->next_variable) {
        struct phrase value;

        snprint_value(value.text, sizeof value.text, each->name, each->name_length, each);
        if (each->type != SNMP_NOSUCHINSTANCE) {
            cr_assert_str_eq(value.text, with_id(cell->reads ? cell->reads : cell->value, id).text);
            found++;
        }
        cell++;
    }
    snmp_free_pdu(pdu);
    cr_assert(found == 0 || found == COUNT_OF(cells), "tunnel %u has %zu values", id, found);
    return found ? PRESENT : ABSENT;
}

static void kill_victim(int number)
{
    (void)number;
    kill(victim, SIGKILL);
    killed = true;
}

static void provision_something(unsigned *choices)
{
    const unsigned old = rand_r(choices) % next_id;

    cr_assert_lt(next_id, MOST_TUNNELS);
    if (fates[old] == PRESENT && rand_r(choices) % 2)
        provision(old, ABSENT);
    else
        provision(next_id++, PRESENT);
}

/* The moment is within the time of the next two SETs or so, however fast the machine is. */
static void provision_until_killed(unsigned *seed)
{
    const unsigned calm = 1 + rand_r(seed) % MOST_CALM_SETS;
    const double share = 2.0 * rand_r(seed) / RAND_MAX;
    const double began = seconds_now();
    unsigned choices = rand_r(seed);

    for (unsigned i = 0; i < calm; i++)
        provision_something(&choices);
    const usec life = 1 + (usec)(share * (seconds_now() - began) / calm * SECOND);

    victim = process_id(keeper.daemon);
    signal(SIGALRM, kill_victim);
    setitimer(ITIMER_REAL, &(struct itimerval){.it_value = {life / SECOND, life % SECOND}}, NULL);
    while (!killed)
        provision_something(&choices);
}

static void open_session(void)
{
    netsnmp_session settings;

    library_start(LIBRARY_FOR_RECEIVER);
    netsnmp_ds_set_boolean(NETSNMP_DS_LIBRARY_ID, NETSNMP_DS_LIB_QUICK_PRINT, 1);
    netsnmp_ds_set_int(NETSNMP_DS_LIBRARY_ID, NETSNMP_DS_LIB_OID_OUTPUT_FORMAT,
                       NETSNMP_OID_OUTPUT_NUMERIC);
    snmp_sess_init(&settings);
    settings.version = SNMP_VERSION_2c;
    settings.peername = (char *)keeper.agent;
    settings.community = (u_char *)"private";
    settings.community_len = strlen("private");
    session = snmp_sess_open(&settings);
    cr_assert_not_null(session);
}

Test(crashes, every_acknowledged_row_is_there_afterwards_and_none_is_half_there)
{
    unsigned seed = SEED, interrupted = 0;

    keeper_prepare();
    keeper_start();
    open_session();
    for (unsigned kills = 0; kills < KILLS; kills++) {
        provision_until_killed(&seed);
        keeper_restart();
        killed = false;
        for (unsigned id = FIRST_ID; id < next_id; id++) {
            const enum fate found = look_up(id);

            cr_assert(fates[id] == UNACKNOWLEDGED || fates[id] == found, "tunnel %u is %s", id,
                      found == PRESENT ? "back from the dead" : "lost");
            interrupted += fates[id] == UNACKNOWLEDGED;
            fates[id] = found;
        }
    }
    cr_log_info("%u SETs were acknowledged, and %u interrupted", acknowledged, interrupted);
    cr_assert_gt(interrupted, 0);
    snmp_sess_close(session);
}
