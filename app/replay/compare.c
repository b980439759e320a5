/*
 * Pairs what the real router sent with what ours did. Refreshes come at random times and say
 * nothing new, so only messages that differ from the one before them are paired.
 */
#include "app/decode/summary.h"
#include "app/replay/difference.h"
#include "app/replay/stage.h"

#include <stdlib.h>

enum side_of_pair { CAPTURED, OURS };

struct trigger {
    const struct recorded *message;
    enum side_of_pair side;
    usec time;
    size_t position;
    bool at_head;
    struct phrase subject; /* its type, LSP and receiver */
};

struct comparison {
    struct stage *stage;
    struct trigger *triggers;
    size_t count;
    struct memory last_said;
    struct label_context labels;
};

/* FNV-1a. */
static uint64_t fingerprint(struct span objects)
{
    uint64_t hash = UINT64_C(0xcbf29ce484222325);

    for (struct object object; next_object(&objects, &object);)
        for (size_t i = 0; !is_delivery_class(object.class_num) &&
                           object.class_num != CLASS_HELLO && i < object.raw.length;
             i++)
            hash = (hash ^ object.raw.data[i]) * UINT64_C(0x100000001b3);
    return hash;
}

/* The newest of the captured LSPs that it names, or NULL. */
static const struct captured_lsp *lsp_in(struct stage *stage, const struct recorded *message,
                                         enum side_of_pair side)
{
    const struct captured_lsp *newest = NULL;

    for (struct name_walk walk = {.rest = message->shown.objects};
         next_lsp_name(message->shown.objects, &walk);) {
        const struct played_lsp *played = side == OURS ? played_lsp_named(stage, &walk.name) : NULL;
        const struct captured_lsp *lsp = played ? &stage->conduct->lsps[played - stage->lsps]
                                                : conduct_lsp(stage->conduct, &walk.name);
        if (lsp && (!newest || lsp > newest))
            newest = lsp;
    }
    return newest;
}

static void consider(struct comparison *comparison, const struct recorded *message,
                     enum side_of_pair side, usec time)
{
    struct stage *stage = comparison->stage;
    const uint8_t type = message->shown.message.type;
    const struct captured_lsp *lsp = lsp_in(stage, message, side);
    const struct phrase about = phrase("%s %s",
                                       lsp ? phrase("%td", lsp - stage->conduct->lsps).text
                                           : lsp_tag(message->shown.objects).text,
                                       stage_node_name(stage, &message->to).text);
    const struct phrase key = phrase("%d %u %s", side, type, about.text);
    const uint64_t said = fingerprint(message->shown.objects);
    uint64_t before;

    if (type == MESSAGE_ACK || type == MESSAGE_SREFRESH ||
        (memory_recall(&comparison->last_said, key, &before, sizeof before) && before == said))
        return;
    memory_keep(&comparison->last_said, key, &said, sizeof said);
    /* After a tear the same state is news again, and so is its next tear. */
    static const uint8_t opposites[] = {[MESSAGE_PATH] = MESSAGE_PATH_TEAR,
                                        [MESSAGE_PATH_TEAR] = MESSAGE_PATH,
                                        [MESSAGE_RESV] = MESSAGE_RESV_TEAR,
                                        [MESSAGE_RESV_TEAR] = MESSAGE_RESV};
    if (type < COUNT_OF(opposites))
        memory_forget(&comparison->last_said,
                      phrase("%d %u %s", side, opposites[type], about.text));
    comparison->triggers[comparison->count] = (struct trigger){message,
                                                               side,
                                                               time,
                                                               comparison->count,
                                                               lsp && !lsp->arrives,
                                                               phrase("%u %s", type, about.text)};
    comparison->count++;
}

static int compare_triggers(const void *first, const void *second)
{
    const struct trigger *a = first;
    const struct trigger *b = second;
    const int order = strcmp(a->subject.text, b->subject.text);

    return order != 0           ? order
           : a->time != b->time ? COMPARE(a->time, b->time)
                                : COMPARE(a->position, b->position);
}

