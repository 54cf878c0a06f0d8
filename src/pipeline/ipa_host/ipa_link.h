/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the handler sees of the algorithms
 */

#pragma once

#include <string>
#include <string_view>

#include <libcamera/base/signal.h>

#include "ipc/messages.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

/* All that comes out of it has been checked. */
class IpaLink
{
public:
	virtual ~IpaLink() = default;

	/* These wait for the answer, and log why they fail. */
	virtual std::optional<ipc::Ready> init(const ipc::Init &camera) = 0;
	virtual std::optional<ControlInfoMap> configure(const ipc::Configure &setup) = 0;
	virtual int start(const ControlList &controls) = 0;
	/* No signal is emitted after it. */
	virtual void stop() {}

	/* The answers may come before these return. Only one plan is asked for at a time. */
	virtual void prepareFrame(uint32_t id, const ControlList &controls) = 0;
	virtual void processStatistics([[maybe_unused]] const ipc::Statistics &statistics) {}
	virtual void fillMetadata(const ipc::FillMetadata &request) = 0;

	/* While an application has the camera. */
	virtual void acquire() {}
	virtual void release() {}

	Signal<const ipc::FramePrepared &> framePrepared;
	Signal<const ipc::MetadataFilled &> metadataFilled;
	/* No plan will come. */
	Signal<> gaveUp;
};

} /* namespace libcamera::acamera */
