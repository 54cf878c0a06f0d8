/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The Mali-C55 with a source wired straight to it
 */

#include "pipeline/device/isp_device.h"
#include "pipeline/device/media_path.h"
#include "pipeline/isp/c55_backend.h"

namespace libcamera::acamera {

namespace {

/* The ISP's frame starts are the sensor's, and the driver starts and stops both. Jobs have no raw buffer. */
class InlineBackend : public C55Backend
{
public:
	InlineBackend(IspDevice &isp, MediaPath path) : C55Backend(isp), path_(std::move(path)) {}

	int negotiateInput(CameraId, RawFormat &format, FormatUse use) override
	{
		return use == FormatUse::Set ? path_.configure(format.bus) : 0;
	}

private:
	FrameNumber frameStarted(Timestamp time, unsigned int count) override
	{
		return listener()->sensorFrameStarted(time, count);
	}

	void frameWritten(FrameNumber frame) override { listener()->sensorFrameEnded(frame); }

	MediaPath path_;
};

} /* namespace */

std::unique_ptr<IspBackend> createInlineBackend(IspDevice &isp, MediaEntity *source)
{
	std::optional<MediaPath> path = MediaPath::find(source, isp.entity);

	return path ? std::make_unique<InlineBackend>(isp, std::move(*path)) : nullptr;
}

} /* namespace libcamera::acamera */
