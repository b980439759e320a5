/* The built-in cases against gmplsd, as each kind of router, and what the runner promises. */
#include "app/probe/report.h"
#include "tests/app/probe/rig.h"
#include "tests/support/process.h"

#include <criterion/criterion.h>

static void expect_verdict(const struct probe_result *result, enum verdict verdict)
{
    const struct check *check = failed_check(result);

    cr_expect_eq(result->verdict, verdict, "%s: %s %s; expected %s; came %s", result->script->name,
                 keyword_name(verdict_names, result->verdict), result->reason.text,
                 check ? check->expected.text : "-", check ? check->came.text : "-");
}

static void run_all(struct workshop *workshop, bool (*lacks)(const struct script *script),
                    bool (*toward_router)(struct rig *, enum probe_side, const struct packet *))
{
    struct rig *rig = rig_new(workshop);

    rig->toward_router = toward_router;
    FOR_EACH_CASE(script, workshop) {
        expect_verdict(rig_run(rig, script->name),
                       lacks && lacks(script) ? VERDICT_NOT_SUPPORTED : VERDICT_PASS);
        expect_router_idle(rig, script->name);
    }
    rig_free(rig);
    workshop_free(workshop);
}

Test(probe, gmplsd_passes_every_case_and_is_left_idle)
{
    run_all(workshop_new(NULL, NULL, file_text(SOURCE_DIR "/examples/probe/own.case")), NULL, NULL);
}

Test(probe, a_wavelength_converter_passes_every_case)
{
    run_all(workshop_new(NULL, "converts-wavelength: true", NULL), NULL, NULL);
}

Test(probe, no_case_depends_on_the_ones_before_it)
{
    struct workshop *workshop = workshop_new(NULL, NULL, NULL);
    struct rig *rig = rig_new(workshop);

    for (size_t i = workshop->library.count; i-- > 0;)
        if (workshop->library.scripts[i]->kind == SCRIPT_CASE)
            expect_verdict(rig_run(rig, workshop->library.scripts[i]->name), VERDICT_PASS);
    rig_free(rig);
    workshop_free(workshop);
}

Test(probe, at_least_sixty_cases_cover_six_rfcs_in_both_roles)
{
    static const unsigned rfcs[] = {2205, 2961, 3209, 3471, 3473, 3477};
    struct workshop *workshop = workshop_new(NULL, NULL, NULL);
    size_t total = 0;

    for (size_t i = 0; i < COUNT_OF(rfcs); i++) {
        size_t counts[2] = {0};
        FOR_EACH_CASE(script, workshop)
            counts[script->demand.transit] += script->rfc == rfcs[i];
        cr_expect(counts[0] > 0 && counts[1] > 0, "RFC %u lacks a role", rfcs[i]);
        total += counts[0] + counts[1];
    }
    cr_expect_geq(total, 60);
    workshop_free(workshop);
}

static bool needs_lambda_links(const struct script *script)
{
    return script->demand.kind == LSP_LAMBDA || script->demand.unnumbered;
}

Test(probe, a_packet_router_is_not_failed_on_lambda_cases)
{
    run_all(workshop_new("lambda unnumbered", NULL, NULL), needs_lambda_links, NULL);
}

static bool needs_packet_links(const struct script *script)
{
    return script->demand.kind == LSP_MPLS || script->demand.kind == LSP_PACKET;
}

Test(probe, an_optical_switch_takes_the_classic_cases_on_its_lambda_links)
{
    run_all(workshop_new("packet", NULL, NULL), needs_packet_links, NULL);
}

static bool is_transit(const struct script *script)
{
    return script->demand.transit;
}

Test(probe, with_one_neighbour_only_the_tail_cases_run)
{
    run_all(workshop_new("down", NULL, NULL), is_transit, NULL);
}

static bool is_beyond_plain_mpls(const struct script *script)
{
    for (size_t i = 0; i < script->need_count; i++)
        if (strcmp(script->needs[i], "record-route") != 0 &&
            strcmp(script->needs[i], "affinities") != 0)
            return true;
    return script->demand.kind != LSP_ANY && script->demand.kind != LSP_MPLS;
}

/* As freeRtr does, it drops Hellos, MESSAGE_ID and generalized requests without a word. */
static bool understands_only_plain_mpls(struct rig *rig, enum probe_side side,
                                        const struct packet *packet)
{
    const struct span objects = message_objects(packet->message);
    struct object object;

    (void)rig;
    (void)side;
    return !find_object(objects, CLASS_HELLO, &object) &&
           !find_object(objects, CLASS_MESSAGE_ID, &object) &&
           !(find_object(objects, CLASS_LABEL_REQUEST, &object) &&
             object.label_request.generalized);
}

