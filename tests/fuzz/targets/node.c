/*
 * Live nodes are fed forged messages, while time passes, tunnels come and go, fibres are cut and
 * nodes restart. Their books must agree throughout, and in the end nothing may be left.
 */
#include "rsvp/channel/state/sent_index.h"
#include "rsvp/state.h"
#include "sim/memory_switch.h"
#include "tests/fuzz/books.h"
#include "tests/fuzz/forgery.h"
#include "tests/fuzz/scene.h"
#include "tests/fuzz/traffic.h"
#include "tests/support/remains.h"

enum step_kind {
    /* These first deliver the message in hand. */
    STEP_MESSAGE,
    STEP_REPLAY, /* starts from one that a node has sent */
    STEP_WAIT,
    STEP_START,
    STEP_KILL,
    STEP_ADD,
    STEP_DELETE,
    STEP_ADMINISTER,
    STEP_CUT,
    STEP_REFUSE,
    STEP_BROWSE,
    /* These change the message in hand. */
    STEP_OBJECT,
    STEP_REMOVE,
    STEP_FLIP,
    STEP_FLOOD, /* delivers copies of it, each for another session */
    STEP_KINDS
};

enum { REOPTIMIZE = 0x80, MODIFY = 0x40 }; /* in the data of STEP_ADMINISTER */
enum { REMEMBERED = 16, LONGEST_WAIT = 20, MOST_STEPS = 400 };
enum { FLOOD_UNIT = 4, MOST_COPIES = 640 }; /* enough to fill a pacer's window */
enum { RATE_UNIT = 10 };                    /* messages a second, in the data of STEP_START */
#define TICK (100 * (usec)1)
#define LONGEST_PLAY (400 * SECOND)
#define LONGEST_STATE (1000 * SECOND)

static struct play {
    struct scene scene;
    struct memory_switch switches[SCENE_NODES];
    struct forgery sent[REMEMBERED], in_hand;
    size_t sent_count, copies;
    bool holding, patient, numbered, browsed;
    struct writer *transcript; /* of what reaches the node `alone`, while seeds are made */
    size_t alone;
    usec transcribed;
} play;

static void start(size_t number, uint8_t rate)
{
    struct memory_switch *memory = &play.switches[number % SCENE_NODES];
    const struct switch_driver driver = memory_switch_driver(memory);

    play.scene.max_rate = rate * (uint32_t)RATE_UNIT;
    REQUIRE(memory_switch_list(memory, scene_start(&play.scene, number, &driver)), "out of memory");
}

static void refuse(size_t number, uint8_t from)
{
    struct memory_switch *memory = &play.switches[number % SCENE_NODES];
    struct node *node = scene_node(&play.scene, number);
    const struct indexed *kept = index_from(&memory->kept, from);

    if (!node || !kept)
        return;
    const uint32_t lost = kept->number;

    memory_switch_driver(memory).disconnect(memory, lost);
    switch_refused(node, lost, "it broke");
}

static void transcribe_time(void)
{
    for (uint8_t power = LONGEST_WAIT; power > 2; power--) {
        if (sim_now(play.scene.sim) - play.transcribed >= TICK << power) {
            WRITE_STEP(play.transcript, STEP_WAIT, power);
            play.transcribed += TICK << power;
            power = power > 6 ? power - 2 : power;
        }
    }
    WRITE_STEP(play.transcript, STEP_WAIT, 0);
    play.transcribed = sim_now(play.scene.sim);
}

static void write_object_step(struct writer *script, struct span raw)
{
    begin_step(script, STEP_OBJECT);
    write_span(script, (struct span){raw.data + sizeof(uint16_t), raw.length - sizeof(uint16_t)});
}

static void transcribe(const struct forgery *forgery)
{
    struct span rest = {forgery->objects, forgery->length};

    transcribe_time();
    begin_step(play.transcript, STEP_MESSAGE);
    forgery_write_header(forgery, play.transcript);
    for (struct object object; next_object(&rest, &object);)
        write_object_step(play.transcript, object.raw);
}

static bool remember(void *context, const struct topology_node *from,
                     const struct topology_node *to, const struct packet *packet)
{
    (void)context;
    (void)from;
    if (!to)
        return true;
    struct forgery *copy = &play.sent[play.sent_count++ % REMEMBERED];

    *copy = forgery_from(to->position, packet);
    if (play.transcript && to->position == play.alone)
        transcribe(copy);
    return true;
}

