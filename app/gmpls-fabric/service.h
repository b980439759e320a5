/* The switch's side of the protocol. It serves one daemon at a time, and outlives it. */
#pragma once

#include "app/gmpls-fabric/plane.h"

struct service;

/* Listens at the path. NULL, with the reason. */
struct service *service_new(struct plane *plane, const char *path, struct phrase *why);
void service_free(struct service *service);
