/* Files that are written whole. */
#pragma once

#include "te/base/text.h"

/*
 * Gives an owner-only file that text, on disk before it returns. A crash leaves either the old
 * text or the new. False, with the reason.
 */
bool file_replace(const char *path, const char *text, struct phrase *why);
