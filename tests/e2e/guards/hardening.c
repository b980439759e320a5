/* How the programs were built, as binutils reads it from them. */
#include "tests/e2e/lab.h"

#include <criterion/criterion.h>

static const char *const programs[] = {PROGRAM("gmplsd"), PROGRAM("gmplsctl"), PROGRAM("gmpls-lab"),
                                       PROGRAM("gmpls-fabric")};

/* In readelf's table of program headers, only the flags have capitals. */
static bool is_executable(const char *elf, const char *header)
{
    const char *line = strstr(elf, header);

    cr_assert_not_null(line, "there is no %s", header);
    line += strlen(header);
    return memchr(line, 'E', strcspn(line, "\n")) != NULL;
}

Test(hardening, programs_load_anywhere_with_fixed_relocations_and_a_guarded_stack)
{
    for (size_t i = 0; i < COUNT_OF(programs); i++) {
        const char *elf = process_capture(
            ARGV("readelf", "--wide", "--program-headers", "--dynamic", "--dyn-syms", programs[i]));

        expect_text(elf, "Flags: NOW PIE");
        expect_text(elf, "GNU_RELRO");
        expect_text(elf, "__stack_chk_fail");
        cr_expect_not(is_executable(elf, "GNU_STACK"));
        cr_expect_null(strstr(elf, "TEXTREL"));
    }
}

/* The suites' own programs are not optimised, and have the sanitizers in place of this. */
Test(hardening, an_optimised_build_checks_its_buffers_stack_probes_and_branches)
{
    const char *build = scratch_path("build");
    const char *target = "CMakeFiles/te.dir/te/base/text.c.o";
    const char *object = formatted("%s/%s", build, target);

    /* An object that is to be optimised at link time holds no code yet. */
    process_capture(ARGV("cmake", "-G", "Ninja", "-S", SOURCE_DIR, "-B", build,
                         "-DCMAKE_BUILD_TYPE=RelWithDebInfo",
                         "-DGMPLS_LINK_TIME_OPTIMISATION=OFF"));
    process_capture(ARGV("ninja", "-C", build, target));
    const char *elf = process_capture(
        ARGV("readelf", "--wide", "--symbols", "--notes", "--string-dump=.debug_str", object));

    expect_text(elf, "__vsnprintf_chk");
    expect_text(elf, "-fstack-clash-protection");
#if defined(__x86_64__)
    expect_text(elf, "x86 feature: IBT, SHSTK");
#elif defined(__aarch64__)
    expect_text(elf, "AArch64 feature: BTI, PAC");
#endif
}
