/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The memory graph's own parts: the IVC's link, and capture by the CRU
 */

#include <chrono>
#include <poll.h>

#include "parts.h"
#include "pipeline.h"
#include "queue.h"

namespace acamera::compare {

namespace {

constexpr unsigned int kCruBuffersToStart = 4;

constexpr uint32_t kFourccs[] = { V4L2_PIX_FMT_SRGGB8,	  V4L2_PIX_FMT_SBGGR8,	  V4L2_PIX_FMT_RAW_CRU10,
				  V4L2_PIX_FMT_RAW_CRU12, V4L2_PIX_FMT_RAW_CRU14, V4L2_PIX_FMT_SRGGB16,
				  V4L2_PIX_FMT_SGBRG16 };
constexpr uint32_t kCodes[] = { MEDIA_BUS_FMT_SRGGB8_1X8,   MEDIA_BUS_FMT_SBGGR10_1X10, MEDIA_BUS_FMT_SRGGB12_1X12,
				MEDIA_BUS_FMT_SGBRG14_1X14, MEDIA_BUS_FMT_SRGGB16_1X16, MEDIA_BUS_FMT_SRGGB20_1X20 };

void recordStart(Queue &queue, const std::string &situation, unsigned int buffers)
{
	queue.allocate(kCruBuffersToStart);
	for (uint32_t index = 0; index < buffers; index++)
		queue.submit(VIDIOC_QBUF, index);

	say(queue.name() + ": start with " + situation + " -> " + outcome(queue.streamOn()));
}

/* With one subdevice, if it is named, at another size. */
void configureCapture(const Graph &graph, uint32_t fourcc, const std::string &misfit = "")
{
	const v4l2_mbus_framefmt sensor = getPad(graph.open(graph.sensor().name), 0);

	for (const Entity &entity : graph.entities()) {
		if (entity.isMainline() && !entity.isVideo())
			setPad(graph.open(entity.name), 0, sensor.code,
			       { sensor.width + (entity.name == misfit ? 2 : 0), sensor.height });
	}

	Queue(graph, kCru).setFormat(fourcc, sensor.width, sensor.height);
}

void recordFrames(const Queue &cru, unsigned int count)
{
	using namespace std::chrono;
	std::optional<microseconds> previous;

	for (unsigned int i = 0; i < count; i++) {
		Buffer buffer = cru.buffer(0);
		cru.await(POLLIN);
		cru.call(IOCTL(VIDIOC_DQBUF), buffer.argument());

		const microseconds time =
			seconds(buffer.fields.timestamp.tv_sec) + microseconds(buffer.fields.timestamp.tv_usec);
		say("  after " + std::to_string(round<milliseconds>(time - previous.value_or(time)).count()) + " ms," +
		    describeImage(cru.bytes(buffer.fields.index)));
		previous = time;
	}
}

void queueRange(const Queue &cru, uint32_t first, uint32_t end)
{
	for (uint32_t index = first; index < end; index++)
		cru.call(IOCTL(VIDIOC_QBUF), cru.buffer(index).argument());
}

} /* namespace */

void recordIvcLink(const Graph &graph, Dice &)
{
	configure(graph, {});

	for (const uint32_t fourcc : kFourccs) {
		for (const uint32_t code : kCodes) {
			for (const uint32_t width : { kSmallest.width, kSmallest.width + 2 }) {
				Queue ivc(graph, kIvc);
				ivc.setFormat(fourcc, width, kSmallest.height);
				setPad(graph.open(kIvcBlock), 0, code, kSmallest);
				recordStart(ivc, dump(std::array{ fourcc, code, width }), 0);
			}
		}
	}
}

void recordCapture(const Graph &graph, Dice &)
{
	auto tryStart = [&](uint32_t fourcc, const std::string &misfit) {
		configureCapture(graph, fourcc, misfit);
		Queue cru(graph, kCru);
		recordStart(cru, dump(fourcc) + (misfit.empty() ? "" : " and a misfit in " + misfit),
			    kCruBuffersToStart);
	};

	for (const uint32_t fourcc : kFourccs)
		tryStart(fourcc, "");
	for (const Entity &entity : graph.entities()) {
		if (entity.isMainline() && !entity.isVideo())
			tryStart(V4L2_PIX_FMT_RAW_CRU12, entity.name);
	}

	configureCapture(graph, V4L2_PIX_FMT_RAW_CRU12);
	Queue cru(graph, kCru);
	cru.allocate(8);

	for (const char *title : { "## it starts with the fourth buffer, and runs dry", "## and again" }) {
		say(title);
		queueRange(cru, 0, kCruBuffersToStart - 1);
		cru.call(IOCTL(VIDIOC_STREAMON), cru.type());
		say("with three buffers, poll -> " + std::to_string(cru.poll(POLLIN, 300)));

		queueRange(cru, kCruBuffersToStart - 1, kCruBuffersToStart);
		recordFrames(cru, kCruBuffersToStart);
		queueRange(cru, 4, 5);
		recordFrames(cru, 1);
		queueRange(cru, 5, 8);
		recordFrames(cru, 2);
		queueRange(cru, 0, 3);
		recordFrames(cru, 3);
		cru.call(IOCTL(VIDIOC_STREAMOFF), cru.type());
	}
}

} /* namespace acamera::compare */
