/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A stream, recorded frame by frame
 */

#include "stream.h"

#include <cstring>
#include <poll.h>

#include "c55/params_writer.h"
#include "c55/statistics.h"
#include "c55/uapi.h"

namespace acamera::compare {

namespace {

constexpr int kLingerMs = 300;
/* Until this many frames have started, part of the statistics is whatever the memory held. */
constexpr unsigned int kFramesToHistograms = 2;
constexpr unsigned int kFramesToZones = 3;

std::string describeStatistics(std::span<const uint8_t> bytes, unsigned int framesSinceStart)
{
	if (framesSinceStart < kFramesToHistograms)
		return "";

	const c55::Statistics decoded = c55::decodeStatistics(bytes.first<c55::kStatisticsBufferSize>());
	const auto top = std::find_if(decoded.aeHistogram.rbegin(), decoded.aeHistogram.rend(), std::identity());

	mali_c55_stats_buffer raw;
	std::memcpy(&raw, bytes.data(), sizeof(raw));

	std::string histograms = " bins used " + std::to_string(decoded.aeHistogram.rend() - top) + " histograms " +
				 checksum(raw.ae_1024bin_hist) + ' ' + checksum(raw.iridix_1024bin_hist);
	if (framesSinceStart < kFramesToZones)
		return histograms;

	return histograms + " zones " + checksum(raw.ae_5bin_hists) + ' ' + checksum(raw.awb_ratios) + ' ' +
	       checksum(raw.af_statistics);
}

} /* namespace */

Stream::Stream(const Graph &graph, const std::string &title, const Pipeline &pipeline)
	: graph_(graph), driver_(graph.driver()), isp_(graph.open(kIsp))
{
	say("## " + title);
	configure(graph, pipeline);

	const std::pair<const char *, bool> used[] = {
		{ kFr, pipeline.fr.has_value() },
		{ kDs, pipeline.ds.has_value() },
		{ kParams, pipeline.params },
		{ kStats, pipeline.stats },
		{ kIvc, pipeline.source == Pipeline::Source::Input && graph.has(kIvc) },
	};
	for (const auto &[name, linked] : used) {
		if (linked)
			nodes_.try_emplace(name, graph, name).first->second.queue.allocate(kBuffers);
	}

	v4l2_event_subscription subscription{ V4L2_EVENT_FRAME_SYNC, 0, 0, {} };
	isp_.require(IOCTL(VIDIOC_SUBSCRIBE_EVENT), &subscription);

	settings.aeHistogram.enabled = settings.iridixHistogram.enabled = settings.awb.enabled = true;
}

/* Returns the bytes used. */
uint32_t Stream::fill(Node &node, uint32_t index)
{
	if (node.queue.name() == kParams) {
		settings.digitalGain = c55::Q5_8((index + 4) / 16.0);
		const uint32_t used = c55::writeParams(settings, &sent_, driver_, node.queue.bytes(index));
		sent_ = settings;
		return used;
	}

	if (node.queue.name() == kIvc) {
		const std::span<uint8_t> bytes = node.queue.bytes(index);
		for (std::size_t i = 0; i < bytes.size(); i++)
			bytes[i] = i % (101 + 10 * index);
		return bytes.size();
	}

	return 0;
}

void Stream::queue(const std::string &name, unsigned int count)
{
	Node &node = nodes_.at(name);

	for (unsigned int i = 0; i < count; i++) {
		const uint32_t index = node.nextIndex++;
		Buffer buffer = node.queue.buffer(index);

		v4l2_plane plane{ fill(node, index), 0, {}, 0, {} };
		if (!node.imports.empty())
			plane.m.fd = node.imports.at(index).get();
		buffer.setPlane(0, plane);

		say(name + ": queue " + std::to_string(index) + " -> " +
		    outcome(node.queue.ioctl(VIDIOC_QBUF, &buffer.argument())));
	}
}

void Stream::start(const std::string &name)
{
	say(name + ": start -> " + outcome(nodes_.at(name).queue.streamOn()));
	framesSinceStart_ = 0;
	frameStart_.reset();

	/* The first parameters come back as the ISP starts. */
	if (nodes_.contains(kParams))
		nodes_.at(kParams).queue.recordPoll();
}

void Stream::stop(const std::string &name)
{
	const Node &node = nodes_.at(name);
	say(name + ": stop -> " + outcome(node.queue.streamOff()));

	for (uint32_t index = 0; index < node.nextIndex; index++)
		node.queue.call(IOCTL(VIDIOC_QUERYBUF), node.queue.buffer(index).argument());
}

void Stream::startAll(unsigned int count)
{
	for (const auto &[name, node] : nodes_) {
		queue(name, name == kIvc ? 0 : count);
		start(name);
	}
}

void Stream::borrowBuffers(const std::string &name, const std::string &lenderName)
{
	Node &node = nodes_.at(name);
	const v4l2_pix_format_mplane pix = node.queue.format().fmt.pix_mp;

	Queue lender(graph_, lenderName);
	lender.setFormat(pix.pixelformat, pix.width, pix.height);
	lender.allocate(kBuffers);

	node.queue.allocate(kBuffers, V4L2_MEMORY_DMABUF);
	for (uint32_t index = 0; index < kBuffers; index++) {
		node.imports.push_back(lender.exportPlane(index));
		node.importMappings.emplace_back(node.imports.back().get(), lender.bytes(index).size(), 0);
	}
}

void Stream::runFrames(unsigned int count)
{
	for (unsigned int i = 0; i < count; i++) {
		if (nodes_.contains(kIvc)) {
			if (sending_)
				await(kIvc);
			queue(kIvc, 1);
			sending_ = true;
		}

		isp_.await(POLLPRI);
		recordEvent();
	}
}

void Stream::await(const std::string &name)
{
	const Node &node = nodes_.at(name);
	node.queue.await(V4L2_TYPE_IS_OUTPUT(node.queue.type()) ? POLLOUT : POLLIN);
	sending_ &= name != kIvc;

	if (std::optional<Buffer> buffer = node.queue.dequeue())
		record(node, *buffer);
}

void Stream::linger()
{
	say("linger");
	if (isp_.poll(POLLPRI, kLingerMs))
		recordEvent();
	else
		recordFinished();
}

void Stream::recordEvent()
{
	v4l2_event event{};
	isp_.require(IOCTL(VIDIOC_DQEVENT), &event);

	const Time time(event.timestamp.tv_sec * std::micro::den + event.timestamp.tv_nsec / 1000);
	say("frame start: sequence " + std::to_string(event.u.frame_sync.frame_sequence) + ", event " +
	    std::to_string(event.sequence) + sinceFrameStart(time));

	frameStart_ = time;
	framesSinceStart_++;
	recordFinished();
}

void Stream::recordFinished()
{
	for (const auto &[name, node] : nodes_) {
		while (std::optional<Buffer> buffer = name == kIvc ? std::nullopt : node.queue.dequeue())
			record(node, *buffer);
	}
}

void Stream::record(const Node &node, Buffer &buffer) const
{
	const v4l2_buffer &fields = buffer.fields;
	const Time time(fields.timestamp.tv_sec * std::micro::den + fields.timestamp.tv_usec);

	say("  " + node.queue.name() + ": buffer " + std::to_string(fields.index) + ", sequence " +
	    std::to_string(fields.sequence) + (time.count() ? sinceFrameStart(time) : ", no time") +
	    ", flags, field, bytes " + dump(std::array{ fields.flags, fields.field, buffer.plane(0).bytesused }) +
	    contents(node, buffer));
}

std::string Stream::contents(const Node &node, const Buffer &buffer) const
{
	const uint32_t index = buffer.fields.index;

	if (V4L2_TYPE_IS_OUTPUT(buffer.fields.type))
		return "";
	if (node.queue.name() == kStats)
		return describeStatistics(node.queue.bytes(index), framesSinceStart_);
	if (!node.imports.empty())
		return describeImage(node.importMappings.at(index).bytes());

	std::string text;
	for (unsigned int plane = 0; plane < buffer.planeCount(); plane++)
		text += describeImage(node.queue.bytes(index, plane));
	return text;
}

std::string Stream::sinceFrameStart(Time time) const
{
	if (!frameStart_)
		return "";

	return ", at " + std::to_string(std::chrono::round<std::chrono::milliseconds>(time - *frameStart_).count()) +
	       " ms";
}

} /* namespace acamera::compare */
