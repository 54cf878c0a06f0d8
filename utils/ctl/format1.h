/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What recordings in format 1 do not say of themselves
 */

#pragma once

#include "ipc/recording.h"

namespace acamera::ctl {

/** Format 1 was written only by acamera 0.1.0 on libcamera 0.7.2, so it always has that version's control ids. */
libcamera::ipa::acamera::RecordingInfo format1Info();

} /* namespace acamera::ctl */
