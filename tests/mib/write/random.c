/* Seeded SETs that cross every writable table, while links fail under them. */
#include "tests/mib/write/manager.h"

#include <stdio.h>
#include <string.h>

/* Few rows and few labels, so that they often meet. */
static const struct {
    const char *index, *status, *columns[3];
} rows[] = {
    {"0.1.0",
     "gmplsLabelRowStatus",
     {"gmplsLabelType=2 gmplsLabelPortWavelength=0x24000000", "gmplsLabelType=1"}},
    {"1",
     "mplsTunnelResourceRowStatus",
     {"mplsTunnelResourceMaxRate=1000", "mplsTunnelResourceMaxRate=0"}},
    {"1.1.1",
     "mplsTunnelHopRowStatus",
     {"mplsTunnelHopIpAddr=198.51.100.6 gmplsTunnelHopExplicitForwardLabelPtr=gmplsLabelType.0.1.0",
      "mplsTunnelHopIpAddr=192.0.2.3"}},
    {"1.2.1",
     "mplsTunnelHopRowStatus",
     {"mplsTunnelHopIpAddr=192.0.2.3", "mplsTunnelHopInclude=false"}},
    {"1.1",
     "mplsInSegmentRowStatus",
     {"mplsInSegmentInterface=1001 mplsInSegmentLabelPtr=gmplsLabelType.0.1.0",
      "mplsInSegmentTrafficParamPtr=mplsTunnelResourceMaxRate.1"}},
    {"1.1",
     "mplsOutSegmentRowStatus",
     {"mplsOutSegmentInterface=1011 mplsOutSegmentTopLabel=0x24000000",
      "mplsOutSegmentTopLabel=0x24000001"}},
    {"1.2",
     "mplsOutSegmentRowStatus",
     {"mplsOutSegmentInterface=1011 mplsOutSegmentTopLabel=0x24000000",
      "mplsOutSegmentInterface=1001"}},
    {"1.1.1.1.1.1", "mplsXCRowStatus", {"mplsXCAdminStatus=up", "mplsXCAdminStatus=down"}},
    {"1.1.1.0.1.2", "mplsXCRowStatus", {"mplsXCAdminStatus=up", "mplsXCAdminStatus=testing"}},
    {"1.1" A_TO_C,
     "mplsTunnelRowStatus",
     {"mplsTunnelRole=transit mplsTunnelXCPointer=mplsXCLspId.1.1.1.1.1.1",
      "mplsTunnelAdminStatus=down"}},
    {"1.0.3221225986.3221225987",
     "mplsTunnelRowStatus",
     {RSVP LAMBDA "mplsTunnelHopTableIndex=1", "mplsTunnelAdminStatus=down",
      "mplsTunnelAdminStatus=up"}},
    {"1.2.3221225986.3221225987",
     "mplsTunnelRowStatus",
     {RSVP LAMBDA "mplsTunnelIsIf=true", "mplsTunnelHopTableIndex=1",
      "gmplsTunnelAdminStatusFlags=testing"}},
    {"1.3.3221225986.3221225987",
     "mplsTunnelRowStatus",
     {RSVP LAMBDA, "mplsTunnelAdminStatus=down", "mplsTunnelAdminStatus=up"}},
};

static uint64_t seed = 2579;

static size_t below(size_t limit)
{
    seed = seed * 6364136223846793005U + 1442695040888963407U;
    return (seed >> 33) % limit;
}

static void add_row(char *words, size_t size)
{
    static const char *const existing[] = {"active", "active", "notInService", "destroy", NULL};
    const size_t i = below(COUNT_OF(rows));
    const bool is_new = strcmp(get("b", phrase("%s.%s", rows[i].status, rows[i].index).text).text,
                               "noSuchInstance") == 0;
    const char *status = !is_new    ? existing[below(COUNT_OF(existing))]
                         : below(4) ? "createAndGo"
                                    : "createAndWait";
    const char *columns = is_new ? rows[i].columns[0] : below(2) ? rows[i].columns[below(3)] : NULL;
    const size_t used = strlen(words);

    snprintf(words + used, size - used, " @%s %s %s", rows[i].index, columns ? columns : "",
             status ? phrase("%s=%s", rows[i].status, status).text : "");
}

static void destroy_all(void)
{
    char words[2048] = "";

    /* A row that is not a manager's goes with its head entry. */
    for (size_t i = 0; i < COUNT_OF(rows); i++) {
        const size_t used = strlen(words);

        if (strcmp(rows[i].status, "mplsTunnelRowStatus") != 0 ||
            strcmp(get("b", phrase("mplsTunnelOwner.%s", rows[i].index).text).text, "snmp") == 0)
            snprintf(words + used, sizeof(words) - used, " @%s %s=destroy", rows[i].index,
                     rows[i].status);
    }
    set("b", "%s", words);
}

Test(random_sets, a_set_takes_effect_or_changes_nothing_and_all_is_given_back,
     .fini = stop_managing)
{
    unsigned accepted = 0;

    manage("a-b; b-c");
    for (unsigned round = 0; round < 300; round++) {
        const uint64_t digest = configuration_digest("b");
        const size_t sent = managed->sent_count;
        const size_t noticed = managed->noticed_count;
        char words[2048] = "";

        for (size_t count = 1 + below(3); count > 0; count--)
            add_row(words, sizeof(words));
        const struct mib_outcome outcome = try_set("b", "%s", words);

        cr_assert(outcome.status != MIB_COMMIT_FAILED && outcome.status != MIB_UNDO_FAILED,
                  "%s: %s", words, outcome.why.text);
        cr_assert(outcome.status == MIB_OK ||
                      (configuration_digest("b") == digest && managed->sent_count == sent &&
                       managed->noticed_count == noticed),
                  "%s", words);
        accepted += outcome.status == MIB_OK;
        if (below(20) == 0)
            (below(3) ? repair : cut)(managed, "b-c");
        run_for(managed, (usec)below(4) * (below(4) ? MILLISECOND : SECOND));
    }
    cr_expect(accepted > 50 && count_noticed(managed, 0, "c", NULL, EVENT_TUNNEL_UP) > 2, "%u",
              accepted);
    destroy_all();
    run_for(managed, 600 * SECOND);
    expect_nothing_left(managed);
}
