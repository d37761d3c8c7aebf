/* Lays out the same texts for a terminal and for man. */
#include "command/help.h"
#include "base/slices.h"

enum { WIDTH = 80, HELP_COLUMN = 27 };

static const char purpose[] = "search DNA and protein sequences, and sort and trim reads";

/* Each paragraph ends with a line break. */
static const char remarks[] =
    "Sequences may be FASTA, FASTQ, GenBank, SnapGene, BAM and more, compressed or not, and - is "
    "standard input. Results are tab-separated with a heading, and positions count from 1. "
    "Warnings go to standard error.\n"
    "Each job is a short file of SQL, which --sql prints. In place of JOB you can give the path of "
    "such a file of your own.\n"
    "The exit status is 0 with hits or without, 1 for bad input and 2 for bad usage.\n";

/* ---- For a terminal ---- */

struct column {
    FILE *stream;
    size_t at, indent;
};

/* Starts a new line unless the text fits on this one. */
static void print_unbroken(struct column *column, pm_bytes text)
{
    if (column->at > column->indent && column->at + 1 + text.size >= WIDTH) {
        fputc('\n', column->stream);
        column->at = 0;
    }
    size_t gap = column->at > column->indent ? 1 : column->indent - column->at;
    fprintf(column->stream, "%*s%.*s", (int)gap, "", (int)text.size, (const char *)text.data);
    column->at += gap + text.size;
}

/* Goes on from column `at`, and ends the line. A remark in brackets stays whole. */
static void print_wrapped(FILE *stream, size_t at, size_t indent, pm_bytes rest)
{
    struct column column = {stream, at, indent};
    while (rest.size > 0)
        print_unbroken(&column, pm_take_field(&rest, pm_starts_with(rest, "[default") ? 0 : ' '));
    fputc('\n', stream);
}

/* A parameter as a usage line has it, such as [-m N]. */
struct synopsis {
    char text[WIDTH];
};

static struct synopsis synopsis_of(const struct pm_parameter *parameter)
{
    struct synopsis synopsis;
    const char *form = parameter->letter ? strchr(parameter->form, ' ') + 1 : parameter->form;
    snprintf(synopsis.text, sizeof synopsis.text,
             parameter->is_option && !parameter->is_required ? "[%s]" : "%s", form);
    return synopsis;
}

static void print_comment(pm_bytes lines)
{
    while (lines.size > 0) {
        pm_bytes line = pm_take_comment_line(&lines);
        printf("%.*s\n", (int)line.size, (const char *)line.data);
    }
}

void pm_print_help(const struct pm_recipe *recipe)
{
    size_t start = (size_t)printf("Usage: sqlite-pm %s", recipe->name);
    struct column usage = {stdout, start, pm_min(start + 1, WIDTH / 2)};
    for (size_t i = 0; i < recipe->own_count; i++)
        print_unbroken(&usage, pm_string_bytes(synopsis_of(&recipe->parameters[i]).text));
    printf("\n\n%s\n", recipe->summary);
    print_comment(recipe->description);
    puts("Parameters:");
    for (size_t i = 0; i < recipe->parameter_count; i++)
        print_wrapped(stdout, (size_t)printf("  %s ", recipe->parameters[i].form), HELP_COLUMN,
                      pm_string_bytes(recipe->parameters[i].help));
    print_comment(recipe->examples);
}

void pm_print_overview(FILE *stream)
{
    fprintf(stream, "sqlite-pm: %s\n\n", purpose);
    fputs("Usage: sqlite-pm JOB ARGUMENTS...\n"
          "       sqlite-pm JOB --help\n"
          "       sqlite-pm --version | --man\n\nJobs:\n",
          stream);
    for (const struct pm_recipe_file *file = pm_built_in_recipes; file->name; file++)
        fprintf(stream, "  %-12s%s\n", file->name, pm_parse_recipe(*file).summary);
    for (pm_bytes rest = pm_string_bytes(remarks); rest.size > 0;) {
        fputc('\n', stream);
        print_wrapped(stream, 0, 0, pm_take_field(&rest, '\n'));
    }
}

/* ---- For man ---- */

/* roff would read a leading dot as a request, and set hyphens and quotes so that they cannot be
 * pasted. */
static void print_roff(pm_bytes text)
{
    static const char specials[] = "-\\'^";
    static const char *const escapes[] = {"\\-", "\\e", "\\(aq", "\\(ha"};
    fputs("\\&", stdout);
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = pm_byte_at(text, i);
        const char *special = byte ? strchr(specials, byte) : NULL;
        if (special)
            fputs(escapes[special - specials], stdout);
        else
            putchar(byte);
    }
    putchar('\n');
}

static void print_man_parameters(const struct pm_parameter *parameters, size_t count)
{
    for (size_t i = 0; i < count; i++) {
        fputs(".TP\n.B ", stdout);
        print_roff(pm_string_bytes(parameters[i].form));
        print_roff(pm_string_bytes(parameters[i].help));
    }
}

static void print_man_comment(pm_bytes lines)
{
    for (bool is_after_gap = false; lines.size > 0;) {
        pm_bytes line = pm_take_comment_line(&lines);
        if (line.size > 0) {
            fputs(is_after_gap ? ".PP\n" : "", stdout);
            print_roff(line);
        }
        is_after_gap = line.size == 0;
    }
}

static void print_man_job(const struct pm_recipe *recipe)
{
    printf(".SS %s\n.B sqlite\\-pm %s\n", recipe->name, recipe->name);
    for (size_t i = 0; i < recipe->own_count; i++)
        print_roff(pm_string_bytes(synopsis_of(&recipe->parameters[i]).text));
    puts(".PP");
    print_roff(pm_string_bytes(recipe->summary));
    print_man_comment(recipe->description);
    print_man_parameters(recipe->parameters, recipe->own_count);
    pm_bytes examples = recipe->examples;
    pm_take_text(&examples, "--\n");
    puts(".PP\n.nf");
    print_man_comment(examples);
    puts(".fi");
}

void pm_print_man_page(void)
{
    printf(".TH SQLITE\\-PM 1 \"\" \"sqlite\\-pm %s\"\n.nh\n.ad l\n.SH NAME\nsqlite\\-pm \\- %s\n"
           ".SH SYNOPSIS\n.B sqlite\\-pm\nJOB ARGUMENTS...\n.SH DESCRIPTION\n",
           PM_VERSION, purpose);
    for (pm_bytes rest = pm_string_bytes(remarks); rest.size > 0;) {
        print_roff(pm_take_field(&rest, '\n'));
        fputs(rest.size > 0 ? ".PP\n" : "", stdout);
    }
    puts(".SH OPTIONS\nAll jobs take these.");
    struct pm_recipe bare = pm_parse_recipe((struct pm_recipe_file){"", "--\n-- Parameters:\n"});
    print_man_parameters(bare.parameters, bare.parameter_count);
    puts(".SH JOBS");
    for (const struct pm_recipe_file *file = pm_built_in_recipes; file->name; file++) {
        struct pm_recipe recipe = pm_parse_recipe(*file);
        print_man_job(&recipe);
    }
    puts(".SH SEE ALSO\n.BR sqlite3 (1)");
}
