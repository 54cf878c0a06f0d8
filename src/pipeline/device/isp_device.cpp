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

std::unique_ptr<IspDevice> IspDevice::open(MediaDevice &media)
{
	auto isp = std::make_unique<IspDevice>();

	isp->entity = media.getEntityByName(kEntity);
	isp->params = MetaQueue::open(media, "mali-c55 3a params");
	isp->statistics = MetaQueue::open(media, "mali-c55 3a stats");

	V4L2Subdevice core(isp->entity);
	const bool opened = !core.open();
	const std::optional<uint32_t> fitted = readControl(core, V4L2_CID_MALI_C55_CAPABILITIES);
	IspCapabilities &capabilities = isp->capabilities;
	capabilities.downscalePipe = fitted.value_or(0) & MALI_C55_GPS_DS_PIPE;
	capabilities.fullResolutionScaler = fitted.value_or(0) & MALI_C55_GPS_FRSCALER;

	isp->pipes.push_back(OutputPipe::open(media, c55::FullResolution));
	if (capabilities.downscalePipe)
		isp->pipes.push_back(OutputPipe::open(media, c55::Downscale));

	if (!opened || !fitted || !isp->params || !isp->statistics || !isp->pipes.front() || !isp->pipes.back()) {
		LOG(Acamera, Error) << "Cannot open the ISP of " << media.deviceNode();
		return nullptr;
	}

	capabilities.driver = identifyDriver(core, fitted.value_or(0), isp->params->bufferSize());
	capabilities.rawRoute = canRouteRaw(media);

	return isp;
}

void IspDevice::abandon()
{
	gone = true;
	params->close();
	statistics->close();
	for (const std::unique_ptr<OutputPipe> &pipe : pipes)
		pipe->close();

	lost.emit();
}

} /* namespace libcamera::acamera */
