// SPDX-License-Identifier: GPL-2.0-only

#include <err.h>
#include <stdarg.h>
#include <stdlib.h>
#include <string.h>

#include "commands/report.h"
#include "util/json.h"

/* In text, the values and the advice about a panel start in this column. */
#define VALUE_COLUMN	12

/* The elements of a JSON array of advice, which is collected until its object ends. */
struct advice {
	FILE *stream;
	char *text;
	size_t length;
};

static struct {
	bool json, in_panel;
	unsigned int panels;
	struct advice system, panel;
} report;

static void open_advice(struct advice *advice)
{
	advice->stream = open_memstream(&advice->text, &advice->length);
	if (!advice->stream)
		err(1, "cannot make the report");
}

static void print_advice(struct advice *advice)
{
	if (fclose(advice->stream))
		err(1, "cannot make the report");
	printf(", \"advice\": [%s]", advice->text);
	free(advice->text);
}

void report_begin(bool json)
{
	report.json = json;
	if (!json)
		return;

	open_advice(&report.system);
	printf("{\"panels\": [");
}

void report_begin_panel(const char *name)
{
	report.in_panel = true;
	if (!report.json) {
		puts(name);
		return;
	}

	open_advice(&report.panel);
	printf("%s{\"name\": ", report.panels++ ? ", " : "");
	json_string(stdout, name);
}

void report_end_panel(void)
{
	report.in_panel = false;
	if (!report.json)
		return;

	print_advice(&report.panel);
	putchar('}');
}

static void print_line(const char *name, const char *text)
{
	printf("  %s:%*s", name, (int)(VALUE_COLUMN - strlen(name) - strlen("  :")), "");
	for (; *text; text++)
		printf("%c%*s", *text, *text == '\n' ? VALUE_COLUMN : 0, "");
	putchar('\n');
}

void report_json_fact(const char *name, const char *value)
{
	if (!report.json)
		return;

	printf(", \"%s\": ", name);
	json_value(stdout, value);
}

void report_text_fact(const char *name, const char *format, ...)
{
	va_list arguments;
	char text[512];

	va_start(arguments, format);
	vsnprintf(text, sizeof(text), format, arguments);
	va_end(arguments);

	if (!report.json)
		print_line(name, text);
}

void report_fact(const char *name, const char *value)
{
	report_text_fact(name, "%s", value);
	report_json_fact(name, value);
}

/* Lists the programs that have the panel open. Without @saw_all, there may be others. */
void report_processes(const struct panel_process *found, int count, bool saw_all)
{
	if (report.json) {
		printf(", \"programs\": [");
		for (int i = 0; i < count; i++) {
			printf("%s{\"pid\": %d, \"command\": ", i ? ", " : "", found[i].pid);
			json_string(stdout, found[i].command);
			putchar('}');
		}
		putchar(']');
		return;
	}

	for (int i = 0; i < count; i++)
		report_text_fact("used by", "%s (process %d)", found[i].command, found[i].pid);
	if (!saw_all)
		report_text_fact("used by", "%sonly root can see all programs of other users",
				 count ? "" : "none found; ");
	else if (!count)
		report_text_fact("used by", "no program");
}

void report_advice(const char *kind, const char *format, ...)
{
	FILE *list = report.in_panel ? report.panel.stream : report.system.stream;
	char *text, *line_break;
	va_list arguments;

	va_start(arguments, format);
	if (vasprintf(&text, format, arguments) < 0)
		errx(1, "out of memory");
	va_end(arguments);

	if (report.json) {
		while ((line_break = strchr(text, '\n')))
			*line_break = ' ';
		fprintf(list, "%s{\"kind\": \"%s\", \"text\": ", ftell(list) ? ", " : "", kind);
		json_string(list, text);
		putc('}', list);
	} else if (report.in_panel) {
		print_line(kind, text);
	} else {
		puts(text);
	}
	free(text);
}

int report_end(bool ok)
{
	if (report.json) {
		putchar(']');
		print_advice(&report.system);
		printf(", \"ok\": %s}\n", ok ? "true" : "false");
	}
	if (fflush(stdout))
		err(1, "standard output");

	return !ok;
}
