/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One Mali-C55: its nodes, and what its silicon and driver can do
 */

#pragma once

#include <memory>
#include <vector>

#include "c55/extension.h"
#include "pipeline/common.h"
#include "pipeline/device/meta_queue.h"
#include "pipeline/device/output_pipe.h"

namespace libcamera {

class MediaDevice;
class MediaEntity;

namespace acamera {

struct IspCapabilities {
	c55::Driver driver{ c55::DriverLevel::Linux6_19 };
	bool downscalePipe = false;
	bool fullResolutionScaler = false;
	bool rawRoute = false;
};

struct IspDevice {
	static constexpr const char *kDriver = "mali-c55";
	static constexpr const char *kEntity = "mali-c55 isp";

	static std::unique_ptr<IspDevice> open(MediaDevice &media);

	/* The device has gone. Its nodes are closed, since they would wake us without end. */
	void abandon();

	Signal<> lost;
	bool gone = false;
	MediaEntity *entity = nullptr;
	IspCapabilities capabilities;
	std::unique_ptr<MetaQueue> params;
	std::unique_ptr<MetaQueue> statistics;
	/* By c55::Pipe, and only those fitted. */
	std::vector<std::unique_ptr<OutputPipe>> pipes;
};

} /* namespace acamera */

} /* namespace libcamera */
