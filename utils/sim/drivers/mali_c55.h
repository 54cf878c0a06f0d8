/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The mali-c55 driver: its graph, and what it does at each interrupt
 */

#pragma once

#include <deque>
#include <optional>

#include "drivers/c55_nodes.h"

namespace acamera::sim {

struct IspOptions {
	c55::Driver driver() const;
	/* Mainline's sequence numbers count finished capture buffers. */
	bool countsFrames() const { return sequenceCountsFrames.value_or(level == c55::DriverLevel::Extended); }

	c55::DriverLevel level = c55::DriverLevel::Extended;
	uint32_t unfitted = 0; /* Capability bits, beside the next two. */
	bool downscalePipe = true;
	bool frScaler = true;
	std::optional<bool> sequenceCountsFrames{};
	unsigned int zoneAgeFrames = 2;
};

class MaliC55 : private IspControl, private IspInterrupts
{
public:
	MaliC55(Kernel &kernel, const IspOptions &options, uint64_t seed);

	MediaDevice &media() { return media_; }
	void linkInput(Entity &source, unsigned int pad, uint32_t flags);

	/* Whether another frame would complete a buffer that the client waits for. */
	bool hasBuffers() const;

private:
	struct OutputPipe {
		OutputPipe(MaliC55 &driver, Kernel &kernel, c55::Pipe pipe);

		Resizer resizer;
		CaptureNode node;
	};

	void createGraph();
	bool ready() const;

	int startIfReady() override;
	void stopIfReady() override;
	void frameStarted() override;
	void pipeFinished(c55::Pipe pipe) override;

	const IspOptions options_;
	IspConfig shadow_;
	IspCore core_;

	MediaDevice media_;
	TpgSubdev tpg_;
	IspSubdev isp_;
	std::deque<OutputPipe> pipes_; /* By c55::Pipe. */
	ParamsNode params_;
	StatsNode stats_;

	bool streaming_ = false;
	uint32_t sequence_ = 0;
	uint32_t framesStarted_ = 0;
};

} /* namespace acamera::sim */
