/* The variables of one run of a case. They are text, put into a line before it is read. */
#pragma once

#include "sim/probe/bench.h"
#include "sim/probe/language/words.h"

enum { SCENE_MAX_VARIABLES = 64, VARIABLE_NAME_SIZE = 32 };

/* A case has this many tunnel IDs and LSP IDs to itself, and this many message IDs. */
enum { SCENE_LSPS = 4, SCENE_MESSAGE_IDS = 100 };

struct variable {
    char name[VARIABLE_NAME_SIZE];
    struct phrase value;
};

/* What differs from one run of a case to the next, and the periods that timer cases use. */
struct scene_numbers {
    uint16_t first_lsp;
    uint32_t epoch, first_message;
    usec short_refresh, hello;
};

struct scene {
    const struct probe_target *target; /* NULL while a case is only being checked */
    struct bench bench;
    struct scene_numbers numbers;
    uint16_t tunnel_id, lsp_id; /* of the step at hand */
    /* What a Resv is to return of the RSVP_HOP in the router's Path. */
    uint32_t handle;
    struct phrase tlvs;
    struct variable variables[SCENE_MAX_VARIABLES];
    size_t variable_count;
};

void scene_open(struct scene *scene, const struct probe_target *target, const struct bench *bench,
                const struct scene_numbers *numbers);
/* With made-up values, for checking a case. */
void scene_open_sample(struct scene *scene, bool transit);
/* Sets the variables that depend on a step's side, and its tunnel and LSP, counted from 0. */
void scene_focus(struct scene *scene, enum probe_side side, unsigned tunnel, unsigned lsp);
void scene_set_instances(struct scene *scene, uint32_t ours, uint32_t routers);
/* False if the name is too long, or there are too many. */
bool scene_set(struct scene *scene, const char *name, const char *value);

/* These give false, with the reason. */
bool scene_expand(const struct scene *scene, const char *text, struct words *words,
                  struct phrase *why);
bool scene_duration(const struct scene *scene, const char *text, usec *duration,
                    struct phrase *why);
