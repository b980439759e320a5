/* What a store of format 1 means, and what becomes of a store that cannot be used. */
#include "app/store/sequence.h"
#include "app/store/tunnel_form.h"
#include "mib/write/provision.h"
#include "tests/app/network_text.h"
#include "tests/support/process.h"
#include "tests/support/sql.h"
#include "tests/support/story/story.h"

#include <jansson.h>
#include <string.h>

static struct store *store;
static struct story *story;
static struct node *node;

static const char *version_1(const char *name)
{
    const char *folder = scratch_path(name);

    run_sql(folder, file_text(SOURCE_DIR "/tests/app/store/version1.sql"));
    return folder;
}

static void attach_version_1(void)
{
    struct phrase why;

    story = story_of("a-b switching: psc1; b-c switching: psc1");
    node = node_in(story, "a");
    store = store_open(version_1("state"), "a", &why);
    cr_assert(store && provision_start(node, 100) && store_attach(store, node, &why), "%s",
              why.text);
}

static void detach(void)
{
    provision_stop(node);
    story_end(story);
    store_close(store);
}

TestSuite(version_1, .init = attach_version_1, .fini = detach);

static const struct tunnel_config *stored(const char *name)
{
    const struct tunnel *tunnel = tunnel_named(node, name);

    cr_assert_not_null(tunnel, "%s", name);
    return &tunnel->config;
}

Test(version_1, counters_go_on_from_where_they_were)
{
    struct engine_id engine = {0};
    struct phrase why;
    uint32_t boots;
    uint64_t first;

    cr_assert(store_count_boot(store, &engine, &boots, &why));
    cr_expect_str_eq(engine_id_text(&engine).text, "0x80001f8805000102030405060708090a0b");
    cr_expect_eq(boots, 42);
    cr_assert(engine_id_parse("8000000001", &engine));
    cr_assert(store_count_boot(store, &engine, &boots, &why));
    cr_expect_eq(boots, 1);
    cr_assert(sequence_reserve(&(struct sequence){.store = store}, 0, &first, &why));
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

static const char *fingerprint(const char *folder)
{
    return process_capture(ARGV("sh", "-c", "cd \"$0\" && cksum *", folder));
}

static void expect_left_alone(const char *folder, const char *complaint)
{
    const char *before = fingerprint(folder);
    struct phrase why;

    cr_assert_null(store_open(folder, "a", &why), "%s", folder);
    EXPECT_HOLDS(why.text, formatted("%s/state.db ", folder));
    EXPECT_HOLDS(why.text, complaint);
    cr_expect_str_eq(fingerprint(folder), before);
}

Test(store, one_with_contents_that_are_not_understood_is_left_as_it_is)
{
    static const char *const cases[][2] = {
        {"PRAGMA user_version = 2",
         "has format 2, and gmplsd " GMPLS_VERSION " reads only format 1"},
        {"PRAGMA application_id = 0", "is damaged (it is no store of gmplsd)"},
        {"UPDATE node SET name = 'b'", "belongs to node b"},
        {"DROP TABLE cells", "is damaged (no such table: cells)"},
        {"DELETE FROM node", "is damaged (in the node's counters)"},
        {"UPDATE node SET high_water = '-7'", "is damaged (in the node's counters)"},
        {"UPDATE engines SET boots = 'many'", "is damaged (in the node's counters)"},
        {"UPDATE tunnels SET settings = '{' WHERE id = 8", "is damaged (in tunnel 8)"},
        {"UPDATE tunnels SET settings = replace(settings, 'pinned', 'nailed')", "(in tunnel 8)"},
        {"UPDATE tunnels SET settings = replace(settings, '150', '256')", "(in tunnel 7)"},
        {"UPDATE tunnels SET settings = replace(settings, '24000002', '24')", "(in tunnel 7)"},
        {"UPDATE tunnels SET id = 65536 WHERE id = 9", "(in tunnel 65536)"},
        {"UPDATE cells SET value = 'fast' WHERE value = 2000", "is damaged (in row 5)"},
        {"UPDATE cells SET type = 'float' WHERE value = 2000", "is damaged (in row 5)"},
    };

    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        const char *folder = version_1(formatted("%zu", i));

        run_sql(folder, cases[i][0]);
        expect_left_alone(folder, cases[i][1]);
    }
}

Test(store, a_damaged_file_is_left_as_it_is)
{
    static const char *const damage[] = {
        ": > state.db",
        "echo a letter > state.db",
        "truncate -s 5000 state.db",
        "dd if=/dev/zero of=state.db bs=4096 seek=4 count=1 conv=notrunc",
    };

    for (size_t i = 0; i < COUNT_OF(damage); i++) {
        const char *folder = version_1(formatted("%zu", i));

        process_capture(ARGV("sh", "-c", formatted("cd \"$0\" && %s", damage[i]), folder));
        expect_left_alone(folder, "is damaged");
    }
}