Test(probe, features_that_a_router_lacks_are_not_supported)
{
    run_all(workshop_new("lambda unnumbered", "rsvp: {hello: 0s, refresh-reduction: false}", NULL),
            is_beyond_plain_mpls, understands_only_plain_mpls);
}

static bool lose_first_of_each_type(uint32_t *seen, uint8_t type)
{
    const bool first = !(*seen & 1U << type);

    *seen |= 1U << type;
    return !first;
}

static bool resolving_router(struct rig *rig, enum probe_side side, const struct packet *packet)
{
    return lose_first_of_each_type((uint32_t *)rig->context + side,
                                   message_type_of(packet->message));
}

static bool resolving_probe(struct rig *rig, struct rig_packet *packet)
{
    return lose_first_of_each_type((uint32_t *)rig->context + SIDES + packet->side,
                                   packet->bytes[1]);
}

Test(probe, the_first_packets_on_each_link_may_be_lost)
{
    struct workshop *workshop = workshop_new(NULL, NULL, NULL);
    struct rig *rig = rig_new(workshop);
    uint32_t seen[2 * SIDES] = {0};

    rig->context = seen;
    rig->toward_router = resolving_router;
    rig->toward_probe = resolving_probe;
    expect_verdict(rig_run(rig, "resv-forwarded"), VERDICT_PASS);
    expect_router_idle(rig, "a lost PathTear");
    rig_free(rig);
    workshop_free(workshop);
}

Test(probe, an_interrupt_at_any_moment_leaves_no_lsp)
{
    static const char *const names[] = {"label-in-transit", "bundle", "notify-downstream"};
    struct workshop *workshop = workshop_new(NULL, NULL, NULL);

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        for (size_t wait = 1, waits = 1; wait <= waits; wait++) {
            struct rig *rig = rig_new(workshop);
            rig->interrupt_at = wait;
            const struct probe_result *result = rig_run(rig, names[i]);
            expect_verdict(result, rig->waits < wait ? VERDICT_PASS : VERDICT_INTERRUPTED);
            waits += result->verdict == VERDICT_INTERRUPTED;
            sim_run_for(rig->sim, MILLISECOND);
            expect_router_idle(rig, formatted("wait %zu of %s", wait, names[i]));
            rig_free(rig);
        }
    }
    workshop_free(workshop);
}

/* The rig fails the test if an answer goes there. */
static bool from_a_stranger(struct rig *rig, struct rig_packet *packet)
{
    struct object hop;

    (void)rig;
    address_parse("198.51.100.77", &packet->packet.source);
    if (find_object(message_objects((struct span){packet->bytes, packet->length}), CLASS_RSVP_HOP,
                    &hop))
        memcpy(packet->bytes + (hop.raw.data - packet->bytes) + OBJECT_HEADER_SIZE,
               packet->packet.source.bytes, 4);
    memset(packet->bytes + MESSAGE_CHECKSUM_AT, 0, 2);
    return true;
}

Test(probe, hellos_and_requests_from_another_address_get_no_answer)
{
    struct workshop *workshop = workshop_new(NULL, NULL, NULL);
    struct rig *rig = rig_new(workshop);

    rig->toward_probe = from_a_stranger;
    expect_verdict(rig_run(rig, "trigger-has-greater-id"), VERDICT_PASS);
    expect_verdict(rig_run(rig, "resv-answers-path"), VERDICT_FAIL);
    rig_free(rig);
    workshop_free(workshop);
}

struct outage {
    usec length, until;
};

/* A wrong checksum or the refresh-reduction bit stops the router for a while. */
static bool crash(struct rig *rig, enum probe_side side, const struct packet *packet)
{
    struct outage *outage = rig->context;
    struct message message;
    struct phrase why;

    (void)side;
    if (rsvp_parse(packet->message, &message, &why) &&
        (message.bad_checksum || (message.flags & MESSAGE_REFRESH_REDUCTION)))
        outage->until = sim_now(rig->sim) + outage->length;
    return sim_now(rig->sim) >= outage->until;
}

Test(probe, a_case_that_kills_the_router_is_blamed_and_no_other)
{
    struct workshop *workshop = workshop_new(NULL, "rsvp: {hello: 0s}", NULL);
    struct rig *rig = rig_new(workshop);
    struct outage outage = {.length = 30 * SECOND};

    rig->context = &outage;
    rig->toward_router = crash;
    cr_expect_str_eq(rig_run(rig, "checksum-wrong")->reason.text,
                     "the router stopped answering during this case or its clean-up");
    expect_verdict(rig_run(rig, "rro-at-tail"), VERDICT_PASS);
    expect_verdict(rig_run(rig, "ack"), VERDICT_FAIL);
    expect_verdict(rig_run(rig, "rro-path"), VERDICT_PASS);
    cr_expect_not(probe_has_lost_router(rig->probe));
    outage.length = 600 * SECOND;
    expect_verdict(rig_run(rig, "checksum-wrong"), VERDICT_FAIL);
    cr_expect(probe_has_lost_router(rig->probe));
    rig_free(rig);
    workshop_free(workshop);
}

