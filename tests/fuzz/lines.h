/* For the protocols that are lines of JSON on a stream socket, with both ends in this process. */
#pragma once

#include "tests/fuzz/scene.h"

struct event_base;

/* Takes off the first line, with its newline if it has one. False at the end. */
bool take_line(struct span *text, struct span *line);
/*
 * A line such as "#add 3" or "#wait 20" is no message: it adds that tunnel of the scene, or lets
 * that many tenths of a second pass. False for any other line.
 */
bool obey_direction(struct scene *scene, struct span line);

/*
 * Runs the loop until nothing more comes. Each line that does must be a JSON object, with no
 * control character in its text or its strings. False once the other end has closed.
 */
bool take_lines(struct event_base *base, int descriptor);
