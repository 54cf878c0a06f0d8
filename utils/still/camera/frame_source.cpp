/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A running camera, and its frames
 */

#include "still/camera/frame_source.h"

#include <libcamera/control_ids.h>

#include "ipa/controls/enumerators.h"

namespace acamera::still {

namespace controls = libcamera::controls;

Pixels Pixels::copy() const
{
	const auto memory = std::make_shared<std::vector<uint8_t>>();
	memory->reserve(bytes());

	Pixels copied = *this;
	for (std::span<const uint8_t> &plane : copied.planes)
		plane = { memory->insert(memory->end(), plane.begin(), plane.end()), plane.size() };
	copied.owner = memory;

	return copied;
}

Frame Frame::copy() const
{
	return { .good = good,
		 .sequence = sequence,
		 .start = start,
		 .metadata = metadata,
		 .step = step,
		 .still = still.copy(),
		 .preview = {} };
}

std::chrono::microseconds Frame::exposureTime() const
{
	return std::chrono::microseconds(metadata.get(controls::ExposureTime).value_or(0));
}

double Frame::analogueGain() const
{
	return metadata.get(controls::AnalogueGain).value_or(1.0F);
}

double Frame::digitalGain() const
{
	return metadata.get(controls::DigitalGain).value_or(1.0F);
}

Time Frame::duration() const
{
	constexpr int64_t kUsualUs = 33333;

	return std::chrono::microseconds(metadata.get(controls::FrameDuration).value_or(kUsualUs));
}

void setDetail(const Step &step, libcamera::ControlList &list)
{
	if (step.sharpness)
		list.set(controls::Sharpness, static_cast<float>(*step.sharpness));
	if (step.noiseReduction)
		list.set(controls::draft::NoiseReductionMode, static_cast<int32_t>(*step.noiseReduction));
}

} /* namespace acamera::still */
