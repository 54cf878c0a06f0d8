/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A stream, recorded frame by frame
 */

#pragma once

#include <chrono>
#include <map>

#include "c55/settings.h"

#include "pipeline.h"
#include "queue.h"

namespace acamera::compare {

/*
 * Both sides must hold their clocks while the program computes, so that all
 * that it does after a frame's event falls at the very start of that frame.
 */
class Stream
{
public:
	static constexpr unsigned int kBuffers = 12;

	Stream(const Graph &graph, const std::string &title, const Pipeline &pipeline);

	/* Each buffer is a fresh one. Parameters take the ISP to `settings`, with a digital gain of their own. */
	void queue(const std::string &node, unsigned int count);
	void start(const std::string &node);
	void stop(const std::string &node);
	/* Queues as many to every node but the IVC, and starts each. */
	void startAll(unsigned int count);
	/* Has the node write to buffers of another, which must not be streaming. */
	void borrowBuffers(const std::string &node, const std::string &lender);

	/* The IVC is given each frame when it has sent the last. */
	void runFrames(unsigned int count);
	/* Waits for one buffer, and reads no event. */
	void await(const std::string &node);
	/* Records whatever still happens in the time of several frames. */
	void linger();

	c55::IspSettings settings;

private:
	using Time = std::chrono::microseconds;

	struct Node {
		Node(const Graph &graph, const std::string &name) : queue(graph, name) {}

		Queue queue;
		uint32_t nextIndex = 0;
		std::vector<Descriptor> imports;
		std::vector<Mapping> importMappings;
	};

	uint32_t fill(Node &node, uint32_t index);
	void recordEvent();
	void recordFinished();
	void record(const Node &node, Buffer &buffer) const;
	std::string contents(const Node &node, const Buffer &buffer) const;
	std::string sinceFrameStart(Time time) const;

	const Graph &graph_;
	const c55::Driver driver_;
	Device isp_;
	std::map<std::string, Node> nodes_;

	c55::IspSettings sent_;
	std::optional<Time> frameStart_;
	unsigned int framesSinceStart_ = 0;
	bool sending_ = false;
};

} /* namespace acamera::compare */