static json_t *describe_side(struct comparison *comparison, const struct trigger *trigger)
{
    if (!trigger)
        return json_null();

    const struct captured *captured = &trigger->message->captured;
    json_t *side = json_pack("{sI ss}", "time_us", (json_int_t)trigger->time, "summary",
                             summarize_packet(&captured->packet, &comparison->labels).words.text);
    if (trigger->side == CAPTURED)
        json_object_set_new(side, "frame", json_integer((json_int_t)captured->frame));
    if (trigger->message->file > 0)
        json_object_set_new(side, "file", json_integer((json_int_t)trigger->message->file));
    return side;
}

static bool is_simulated(const struct stage *stage, const struct address *address)
{
    const struct topology_node *node = topology_node_at(stage->network->topology, address);

    return !node || sim_node(stage->sim, node);
}

/* `second` is NULL if the other router sent nothing of the kind. */
static void record_pair(struct comparison *comparison, const struct trigger *first,
                        const struct trigger *second)
{
    struct stage *stage = comparison->stage;
    const struct trigger *captured = first->side == CAPTURED ? first : second;
    const struct trigger *ours = first->side == OURS ? first : second;
    const struct recorded *message = first->message;
    bool differs = false;
    json_t *objects =
        compare_objects(captured ? captured->message : NULL, ours ? ours->message : NULL,
                        first->at_head, &comparison->labels, &differs);
    const char *verdict = second                              ? (differs ? "differs" : "same")
                          : captured                          ? "only-captured"
                          : is_simulated(stage, &message->to) ? "not-captured"
                                                              : "only-ours";

    stage_record(stage, "answer", ours ? ours->time : first->time,
                 json_pack("{ss ss ss so so so}", "message",
                           message_type_text(message->shown.message.type).text, "to",
                           stage_node_name(stage, &message->to).text, "verdict", verdict,
                           "captured", describe_side(comparison, captured), "ours",
                           describe_side(comparison, ours), "objects", objects));
}

static bool may_pair(const struct comparison *comparison, size_t position)
{
    const struct trigger *first = &comparison->triggers[position];

    return position + 1 < comparison->count && first[0].side != first[1].side &&
           strcmp(first[0].subject.text, first[1].subject.text) == 0;
}

/* Neighbours in time make a pair, unless the second is nearer to the one after it. */
static void pair_up(struct comparison *comparison)
{
    qsort(comparison->triggers, comparison->count, sizeof *comparison->triggers, compare_triggers);
    for (size_t i = 0; i < comparison->count; i++) {
        const struct trigger *first = &comparison->triggers[i];
        const bool paired = may_pair(comparison, i) &&
                            !(may_pair(comparison, i + 1) &&
                              first[2].time - first[1].time < first[1].time - first[0].time);
        record_pair(comparison, first, paired ? first + 1 : NULL);
        i += paired;
    }
}

bool record_answers(struct stage *stage)
{
    const struct conduct *conduct = stage->conduct;
    const struct recording *recording = conduct->recording;
    struct comparison *comparison = calloc(1, sizeof *comparison);
    struct trigger *triggers =
        calloc(recording->count + stage->answers.count + 1, sizeof *triggers);
    const bool has_room = comparison && triggers;

    if (has_room) {
        comparison->stage = stage;
        comparison->triggers = triggers;
        for (size_t i = 0; i < recording->count; i++) {
            const struct recorded *message = recording->messages[i];
            labels_start_message(&comparison->labels, message->shown.objects);
            if (conduct_sends(conduct, message))
                consider(comparison, message, CAPTURED, conduct_time(conduct, message));
        }
        for (size_t i = 0; i < stage->answers.count; i++) {
            const struct recorded *answer = stage->answers.messages[i];
            labels_start_message(&comparison->labels, answer->shown.objects);
            consider(comparison, answer, OURS, answer->captured.time);
        }
        pair_up(comparison);
        memory_clear(&comparison->last_said);
    }
    free(triggers);
    free(comparison);
    return has_room;
}