static void note_forgery(void)
{
    const struct span objects = {play.in_hand.objects, play.in_hand.length};
    struct object id;

    play.patient |= forgery_asks_for_patience(&play.in_hand);
    for (size_t i = 0; i < SCENE_NODES && find_object(objects, CLASS_MESSAGE_ID, &id); i++) {
        const struct node *node = scene_node(&play.scene, i);

        play.numbered |= node && node->speaker->epoch == id.message_id.epoch;
    }
}

static void deliver(void)
{
    if (!play.holding)
        return;
    play.holding = false;
    note_forgery();
    forgery_deliver(&play.in_hand, play.scene.sim);
}

static void flood(size_t count)
{
    enum { TUNNEL_ID_OFFSET = 6 }; /* in an IPv4 SESSION; in an IPv6 one, a part of the endpoint */

    note_forgery();
    for (; count > 0 && play.copies < MOST_COPIES; count--) {
        const size_t serial = ++play.copies;
        const uint8_t flip[] = {CLASS_SESSION, TUNNEL_ID_OFFSET, (uint8_t)(0x80 | serial >> 8),
                                (uint8_t)serial};
        struct forgery copy = play.in_hand;

        forgery_flip(&copy, &(struct reader){.rest = {flip, sizeof flip}});
        forgery_deliver(&copy, play.scene.sim);
    }
}

/* Counts back among the messages of one type, or with 0 among all. NULL if there are too few. */
static const struct forgery *recall(size_t back, uint8_t type)
{
    for (size_t age = 0; age < REMEMBERED && age < play.sent_count; age++) {
        const struct forgery *sent = &play.sent[(play.sent_count - 1 - age) % REMEMBERED];
        if ((type == 0 || sent->type == type) && back-- == 0)
            return sent;
    }
    return NULL;
}

static void replay(struct reader *data)
{
    const size_t back = read_u8(data) % REMEMBERED;
    const struct forgery *sent = recall(back, read_u8(data));
    const uint8_t type = read_u8(data);

    play.holding = sent != NULL;
    if (sent)
        play.in_hand = *sent;
    if (type != 0)
        play.in_hand.type = type;
    /* With its old number it would be dropped as overtaken. */
    if (play.holding && read_u8(data) == 0)
        forgery_remove(&play.in_hand, CLASS_MESSAGE_ID);
}

static void administer(struct tunnel *tunnel, uint8_t how)
{
    struct tunnel_config config;
    struct phrase why;

    if (how & REOPTIMIZE) {
        tunnel_reoptimize(tunnel, &why);
    } else if (!(how & MODIFY)) {
        tunnel_administer(tunnel, ADMIN_STATUS_UP + how % 3,
                          how / 4 & (ADMIN_DOWN | ADMIN_TESTING));
    } else if (tunnel_config_copy(&config, &tunnel->config)) {
        config.request.setup_priority = config.request.holding_priority = how % PRIORITY_COUNT;
        config.hop_limit = how / PRIORITY_COUNT % 4;
        config.revert = true;
        tunnel_modify(tunnel, &config, &why);
        tunnel_config_clear(&config);
    }
}

static void operate(enum step_kind kind, uint8_t number, uint8_t how)
{
    const struct topology *topology = scene_network()->topology;
    const struct node *node = scene_node(&play.scene, number);
    struct tunnel *tunnel = scene_tunnel(&play.scene, number);

    if (kind == STEP_WAIT && sim_now(play.scene.sim) < LONGEST_PLAY)
        sim_run_for(play.scene.sim, TICK << number % (LONGEST_WAIT + 1));
    else if (kind == STEP_START)
        start(number, how);
    else if (kind == STEP_KILL)
        sim_kill(play.scene.sim, topology->nodes[number % SCENE_NODES]);
    else if (kind == STEP_ADD)
        scene_add_tunnel(&play.scene, number);
    else if (kind == STEP_DELETE && tunnel && !tunnel->deleting)
        tunnel_delete(tunnel);
    else if (kind == STEP_ADMINISTER && tunnel && !tunnel->deleting)
        administer(tunnel, how);
    else if (kind == STEP_CUT)
        sim_set_cut(play.scene.sim, topology->links[number % topology->link_count], how % 2 == 0);
    else if (kind == STEP_REFUSE)
        refuse(number, how);
    else if (kind == STEP_BROWSE && node && !play.browsed)
        require_readable_mib(node);
    play.browsed |= kind == STEP_BROWSE;
}

