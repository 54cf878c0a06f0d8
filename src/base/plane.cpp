/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One channel of an image
 */

#include "base/plane.h"

#include <new>
#include <sys/mman.h>

namespace acamera::base {

void *allocateZeros(std::size_t bytes)
{
	constexpr std::size_t kHugePage = 2 << 20;

	void *memory = std::calloc(bytes, 1);
	if (!memory)
		throw std::bad_alloc();

	/* Faulting a large plane in by small pages takes longer than filtering it. This is only a hint. */
	void *aligned = memory;
	if (std::align(kHugePage, kHugePage, aligned, bytes))
		madvise(aligned, bytes / kHugePage * kHugePage, MADV_HUGEPAGE);

	return memory;
}

} /* namespace acamera::base */
