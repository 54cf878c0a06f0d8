/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the handler demands of the IPA's answers
 */

#pragma once

#include <string>

#include "ipc/messages.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

/* Each returns what is wrong, or nothing. */
std::string checkControls(const ControlInfoMap &controls);
std::string checkMetadata(const ControlList &metadata);
std::string checkTiming(const ipc::SensorTiming &timing, const ipc::Hardware &hardware);
std::string checkPlan(const ipc::FramePrepared &plan, const ipc::Hardware &hardware, const ipc::SensorMode &mode);

} /* namespace libcamera::acamera */