static void take_step(enum step_kind kind, struct reader *data)
{
    if (kind < STEP_OBJECT)
        deliver();
    if (kind == STEP_MESSAGE) {
        forgery_read_header(&play.in_hand, data);
        play.holding = true;
    } else if (kind == STEP_REPLAY) {
        replay(data);
    } else if (kind < STEP_OBJECT) {
        const uint8_t number = read_u8(data);
        const uint8_t how = read_u8(data);
        if (play.transcript && kind != STEP_WAIT &&
            (kind != STEP_START || number % SCENE_NODES == play.alone)) {
            transcribe_time();
            WRITE_STEP(play.transcript, (uint8_t)kind, number, how);
        }
        operate(kind, number, how);
    } else if (play.holding && kind == STEP_OBJECT) {
        forgery_add(&play.in_hand, data->rest);
    } else if (play.holding && kind == STEP_REMOVE) {
        forgery_remove(&play.in_hand, read_u8(data));
    } else if (play.holding && kind == STEP_FLOOD) {
        flood(read_u8(data) * (size_t)FLOOD_UNIT);
    } else if (play.holding) {
        forgery_flip(&play.in_hand, data);
    }
}

static void check_books(void)
{
    for (size_t i = 0; i < SCENE_NODES; i++)
        if (scene_node(&play.scene, i))
            require_books_agree(scene_node(&play.scene, i));
}

static struct phrase leftover(void)
{
    for (size_t i = 0; i < SCENE_NODES; i++) {
        const struct node *node = scene_node(&play.scene, i);
        const char *what = node ? what_remains(node) : NULL;
        if (what || (node && (play.switches[i].count > 0 || leftover_from(node, 0))))
            return phrase("%s has %s", node->self->name, what ? what : "something on its switch");
    }
    return phrase("%s", "");
}

static void await_emptiness(void)
{
    const usec deadline = sim_now(play.scene.sim) + (play.patient ? 60 * SECOND : LONGEST_STATE);

    for (usec pause = SECOND; *leftover().text && sim_now(play.scene.sim) < deadline; pause *= 2)
        sim_run_for(play.scene.sim, pause);
}

/*
 * An Srefresh lists only numbers (RFC 2961 section 5.1). So a forgery that has taken the number of
 * a node's own state is rightly refreshed with that, until the state gets another.
 */
static void renumber_states(const struct node *node)
{
    for (size_t i = 0; node && i < node->speaker->channel_count; i++)
        for (struct sent_state *state; (state = sent_index_from(node->speaker->channels[i], 1));)
            state_resend_after(state, 0);
}

static void wind_down(void)
{
    for (size_t i = 0; i < scene_tunnel_count(); i++)
        operate(STEP_DELETE, (uint8_t)i, 0);
    await_emptiness();
    if (play.numbered && !play.patient) {
        for (size_t i = 0; i < SCENE_NODES; i++)
            renumber_states(scene_node(&play.scene, i));
        await_emptiness();
    }
    REQUIRE(play.patient || !*leftover().text, "in the end, %s", leftover().text);
}

void fuzz_run(struct span input)
{
    struct step step;

    play.sent_count = play.copies = 0;
    play.holding = play.patient = play.numbered = play.browsed = false;
    scene_begin(&play.scene);
    for (size_t count = 0; count < MOST_STEPS && next_step(&input, &step); count++) {
        take_step(step.kind % STEP_KINDS, &step.data);
        if (step.kind % STEP_KINDS == STEP_WAIT)
            check_books();
    }
    deliver();
    sim_run_for(play.scene.sim, 10 * MILLISECOND);
    check_books();
    play.transcript = NULL;
    wind_down();
    check_books();
    scene_end(&play.scene);
    for (size_t i = 0; i < SCENE_NODES; i++)
        memory_switch_clear(&play.switches[i]);
}

static void seed_object(const struct packet *packet)
{
    uint8_t buffer[512];
    struct writer step = WRITER_ON(buffer);

    write_object_step(&step, message_objects(packet->message));
    seed_word(written(&step));
}

/* The script itself, and then for each node the same with the others played by forgeries. */
static void seed_script(struct span script)
{
    static uint8_t buffer[1 << 16];

    seed(script);
    for (play.alone = 0; play.alone < SCENE_NODES; play.alone++) {
        struct writer transcript = WRITER_ON(buffer);
        play.transcript = &transcript;
        play.transcribed = 0;
        fuzz_run(script);
        seed(written(&transcript));
    }
}