static bool flood(struct rig *rig, struct rig_packet *packet)
{
    packet->packet.message = (struct span){packet->bytes, packet->length};
    for (size_t size = 0; packet->bytes[1] == MESSAGE_RESV && size < RESULT_MAX_SIZE;
         size += sizeof(struct traced_message))
        probe_receive(rig->probe, &packet->packet);
    return true;
}

Test(probe, a_flood_fails_the_case_but_fast_hellos_do_not)
{
    struct workshop *workshop = workshop_new("lambda unnumbered down", "rsvp: {hello: 5ms}", NULL);
    struct rig *rig = rig_new(workshop);
    const struct probe_result *result = rig_run(rig, "refresh-resv");

    expect_verdict(result, VERDICT_PASS);
    cr_expect_gt(rig->delivered[SIDE_UP][MESSAGE_HELLO], 1000);
    cr_expect_lt(result->message_count, 10);
    rig->toward_probe = flood;
    result = rig_run(rig, "make-before-break");
    expect_verdict(result, VERDICT_FAIL);
    cr_expect_str_eq(result->reason.text, "the router sent more than the probe keeps for one case");
    expect_router_idle(rig, "a flood");
    rig_free(rig);
    workshop_free(workshop);
}

Test(probe, a_bundle_that_would_not_fit_is_not_sent_in_part)
{
    const char *message = "bundle Path\n";

    for (int i = 0; i < 20; i++)
        message = formatted("%s+NULL raw=0x%04000d\n", message, 0);
    struct workshop *workshop = workshop_new(
        NULL, NULL,
        formatted("case c: T\nrfc 1 1 MUST\nlsp mpls tail\n%s%ssend Bundle\nexpect no PathErr\n",
                  message, message));
    struct rig *rig = rig_new(workshop);
    const struct probe_result *result = rig_run(rig, "c");

    expect_verdict(result, VERDICT_FAIL);
    cr_expect_str_eq(
        result->reason.text,
        formatted("own.case:25: the Bundle is longer than %d bytes", MESSAGE_MAX_SIZE));
    rig_free(rig);
    workshop_free(workshop);
}

static void expect_account(struct rig *rig, const char *name, const char *expected,
                           const char *came)
{
    const struct check *check = failed_check(rig_run(rig, name));

    cr_assert_not_null(check, "%s", name);
    cr_expect_str_eq(check->expected.text, expected);
    cr_expect_str_eq(check->came.text, came);
}

static bool spoil_checksum(struct rig *rig, struct rig_packet *packet)
{
    (void)rig;
    packet->bytes[packet->length - 1] ^= 1;
    return true;
}

Test(probe, a_failure_says_what_was_expected_and_what_came)
{
    static const char cases[] = "case a: T\nrfc 1 1 MUST\nlsp mpls tail\n"
                                "send Path\nexpect Resv\nSTYLE\nLABEL label=$label1\n"
                                "case b: T\nrfc 1 1 MUST\nlsp mpls tail\n"
                                "send Path\nEXPLICIT_ROUTE $nowhere\nexpect Resv\n"
                                "case c: T\nrfc 1 1 MUST\nlsp mpls tail\n"
                                "expect Resv within 1s\n"
                                "case d: T\nrfc 1 1 MUST\nlsp mpls tail\n"
                                "send Path\nexpect no Resv\nRSVP_HOP address=router\n"
                                "case e: T\nrfc 1 1 MUST\nlsp mpls transit\n"
                                "send Path\nexpect Path\nsend Resv\nexpect ResvErr within 50s\n";
    struct workshop *workshop = workshop_new(NULL, NULL, cases);
    struct rig *rig = rig_new(workshop);

    expect_account(rig, "a", "Resv upstream with STYLE, LABEL label=0x3e9",
                   "Resv upstream with LABEL label=0x3");
    expect_account(rig, "b", "Resv upstream",
                   "PathErr upstream with Routing Problem / Bad initial subobject (24/4)");
    expect_account(rig, "c", "Resv upstream, within 1 s", "nothing in 3 s");
    expect_account(rig, "d", "no Resv upstream with RSVP_HOP address=router for 500 ms",
                   "Resv upstream with RSVP_HOP address=198.51.100.2");
    expect_account(rig, "e", "ResvErr downstream, within 50 s",
                   "only Resv upstream and Path downstream");
    rig->toward_probe = spoil_checksum;
    expect_account(rig, "checksum-zero", "Resv upstream",
                   "a malformed Resv upstream: its checksum is wrong");
    rig_free(rig);
    workshop_free(workshop);
}
