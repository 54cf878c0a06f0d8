/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The choice of streams
 */

#include "still/camera/streams.h"

#include <algorithm>

#include <libcamera/control_ids.h>
#include <libcamera/formats.h>
#include <libcamera/property_ids.h>

namespace acamera::still {

using namespace libcamera;

namespace {

bool needsRaw(const Camera &camera, const Order &order)
{
	const auto lacks = [&](const ControlId &id) { return !camera.controls().count(&id); };

	/* An ISP that cannot sharpen or denoise does neither, which may be what is wanted. */
	const auto beyondIsp = [&](const Step &step) {
		return (step.sharpness.value_or(0) > 0 && lacks(controls::Sharpness)) ||
		       (step.noiseReduction.value_or(NoiseReduction::Off) != NoiseReduction::Off &&
			lacks(controls::draft::NoiseReductionMode));
	};

	return order.mode == Mode::Zsl || order.dng || order.fromRaw || std::ranges::any_of(order.steps, beyondIsp);
}

std::unique_ptr<CameraConfiguration> configurationFor(Camera &camera, const Order &order, bool raw)
{
	std::vector<StreamRole> roles{ raw ? StreamRole::Raw : StreamRole::StillCapture };
	if (camera.streams().size() > 1)
		roles.push_back(StreamRole::Viewfinder);

	std::unique_ptr<CameraConfiguration> config = camera.generateConfiguration(roles);
	if (!config || config->empty())
		throw Error(camera.id(), raw ? "it cannot give raw frames" : "it cannot take stills");

	StreamConfiguration &still = config->at(0);
	if (raw) {
		/* With no flips, the tuning's shading tables fit the frame as they are, and so a DNG too. */
		config->orientation =
			orientationFromRotation(camera.properties().get(properties::Rotation).value_or(0));
	} else {
		/* A pipe that has once made YUV spoils RGB, so the two keep to their usual pipes. */
		still.pixelFormat = formats::XRGB8888;
		if (order.size.width)
			still.size = { order.size.width, order.size.height };
	}

	if (config->size() > 1) {
		config->at(1).pixelFormat = formats::NV12;
		config->at(1).size =
			still.size.boundedTo({ kPreviewHeight * still.size.width / still.size.height, kPreviewHeight });
	}

	if (config->validate() == CameraConfiguration::Invalid)
		throw Error(camera.id(), "it cannot give these streams");

	return config;
}

} /* namespace */

std::unique_ptr<CameraConfiguration> chooseStreams(Camera &camera, const Order &order)
{
	if (!needsRaw(camera, order)) {
		std::unique_ptr<CameraConfiguration> config = configurationFor(camera, order, false);

		/* Linear output has had no colour matrix either, and 8 bits of it are a last resort. */
		const bool linear = config->at(0).colorSpace.value_or(ColorSpace::Srgb).transferFunction ==
				    ColorSpace::TransferFunction::Linear;
		if (!linear || !camera.generateConfiguration({ StreamRole::Raw }))
			return config;
	}

	return configurationFor(camera, order, true);
}

} /* namespace acamera::still */