static void write_setup(struct writer *script, size_t tunnel, uint8_t rate)
{
    for (size_t node = 0; node < SCENE_NODES; node++)
        WRITE_STEP(script, STEP_START, (uint8_t)node, rate);
    WRITE_STEP(script, STEP_ADD, (uint8_t)tunnel);
    WRITE_STEP(script, STEP_WAIT, 14);
}

static void seed_events(size_t tunnel)
{
    /* What happens to each tunnel once it is up: a kind of step, its data, and a wait. */
    static const uint8_t events[][4] = {
        {STEP_DELETE, 0, 0, 6},
        {STEP_CUT, 0, 0, 8},
        {STEP_START, 1, 0, 17},
        {STEP_REPLAY, 2, 0, 6},
        {STEP_BROWSE, 1, 0, 19},
        {STEP_ADMINISTER, 0, 2, 6},
        {STEP_REFUSE, 1, 0, 6},
        {STEP_START, 0, 0, 17},
        {STEP_ADMINISTER, 0, MODIFY | PRIORITY_COUNT, 8},
        {STEP_ADMINISTER, 0, REOPTIMIZE, 8},
    };

    for (size_t i = 0; i < COUNT_OF(events); i++) {
        const uint8_t *event = events[i];
        const bool of_tunnel = event[0] == STEP_DELETE || event[0] == STEP_ADMINISTER;
        uint8_t buffer[128];
        struct writer script = WRITER_ON(buffer);

        if (tunnel > 0 && i > 0 && (tunnel + i) % 3 != 0)
            continue;
        write_setup(&script, tunnel, 0);
        WRITE_STEP(&script, event[0], of_tunnel ? (uint8_t)tunnel : event[1], event[2]);
        WRITE_STEP(&script, STEP_FLIP, CLASS_SENDER_TEMPLATE, 7, 1);
        WRITE_STEP(&script, STEP_WAIT, event[3]);
        seed_script(written(&script));
    }
}

/* Our own tails never ask for a ResvConf. */
static void seed_confirmation(size_t tunnel)
{
    uint8_t buffer[128];
    struct writer script = WRITER_ON(buffer);

    write_setup(&script, tunnel, 0);
    WRITE_STEP(&script, STEP_REPLAY, 0, MESSAGE_RESV);
    WRITE_STEP(&script, STEP_OBJECT, CLASS_RESV_CONFIRM, 1, 192, 0, 2, 3);
    WRITE_STEP(&script, STEP_WAIT, 8);
    seed_script(written(&script));
}

/* Setups, errors and teardowns all wait their turn. */
static void seed_slow_neighbors(void)
{
    uint8_t buffer[256];
    struct writer script = WRITER_ON(buffer);

    write_setup(&script, 0, 1);
    for (size_t tunnel = 1; tunnel < scene_tunnel_count(); tunnel++)
        WRITE_STEP(&script, STEP_ADD, (uint8_t)tunnel);
    WRITE_STEP(&script, STEP_WAIT, 15);
    WRITE_STEP(&script, STEP_CUT, 2, 0);
    WRITE_STEP(&script, STEP_WAIT, 12);
    seed(written(&script));
}

/* The head is seen to acknowledge errors, and then leaves so many unanswered that it is paced. */
static void seed_flood(uint8_t size)
{
    uint8_t buffer[128];
    struct writer script = WRITER_ON(buffer);

    write_setup(&script, 0, 0);
    WRITE_STEP(&script, STEP_REPLAY, 1, MESSAGE_PATH);
    WRITE_STEP(&script, STEP_FLOOD, 1);
    WRITE_STEP(&script, STEP_WAIT, 12);
    WRITE_STEP(&script, STEP_KILL, 0);
    WRITE_STEP(&script, STEP_REPLAY, 1, MESSAGE_PATH);
    WRITE_STEP(&script, STEP_FLOOD, size);
    WRITE_STEP(&script, STEP_WAIT, 14);
    WRITE_STEP(&script, STEP_START, 0);
    WRITE_STEP(&script, STEP_WAIT, 15);
    seed(written(&script));
}

void fuzz_make_seeds(void)
{
    record_samples(seed_object);
    for (size_t tunnel = 0; tunnel < scene_tunnel_count(); tunnel++) {
        seed_events(tunnel);
        if (tunnel % 4 == 0)
            seed_confirmation(tunnel);
    }
    seed_slow_neighbors();
    seed_flood(16);
    seed_flood(UINT8_MAX);
}

void fuzz_prepare(void)
{
    play.scene.watcher.packet = remember;
    scene_network();
}
