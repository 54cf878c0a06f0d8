/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One Mali-C55: its nodes, and what its silicon and driver can do
 */

#include "pipeline/device/isp_device.h"

#include <linux/media/arm/mali-c55-config.h>

#include "libcamera/internal/media_device.h"
#include "libcamera/internal/v4l2_subdevice.h"

namespace libcamera::acamera {

namespace {

std::optional<uint32_t> readControl(V4L2Subdevice &isp, uint32_t id)
{
	if (!isp.controls().count(id))
		return std::nullopt;

	const ControlList values = isp.getControls(std::array{ id });
	if (values.empty())
		return std::nullopt;

	return values.get(id).get<int32_t>();
}

c55::Driver identifyDriver(V4L2Subdevice &isp, uint32_t fitted, std::size_t paramsSize)
{
	/* No version or capability bit tells of mainline's newer blocks, but the room for them does. */
	if (paramsSize < c55::paramsBufferSize(c55::DriverLevel::Linux7_3)) {
		LOG(Acamera, Warning) << "This kernel's driver has no colour matrix or gamma, so "
					 "pictures are linear and pale; Linux 7.3 has both";
		return { c55::DriverLevel::Linux6_19, fitted };
	}

	const std::optional<uint32_t> blocks = readControl(isp, V4L2_CID_MALI_C55_EXT_BLOCKS);
	const std::optional<uint32_t> firstType = readControl(isp, V4L2_CID_MALI_C55_EXT_FIRST_TYPE);
	if (!blocks || !firstType || paramsSize < c55::paramsBufferSize(c55::DriverLevel::Extended)) {
		LOG(Acamera, Info)
			<< "This kernel's driver has no Iridix, denoising or sharpening, so tone is mapped globally";
		return { c55::DriverLevel::Linux7_3, fitted };
	}

	c55::Driver driver(c55::DriverLevel::Extended, fitted);
	driver.blocks &= *blocks;
	driver.firstType = *firstType;

	return driver;
}

/* Mainline keeps V4L2's streams API switched off, and with it the choice of the resizer's route. */
bool canRouteRaw(MediaDevice &media)
{
	const std::unique_ptr<V4L2Subdevice> resizer = V4L2Subdevice::fromEntityName(&media, "mali-c55 resizer fr");
	if (!resizer->open() && resizer->caps().hasStreams())
		return true;

	LOG(Acamera, Info) << "This kernel has v4l2_subdev_enable_streams_api off, so there is no raw stream";
	return false;
}

} /* namespace */

int IspDevice::open(MediaDevice &media)
{
	entity = media.getEntityByName(kEntity);
	V4L2Subdevice core(entity);

	int ret = params.open(media, "mali-c55 3a params");
	if (!ret)
		ret = statistics.open(media, "mali-c55 3a stats");
	if (!ret)
		ret = core.open();
	if (ret)
		return ret;

	const std::optional<uint32_t> fitted = readControl(core, V4L2_CID_MALI_C55_CAPABILITIES);
	if (!fitted) {
		LOG(Acamera, Error) << "The ISP does not tell its capabilities";
		return -ENODEV;
	}

	capabilities.downscalePipe = *fitted & MALI_C55_GPS_DS_PIPE;
	capabilities.fullResolutionScaler = *fitted & MALI_C55_GPS_FRSCALER;

	for (unsigned int pipe = 0; pipe < capabilities.pipes(); pipe++) {
		pipes.push_back(std::make_unique<OutputPipe>(static_cast<c55::Pipe>(pipe)));
		if ((ret = pipes.back()->open(media)))
			return ret;
	}

	capabilities.driver = identifyDriver(core, *fitted, params.bufferSize());
	capabilities.rawRoute = canRouteRaw(media);

	return 0;
}

void IspDevice::abandon()
{
	gone = true;
	params.close();
	statistics.close();
	for (const std::unique_ptr<OutputPipe> &pipe : pipes)
		pipe->close();

	lost.emit();
}

} /* namespace libcamera::acamera */
