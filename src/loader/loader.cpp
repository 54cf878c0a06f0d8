/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Load the handler when a program starts a libcamera that suits it
 */

#include <cerrno>
#include <cstdlib>
#include <dlfcn.h>

#include "config/environment.h"
#include "loader/version.h"

/*
 * The handler itself cannot be preloaded safely: it would bring its libcamera into a
 * program that has another, and the two would crash in each other's initialisers. This
 * library needs only libc, and waits for the program to call CameraManager::start().
 */
#define START_SYMBOL "_ZN9libcamera13CameraManager5startEv"

namespace acamera::loader {

[[gnu::visibility("default")]] int startCameraManager(void *manager) __asm__(START_SYMBOL);

namespace {

constexpr char kHandler[] = "libacamera-pipeline.so";

/* A plug-in's libraries are not in the global scope, so its libcamera is found by the manager's vtable. */
void *findBeside(void *manager, const char *symbol)
{
	Dl_info owner;
	if (!dladdr(*static_cast<void **>(manager), &owner))
		return nullptr;

	void *library = dlopen(owner.dli_fname, RTLD_LAZY | RTLD_NOLOAD);
	if (!library)
		return nullptr;

	void *address = dlsym(library, symbol);
	dlclose(library);
	return address;
}

void *find(void *scope, void *manager, const char *symbol)
{
	void *address = dlsym(scope, symbol);
	return address ? address : findBeside(manager, symbol);
}

bool loadHandler(void *manager, void *start)
{
	Dl_info library;
	const auto *version = static_cast<const std::string *>(find(RTLD_DEFAULT, manager, kVersionSymbol));
	if (!acceptLibcamera(version, dladdr(start, &library) ? library.dli_fname : "this"))
		return false;

	/* It registers itself, and libcamera has no way to forget it again. */
	if (dlopen(kHandler, RTLD_NOW | RTLD_NODELETE))
		return true;

	std::fprintf(stderr, "acamera: cannot load the handler: %s\n", dlerror());
	return false;
}

} /* namespace */

int startCameraManager(void *manager)
{
	void *start = find(RTLD_NEXT, manager, START_SYMBOL);
	if (!start) {
		std::fputs("acamera: cannot find this program's libcamera\n", stderr);
		return -ENOSYS;
	}

	if (!loadHandler(manager, start)) {
		const char *optional = config::environmentValue("ACAMERA_OPTIONAL");
		if (!optional || std::strcmp(optional, "1") != 0)
			return -ENOTSUP;

		std::fputs("acamera: going on with libcamera's own handlers\n", stderr);
	}

	return reinterpret_cast<int (*)(void *)>(start)(manager);
}

} /* namespace acamera::loader */
