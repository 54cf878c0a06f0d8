/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The IPA as the pipeline handler sees it
 */

#pragma once

#include <memory>
#include <optional>
#include <string>

#include <libcamera/ipa/acamera_ipa_interface.h>

#include "ipa/controller.h"
#include "ipa/controls/control_table.h"

namespace libcamera::ipa::acamera {

class IPAAcamera : public IPAAcameraInterface
{
public:
	int32_t init(const IPASettings &settings, const Hardware &hardware, const SensorMode &mode,
		     const SensorTiming &knownTiming, std::string *error, SensorTiming *timing,
		     ControlInfoMap *controlInfo) override;
	int32_t configure(const StreamSetup &setup, ControlInfoMap *controlInfo) override;

	int32_t start(const ControlList &controls) override;
	void stop() override {}

	void planFrame(uint32_t id, const ControlList &controls) override;
	void processStatistics(const std::string &statistics, const FrameRecord &last,
			       const FrameRecord &beforeLast) override;
	void describeFrame(uint32_t requestSequence, const FrameRecord &frame) override;

private:
	std::unique_ptr<Controller> controller_;
	std::optional<ControlTable> controls_;
	/* What the plans so far leave in the ISP; nothing is known of it at a start. */
	std::optional<abi::IspSettings> isp_;
	Seconds algorithmTime_{}; /* Since the last plan was sent. */
};

} /* namespace libcamera::ipa::acamera */
