/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Names shared by all of the IPA's host
 */

#pragma once

#include <libcamera/base/log.h>

#include "base/error_log.h"
#include "ipc/messages.h"

namespace libcamera {

LOG_DECLARE_CATEGORY(Acamera)

namespace acamera {

namespace base = ::acamera::base;
namespace c55 = ::acamera::c55;
namespace ipc = ipa::acamera;

} /* namespace acamera */

} /* namespace libcamera */
