/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One Mali-C55: its nodes, and what its silicon and driver can do
 */

#pragma once

#include <memory>
#include <vector>

#include "pipeline/device/isp_capabilities.h"
#include "pipeline/device/meta_queue.h"
#include "pipeline/device/output_pipe.h"

namespace libcamera {

class MediaDevice;
class MediaEntity;

namespace acamera {

/** \brief The nodes of one Mali-C55, which all of its cameras share */
struct IspDevice {
	static constexpr const char *kDriver = "mali-c55";
	static constexpr const char *kEntity = "mali-c55 isp";

	int open(MediaDevice &media);

	/* The device has gone. Its nodes are closed, since they would wake us without end. */
	void abandon();

	Signal<> lost;
	bool gone = false;
	MediaEntity *entity = nullptr;
	IspCapabilities capabilities;
	MetaQueue params;
	MetaQueue statistics;
	/* By c55::Pipe, and only those fitted. */
	std::vector<std::unique_ptr<OutputPipe>> pipes;
};

} /* namespace acamera */

} /* namespace libcamera */
