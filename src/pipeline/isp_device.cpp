/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One Mali-C55: its nodes, and what its silicon and driver can do
 */

#include "pipeline/isp_device.h"

#include <linux/media/arm/mali-c55-config.h>

#include "libcamera/internal/media_device.h"
#include "libcamera/internal/v4l2_subdevice.h"

namespace libcamera::acamera {

namespace {

std::optional<uint32_t> readFittedBlocks(const MediaEntity *entity)
{
	static constexpr uint32_t kIds[] = { V4L2_CID_MALI_C55_CAPABILITIES };

	V4L2Subdevice isp(entity);
	if (isp.open())
		return std::nullopt;

	const ControlList values = isp.getControls(kIds);
	if (values.empty())
		return std::nullopt;

	return values.get(V4L2_CID_MALI_C55_CAPABILITIES).get<int32_t>();
}

} /* namespace */

std::unique_ptr<IspDevice> IspDevice::open(MediaDevice &media)
{
	auto isp = std::make_unique<IspDevice>();

	isp->entity = media.getEntityByName(kEntity);
	isp->params = MetaQueue::open(media, "mali-c55 3a params");
	isp->statistics = MetaQueue::open(media, "mali-c55 3a stats");

	const std::optional<uint32_t> fitted = readFittedBlocks(isp->entity);
	IspCapabilities &capabilities = isp->capabilities;
	capabilities.downscalePipe = fitted.value_or(0) & MALI_C55_GPS_DS_PIPE;
	capabilities.fullResolutionScaler = fitted.value_or(0) & MALI_C55_GPS_FRSCALER;

	isp->pipes.push_back(OutputPipe::open(media, abi::FullResolution));
	if (capabilities.downscalePipe)
		isp->pipes.push_back(OutputPipe::open(media, abi::Downscale));

	if (!fitted || !isp->params || !isp->statistics || !isp->pipes.front() || !isp->pipes.back()) {
		LOG(Acamera, Error) << "Cannot open the ISP of " << media.deviceNode();
		return nullptr;
	}

	/* No version or capability bit tells of the newer blocks, but the room for them does. */
	if (isp->params->bufferSize() >= abi::paramsBufferSize(abi::DriverLevel::Linux7_3))
		capabilities.level = abi::DriverLevel::Linux7_3;
	else
		LOG(Acamera, Warning) << "This kernel's driver has no colour matrix or gamma, so "
					 "pictures are linear and pale; Linux 7.3 has both";

	return isp;
}

} /* namespace libcamera::acamera */
