/* The comparison harness. docs/performance.md gives the method. */
#include "report.h"
#include "sections/sections.h"

#include <errno.h>
#include <getopt.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>

static const struct section {
    const char *name, *summary;
    section_function *report;
} sections[] = {
    {"models", "a heart cell, an ignition and a pathway against CVODE", report_models},
    {"formulas", "the heart cell and the pathway as formulas", report_formulas},
    {"sensitivities", "kinetics with 3 to 24 parameters against CVODES", report_sensitivities},
    {"mild", "short textbook problems against CVODE, rk8pd and RKF78", report_mild},
    {"nonstiff", "the non-stiff corpus against CVODE, rk8pd and RKF78", report_nonstiff},
    {"stiff", "the stiff corpus against CVODE", report_stiff},
    {"kernels", "the same with each kernel forced", report_kernels},
    {"accuracy", "true error against the tolerance", report_accuracy},
    {"auto", "what ODELET_AUTO costs on non-stiff problems", report_auto},
    {"tail", "the stiff tail of y' = cos(pi x y)", report_tail},
    {"nodes", "fixed node counts against the automatic choice", report_nodes},
    {"diffusion", "a banded problem: diffusion_1000, _10000 and _100000", report_diffusion},
    {"grid", "two-dimensional reaction-diffusion: grid_64_*, grid_128_* and grid_256_*",
     report_grid},
    {"bodies", "a costly f: bodies_600", report_bodies},
    {"lorenz96", "a large cheap f: lorenz96_1000, _10000 and _100000", report_lorenz96},
    {"ensemble", "10,000 members on one and two threads", report_ensemble},
    {"quadrature", "integrals against QAG, QAGS/QAGI and CQUAD", report_quadrature},
};
enum { SECTIONS = LENGTH(sections), EXIT_USAGE = 2 };

__attribute__((noreturn)) static void exit_with_usage(int status)
{
    FILE *out = status == EXIT_SUCCESS ? stdout : stderr;
    fputs("Usage: odelet-bench [OPTION]... [SECTION]...\n\n"
          "  -q, --quick            fewer repeats, and no problem above 10,000 unknowns\n"
          "  -p, --problem PATTERN  only problems whose name matches, such as 'bender*';\n"
          "                         may be repeated\n"
          "  -o, --output DIR       also write CSV and Markdown files to DIR\n"
          "  -h, --help\n\n"
          "Sections, all by default:\n",
          out);
    for (size_t i = 0; i < SECTIONS; i++) {
        fprintf(out, "  %-13s %s\n", sections[i].name, sections[i].summary);
    }
    exit(status);
}

static options parse_options(int argc, char **argv)
{
    static const struct option known[] = {{"quick", no_argument, NULL, 'q'},
                                          {"problem", required_argument, NULL, 'p'},
                                          {"output", required_argument, NULL, 'o'},
                                          {"help", no_argument, NULL, 'h'},
                                          {NULL, 0, NULL, 0}};
    options chosen = {.quick = false};
    for (int letter = 0; (letter = getopt_long(argc, argv, "qp:o:h", known, NULL)) != -1;) {
        if (letter == 'q') {
            chosen.quick = true;
        } else if (letter == 'o') {
            chosen.directory = optarg;
        } else if (letter == 'p' && chosen.pattern_count < MAX_PATTERNS) {
            chosen.patterns[chosen.pattern_count++] = optarg;
        } else {
            exit_with_usage(letter == 'h' ? EXIT_SUCCESS : EXIT_USAGE);
        }
    }
    return chosen;
}

static size_t section_named(const char *name)
{
    for (size_t i = 0; i < SECTIONS; i++) {
        if (strcmp(sections[i].name, name) == 0) {
            return i;
        }
    }
    fprintf(stderr, "odelet-bench: there is no section '%s'\n", name);
    exit_with_usage(EXIT_USAGE);
}

int main(int argc, char **argv)
{
    const options chosen = parse_options(argc, argv);
    const bool all_sections = optind == argc;
    bool named[SECTIONS] = {false};
    for (int i = optind; i < argc; i++) {
        named[section_named(argv[i])] = true;
    }
    if (chosen.directory && mkdir(chosen.directory, 0777) != 0 && errno != EEXIST) {
        die("cannot create %s: %s", chosen.directory, strerror(errno));
    }

    report_begin(chosen.directory, "machine");
    const bool fair = report_machine();
    report_end();
    size_t reported = 0;
    for (size_t i = 0; i < SECTIONS; i++) {
        if (all_sections || named[i]) {
            report_begin(chosen.directory, sections[i].name);
            sections[i].report(&chosen);
            reported += report_end();
        }
    }
    if (reported == 0) {
        die("no problem in these sections matches");
    }
    if (fair && all_sections && !chosen.quick && chosen.pattern_count == 0) {
        report_close(report_open("publishable", "stamp"));
    }
    return EXIT_SUCCESS;
}
