#include "sim/probe/compose.h"
#include "sim/probe/state.h"

/* The first packet on a link may be lost while its address is resolved. */
enum { SENDINGS_PER_PATIENCE = 4 };

bool await_packet(struct probe *probe, usec deadline, bool overdue_repeats)
{
    struct run *run = probe->run;
    const usec interval = run->every        ? run->every
                          : overdue_repeats ? probe->timing.patience / SENDINGS_PER_PATIENCE
                                            : 0;
    struct phrase why;

    if (run->sent == 0 || interval == 0)
        return probe->port.wait(probe->port.context, deadline);
    if (probe_now(probe) >= run->sent_at + interval) {
        const struct traced_message *last = &run->result->messages[run->sent - 1];
        run->sent_at = probe_now(probe);
        probe_transmit(probe, run->channels[last->side], last->packet, PART_REPEAT, &why);
    }
    const usec due = run->sent_at + interval;

    return probe->port.wait(probe->port.context, due < deadline ? due : deadline);
}

static enum verdict fail(struct run *run, const struct case_fault *fault)
{
    run->result->reason = phrase("%s:%u: %s", fault->file, fault->number, fault->why.text);
    return VERDICT_FAIL;
}

static enum verdict send_step(struct probe *probe, const struct step *step, usec every)
{
    struct run *run = probe->run;
    struct probe_channel *channel = run->channels[step->side];
    const bool is_bundle = step->kind == STEP_SEND && step->type == MESSAGE_BUNDLE;
    const size_t position = run->result->message_count;
    uint8_t bytes[MESSAGE_MAX_SIZE];
    struct packet packet = {0};
    struct case_fault fault;

    if (!compose_message(probe->library, &run->scene, step,
                         is_bundle ? written(&run->bundled) : (struct span){0}, &WRITER_ON(bytes),
                         &packet, &fault))
        return fail(run, &fault);
    if (step->kind == STEP_BUNDLE) {
        write_span(&run->bundled, packet.message);
        fault = (struct case_fault){step->file, step->number,
                                    phrase("the Bundle is longer than %d bytes", MESSAGE_MAX_SIZE)};
        return run->bundled.failed ? fail(run, &fault) : VERDICT_PASS;
    }
    if (is_bundle)
        run->bundled = WRITER_ON(run->bundled_bytes);
    if (!probe_transmit(probe, channel, packet, PART_STEP, &fault.why)) {
        run->result->reason = phrase("the %s could not be sent to %s: %s", step_type_name(step),
                                     address_text(&channel->remote).text, fault.why.text);
        return VERDICT_FAIL;
    }
    channel->flags = bytes[0] & MESSAGE_REFRESH_REDUCTION;
    run->window = run->result->message_count;
    run->sent = run->window > position ? run->window : 0;
    run->sent_at = probe_now(probe);
    run->every = every;
    return VERDICT_PASS;
}

static enum verdict wait_step(struct probe *probe, usec duration)
{
    for (const usec deadline = probe_now(probe) + duration; probe_now(probe) < deadline;)
        if (!await_packet(probe, deadline, false))
            return VERDICT_INTERRUPTED;
    probe->run->window = probe->run->result->message_count;
    return VERDICT_PASS;
}

static enum verdict expect_step(struct probe *probe, size_t position)
{
    struct probe_result *result = probe->run->result;
    const struct step *const *steps = &result->script->steps[position];
    struct check *check = &result->checks[result->check_count++];

    check->step = steps[0];
    const enum verdict verdict =
        steps[0]->kind == STEP_EXPECT_NONE
            ? await_none(probe, steps[0], check)
            : await_one_of(probe, steps, script_alternatives(result->script, position), check);

    check->time = probe_now(probe) - probe->run->start;
    check->messages_before = result->message_count;
    check->met = verdict == VERDICT_PASS;
    if (verdict == VERDICT_INTERRUPTED)
        check->came = phrase("the run was interrupted");
    return verdict;
}

static enum verdict run_step(struct probe *probe, size_t position)
{
    struct run *run = probe->run;
    const struct step *step = run->result->script->steps[position];
    const struct probe_channel *channel = run->channels[step->side];
    struct case_fault fault = {step->file, step->number, {""}};
    usec duration = 0;

    scene_focus(&run->scene, step->side, step->tunnel, step->lsp);
    scene_set_instances(&run->scene, channel->instance, channel->router_instance);
    if (step->duration && !scene_duration(&run->scene, step->duration, &duration, &fault.why))
        return fail(run, &fault);
    if (probe->port.begin_step && step->kind != STEP_OR)
        probe->port.begin_step(probe->port.context, &run->scene, step);
    switch (step->kind) {
    case STEP_SEND:
    case STEP_BUNDLE:
        return send_step(probe, step, duration);
    case STEP_EXPECT:
    case STEP_EXPECT_NONE:
        return expect_step(probe, position);
    case STEP_WAIT:
        return wait_step(probe, step->duration ? duration : probe->timing.quiet);
    case STEP_STOP_HELLOS:
        run->stops_hellos = true;
        break;
    case STEP_STOP_ACKS:
        run->stops_acks = true;
        break;
    case STEP_RESTART:
        channel_restart(probe, run->channels[SIDE_UP]);
        run->stops_hellos = false;
        break;
    case STEP_OR:
        break;
    }
    return VERDICT_PASS;
}

void run_steps(struct probe *probe)
{
    struct probe_result *result = probe->run->result;

    for (size_t i = 0; i < result->script->step_count && result->verdict == VERDICT_PASS; i++)
        result->verdict = run_step(probe, i);
    if (result->incomplete && result->verdict != VERDICT_INTERRUPTED) {
        result->verdict = VERDICT_FAIL;
        result->reason = phrase("the router sent more than the probe keeps for one case");
    }
}
