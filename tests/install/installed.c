/* What `cmake --install` and the Debian package make of the build that this suite is part of. */
#include "tests/install/pages.h"
#include "tests/support/page.h"

#include <stdlib.h>
#include <unistd.h>

#define BUILD_DIR PROGRAM_DIR "/.."
#define LIBRARY BUILD_DIR "/lib/libgmpls.so"
#define EXAMPLE SOURCE_DIR "/examples/embed"

static const char *install(const char *component)
{
    const char *prefix = scratch_path("prefix");
    const struct outcome outcome = process_run(
        ARGV("cmake", "--install", (BUILD_DIR), "--prefix", prefix, "--component", component));

    cr_assert(outcome.status == 0 && !*outcome.errors, "%s", outcome.errors);
    cr_assert_eq(chdir(scratch_folder()), 0);
    return prefix;
}

Test(installed, the_library_exports_what_its_header_declares_and_nothing_else)
{
    const struct words declared =
        words_in(file_text(SOURCE_DIR "/include/gmpls/gmpls.h"), "^[bcsv].*[ *](gmpls_[a-z_]+)\\(");
    const struct words exported =
        words_in(process_capture(ARGV("nm", "--dynamic", "--defined-only", (LIBRARY))),
                 "^[0-9a-f]+ [^A] ([^@\n]+)");

    expect_same_words(&declared, "gmpls.h", &exported, "libgmpls.so");
}

Test(installed, the_library_needs_nothing_that_does_the_daemons_io)
{
    const char *dynamic = process_capture(ARGV("readelf", "--wide", "--dynamic", (LIBRARY)));
    const struct words needed = words_in(dynamic, "Shared library: \\[lib([a-z_]+)");
    const struct words allowed = words_in("asan bsd c crypto m ubsan yaml", "([a-z]+)");

    expect_text(dynamic, "soname: [libgmpls.so.0]");
    expect_text(dynamic, "libyaml");
    cr_expect_str_empty(words_beyond(&needed, &allowed), "%s", dynamic);
}

Test(installed, the_example_builds_by_find_package)
{
    const char *prefix = install("library");

    process_capture(ARGV("cp", "-r", (EXAMPLE), "source"));
    process_capture(ARGV("cmake", "-G", "Ninja", "-S", "source", "-B", "build",
                         formatted("-DCMAKE_PREFIX_PATH=%s", prefix),
                         ("-DCMAKE_C_FLAGS=" COMPILER_FLAGS)));
    process_capture(ARGV("ninja", "-C", "build"));
    expect_text(process_capture(ARGV("readelf", "--dynamic", "build/embed")), prefix);
    cr_expect_str_eq(process_capture(ARGV("build/embed")),
                     first_block(SOURCE_DIR "/docs/library.md", "text"));
}

static void expect_manual(const char *top)
{
    const char *contributing = file_text(formatted("%s/docs/contributing.md", top));

    expect_links_to_resolve(top);
    expect_text(contributing, "with `tests/support/story/story.h`, and");
    expect_text(contributing, "writer (`mib/write/writer.h`)");
    expect_text(file_text(formatted("%s/docs/probe-cases.md", top)), "](../sim/probe/cases)");
    expect_text(file_text(formatted("%s/README.md", top)), "```sh\n./run demo");
    cr_expect_str_eq(
        file_text(formatted("%s/docs/mib.md", top)),
        process_capture(ARGV("sed", "s/^\\(```[a-z]*\\) .*/\\1/", SOURCE_DIR "/docs/mib.md")));
}

Test(installed, the_programs_run_the_demo_the_units_name_them_and_the_manual_is_whole)
{
    const char *prefix = install("programs");
    const char *unit = file_text(formatted("%s/lib/systemd/system/gmplsd.service", prefix));

    expect_text(unit, formatted("\nExecStart=%s/bin/gmplsd -c ", prefix));
    expect_text(unit, " --node ${GMPLSD_NODE} ");
    expect_text(unit, formatted("\nExecReload=%s/bin/gmplsctl reload\n", prefix));
    expect_text(file_text(formatted("%s/lib/systemd/system/gmpls-fabric.service", prefix)),
                formatted("\nExecStart=%s/bin/gmpls-fabric\n", prefix));
    expect_manual(formatted("%s/share/doc/gmplsd", prefix));
    setenv("TMPDIR", scratch_folder(), 1);
    expect_text(process_capture(ARGV(formatted("%s/bin/gmpls-lab", prefix), "demo")),
                "LSP Locally Failed (25/11)");
}

Test(installed, the_debian_package_has_every_part_and_names_what_it_needs)
{
    static const char *const parts[] = {
        "./usr/bin/gmplsd\n",
        "./usr/bin/gmplsctl\n",
        "./usr/bin/gmpls-lab\n",
        "./usr/bin/gmpls-fabric\n",
        "/libgmpls.so.0 -> ",
        "./usr/include/gmpls/gmpls.h\n",
        "/pkgconfig/gmpls.pc\n",
        "/cmake/gmpls/gmplsConfig.cmake\n",
        "/man8/gmplsd.8.gz\n",
        "/man1/gmplsctl.1.gz\n",
        "/man5/gmpls-network.5.gz\n",
        "/completions/gmplsctl -> gmplsd\n",
        "/snmp/mibs/GMPLSD-MIB.txt\n",
        "/examples/service/network.yaml\n",
        "./etc/default/gmplsd\n",
        "./usr/lib/systemd/system/gmplsd.service\n",
        "/system/gmpls-fabric.service\n",
        "/doc/gmplsd/docs/router.md\n",
    };

    setenv("DPKG_DEB_COMPRESSOR_TYPE", "none", 1);
    const char *printed = process_capture(
        ARGV((SOURCE_DIR "/packaging/debian/build.sh"), (BUILD_DIR), scratch_folder()));
    const char *package = text_between(printed, "/", "\n");
    const char *contents = process_capture(ARGV("dpkg-deb", "--contents", package));
    const char *depends = process_capture(ARGV("dpkg-deb", "--field", package, "Depends"));

    for (size_t i = 0; i < COUNT_OF(parts); i++)
        expect_text(contents, parts[i]);
    cr_expect_null(strstr(contents, "./etc/gmplsd/network.yaml"), "it could start unconfigured");
    expect_text(depends, "libsnmp");
    expect_text(depends, "libyaml");
    cr_expect_null(strstr(depends, "criterion"), "%s", depends);
}
