/* Files as editors save them. */
#include "app/config/yaml/source.h"

#include <errno.h>
#include <iconv.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MEBIBYTE = 1 << 20, FILE_MAX_SIZE = 64 * MEBIBYTE };

struct position document_position(const struct position *start, const char *text, size_t offset)
{
    struct position at = *start;

    for (size_t i = 0; i < offset; i++) {
        if (text[i] == '\n' || (text[i] == '\r' && text[i + 1] != '\n')) {
            at.line++;
            at.column = 1;
        } else if ((text[i] & 0xc0) != 0x80) {
            at.column++;
        }
    }
    return at;
}

const char *next_line(const char *line)
{
    line += strcspn(line, "\r\n");
    line += *line == '\r';
    return line + (*line == '\n');
}

/* YAML 1.2 section 5.2: by the byte-order mark, or by the zeros of a first character in ASCII. */
static const char *detect_encoding(const char *bytes, size_t size)
{
    static const struct {
        const char *name, *start; /* '?' stands for any byte */
        size_t length;
    } signs[] = {
        {"UTF-32BE", "\0\0", 2},     {"UTF-32LE", "??\0\0", 4}, {"UTF-16BE", "\xfe\xff", 2},
        {"UTF-16LE", "\xff\xfe", 2}, {"UTF-16BE", "\0", 1},     {"UTF-16LE", "?\0", 2},
    };

    for (size_t i = 0; i < COUNT_OF(signs); i++) {
        size_t same = 0;
        while (same < size && same < signs[i].length &&
               (signs[i].start[same] == '?' || signs[i].start[same] == bytes[same]))
            same++;
        if (same == signs[i].length)
            return signs[i].name;
    }
    return "UTF-8";
}

/*
 * So that the other mistakes of a file in a code page are found too, each of its bytes stands for
 * a letter of its own. NULL if it is no text at all.
 */
static const char *as_letters(struct reader *reader, const char *bytes, size_t size)
{
    char *text = memchr(bytes, '\0', size) ? NULL : arena_allocate(&reader->scratch, size + 1, 2);

    for (size_t i = 0, end = 0; text && i < size; i++) {
        const unsigned byte = (unsigned char)bytes[i];
        const unsigned letter = byte < 0xc0 ? byte + 0x80 : byte; /* past the controls and signs */

        if (byte < 0x80) {
            text[end++] = (char)byte;
        } else {
            text[end++] = (char)(0xc0 | letter >> 6);
            text[end++] = (char)(0x80 | (letter & 0x3f));
        }
    }
    return text;
}

static const char *decode(struct reader *reader, const struct position *start, char *bytes,
                          size_t size)
{
    const char *encoding = detect_encoding(bytes, size);
    size_t room = size + size / 2;
    char *text = arena_allocate(&reader->scratch, room + 1, 1);
    char *end = text;

    if (!text)
        return NULL;
    iconv_t converter = iconv_open("UTF-8", encoding);
    if ((intptr_t)converter == -1) {
        complain(reader, start, "this system cannot read %s; save the file as UTF-8", encoding);
        return NULL;
    }
    const bool valid =
        iconv(converter, &(char *){bytes}, &(size_t){size}, &end, &room) != (size_t)-1;
    const bool marked = strncmp(text, "\xef\xbb\xbf", 3) == 0;
    iconv_close(converter);
    if (marked)
        text += 3;
    if (valid && text + strlen(text) == end)
        return text;
    const struct position at = document_position(start, text, strlen(text));
    complain(reader, &at, "this is not %s text; save the file as UTF-8, not in a code page",
             encoding);
    const bool is_code_page = !marked && strcmp(encoding, "UTF-8") == 0;
    return is_code_page ? as_letters(reader, bytes, size) : NULL;
}

/* Copies until past the limit, as a pipe has no size to ask for. Gives 0 or an errno. */
static int slurp(const char *path, char **bytes, size_t *size)
{
    FILE *file = fopen(path, "rbe");

    if (!file)
        return errno;
    FILE *memory = open_memstream(bytes, size);
    int error = memory ? 0 : ENOMEM;
    char block[BUFSIZ];
    for (size_t total = 0; !error && !feof(file) && total <= FILE_MAX_SIZE;) {
        const size_t got = fread(block, 1, sizeof block, file);
        if (ferror(file) || fwrite(block, 1, got, memory) != got)
            error = errno;
        total += got;
    }
    if (memory && fclose(memory) != 0)
        error = ENOMEM;
    fclose(file);
    return error;
}

const char *document_read(struct reader *reader, const struct position *start)
{
    char *bytes = NULL;
    size_t size = 0;
    const char *text = NULL;
    const int error = slurp(start->file, &bytes, &size);

    if (error || !bytes)
        complain(reader, start, "cannot read the file: %s", strerror(error));
    else if (size > FILE_MAX_SIZE)
        complain(reader, start, "the file is larger than %d MiB; split it into several",
                 FILE_MAX_SIZE / MEBIBYTE);
    else
        text = decode(reader, start, bytes, size);
    free(bytes);
    return text;
}
