/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Link validation, and what a started queue locks
 */

#include <deque>

#include "parts.h"
#include "pipeline.h"
#include "queue.h"

namespace acamera::compare {

namespace {

constexpr unsigned int kRounds = 100;
constexpr unsigned int kStepsPerRound = 10;
constexpr uint32_t kEmptyParamsBytes = 8;
constexpr Size kOtherSize{ 648, 480 };

using Link = std::pair<std::string, std::string>;

void recordLink(const Graph &graph, const Link &link, bool enabled)
{
	say((enabled ? "link " : "unlink ") + link.first + " to " + link.second + " -> " +
	    outcome(graph.link(link.first, link.second, enabled)));
}

void spoilFormat(const Graph &graph, Dice &dice)
{
	const std::pair<const char *, uint32_t> pads[] = { { kTpg, 0 },	      { kIsp, 0 },	 { kFrResizer, 0 },
							   { kFrResizer, 1 }, { kDsResizer, 0 }, { kDsResizer, 1 } };
	const auto [name, pad] = pads[dice.below(std::size(pads))];
	const uint32_t code =
		dice.pick({ MEDIA_BUS_FMT_SRGGB20_1X20, MEDIA_BUS_FMT_SGRBG20_1X20, MEDIA_BUS_FMT_YUV10_1X30 });

	say(name + (':' + std::to_string(pad)) + " becomes " +
	    dump(setPad(graph.open(name), pad, code, dice.oneIn(2) ? kOtherSize : kSmallest)));
}

void recordLocks(const Graph &graph, const char *name)
{
	const Device resizer = graph.open(name);

	v4l2_subdev_selection compose{ V4L2_SUBDEV_FORMAT_ACTIVE, 0, V4L2_SEL_TGT_COMPOSE, 0, {}, 0, {} };
	resizer.require(IOCTL(VIDIOC_SUBDEV_G_SELECTION), &compose);
	resizer.call(IOCTL(VIDIOC_SUBDEV_S_SELECTION), compose);

	/* No route is never valid, so the error tells whether the routes are locked. */
	resizer.call(IOCTL(VIDIOC_SUBDEV_S_ROUTING), v4l2_subdev_routing{ V4L2_SUBDEV_FORMAT_ACTIVE, 0, 0, 0, {} });
}

/* Says nothing that depends on frames, which may or may not have begun. */
void recordRound(const Graph &graph, const std::vector<Link> &links, Dice &dice)
{
	configure(graph, { .fr = Output{ V4L2_PIX_FMT_RGB565 }, .ds = Output{ V4L2_PIX_FMT_RGB565 } });
	say("round");

	for (uint32_t count = dice.below(5); count; count--) {
		const Link &link = links[dice.below(links.size())];
		recordLink(graph, link, link == links.back());
	}
	for (uint32_t count = dice.pick({ 0, 0, 1, 2 }); count; count--)
		spoilFormat(graph, dice);

	std::deque<Queue> queues;
	for (const char *name : { kFr, kDs, kParams, kStats })
		queues.emplace_back(graph, name).allocate(1);

	for (unsigned int step = 0; step < kStepsPerRound; step++) {
		const Queue &queue = queues[step < queues.size() && dice.below(3) ? step : dice.below(queues.size())];

		switch (step < queues.size() ? 0 : dice.below(5)) {
		case 0:
		case 1:
			queue.submit(VIDIOC_QBUF, 0, kEmptyParamsBytes);
			say(queue.name() + ": start -> " + outcome(queue.streamOn()));
			break;
		case 2:
			say(queue.name() + ": stop -> " + outcome(queue.streamOff()));
			break;
		case 3:
			recordLocks(graph, dice.oneIn(2) ? kFrResizer : kDsResizer);
			break;
		default:
			const Link &link = links[dice.below(links.size() - 1)];
			recordLink(graph, link, dice.oneIn(2));
		}
	}
}

} /* namespace */

void recordValidation(const Graph &graph, Dice &dice)
{
	/* The last is the one that starts off. */
	const std::vector<Link> links{ { kTpg, kIsp },	  { kFrResizer, kFr }, { kDsResizer, kDs },
				       { kParams, kIsp }, { kIsp, kStats },    { graph.input().name, kIsp } };

	configure(graph, { .source = Pipeline::Source::Input });

	for (unsigned int round = 0; round < kRounds; round++)
		recordRound(graph, links, dice);
}

} /* namespace acamera::compare */
