/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP as its driver sees it: two configuration spaces and interrupts
 */

#pragma once

#include <array>
#include <memory>
#include <random>
#include <vector>

#include "c55/settings.h"
#include "c55/statistics.h"
#include "hardware/frame.h"
#include "hardware/memory.h"
#include "softisp/processor.h"

namespace acamera::sim {

struct PipeConfig {
	bool rawBypass = false;
	base::Rectangle crop;
	bool convertToYuv = false;
	softisp::OutputFormat format = softisp::OutputFormat::XBGR32;
	base::Size size;
	/* With no memory the pipe writes nothing. */
	std::array<std::shared_ptr<Memory>, 2> planes;
	std::array<uint32_t, 2> strideBytes{};
};

struct IspConfig {
	c55::IspSettings settings;
	base::Size activeSize;
	base::Rectangle inputWindow;
	softisp::BayerOrder order = softisp::BayerOrder::RGGB;
	std::array<PipeConfig, c55::kPipes> pipes;
};

class IspInterrupts
{
public:
	virtual ~IspInterrupts() = default;

	virtual void frameStarted() = 0;
	virtual void pipeFinished(c55::Pipe pipe) = 0;
};

class IspCore : public FrameSink
{
public:
	enum class Space : uint8_t {
		InUse,
		Idle,
	};

	IspCore(Timeline &timeline, IspInterrupts &interrupts, uint64_t seed);

	/* Without `metering`, frames that no pipe writes are not worked on. */
	void start(bool metering);
	/* Abandons the frame in progress, and returns once its buffers are left alone. */
	void stop();

	/* The idle space takes over at the next frame start. */
	void writeIdleSpace(const IspConfig &config) { idleConfig_ = config; }
	/* The histograms have one memory. Zone statistics have one in each space. */
	c55::Statistics readStatistics(Space zones) const;
	/* Of the frame that has just ended. */
	const c55::Statistics &measured() const { return statistics_; }
	/* Between frames: Temper starts afresh with the next. */
	void forgetHistory()
	{
		timeline_.renderer().submit([this] { processor_.forgetHistory(); });
	}

	bool wantsPixels() const override;
	void frameStart(const Frame &frame) override;
	void frameEnd(const Frame &frame) override;

private:
	c55::Statistics junk();
	softisp::RawView throughInputPort(const softisp::RawView &input, std::vector<uint16_t> &storage) const;
	void render(const Picture &picture);

	Timeline &timeline_;
	IspInterrupts &interrupts_;
	std::mt19937 random_;

	bool running_ = false;
	bool meteringRead_ = false;
	bool inFrame_ = false;
	unsigned int spaceInUse_ = 0;
	IspConfig idleConfig_;
	std::array<c55::Statistics, 2> metering_;

	/* The renderer works on these from the start of a frame to its end. */
	IspConfig config_;
	softisp::Outputs outputs_;
	c55::Statistics statistics_;
	softisp::Processor processor_;
	std::array<std::vector<uint16_t>, 3> windowed_;
};

} /* namespace acamera::sim */
