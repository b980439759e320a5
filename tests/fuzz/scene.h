/* The nodes of scene.yaml in the simulator. All that they send and log is checked as it passes. */
#pragma once

#include "app/config/network.h"
#include "sim/sim.h"
#include "tests/fuzz/harness.h"

#define SCENE_FILE SOURCE_DIR "/tests/fuzz/scene.yaml"

enum { SCENE_NODES = 3 };

/* The watcher's `packet` hears a bundled message by itself, and its answer is ignored. */
struct scene {
    struct sim *sim;
    struct sim_watcher watcher;
    uint32_t max_rate; /* of a node that starts, to the neighbours that the file does not list */
    size_t packets;
};

/* Read at the first call, and kept. */
const struct network *scene_network(void);
size_t scene_tunnel_count(void);

/* No node runs yet. Set the watcher first, if there is one. */
void scene_begin(struct scene *scene);
void scene_end(struct scene *scene);

/* Any number names some node or tunnel. */

/* NULL if it is not running. */
struct node *scene_node(const struct scene *scene, size_t number);
/* Kills it if it runs. It draws the same random numbers whoever else runs. */
struct node *scene_start(struct scene *scene, size_t number, const struct switch_driver *driver);
/* Each gives NULL if the head is not running, or refuses or lacks the tunnel. */
struct tunnel *scene_add_tunnel(struct scene *scene, size_t number);
struct tunnel *scene_tunnel(const struct scene *scene, size_t number);
