/*
 * Live nodes are fed forged messages, while time passes, tunnels come and go, fibres are cut and
 * nodes restart. Their books must agree throughout, and in the end nothing may be left.
 */
#include "tests/fuzz/books.h"
#include "tests/fuzz/forgery.h"
#include "tests/fuzz/scene.h"
#include "tests/fuzz/traffic.h"

enum step_kind {
    /* These three and those after them first deliver the message in hand. */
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
    STEP_KINDS
};

enum { REOPTIMIZE = 0x80, MODIFY = 0x40 }; /* in the data of STEP_ADMINISTER */
enum { REMEMBERED = 16, MOST_CONNECTS = 32, LONGEST_WAIT = 20, MOST_STEPS = 400 };
#define TICK (100 * (usec)1)
#define LONGEST_PLAY (400 * SECOND)
#define LONGEST_STATE (1000 * SECOND)

/* It outlives its node, which can therefore restart gracefully. */
struct fabric {
    struct cross_connect kept[MOST_CONNECTS];
    size_t count;
};

static struct play {
    struct scene scene;
    struct fabric fabrics[SCENE_NODES];
    struct forgery sent[REMEMBERED], in_hand;
    size_t sent_count;
    bool holding, patient, browsed;
    struct writer *transcript; /* of what reaches the node `alone`, while seeds are made */
    size_t alone;
    usec transcribed;
} play;

static void disconnect(void *context, uint32_t number)
{
    struct fabric *fabric = context;

    for (size_t i = 0; i < fabric->count; i++)
        if (fabric->kept[i].number == number)
            fabric->kept[i] = fabric->kept[--fabric->count];
}

static enum switch_answer connect(void *context, const struct cross_connect *cross_connect)
{
    struct fabric *fabric = context;

    disconnect(fabric, cross_connect->number);
    if (fabric->count == MOST_CONNECTS)
        return SWITCH_REFUSED;
    fabric->kept[fabric->count++] = *cross_connect;
    return SWITCH_CONNECTED;
}

static void start(size_t number)
{
    static struct fabric listing;
    struct fabric *fabric = &play.fabrics[number % SCENE_NODES];
    const struct switch_driver driver = {
        .context = fabric, .connect = connect, .disconnect = disconnect, .lists = true};

    listing.count = fabric->count;
    memcpy(listing.kept, fabric->kept, fabric->count * sizeof *fabric->kept);
    switch_listed(scene_start(&play.scene, number, &driver), listing.kept, listing.count);
}

static void refuse(size_t number)
{
    struct fabric *fabric = &play.fabrics[number % SCENE_NODES];
    struct node *node = scene_node(&play.scene, number);

    if (node && fabric->count > 0)
        switch_refused(node, fabric->kept[--fabric->count].number, "it broke");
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

static void deliver(void)
{
    if (!play.holding)
        return;
    play.holding = false;
    play.patient |= forgery_asks_for_patience(&play.in_hand);
    forgery_deliver(&play.in_hand, play.scene.sim);
}

static void replay(struct reader *data)
{
    const size_t back = read_u8(data) % REMEMBERED;
    const uint8_t type = read_u8(data);

    play.holding = back < play.sent_count;
    if (play.holding)
        play.in_hand = play.sent[(play.sent_count - 1 - back) % REMEMBERED];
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
        start(number);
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
        refuse(number);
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
        const char *what = node ? what_is_left(node) : NULL;
        if (what || (node && play.fabrics[i].count > 0))
            return phrase("%s has %s", node->self->name, what ? what : "something on its switch");
    }
    return phrase("%s", "");
}

static void wind_down(void)
{
    const usec deadline = sim_now(play.scene.sim) + (play.patient ? 60 * SECOND : LONGEST_STATE);

    for (size_t i = 0; i < scene_tunnel_count(); i++)
        operate(STEP_DELETE, (uint8_t)i, 0);
    for (usec pause = SECOND; *leftover().text && sim_now(play.scene.sim) < deadline; pause *= 2)
        sim_run_for(play.scene.sim, pause);
    REQUIRE(play.patient || !*leftover().text, "in the end, %s", leftover().text);
}

void fuzz_run(struct span input)
{
    struct step step;

    play.sent_count = 0;
    play.holding = play.patient = play.browsed = false;
    for (size_t i = 0; i < SCENE_NODES; i++)
        play.fabrics[i].count = 0;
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

void fuzz_make_seeds(void)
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

    record_samples(seed_object);
    for (size_t tunnel = 0; tunnel < scene_tunnel_count(); tunnel++) {
        for (size_t i = 0; i < COUNT_OF(events); i++) {
            const uint8_t *event = events[i];
            const bool of_tunnel = event[0] == STEP_DELETE || event[0] == STEP_ADMINISTER;
            uint8_t buffer[128];
            struct writer script = WRITER_ON(buffer);

            if (tunnel > 0 && i > 0 && (tunnel + i) % 3 != 0)
                continue;
            for (size_t node = 0; node < SCENE_NODES; node++)
                WRITE_STEP(&script, STEP_START, (uint8_t)node);
            WRITE_STEP(&script, STEP_ADD, (uint8_t)tunnel);
            WRITE_STEP(&script, STEP_WAIT, 14);
            WRITE_STEP(&script, event[0], of_tunnel ? (uint8_t)tunnel : event[1], event[2]);
            WRITE_STEP(&script, STEP_FLIP, CLASS_SENDER_TEMPLATE, 7, 1);
            WRITE_STEP(&script, STEP_WAIT, event[3]);
            seed_script(written(&script));
        }
    }
}

void fuzz_prepare(void)
{
    play.scene.watcher.packet = remember;
    scene_network();
}
