/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Match what is known of a sensor with what its driver offers
 */

#include "ipa/sensor_fit.h"

#include <libcamera/base/log.h>

namespace libcamera {

LOG_DECLARE_CATEGORY(IPAAcamera)

namespace ipa::acamera {

namespace {

template<typename Feature>
uint32_t findControl(std::optional<Feature> &feature, const std::string &model, const Hardware &hardware)
{
	if (!feature)
		return 0;

	for (const SensorControl &control : hardware.privateControls) {
		if (control.name == feature->control)
			return control.id;
	}

	LOG(IPAAcamera, Warning) << "The sensor file of " << model << " names the control '" << feature->control
				 << "', which its driver lacks";
	feature.reset();

	return 0;
}

} /* namespace */

SensorTiming fitToDriver(::acamera::sensors::SensorHelper &helper, const std::string &model, const Hardware &hardware,
			 SensorTiming known)
{
	::acamera::sensors::Traits &traits = helper.traits;

	if (!helper.gain)
		LOG(IPAAcamera, Warning) << "The gain law of " << model
					 << " is not known, so it is guessed; a sensor file can give it";

	std::erase_if(helper.testPatterns,
		      [&](const auto &pattern) { return pattern.second > hardware.maxTestPatternCode; });

	known.badFirstFrames = helper.badFirstFrames;
	known.lineTimeError = traits.exposure.lineTimeFactor - 1;
	if (helper.delays) {
		known.exposureDelay = helper.delays->exposure;
		known.gainDelay = helper.delays->gain;
		known.blankingDelay = helper.delays->blanking;
	}

	known.temperatureControl = findControl(traits.temperature, model, hardware);
	known.conversionGainControl = findControl(traits.conversionGain, model, hardware);
	if (traits.conversionGain)
		known.conversionGainDelay = traits.conversionGain->delay;

	if (traits.whiteBalance && !hardware.hasBalanceGains) {
		LOG(IPAAcamera, Warning) << "The driver of " << model
					 << " has no red and blue balance, so the ISP applies them";
		traits.whiteBalance.reset();
	}

	known.balanceInSensor = traits.whiteBalance.has_value();
	if (traits.whiteBalance)
		known.balanceDelay = traits.whiteBalance->delay;

	return known;
}

} /* namespace ipa::acamera */

} /* namespace libcamera */
