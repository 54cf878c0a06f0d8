/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Stop a program that has linked or preloaded the handler with the wrong libcamera
 */

#include <cstdlib>

#include <libcamera/camera_manager.h>

#include "loader/version.h"

namespace {

/* It runs ahead of our other initialisers, which already call into libcamera. */
[[gnu::constructor(101)]] void checkVersion()
{
	using namespace acamera::loader;

	if (!acceptLibcamera(&libcamera::CameraManager::version(), kBuiltForSoname))
		std::_Exit(EXIT_FAILURE);
}

} /* namespace */
