/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What stands in for the IPA on the test pattern generator
 */

#pragma once

#include <libcamera/ipa/acamera_ipa_interface.h>

#include "abi/extension.h"
#include "pipeline/common.h"

namespace libcamera::acamera {

/* A pattern must come out untouched, so only the frame rate is controlled. */
class PatternControl : public ipc::IPAAcameraInterface
{
public:
	int32_t init(const IPASettings &settings, const ipc::Hardware &hardware,
		     const ipc::SensorMode &mode, const ipc::SensorTiming &knownTiming,
		     std::string *error, ipc::SensorTiming *timing,
		     ControlInfoMap *controlInfo) override;
	int32_t configure(const ipc::StreamSetup &setup, ControlInfoMap *controlInfo) override;

	int32_t start(const ControlList &controls) override;
	void stop() override {}

	void planFrame(uint32_t id, const ControlList &controls) override;
	void processStatistics(const std::string &, const ipc::FrameRecord &,
			       const ipc::FrameRecord &) override {}
	void describeFrame(uint32_t requestSequence, const ipc::FrameRecord &frame) override;

private:
	int64_t durationUs(int32_t vblank) const;
	int32_t vblankFor(int64_t minUs, int64_t maxUs) const;
	void apply(const ControlList &controls);

	abi::Driver driver_;
	ipc::StreamSetup setup_;
	int32_t vblank_ = 0;
};

} /* namespace libcamera::acamera */
