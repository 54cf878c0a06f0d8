/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Where a camera's frames come from
 */

#include "pipeline/input/source.h"

#include "libcamera/internal/v4l2_subdevice.h"

namespace libcamera::acamera {

int Source::readTiming(V4L2Subdevice &device, ipc::SensorMode &mode)
{
	static constexpr uint32_t kIds[] = { V4L2_CID_PIXEL_RATE, V4L2_CID_HBLANK, V4L2_CID_VBLANK };

	device.updateControlInfo();

	const ControlList values = device.getControls(kIds);
	if (values.empty() || values.get(V4L2_CID_PIXEL_RATE).get<int64_t>() <= 0) {
		LOG(Acamera, Error) << device.deviceNode() << " does not tell its frame timing";
		return -EINVAL;
	}

	const ControlInfo &vblank = device.controls().at(V4L2_CID_VBLANK);

	mode.pixelRate = values.get(V4L2_CID_PIXEL_RATE).get<int64_t>();
	mode.lineLength = mode.size.width + values.get(V4L2_CID_HBLANK).get<int32_t>();
	mode.minVblank = vblank.min().get<int32_t>();
	mode.maxVblank = vblank.max().get<int32_t>();

	/* The margin shows only in how far the longest exposure falls short of the frame. */
	const auto exposure = device.controls().find(V4L2_CID_EXPOSURE);
	if (exposure != device.controls().end()) {
		const int32_t frameLines = mode.size.height + values.get(V4L2_CID_VBLANK).get<int32_t>();

		mode.minExposureLines = std::max(exposure->second.min().get<int32_t>(), 1);
		mode.exposureMarginLines = std::max(frameLines - exposure->second.max().get<int32_t>(), 0);
	}

	return 0;
}

void Source::writeControl(V4L2Subdevice &device, uint32_t id, std::optional<int32_t> &value)
{
	if (!value)
		return;

	ControlList list(device.controls());
	list.set(id, *value);

	if (device.setControls(&list))
		value.reset();
	else
		value = list.get(id).get<int32_t>();
}

} /* namespace libcamera::acamera */
