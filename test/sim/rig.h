/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A simulated board, driven by ioctls with no server or clock between
 */

#pragma once

#include <map>

#include <gtest/gtest.h>

#include "drivers/board.h"

namespace acamera::sim {

inline constexpr char kSensor[] = "ideal 1-001a";
inline constexpr char kIsp[] = "mali-c55 isp";
inline constexpr char kFrResizer[] = "mali-c55 resizer fr";
inline constexpr char kDsResizer[] = "mali-c55 resizer ds";
inline constexpr char kFr[] = "mali-c55 fr";
inline constexpr char kDs[] = "mali-c55 ds";
inline constexpr char kParams[] = "mali-c55 3a params";
inline constexpr char kStats[] = "mali-c55 3a stats";
inline constexpr base::Size kFrame{ 1280, 720 };

struct Dequeued {
	uint32_t index;
	uint32_t sequence;
	std::chrono::microseconds timestamp;
};

/* An open node. Functions that return int give the ioctl's result, and the rest expect success. */
class Client
{
public:
	explicit Client(Node &node);

	int ioctl(uint32_t request, void *argument);
	short poll(short events) const { return file_->poll(events); }

	v4l2_mbus_framefmt setPad(unsigned int pad, uint32_t code, base::Size size = kFrame);
	int select(uint32_t target, v4l2_rect &rect);
	int route(unsigned int sinkPad);
	int setControl(uint32_t id, int32_t value);
	v4l2_query_ext_ctrl queryControl(uint32_t id);
	void subscribe(uint32_t type);

	v4l2_format setFormat(uint32_t fourcc, base::Size size = kFrame);
	int allocate(uint32_t count, uint32_t memory = V4L2_MEMORY_MMAP);
	std::shared_ptr<Memory> memory(uint32_t index);
	int queue(uint32_t index, uint32_t bytesUsed = 0, uint32_t request = VIDIOC_QBUF);
	int queueImported(uint32_t index, const Memory &memory);
	std::vector<Dequeued> dequeueAll();
	int streamOn() { return ioctl(VIDIOC_STREAMON, &type_); }
	int streamOff() { return ioctl(VIDIOC_STREAMOFF, &type_); }
	/* Allocates and queues that many buffers first. */
	int start(uint32_t buffers);

private:
	int bufferIoctl(uint32_t request, v4l2_buffer &buffer, v4l2_plane plane);

	std::unique_ptr<File> file_;
	uint32_t type_ = 0;
	std::shared_ptr<Memory> exported_;
};

class Rig : public testing::Test
{
protected:
	Rig();
	~Rig() override;

	/* The board is built from `setup_` at first use, by default with the stock driver. */
	Board &board();
	Client open(const std::string &name);
	Client &node(const std::string &name);

	int link(const std::string &source, unsigned int sourcePad, const std::string &sink, unsigned int sinkPad,
		 bool enabled);
	void configurePipes();
	void configureInline();

	int queueParams(uint32_t index, const c55::IspSettings &settings);
	/* Starts the parameters with one buffer for each of these, and the statistics with eight. */
	void startMetadata(const std::vector<c55::IspSettings> &frames = { {} });

	void step() { board().timeline().runNextStep(); }
	/* From before the start of a sensor frame to after the end of its readout. */
	void runFrames(unsigned int count);
	/* A key's values in the truth so far, as text. */
	std::vector<std::string> truth(const std::string &key);

	BoardSetup setup_;

private:
	std::ostringstream truth_;
	std::unique_ptr<Board> board_;
	std::map<std::string, Client> clients_;
};

} /* namespace acamera::sim */
