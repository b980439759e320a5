/*
 * Every expectation of every case can fail, for each thing that it asks. A case is run once against
 * gmplsd to find the answer that meets an expectation. It is then run afresh for each way of
 * spoiling that answer, and must fail at that very expectation.
 */
#include "app/probe/report.h"
#include "sim/probe/compose.h"
#include "sim/probe/language/items.h"
#include "tests/app/probe/rig.h"

#include <criterion/criterion.h>

enum lie_kind {
    WITHHOLD,
    FORGE,
    REMOVE_OBJECT,
    ADD_OBJECT,
    FLIP_BIT,
    SET_FIELD,
    CUT_ITEMS,
    ADD_ITEM
};

struct lie {
    enum lie_kind kind;
    const struct script *script;
    size_t check;            /* its position among the case's */
    const struct step *step; /* the expectation */
    size_t spared; /* how many answers of that type and side pass before the spoiling starts */
    size_t signs_of_life; /* how often the probe has yet to ask, the last time after the case */
    const struct object_line *line;
    const struct field *field;
    unsigned bit;
    struct phrase value; /* with its variables */
};

static struct phrase first_word(const struct rig *rig, const char *text)
{
    struct words words;
    struct phrase why;

    cr_assert(scene_expand(rig->scene, text, &words, &why), "%s", why.text);
    return phrase("%.*s", (int)strcspn(words.at[0], "|."), words.at[0]);
}

/* The message that the lines describe, with the router's address for "router". */
static struct packet describe(const struct rig *rig, uint8_t type, const struct object_line *lines,
                              size_t count, struct writer *writer)
{
    static const uint8_t ack[] = {0x10, MESSAGE_ACK, 0, 0, 1, 0, 0, 8};
    struct step step = {.type = type, .line_count = count};
    struct phrase words[STEP_MAX_LINES];
    struct packet packet = {0};
    struct case_fault fault;

    for (size_t i = 0; i < count; i++) {
        words[i] = phrase("%s", lines[i].words);
        for (char *star; (star = strchr(words[i].text, '*'));)
            *star = ' ';
        step.lines[i] = (struct object_line){.layout = lines[i].layout, .words = words[i].text};
    }
    cr_assert(compose_message(&rig->workshop->library, rig->scene, &step,
                              (struct span){ack, type == MESSAGE_BUNDLE ? sizeof ack : 0}, writer,
                              &packet, &fault),
              "%s", fault.why.text);
    return packet;
}

static bool asks_for_life(const struct rig *rig, const struct step *step)
{
    return step == library_find(&rig->workshop->library, SCRIPT_FEATURE, "alive")->steps[0];
}

static void forge(struct rig *rig, const struct step *step)
{
    struct lie *lie = rig->context;
    uint8_t bytes[RIG_PACKET_SIZE];

    lie->signs_of_life -= asks_for_life(rig, step);
    if (lie->kind != FORGE || step != lie->step)
        return;
    struct packet packet = describe(rig, step->type == ANY_MESSAGE ? MESSAGE_ACK : step->type,
                                    step->lines, step->line_count, &WRITER_ON(bytes));

    packet.source = rig->scene->bench.links[step->side].remote;
    packet.destination = rig->scene->bench.links[step->side].local;
    rig_forge(rig, &packet);
}

static void spoil_field(const struct rig *rig, const struct lie *lie, uint8_t *bytes)
{
    uint32_t value = field_get(lie->field, bytes) ^ 1U << lie->bit;
    struct phrase why;

    if (lie->kind == SET_FIELD)
        cr_assert(field_parse(lie->field, first_word(rig, lie->value.text).text, &value, &why));
    field_set(lie->field, bytes, value);
}

static void write_spoilt(const struct rig *rig, const struct lie *lie, struct span object,
                         struct writer *out)
{
    const struct object_layout *layout = lie->line->layout;
    const size_t start = out->length;
    struct words words;
    struct phrase why;

