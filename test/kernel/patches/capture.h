/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A short stream, with parameters that go to the driver just as they are
 */

#pragma once

#include <map>
#include <span>
#include <vector>

#include "c55/uapi.h"
#include "compare/pipeline.h"
#include "compare/queue.h"

#include "register_log.h"

namespace acamera::test {

class Payload
{
public:
	template<typename Block>
	Payload &add(uint16_t type, const Block &block, uint16_t flags = V4L2_ISP_PARAMS_FL_BLOCK_ENABLE)
	{
		return append({ type, flags, sizeof(block) }, reinterpret_cast<const uint8_t *>(&block));
	}

	/* With nothing but a header. */
	Payload &disable(uint16_t type)
	{
		return add(type, c55::uapi::BlockHeader{}, V4L2_ISP_PARAMS_FL_BLOCK_DISABLE);
	}

	std::vector<uint8_t> bytes() const;
	int submit(const compare::Queue &params, uint32_t request, uint32_t index) const;

private:
	Payload &append(c55::uapi::BlockHeader header, const uint8_t *block);

	std::vector<uint8_t> blocks_;
};

/* Streams without statistics. A refusal by the driver throws. */
class Capture
{
public:
	struct Frame {
		uint32_t sequence;
		std::vector<uint8_t> pixels; /* The first plane. */
	};

	/* `stride` is asked of the full-resolution pipe. */
	Capture(compare::Pipeline pipeline, unsigned int frames, uint32_t stride = 0);

	/* Each governs one frame, from the first. */
	void send(const Payload &payload);
	/* The full-resolution pipe goes first. */
	void start();
	/* Empty if none comes. */
	std::optional<Frame> take(const std::string &node = compare::kFr);
	void requeue(uint32_t index);
	/* Waits for the frames that are left. Returns the registers of them all. */
	std::vector<kernel::ConfigSpace> finish();

private:
	compare::Graph graph_ = compare::Graph::find("mali-c55").value();
	RegisterLog log_;
	std::map<std::string, compare::Queue> nodes_;
	unsigned int frames_;
	unsigned int sent_ = 0;
	unsigned int taken_ = 0;
};

/* One frame for each payload. */
std::vector<kernel::ConfigSpace> registersFor(const std::vector<Payload> &payloads,
					      const compare::Pipeline &pipeline = {});

} /* namespace acamera::test */
