/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Staying below the V4L2 emulations that are preloaded with this library
 */

#include <alloca.h>
#include <climits>
#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <dlfcn.h>
#include <sys/auxv.h>
#include <unistd.h>

namespace {

/* The file name of the library that holds the address. */
const char *libraryAt(const void *address)
{
	Dl_info info;
	return address && dladdr(address, &info) ? info.dli_fname : nullptr;
}

/*
 * This library stands for the kernel, so an emulation must see a call first. But
 * libcamerify adds its own to the end of LD_PRELOAD, and the order is fixed once
 * a program is loaded. So the program starts again, before its main().
 */
[[gnu::constructor]] void moveBehindEmulations([[maybe_unused]] int argc, char **argv)
{
	const char *list = getenv("LD_PRELOAD");
	const char *self = libraryAt(reinterpret_cast<void *>(&libraryAt));
	const char *below = libraryAt(dlsym(RTLD_NEXT, "ioctl"));
	const char *place = list && self ? strstr(list, self) : nullptr;
	if (!place || !below || !strstr(basename(below), "v4l"))
		return;

	/* With no base, the program is the loader itself, which has used up some of the arguments. */
	const char *rest = place + strlen(self);
	char program[PATH_MAX] = {};
	if (!strstr(rest, basename(below)) || !getauxval(AT_BASE) ||
	    readlink("/proc/self/exe", program, sizeof(program) - 1) < 0)
		return;

	const std::size_t size = strlen(list) + 1;
	char *reordered = static_cast<char *>(alloca(size));
	snprintf(reordered, size, "%.*s%s:%s", static_cast<int>(place - list), list, rest + 1, self);
	setenv("LD_PRELOAD", reordered, 1);
	execv(program, argv);
}

} /* namespace */