    if (lie->kind == REMOVE_OBJECT)
        return;
    write_span(out,
               (struct span){object.data, lie->kind == CUT_ITEMS ? layout->size : object.length});
    if (lie->kind == ADD_ITEM)
        cr_assert(scene_expand(rig->scene, lie->value.text, &words, &why) &&
                      write_item(out, layout->items, words.at[0], &why),
                  "%s", why.text);
    if (lie->kind == CUT_ITEMS && layout->items == ITEMS_NAME)
        out->data[start + layout->size - 1] = 0;
    write_zeros(out, padding_after(out->length));
    rewrite_u16(out, start, out->length - start);
    if (lie->kind == FLIP_BIT || lie->kind == SET_FIELD)
        spoil_field(rig, lie, out->data + start);
}

static void spoil_objects(const struct rig *rig, const struct lie *lie, struct rig_packet *packet)
{
    const struct object_layout *layout = lie->line->layout;
    const struct rig_packet original = *packet;
    struct span objects = message_objects((struct span){original.bytes, original.length});
    struct writer out = {packet->bytes, RIG_PACKET_SIZE, MESSAGE_HEADER_SIZE, false};
    uint8_t bytes[RIG_PACKET_SIZE];

    for (struct object object; next_object(&objects, &object);) {
        if (lie->kind != ADD_OBJECT &&
            (layout->kind == LAYOUT_CLASS ? object.class_num == layout->class_num
                                          : object.status == OBJECT_UNKNOWN_CLASS))
            write_spoilt(rig, lie, object.raw, &out);
        else
            write_span(&out, object.raw);
    }
    if (lie->kind == ADD_OBJECT)
        write_span(&out, message_objects(
                             describe(rig, MESSAGE_ACK, lie->line, 1, &WRITER_ON(bytes)).message));
    packet->length = out.length;
}

static bool is_awaited(const struct step *step, enum probe_side side, uint8_t type)
{
    return side == step->side && (step->type == ANY_MESSAGE || step->type == type);
}

static bool spoil(struct rig *rig, struct rig_packet *packet)
{
    struct lie *lie = rig->context;
    uint8_t ip[IP_LAYOUT_SIZE] = {packet->packet.ttl, packet->packet.router_alert};

    if (lie->kind == FORGE || lie->signs_of_life == 0 ||
        !is_awaited(lie->step, packet->side, packet->bytes[1]))
        return true;
    if (lie->spared > 0) {
        lie->spared--;
        return true;
    }
    if (lie->kind == WITHHOLD)
        return false;
    if (lie->line->layout->kind == LAYOUT_IP)
        spoil_field(rig, lie, ip);
    else if (lie->line->layout->kind == LAYOUT_HEADER)
        spoil_field(rig, lie, packet->bytes);
    else
        spoil_objects(rig, lie, packet);
    packet->packet.ttl = ip[IP_TTL_AT];
    packet->packet.router_alert = ip[IP_ALERT_AT];
    finish_message(&(struct writer){packet->bytes, RIG_PACKET_SIZE, packet->length, false});
    return true;
}

static bool is_caught(const struct workshop *workshop, struct lie lie)
{
    struct rig *rig = rig_new(workshop);

    rig->context = &lie;
    rig->toward_probe = spoil;
    rig->at_step = forge;
    const struct probe_result *result = rig_run(rig, lie.script->name);
    const bool caught = result->verdict == VERDICT_FAIL && failed_check(result) &&
                        result->check_count == lie.check + 1 && !*result->reason.text;

    expect_router_idle(rig, lie.script->name);
    rig_free(rig);
    return caught;
}

static void expect_caught(const struct workshop *workshop, struct lie lie, enum lie_kind kind,
                          const char *word)
{
    lie.kind = kind;
    bool caught = is_caught(workshop, lie);

    /* One flipped bit may give another value that is allowed. */
    for (lie.bit = kind == FLIP_BIT ? lie.field->width - 1U : 0; !caught && lie.bit > 0; lie.bit--)
        caught = is_caught(workshop, lie);
    cr_expect(caught, "%s does not notice lie %d about \"%s\" at line %u", lie.script->name, kind,
              word, lie.line ? lie.line->number : lie.step->number);
}

