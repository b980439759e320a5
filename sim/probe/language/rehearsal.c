/* Finds a script's mistakes when it is read, rather than with a router waiting. */
#include "sim/probe/language/parser.h"
#include "sim/probe/match.h"

static const char *omission(const struct script *script)
{
    bool expects = false;

    for (size_t i = 0; i < script->step_count; i++)
        expects |= step_is_expectation(script->steps[i]);
    if (script->kind == SCRIPT_CASE && !script->level)
        return "a line such as `rfc 3209 4.3.4.1 SHOULD`";
    if (script->kind != SCRIPT_CASE && script->kind != SCRIPT_FEATURE)
        return NULL;
    if (!script->has_demand)
        return "a line such as `lsp mpls transit`";
    return expects ? NULL : "an `expect`";
}

static bool rehearse_step(const struct case_library *library, struct scene *scene,
                          const struct step *step, struct case_fault *fault)
{
    uint8_t bytes[MESSAGE_MAX_SIZE];
    struct packet packet;
    struct phrase text;
    usec duration;

    *fault = (struct case_fault){step->file, step->number, {"a tail has no downstream neighbour"}};
    if (step->side == SIDE_DOWN && !scene->bench.transit)
        return false;
    scene_focus(scene, step->side, step->tunnel, step->lsp);
    if (step->duration && !scene_duration(scene, step->duration, &duration, &fault->why))
        return false;
    if (step->kind == STEP_SEND || step->kind == STEP_BUNDLE)
        return compose_message(library, scene, step, (struct span){0}, &WRITER_ON(bytes), &packet,
                               fault);
    return !step_is_expectation(step) || expectation_text(scene, step, &text, fault);
}

bool rehearse(const struct case_library *library, const struct script *script,
              struct case_fault *fault)
{
    struct scene scene;

    if (omission(script)) {
        *fault = (struct case_fault){script->file, script->number,
                                     phrase("%s lacks %s", script->name, omission(script))};
        return false;
    }
    scene_open_sample(&scene, !script->has_demand || script->demand.transit);
    for (size_t i = 0; i < script->step_count; i++)
        if (!rehearse_step(library, &scene, script->steps[i], fault))
            return false;
    return true;
}
