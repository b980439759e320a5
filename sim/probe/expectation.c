/*
 * An expectation looks at what has come since the last `send` or `wait`, except for messages that
 * have met an earlier one. Others may come as well, since a refresh can cross any change.
 */
#include "rsvp/wire/errors.h"
#include "sim/probe/match.h"
#include "sim/probe/state.h"

static const char *const side_words[SIDES] = {"upstream", "downstream"};

/* In rising order of how near a message comes to a step. */
enum nearness { UNRELATED, ANOTHER_MESSAGE, AN_ERROR, WRONG_CONTENTS, MET };

struct candidate {
    enum nearness nearness;
    size_t position;
    struct phrase text;
};

static struct phrase duration_text(usec duration)
{
    return duration < SECOND ? phrase("%g ms", (double)duration / MILLISECOND)
                             : phrase("%g s", (double)duration / SECOND);
}

static struct phrase heading(const char *type, enum probe_side side, const char *contents)
{
    return phrase("%s %s%s%s", type, side_words[side], *contents ? " with " : "", contents);
}

static enum nearness judge_other(const struct traced_message *traced, const struct message *message,
                                 const char *type, struct phrase *text)
{
    struct object spec;

    *text = heading(type, traced->side, "");
    if (!find_object(message_objects(message->whole), CLASS_ERROR_SPEC, &spec))
        return traced->part == PART_ROUTINE ? UNRELATED : ANOTHER_MESSAGE;
    *text =
        phrase("%s with %s (%u/%u)", text->text, error_text(spec.error.code, spec.error.value).text,
               spec.error.code, spec.error.value);
    return AN_ERROR;
}

static enum nearness judge(struct scene *scene, const struct step *step,
                           const struct traced_message *traced, struct phrase *text)
{
    const uint8_t type = message_type_of(traced->packet.message);
    const char *known = keyword_name(message_type_names, type);
    const struct phrase name = known ? phrase("%s", known) : phrase("message type %u", type);
    const bool awaited =
        traced->side == step->side && (step->type == type || step->type == ANY_MESSAGE);
    struct phrase found = {"its checksum is wrong"};
    struct packet packet = traced->packet;
    struct message message;

    if (traced->sent || traced->check)
        return UNRELATED;
    if (!rsvp_parse(packet.message, &message, &found) || message.bad_checksum) {
        *text = phrase("a malformed %s %s: %s", name.text, side_words[traced->side], found.text);
        return awaited ? WRONG_CONTENTS : AN_ERROR;
    }
    packet.message = message.whole;
    scene_focus(scene, step->side, step->tunnel, step->lsp);
    if (step->type != ANY_MESSAGE && !concerns_lsp(scene, message_objects(message.whole))) {
        *text = phrase("%s %s for another LSP", name.text, side_words[traced->side]);
        return ANOTHER_MESSAGE;
    }
    if (!awaited)
        return judge_other(traced, &message, name.text, text);
    const bool met = lines_are_met(scene, step, &packet, &found);

    *text = heading(name.text, traced->side, found.text);
    return met                                                  ? MET
           : traced->part == PART_ROUTINE && step->type != type ? UNRELATED
                                                                : WRONG_CONTENTS;
}

/* Other messages are all named. Of near misses the last new one is the router's final word. */
static void consider(struct run *run, const struct step *step, size_t position,
                     struct candidate *best)
{
    struct candidate candidate = {.position = position};

    candidate.nearness =
        judge(&run->scene, step, &run->result->messages[position], &candidate.text);
    if (candidate.nearness == ANOTHER_MESSAGE && best->nearness == ANOTHER_MESSAGE) {
        if (!strstr(best->text.text, candidate.text.text))
            phrase_add(&best->text, " and ", candidate.text.text);
        return;
    }
    if (candidate.nearness > best->nearness ||
        (candidate.nearness == best->nearness && strcmp(candidate.text.text, best->text.text) != 0))
        *best = candidate;
}

/* False for an interrupt. */
static bool watch(struct probe *probe, const struct step *const *steps, size_t count, usec duration,
                  struct candidate *best)
{
    struct run *run = probe->run;
    const bool repeats = steps[0]->kind == STEP_EXPECT && !steps[0]->duration;
    const usec deadline = probe_now(probe) + duration;
    size_t next = run->window;

    /* What came in time is looked at even if this process was held up. */
    for (bool last = false;;) {
        for (; next < run->result->message_count; next++) {
            if (steps[0]->kind == STEP_EXPECT_NONE &&
                run->start + run->result->messages[next].time > deadline)
                return true;
            for (size_t i = 0; i < count; i++) {
                consider(run, steps[i], next, best);
                if (best->nearness == MET)
                    return true;
            }
        }
        if (last)
            return true;
        last = probe_now(probe) >= deadline;
        if (!await_packet(probe, deadline, repeats && !last))
            return false;
    }
}

/* Words the check, and gives the step's own time, if it has one. */
static bool prepare(struct run *run, const struct step *const *steps, size_t count,
                    struct check *check, usec *duration)
{
    struct case_fault fault;
    struct phrase lines;

    for (size_t i = 0; i < count; i++) {
        scene_focus(&run->scene, steps[i]->side, steps[i]->tunnel, steps[i]->lsp);
        if (!expectation_text(&run->scene, steps[i], &lines, &fault)) {
            check->came = phrase("%s:%u: %s", fault.file, fault.number, fault.why.text);
            return false;
        }
        phrase_add(&check->expected, "; or ",
                   heading(step_type_name(steps[i]), steps[i]->side, lines.text).text);
    }
    return !steps[0]->duration ||
           scene_duration(&run->scene, steps[0]->duration, duration, &check->came);
}

enum verdict await_one_of(struct probe *probe, const struct step *const *steps, size_t count,
                          struct check *check)
{
    struct candidate best = {0};
    usec duration = 0;

    if (!prepare(probe->run, steps, count, check, &duration))
        return VERDICT_FAIL;
    if (duration > 0)
        phrase_add(&check->expected, ", within ", duration_text(duration).text);
    duration += probe->timing.patience;
    if (!watch(probe, steps, count, duration, &best))
        return VERDICT_INTERRUPTED;
    check->came = best.nearness == UNRELATED ? phrase("nothing in %s", duration_text(duration).text)
                  : best.nearness == ANOTHER_MESSAGE ? phrase("only %s", best.text.text)
                                                     : best.text;
    if (best.nearness >= AN_ERROR)
        probe->run->result->messages[best.position].check = check;
    return best.nearness == MET ? VERDICT_PASS : VERDICT_FAIL;
}

enum verdict await_none(struct probe *probe, const struct step *step, struct check *check)
{
    struct candidate best = {0};
    usec duration = probe->timing.quiet;

    if (!prepare(probe->run, &step, 1, check, &duration))
        return VERDICT_FAIL;
    check->expected = phrase("no %s for %s", check->expected.text, duration_text(duration).text);
    if (!watch(probe, &step, 1, duration, &best))
        return VERDICT_INTERRUPTED;
    if (best.nearness != MET) {
        check->came = phrase("none");
        return VERDICT_PASS;
    }
    check->came = best.text;
    probe->run->result->messages[best.position].check = check;
    return VERDICT_FAIL;
}
