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

bool needsRaw(const Camera &camera, const CaptureConfig &config)
{
	const auto lacks = [&](const ControlId &id) { return !camera.controls().count(&id); };

	/* An ISP that cannot sharpen or denoise does neither, which may be what is wanted. */
	const auto beyondIsp = [&](const Step &step) {
		return (step.sharpness.value_or(0) > 0 && lacks(controls::Sharpness)) ||
		       (step.noiseReduction.value_or(NoiseReduction::Off) != NoiseReduction::Off &&
			lacks(controls::draft::NoiseReductionMode));
	};

	return config.mode == Mode::Zsl || config.dng || config.fromRaw || std::ranges::any_of(config.steps, beyondIsp);
}

std::unique_ptr<CameraConfiguration> configurationFor(Camera &camera, const CaptureConfig &config, StreamRole role)
{
	const bool raw = role == StreamRole::Raw;
	std::vector<StreamRole> roles{ role };
	if (camera.streams().size() > 1)
		roles.push_back(StreamRole::Viewfinder);

	std::unique_ptr<CameraConfiguration> streams = camera.generateConfiguration(roles);
	if (!streams || streams->empty())
		throw Error(camera.id(), raw ? "it cannot give raw frames" : "it cannot take stills");

	StreamConfiguration &still = streams->at(0);
	if (raw) {
		/* With no flips, the tuning's shading tables fit the frame as they are, and so a DNG too. */
		streams->orientation =
			orientationFromRotation(camera.properties().get(properties::Rotation).value_or(0));
	} else {
		/* A pipe that has once made YUV spoils RGB, so the two keep to their usual pipes. */
		still.pixelFormat = formats::XRGB8888;
		if (config.size.width)
			still.size = { config.size.width, config.size.height };
	}

	if (streams->size() > 1) {
		streams->at(1).pixelFormat = formats::NV12;
		streams->at(1).size =
			still.size.boundedTo({ kPreviewHeight * still.size.width / still.size.height, kPreviewHeight });
	}

	if (streams->validate() == CameraConfiguration::Invalid)
		throw Error(camera.id(), "it cannot give these streams");

	return streams;
}

} /* namespace */

std::unique_ptr<CameraConfiguration> chooseStreams(Camera &camera, const CaptureConfig &config)
{
	if (!needsRaw(camera, config)) {
		std::unique_ptr<CameraConfiguration> streams =
			configurationFor(camera, config, StreamRole::StillCapture);

		/* Linear output has had no colour matrix either, and 8 bits of it are a last resort. */
		const bool linear = streams->at(0).colorSpace.value_or(ColorSpace::Srgb).transferFunction ==
				    ColorSpace::TransferFunction::Linear;
		if (!linear || !camera.generateConfiguration({ StreamRole::Raw }))
			return streams;
	}

	return configurationFor(camera, config, StreamRole::Raw);
}

} /* namespace acamera::still */
