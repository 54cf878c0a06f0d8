/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * How acamera-tune reports a failure
 */

#pragma once

#include <filesystem>

#include "base/error.h"

namespace acamera::tune {

using base::Error;

} /* namespace acamera::tune */
