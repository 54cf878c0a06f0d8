/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The Mali-C55's register window
 */

#pragma once

#include <filesystem>

#include "hardware/isp_core.h"

#include "soc.h"
#include "video_generator.h"

namespace acamera::kernel {

class Isp : public RegisterFile, public sim::FrameSink, private sim::IspInterrupts
{
public:
	/* Unless `recordFolder` is empty, each frame's configuration space is written to it. */
	Isp(Soc &soc, uint32_t fitted, uint64_t seed, std::filesystem::path recordFolder);

	bool wantsPixels() const override { return running(); }
	void frameStart(const sim::Frame &frame) override;
	void frameEnd(const sim::Frame &frame) override;

private:
	void written(uint32_t offset, uint32_t before) override;
	void frameStarted() override;
	void pipeFinished(c55::Pipe pipe) override;

	bool running() const;
	bool pingRequested() const;
	ConfigSpace requestedSpace();
	void record(const ConfigSpace &space);
	void interrupt(unsigned int bit);

	Soc &soc_;
	const std::filesystem::path recordFolder_;
	sim::IspCore core_;
	VideoGenerator generator_;

	uint64_t frames_ = 0;
	bool inFrame_ = false;
	std::array<bool, c55::kPipes> writesChroma_{};
};

} /* namespace acamera::kernel */
