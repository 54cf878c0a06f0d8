/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Match what is known of a sensor with what its driver offers
 */

#pragma once

#include <string>

#include "ipc/messages.h"
#include "sensor_helper.h"

namespace libcamera::ipa::acamera {

/* Takes out of `helper` what the driver lacks, and returns what the handler must know of the rest. */
SensorTiming fitToDriver(::acamera::sensors::SensorHelper &helper, const std::string &model, const Hardware &hardware,
			 SensorTiming known);

} /* namespace libcamera::ipa::acamera */
