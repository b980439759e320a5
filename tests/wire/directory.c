#include "rsvp/wire/directory.h"

#include "bytes.h"

#include <criterion/criterion.h>

Test(directory, gives_the_first_object_of_each_class)
{
    struct directory directory;
    struct object object;

    directory_fill(&directory,
                   hex("00080501 00007530 00080801 0000000a 00080501 00000001 0004c409"));
    cr_assert(directory_find(&directory, CLASS_TIME_VALUES, &object));
    cr_expect_eq(object.refresh_ms, 30000);
    cr_expect_str_eq(hex_text(directory_from(&directory, CLASS_STYLE)),
                     "00080801 0000000a 00080501 00000001 0004c409");

    cr_expect(directory_has(&directory, CLASS_ADMIN_STATUS));
    cr_expect_not(directory_find(&directory, CLASS_ADMIN_STATUS, &object), "C-Type 9 is unknown");
    cr_expect_not(directory_has(&directory, CLASS_SESSION));
    cr_expect_not(directory_find(&directory, CLASS_SESSION, &object));
    cr_expect_eq(directory_from(&directory, CLASS_SESSION).length, 0);
}

Test(directory, reaches_both_ends_of_the_longest_message)
{
    static uint8_t bytes[MESSAGE_MAX_SIZE - MESSAGE_HEADER_SIZE];
    struct writer writer = WRITER_ON(bytes);
    struct directory directory;

    write_span(&writer, hex("00080501 00007530"));
    while (writer.capacity - writer.length > 8)
        write_span(&writer, (struct span){(const uint8_t[]){0, 4, CLASS_NULL, 0}, 4});
    write_span(&writer, hex("00080801 0000000a"));
    directory_fill(&directory, written(&writer));
    cr_expect_eq(directory_from(&directory, CLASS_TIME_VALUES).length, sizeof bytes);
    cr_expect_str_eq(hex_text(directory_from(&directory, CLASS_STYLE)), "00080801 0000000a");
}
