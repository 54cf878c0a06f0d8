/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The mali-c55 driver's capture, parameter and statistics nodes
 */

#pragma once

#include <deque>

#include "drivers/c55_subdevs.h"
#include "v4l2/video_node.h"

namespace acamera::sim {

inline constexpr char kIspDriver[] = "mali-c55";
inline constexpr char kIspModel[] = "ARM Mali-C55 ISP";

/* What the nodes need of the driver as a whole. */
class IspControl
{
public:
	virtual ~IspControl() = default;

	/* Both act only while every queue that the ISP waits for has started. */
	virtual int startIfReady() = 0;
	virtual void stopIfReady() = 0;
};

class CaptureNode : public VideoNode
{
public:
	CaptureNode(Kernel &kernel, c55::Pipe pipe, c55::DriverLevel level, IspControl &isp, Resizer &resizer,
		    PipeConfig &shadow);

	/* Points the shadow configuration at the next buffer, or at none. */
	void takeNextBuffer();
	/* Returns false if no buffer was being written. */
	bool finishBuffer(uint32_t sequence);

private:
	std::vector<uint32_t> pixelFormats(uint32_t busCode) const override;
	void adjust(v4l2_format &format) const override;
	int validateLink(const Link &link) const override;
	void receive(Buffer &buffer) override;
	int start() override;
	void stop() override;
	void release();

	c55::Pipe pipe_;
	bool patched_;
	IspControl &isp_;
	Resizer &resizer_;
	PipeConfig &shadow_;
	std::deque<Buffer *> taken_;
};

class MetaNode : public VideoNode
{
protected:
	MetaNode(Kernel &kernel, Device device, const Description &description, v4l2_meta_format format,
		 IspControl &isp);

private:
	std::vector<uint32_t> pixelFormats(uint32_t busCode) const override;
	void adjust(v4l2_format &) const override {}
	int start() override;
	void stop() override;

	IspControl &isp_;
};

class ParamsNode : public MetaNode
{
public:
	ParamsNode(Kernel &kernel, Device device, const c55::Driver &driver, IspControl &isp);

	void applyNextBuffer(c55::IspSettings &settings, uint32_t sequence);

private:
	int prepare(Buffer &buffer) override;

	c55::Driver driver_;
};

class StatsNode : public MetaNode
{
public:
	StatsNode(Kernel &kernel, Device device, IspControl &isp);

	void fillNextBuffer(const c55::Statistics &statistics, uint32_t sequence);

private:
	void receive(Buffer &buffer) override { setPayload(buffer); }
};

} /* namespace acamera::sim */
