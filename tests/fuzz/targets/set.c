/* SNMP SETs, GETs and GETNEXTs with any index at the middle node, while its links fail. */
#include "mib/browse.h"
#include "mib/notifier.h"
#include "tests/fuzz/binding.h"
#include "tests/fuzz/books.h"
#include "tests/fuzz/scene.h"
#include "tests/mib/order.h"
#include "tests/mib/write/request.h"

#include <stdlib.h>

enum step_kind { STEP_BINDING, STEP_SET, STEP_READ, STEP_WAIT, STEP_CUT, STEP_ADD, STEP_KINDS };
enum { MANAGED = 1, MOST_ROWS = 64, MOST_STEPS = 300, WITH_DIGEST = 0x5a };

static struct scene scene;
static struct request request;
static struct notifier notifier;
static struct mib_view view;
static bool making_seeds, digested;

static void check_notification(struct notifier *sender, const struct notification *notification)
{
    static struct mib_binding binding;

    (void)sender;
    for (size_t i = 0; i < notification_types[notification->kind].object_count; i++) {
        notification_object(notification, i, &binding);
        require_printable(mib_value_words(&binding.column->syntax, &binding.value).text);
    }
}

static void read_around(const struct mib_oid *name)
{
    static struct mib_binding binding;

    binding.name = *name;
    if (mib_get(&view, &binding) == MIB_OK)
        require_printable(mib_value_words(&binding.column->syntax, &binding.value).text);
    binding.name = *name;
    if (mib_get_next(&view, &binding) != MIB_OK)
        return;
    const struct phrase found = mib_dotted(binding.name.parts, binding.name.length);

    REQUIRE(OID_ORDER(name, &binding.name) < 0, "GETNEXT went back to %s", found.text);
    REQUIRE(mib_get(&view, &binding) == MIB_OK, "GETNEXT found %s, and GET does not", found.text);
}

/* The digest takes a walk of the whole MIB, so only an input that asks gets one. */
static void set(bool with_digest)
{
    const uint64_t digest = with_digest ? writable_digest(&view) : 0;
    const size_t packets = scene.packets;
    const struct mib_outcome outcome = mib_set(&view, request.assignments, request.count);

    REQUIRE(outcome.status != MIB_COMMIT_FAILED && outcome.status != MIB_UNDO_FAILED,
            "a SET passed its checks and then failed: %s", outcome.why.text);
    if (outcome.status == MIB_OK)
        return;
    REQUIRE(!making_seeds, "a seed is refused at %zu: %s", outcome.index, outcome.why.text);
    REQUIRE(outcome.index >= 1 && outcome.index <= request.count, "variable %zu of %zu is blamed",
            outcome.index, request.count);
    REQUIRE(scene.packets == packets && (!with_digest || writable_digest(&view) == digest),
            "a SET was refused, and changed something: %s", outcome.why.text);
}

static void take_step(enum step_kind kind, struct reader *data)
{
    const struct topology *topology = scene_network()->topology;

    if (kind == STEP_BINDING) {
        if (request.count < MOST_ASSIGNMENTS) {
            read_binding(data, &request.assignments[request.count],
                         &request.pointers[request.count]);
            request.count++;
        }
        return;
    }
    const uint8_t number = read_u8(data);

    if (kind == STEP_SET && request.count > 0)
        set(number == WITH_DIGEST && !digested);
    else if (kind == STEP_WAIT) /* the longest is enough for an idle row to expire */
        sim_run_for(scene.sim, number == UINT8_MAX ? PROVISION_IDLE_LIMIT : number * MILLISECOND);
    else if (kind == STEP_CUT)
        sim_set_cut(scene.sim, topology->links[number / 2 % topology->link_count], number % 2);
    else if (kind == STEP_ADD)
        scene_add_tunnel(&scene, number);
    for (size_t i = 0; i < request.count && kind == STEP_READ; i++)
        read_around(&request.assignments[i].name);
    digested |= kind == STEP_SET && number == WITH_DIGEST;
    request.count = 0;
    if (kind == STEP_SET)
        sim_run_for(scene.sim, 2 * MILLISECOND);
    require_books_agree(view.node);
}

static bool store_nothing(void *context, const struct stored_change *change, struct phrase *why)
{
    (void)context;
    (void)why;
    for (size_t i = 0; i < change->row_count; i++)
        REQUIRE(change->rows[i].index.length > 0, "a row is stored without an index");
    return true;
}

void fuzz_run(struct span input)
{
    struct step step;

    scene_begin(&scene);
    for (size_t i = 0; i < SCENE_NODES; i++)
        scene_start(&scene, i, NULL);
    struct node *node = scene_node(&scene, MANAGED);

    REQUIRE(provision_start(node, MOST_ROWS), "out of memory");
    provision_use_store(node, &(struct row_store){.commit = store_nothing});
    notifier = (struct notifier){0};
    notifier_start(&notifier, node, check_notification);
    view = (struct mib_view){node, &scene_network()->nodes[MANAGED].snmp, &notifier};
    request.count = 0;
    digested = false;
    for (size_t count = 0; count < MOST_STEPS && sim_now(scene.sim) < 2 * PROVISION_IDLE_LIMIT &&
                           next_step(&input, &step);
         count++)
        take_step(step.kind % STEP_KINDS, &step.data);
    notifier_stop(&notifier);
    provision_stop(node);
    scene_end(&scene);
}

static void write_set(struct writer *script, const struct request *words)
{
    for (size_t i = 0; i < words->count; i++) {
        begin_step(script, STEP_BINDING);
        write_binding(script, &words->assignments[i]);
    }
    WRITE_STEP(script, STEP_SET, 0);
    begin_step(script, STEP_BINDING);
    write_binding(script, &words->assignments[0]);
    WRITE_STEP(script, STEP_READ, 0);
}

/* Each file has SETs that must succeed, in the words of request.h, and each ends in a semicolon. */
static void seed_sets(struct span text)
{
    static uint8_t buffer[8192];
    struct writer script = WRITER_ON(buffer);
    char *words = strndup((const char *)text.data, text.length);

    for (char *at = words; (at = strchr(at, '\n'));)
        *at = ' ';
    WRITE_STEP(&script, STEP_ADD, 0);
    WRITE_STEP(&script, STEP_WAIT, 5);
    for (char *rest = words, *set; (set = strsep(&rest, ";")) && rest;)
        write_set(&script, request_of(set));
    free(words);
    fuzz_run(written(&script));
    seed(written(&script));
}

void fuzz_make_seeds(void)
{
    making_seeds = true;
    read_files("tests/fuzz/seeds/set/*", seed_sets);
}

void fuzz_prepare(void)
{
    scene_network();
}
