/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Standing in for functions of the C library
 */

#pragma once

#include <cerrno>
#include <dlfcn.h>

/*
 * The C++ name differs from the symbol, so that the system's headers, with their
 * fortified and large-file variants, do not get in the way.
 */
#define DECLARE_INTERPOSED(Result, name, parameters)                                                                   \
	extern "C" [[gnu::visibility("default")]] Result interposed_##name parameters __asm__(#name)

#define INTERPOSE(Result, name, parameters)                                                                            \
	DECLARE_INTERPOSED(Result, name, parameters);                                                                  \
	Result interposed_##name parameters

/* For the large-file twins, which are the same function on a 64-bit machine. */
#define INTERPOSE_ALIAS(twin, name)                                                                                    \
	extern "C" [[gnu::visibility("default"),                                                                       \
		     gnu::alias(#name)]] decltype(interposed_##name) interposed_##twin __asm__(#twin)

/* The function that would have been called without this library. */
#define NEXT(name) acamera::sim::nextFunction<interposed_##name>(#name)

namespace acamera::sim {

static_assert(sizeof(long) == 8, "acamera-sim needs a 64-bit machine");

/* Looked up on first use, for other libraries' constructors may run before ours. */
template<auto Interposer> auto nextFunction(const char *name)
{
	static void *cached;

	void *function = __atomic_load_n(&cached, __ATOMIC_RELAXED);
	if (!function) {
		function = dlsym(RTLD_NEXT, name);
		__atomic_store_n(&cached, function, __ATOMIC_RELAXED);
	}

	return reinterpret_cast<decltype(Interposer)>(function);
}

/* From the kernel's convention to the C library's. */
inline int toErrno(int result)
{
	if (result >= 0)
		return result;

	errno = -result;
	return -1;
}

} /* namespace acamera::sim */
