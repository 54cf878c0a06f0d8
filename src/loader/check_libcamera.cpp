/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Succeed if the libcamera on the library path suits the handler
 */

#include <cstdlib>
#include <dlfcn.h>

#include "loader/version.h"

int main()
{
	using namespace acamera::loader;

	void *libcamera = dlopen(kBuiltForSoname, RTLD_LAZY);
	if (!libcamera) {
		std::fprintf(stderr, "acamera: libcamera %s is needed: %s\n", kBuiltForVersion, dlerror());
		return EXIT_FAILURE;
	}

	Dl_info library;
	const auto *version = static_cast<const std::string *>(dlsym(libcamera, kVersionSymbol));
	const char *name = dladdr(version, &library) ? library.dli_fname : kBuiltForSoname;

	return acceptLibcamera(version, name) ? EXIT_SUCCESS : EXIT_FAILURE;
}
