/* The two forms of the decoder's output. Each prints a message at a time. */
#pragma once

#include "app/decode/labels.h"
#include "app/decode/rules/rules.h"

#include <stdio.h>

/* Each returns false when out of memory. */
typedef bool message_printer(FILE *stream, const struct shown_message *shown,
                             const struct violations *violations, struct label_context *labels);

message_printer print_message_text, print_message_json;

/* The text without the frame's number and time. */
void print_message_body(FILE *stream, const struct shown_message *shown,
                        struct label_context *labels);
/* One object's name and fields, as in that text. */
void print_object_line(FILE *stream, const struct object *object,
                       const struct label_context *labels);
/* "SESSION", or "class 204". */
struct phrase object_title(uint8_t class_num);
