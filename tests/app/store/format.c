/* What a store of format 1 means. */
#include "app/store/sequence.h"
#include "app/store/tunnel_form.h"
#include "tests/app/store/attached.h"
#include "tests/support/process.h"

#include <jansson.h>
#include <string.h>

static void attach(void)
{
    attach_store("version1.sql", "a-b switching: psc1; b-c switching: psc1");
}

TestSuite(version_1, .init = attach, .fini = detach_store);

static const struct tunnel_config *stored(const char *name)
{
    const struct tunnel *tunnel = tunnel_named(attached.node, name);

    cr_assert_not_null(tunnel, "%s", name);
    return &tunnel->config;
}

Test(version_1, counters_go_on_from_where_they_were)
{
    struct engine_id engine = {0};
    struct phrase why;
    uint32_t boots;
    uint64_t first;

    cr_assert(store_count_boot(attached.store, &engine, &boots, &why));
    cr_expect_str_eq(engine_id_text(&engine).text, "0x80001f8805000102030405060708090a0b");
    cr_expect_eq(boots, 42);
    cr_assert(engine_id_parse("8000000001", &engine));
    cr_assert(store_count_boot(attached.store, &engine, &boots, &why));
    cr_expect_eq(boots, 1);
    cr_assert(sequence_reserve(&(struct sequence){.store = attached.store}, 0, &first, &why));
    cr_expect_eq(first, UINT64_C(17179869184000000001));
}

Test(version_1, a_tunnel_keeps_its_recovery)
{
    struct tunnel_config config = tunnel_config_default(SWITCHING_LSC);
    struct tunnel_config read = {0};

    config.recovery = RECOVERY_SECONDARY;
    char *text = tunnel_form_write(&config);

    cr_expect(strstr(text, "\"recovery\":2,\"wait-to-restore-microseconds\":300000000"), "%s",
              text);
    cr_assert(tunnel_form_read(text, &read));
    cr_expect(read.recovery == RECOVERY_SECONDARY && read.wait_to_restore == 300 * SECOND);
    free(text);
}

Test(version_1, every_setting_of_a_tunnel_comes_back)
{
    const struct tunnel_config *lambda = stored("lambda");
    const struct lsp_request request = {
        .generalized = true,
        .bidirectional = true,
        .secondary = true,
        .record_route = true,
        .switching = SWITCHING_LSC,
        .encoding = ENCODING_LAMBDA,
        .payload = PAYLOAD_LAMBDA,
        .protection = PROTECTION_UNPROTECTED,
        .session_flags = SESSION_RECORD_LABELS | SESSION_SHARED_EXPLICIT,
        .setup_priority = 5,
        .holding_priority = 4,
        .affinities = {1, 2, 4},
        .traffic = {TRAFFIC_TOKEN_BUCKET, .bucket = {100000000000, RATE_UNLIMITED, 3, 20, 1500}},
    };
    const struct hop *first = lambda->options[0].hops.hops, *second = lambda->options[1].hops.hops;
    const struct exclusion *exclusions = lambda->exclusions.items;

    cr_expect(lambda->id == 7 && request_equal(&lambda->request, &request));
    cr_expect_str_eq(address_text(&lambda->endpoint).text, "192.0.2.3");
    cr_expect_str_eq(lambda->description.text, "it's kept");
    cr_expect(lambda->admin_status == ADMIN_STATUS_TESTING && lambda->admin_flags == ADMIN_DOWN);
    cr_expect_eq(lambda->notify.kind, RECIPIENT_ADDRESS);
    cr_expect_str_eq(address_text(&lambda->notify.address).text, "192.0.2.2");
    cr_expect(lambda->computation == COMPUTE_PARTIAL && lambda->hop_limit == 6);
    cr_expect(lambda->restore && lambda->revert && stored("circuit")->pinned);
    cr_expect_eq(lambda->reoptimize, 60 * SECOND);

    cr_expect_str_eq(hop_text(first).text, "192.0.2.2");
    cr_expect(first->explicit_labels && first->forward.type == LABEL_GENERALIZED);
    cr_expect(label_word(&first->forward) == 0x24000001 &&
              label_word(&first->reverse) == 0x24000002);
    cr_expect_str_eq(hop_text(&second[0]).text, "192.0.2.2 interface 9");
    cr_expect_str_eq(hop_text(&second[1]).text, "AS 64500");
    cr_expect(!second[0].loose && second[1].loose);
    cr_expect(exclusions[0].kind == EXCLUDE_SRLG && exclusions[0].srlg == 7);
    cr_expect(exclusions[0].only_avoid && exclusions[1].kind == EXCLUDE_NODE);
    cr_expect_str_eq(hop_text(&exclusions[1].hop).text, "2001:db8::1");

    cr_expect(
        traffic_equal(&stored("circuit")->request.traffic,
                      &(struct traffic){TRAFFIC_SONET, .sonet = {SIGNAL_VC4, 1, 4, 2, 3, 0, 0}}));
    cr_expect(stored("circuit")->request.is_interface && stored("circuit")->request.unnumbered);
    cr_expect_eq(stored("circuit")->admin_status, ADMIN_STATUS_DOWN);
    cr_expect_str_eq(traffic_text(&stored("slot")->request.traffic).text, "37.5GHz");
}

Test(version_1, a_managers_rows_come_back_in_service)
{
    const struct tunnel_config *kept = stored("kept");

    cr_expect(kept->id == 20 && kept->origin == ORIGIN_SNMP);
    cr_expect(kept->request.traffic.bucket.rate == 1000000 &&
              kept->request.traffic.bucket.peak == 2000000);
}

Test(version_1, a_tunnel_is_written_as_it_was_read)
{
    static const char *const names[] = {"lambda", "circuit", "slot"};
    const char *text = file_text(SOURCE_DIR "/tests/app/store/version1.sql");

    for (size_t i = 0; i < COUNT_OF(names); i++) {
        char *written = tunnel_form_write(stored(names[i]));
        json_t *ours = json_loads(written, 0, NULL);
        json_t *theirs;

        text = strstr(text, "'{") + 1;
        theirs = json_loads(text, JSON_DISABLE_EOF_CHECK, NULL);
        /* SQL doubles its quote. */
        json_object_update_existing_new(theirs, json_pack("{ss}", "description", "it's kept"));
        cr_expect(json_equal(ours, theirs), "%s", written);
        json_decref(ours);
        json_decref(theirs);
        free(written);
    }
}
