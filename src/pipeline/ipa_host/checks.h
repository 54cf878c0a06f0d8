/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the handler demands of the IPA's answers
 */

#pragma once

#include "pipeline/ipa_host/common.h"

/* Each returns 0, or -EINVAL with what the IPA sent, such as "a gain code of -1", in the log. */

namespace libcamera::acamera {

/** Each range has the type and the shape of its control. */
int checkControls(const ControlInfoMap &controls, base::ErrorLog &log);
/** Each value has the type and the shape of its control, and none is the handler's to report. */
int checkMetadata(const ControlList &metadata, base::ErrorLog &log);
/** The delays are plausible, and each sensor control is one that the driver has. */
int checkTiming(const ipc::SensorTiming &timing, const ipc::Hardware &hardware, base::ErrorLog &log);
/** The sensor's and the lens's values are within the drivers' ranges, and the rest is well formed and bounded. */
int checkFrame(const ipc::FramePrepared &frame, const ipc::Hardware &hardware, const ipc::SensorMode &mode,
	       base::ErrorLog &log);

} /* namespace libcamera::acamera */