static void lie_about_word(const struct workshop *workshop, struct lie lie, const char *word)
{
    const char *equals = strchr(word, '=');
    struct phrase why;

    if (equals && equals[1] != '?') {
        lie.field = field_of_word(lie.line->layout, word, &why);
        lie.value = phrase("%s", equals + 1);
        expect_caught(workshop, lie, equals[-1] == '!' ? SET_FIELD : FLIP_BIT, word);
    } else if (*word == '!') {
        lie.value = strcmp(word, "!router") == 0
                        ? phrase("$router")
                        : phrase("%.*s1", (int)strcspn(word + 1, "*"), word + 1);
        expect_caught(workshop, lie, ADD_ITEM, word);
    } else if (!equals && *word != '*' && strcmp(word, "$request") != 0) {
        expect_caught(workshop, lie, CUT_ITEMS, word);
    }
}

static void lie_about_line(const struct workshop *workshop, struct lie lie)
{
    const enum layout_kind kind = lie.line->layout->kind;
    struct phrase words = phrase("%s", lie.line->words);

    if (lie.line->mark == LINE_WITHOUT) {
        expect_caught(workshop, lie, ADD_OBJECT, words.text);
        return;
    }
    if (kind != LAYOUT_IP && kind != LAYOUT_HEADER)
        expect_caught(workshop, lie, REMOVE_OBJECT, words.text);
    if (strcmp(words.text, "$request") == 0)
        words = phrase("ctype=4 encoding=0 switching=0 payload=0");
    for (char *rest = words.text; *rest;)
        lie_about_word(workshop, lie, take_word(&rest));
}

/* How things stood when the case had just ended. */
struct ending {
    size_t signs_of_life;
    size_t delivered[SIDES][UINT8_MAX + 1];
};

static void note_ending(struct rig *rig, const struct step *step)
{
    struct ending *ending = rig->context;

    if (!asks_for_life(rig, step))
        return;
    ending->signs_of_life++;
    memcpy(ending->delivered, rig->delivered, sizeof ending->delivered);
}

static size_t delivery_of(const struct ending *ending, const struct probe_result *result,
                          const struct check *check)
{
    size_t delivery = ending->delivered[check->step->side][check->step->type];

    for (size_t i = result->message_count; i-- > 0;) {
        const struct traced_message *traced = &result->messages[i];
        delivery -= !traced->sent &&
                    is_awaited(check->step, traced->side, message_type_of(traced->packet.message));
        if (traced->check == check)
            break;
    }
    return delivery;
}

static void lie_to_case(const struct workshop *workshop, const struct script *script)
{
    struct rig *rig = rig_new(workshop);
    struct ending ending = {0};

    rig->context = &ending;
    rig->at_step = note_ending;
    const struct probe_result *result = rig_run(rig, script->name);

    cr_assert_eq(result->verdict, VERDICT_PASS, "%s", script->name);
    for (size_t i = 0; i < result->check_count; i++) {
        const struct step *step = result->checks[i].step;
        struct lie lie = {.script = script,
                          .check = i,
                          .step = step,
                          .signs_of_life = ending.signs_of_life,
                          .spared = delivery_of(&ending, result, &result->checks[i])};
        expect_caught(workshop, lie, step->kind == STEP_EXPECT ? WITHHOLD : FORGE, "");
        for (lie.line = step->lines;
             step->kind == STEP_EXPECT && lie.line < step->lines + step->line_count; lie.line++)
            if (lie.line->mark != LINE_OR)
                lie_about_line(workshop, lie);
    }
    rig_free(rig);
}

Test(probe_lies, each_expectation_notices_each_wrong_answer)
{
    struct workshop *workshop = workshop_new(NULL, "rsvp: {bundle: false}", NULL);

    FOR_EACH_CASE(script, workshop)
        lie_to_case(workshop, script);
    workshop_free(workshop);
}
