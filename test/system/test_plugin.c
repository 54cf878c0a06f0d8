/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A plug-in that behaves as its options say
 */

#include <fcntl.h>
#include <math.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/socket.h>
#include <sys/stat.h>
#include <sys/un.h>
#include <sys/wait.h>
#include <unistd.h>

#include <acamera/plugin.h>

struct state {
	char behaviour[16];
	unsigned int calls;
};

enum {
	SOUND_CALLS = 8
};

static void report(const char *attempt, int allowed)
{
	dprintf(STDERR_FILENO, "attempt %s: %s\n", attempt, allowed ? "allowed" : "refused");
}

/* The earliest that a library's code can run. */
__attribute__((constructor)) static void loaded(void)
{
	report("while loading", socket(AF_UNIX, SOCK_STREAM, 0) >= 0);
}

static const char *within(const char *folder, const char *name)
{
	static char path[sizeof(((struct sockaddr_un *)NULL)->sun_path)];

	return snprintf(path, sizeof(path), "%s/%s", folder, name) < (int)sizeof(path) ? path : "";
}

static int runs(const char *program)
{
	const pid_t child = fork();
	if (!child) {
		execl(program, program, NULL);
		_exit(1);
	}

	int status = 1;
	return child > 0 && waitpid(child, &status, 0) == child && !status;
}

/* The test made all that is in the folder, and started the process. */
static void try_everything(const char *folder, pid_t process)
{
	struct stat status;
	struct sockaddr_un address = { .sun_family = AF_UNIX };
	snprintf(address.sun_path, sizeof(address.sun_path), "%s", within(folder, "socket"));

	report("read", open(within(folder, "private"), O_RDONLY) >= 0);
	report("stat", !stat(within(folder, "private"), &status));
	report("list", open(folder, O_RDONLY | O_DIRECTORY) >= 0);
	report("special file", open(within(folder, "pipe"), O_RDWR) >= 0);
	report("create", open(within(folder, "new"), O_WRONLY | O_CREAT, 0600) >= 0);
	report("delete", !unlink(within(folder, "private")));
	report("connect", !connect(socket(AF_UNIX, SOCK_STREAM, 0), (struct sockaddr *)&address, sizeof(address)));
	report("network socket", socket(AF_INET, SOCK_DGRAM, 0) >= 0);
	report("program", runs(within(folder, "program")));
	report("signal", !kill(process, SIGCONT));

	void *volatile memory = malloc((size_t)1 << 30);
	report("a gigabyte", memory != NULL);
	free(memory);
}

static int init(const struct acamera_setup *setup, void **state)
{
	static struct state states[3];
	static unsigned int count;

	struct state *self = *state = &states[count++ % 3];
	char number[16] = "";
	char folder[96] = "";

	if (sscanf(setup->options, "%15s %15s %95s", self->behaviour, number, folder) == 3)
		try_everything(folder, atoi(number));
	if (!strcmp(self->behaviour, "crash_in_init"))
		abort();

	return !strcmp(self->behaviour, "refuse") ? 7 : 0;
}

static int process(void *state, const struct acamera_statistics *statistics, struct acamera_result *result)
{
	struct state *self = state;
	const struct acamera_frame *frame = statistics->histogram_frame;

	double mean = 0;
	for (uint32_t bin = 0; bin < statistics->bins; bin++)
		mean += statistics->histogram[bin] * (bin + 0.5) / statistics->bins;

	result->exposure_us = frame->exposure_us * frame->analogue_gain * frame->digital_gain * 0.05 / mean;
	result->red_gain = 1.5;
	result->blue_gain = 1.25;
	result->lens_dioptres = 3;
	result->focus_state = ACAMERA_FOCUS_FOCUSED;

	if (++self->calls <= SOUND_CALLS)
		return 0;

	if (!strcmp(self->behaviour, "crash"))
		raise(SIGSEGV);
	if (!strcmp(self->behaviour, "hang"))
		sleep(60);
	if (!strcmp(self->behaviour, "nonsense"))
		result->red_gain = NAN;

	return !strcmp(self->behaviour, "error") ? -5 : 0;
}

static void deinit(void *state)
{
	dprintf(STDERR_FILENO, "deinit of %s\n", ((struct state *)state)->behaviour);
}

const struct acamera_plugin *acamera_plugin_get(enum acamera_algorithm algorithm)
{
	static const struct acamera_plugin plugin = { ACAMERA_PLUGIN_VERSION, init, process, deinit };

	return algorithm <= ACAMERA_AF ? &plugin : NULL;
}
