/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Settings from the environment
 */

#pragma once

#include <cstdlib>
#include <sys/auxv.h>

namespace acamera::config {

/** \brief As secure_getenv(), which Android lacks: a privileged program must not trust its caller's environment */
inline const char *environmentValue(const char *name)
{
	return getauxval(AT_SECURE) ? nullptr : std::getenv(name);
}

} /* namespace acamera::config */
