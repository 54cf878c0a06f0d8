/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A folder that lasts as long as a test
 */

#pragma once

#include "common/temporary_folder.h"

namespace acamera::test {

using ScratchFolder = tools::TemporaryFolder;

} /* namespace acamera::test */
