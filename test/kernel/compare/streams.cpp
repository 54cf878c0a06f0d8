/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The order, timing and contents of events and buffers
 */

#include "parts.h"
#include "stream.h"

namespace acamera::compare {

namespace {

using Source = Pipeline::Source;

constexpr Size kLarger{ 800, 600 };
constexpr Pipeline kBothPipes{ .size = kLarger,
			       .fr = Output{ V4L2_PIX_FMT_BGR24, kLarger },
			       .ds = Output{ V4L2_PIX_FMT_RGB565 } };

void recordSteady(const Graph &graph, const std::string &title, const Pipeline &pipeline, unsigned int frames)
{
	Stream stream(graph, title, pipeline);
	stream.startAll(frames);
	stream.runFrames(frames);
}

void recordStarvation(const Graph &graph, Source source, const char *starved)
{
	Pipeline pipeline = kBothPipes;
	pipeline.source = source;
	Stream stream(graph, starved + std::string(" runs dry"), pipeline);

	for (const char *node : { kFr, kDs, kParams, kStats })
		stream.queue(node, node == std::string(starved) ? 2 : 8);
	stream.startAll(0);
	stream.runFrames(4);
	stream.queue(starved, 2);
	stream.runFrames(4);
}

void recordLateBuffers(const Graph &graph)
{
	Stream stream(graph, "streaming before there are buffers", kBothPipes);
	stream.startAll(0);

	for (const char *node : { kStats, kDs, kParams }) {
		stream.queue(node, 3);
		stream.linger();
	}

	stream.queue(kFr, 3);
	stream.runFrames(3);
}

void recordLateReader(const Graph &graph)
{
	Stream stream(graph, "events are not read for three frames", {});
	stream.startAll(6);
	stream.runFrames(3);

	for (unsigned int i = 0; i < 3; i++)
		stream.await(kStats);
	stream.runFrames(2);
}

/* The stop comes between frames: what it does to one in progress is up to the silicon. */
void recordRestart(const Graph &graph, const char *node)
{
	Stream stream(graph, node + std::string(" stops and starts again"), kBothPipes);
	stream.startAll(7);
	stream.runFrames(3);
	stream.await(kFr);
	stream.await(kDs);

	stream.stop(node);
	stream.linger();
	stream.queue(node, 3);
	stream.start(node);
	stream.runFrames(4);
}

void recordChanges(const Graph &graph)
{
	Stream stream(graph, "crop, pattern and blanking change", kBothPipes);
	const Device tpg = graph.open(kTpg);
	const Device resizer = graph.open(kDsResizer);

	stream.startAll(Stream::kBuffers);
	stream.runFrames(2);

	for (const v4l2_rect &crop : { v4l2_rect{ 40, 20, 700, 500 }, { 700, -2, 10, 9000 }, { 0, 0, 800, 600 } }) {
		resizer.call(IOCTL(VIDIOC_SUBDEV_S_SELECTION),
			     v4l2_subdev_selection{ V4L2_SUBDEV_FORMAT_ACTIVE, 0, V4L2_SEL_TGT_CROP, 0, crop, 0, {} });
		stream.runFrames(1);
	}

	tpg.call(IOCTL(VIDIOC_S_CTRL), v4l2_control{ V4L2_CID_TEST_PATTERN, 2 });
	stream.runFrames(3);
	tpg.call(IOCTL(VIDIOC_S_CTRL), v4l2_control{ V4L2_CID_VBLANK, 2000 });
	stream.runFrames(3);
}

void recordImported(const Graph &graph)
{
	Stream stream(graph, "imported buffers", {});
	stream.borrowBuffers(kFr, kDs);
	stream.startAll(3);
	stream.runFrames(3);
}

void recordRaw(const Graph &graph, const char *first, const char *second)
{
	Stream stream(graph, std::string("raw, with ") + second + " started last",
		      { .fr = Output{ V4L2_PIX_FMT_SRGGB16 }, .ds = Output{ V4L2_PIX_FMT_RGB565 } });

	for (const char *node : { kParams, kStats, first, second }) {
		stream.queue(node, 3);
		stream.start(node);
	}
	stream.runFrames(3);
}

void setMainlineBlocks(c55::IspSettings &settings, Dice &dice)
{
	auto gain = [&] { return c55::Q4_8(0.5 + dice.below(256) / 256.0); };

	settings.blackLevel = {
		true, { dice.below(0x10000), dice.below(0x10000), dice.below(0x10000), dice.below(0x10000) }
	};
	settings.whiteBalance = { { gain(), gain(), gain(), gain() } };
	settings.meteringGains = { { gain(), gain(), gain(), gain() } };
	settings.aeHistogram.skipX = settings.iridixHistogram.skipY = 1;
	settings.awb.columns = 12;

	for (c55::ZoneWeights *zones : { &settings.aeWeights, &settings.iridixWeights })
		std::generate(zones->weights.begin(), zones->weights.end(),
			      [&] { return dice.below(c55::kMaxZoneWeight + 1); });

	settings.mesh.enabled = true;
	settings.meshSelection.blend = { 40, 120, 200 };
	for (auto &page : settings.mesh.pages) {
		for (c55::MeshTables::Table &table : page)
			std::generate(table.begin(), table.end(), [&] { return 100 + dice.below(60); });
	}

	settings.colourMatrix.enabled = true;
	settings.colourMatrix.levels = { { gain(), gain(), gain() }, { 3, 20, 100 } };
	for (unsigned int i = 0; i < settings.colourMatrix.coefficients.size(); i++)
		settings.colourMatrix.coefficients[i] = c55::SignedQ4_8(i % 4 ? dice.below(64) / -256.0 : 1.5);

	for (c55::Gamma &gamma : settings.gamma) {
		gamma.enabled = true;
		gamma.levels = { { gain(), gain(), gain() }, { 50, 10, 0 } };
		for (unsigned int node = 0; node < c55::kGammaNodes; node++)
			gamma.curve[node] = node * 31 + dice.below(31);
	}
}

void recordBlocks(const Graph &graph, Dice &dice)
{
	c55::IspSettings busy;

	{
		Stream stream(graph, "every block", kBothPipes);
		setMainlineBlocks(stream.settings, dice);
		busy = stream.settings;
		stream.queue(kParams, 2);

		c55::ExtensionSettings::forEach([](mali_c55_ext_block, auto &unit) { unit.enabled = true; },
						stream.settings.extension);
		stream.queue(kParams, 2);
		stream.settings.blackLevel.offsets = {};
		stream.queue(kParams, 1);
		stream.settings.blackLevel = busy.blackLevel;
		stream.queue(kParams, 1);
		stream.settings.blackLevel.enabled = false;

		stream.startAll(Stream::kBuffers - 6);
		for (const char *node : { kFr, kDs, kStats })
			stream.queue(node, 3);
		stream.runFrames(9);
	}

	Stream stream(graph, "what is left of those blocks in the next stream", kBothPipes);
	stream.settings.mesh = busy.mesh;
	stream.startAll(4);
	stream.runFrames(4);
}

} /* namespace */

void recordStreams(const Graph &graph, Dice &dice)
{
	recordSteady(graph, "one pipe", {}, 5);
	recordSteady(graph, "both pipes", kBothPipes, 5);
	recordSteady(graph, "the downscale pipe alone",
		     { .size = kLarger, .fr = {}, .ds = Output{ V4L2_PIX_FMT_XBGR32 } }, 3);
	recordSteady(graph, "no pipe", { .fr = {} }, 4);
	recordSteady(graph, "no parameters or statistics", { .params = false, .stats = false }, 3);
	recordSteady(graph, "an RGB source", { .source = Source::RgbPattern, .stats = false }, 3);
	recordSteady(graph, "from the input", { .source = Source::Input, .ds = Output{ V4L2_PIX_FMT_RGB565 } }, 5);

	for (const char *node : { kFr, kParams, kStats }) {
		recordStarvation(graph, Source::Pattern, node);
		recordRestart(graph, node);
	}

	recordStarvation(graph, Source::Input, kDs);
	recordLateBuffers(graph);
	recordLateReader(graph);
	recordChanges(graph);
	recordImported(graph);

	if (graph.hasRouting()) {
		recordRaw(graph, kDs, kFr);
		recordRaw(graph, kFr, kDs);
	}

	/* From here on the stock driver leaves state behind. */
	recordBlocks(graph, dice);

	for (const uint32_t fourcc :
	     { V4L2_PIX_FMT_ARGB2101010, V4L2_PIX_FMT_YUYV, V4L2_PIX_FMT_UYVY, V4L2_PIX_FMT_Y210, V4L2_PIX_FMT_NV12M,
	       V4L2_PIX_FMT_NV21M, V4L2_PIX_FMT_GREY, V4L2_PIX_FMT_XBGR32 }) {
		constexpr Size kPadded{ 650, 482 };
		recordSteady(graph, "format " + dump(fourcc),
			     { .size = kPadded, .fr = Output{ fourcc, kPadded }, .ds = Output{ fourcc } }, 3);
	}
}

} /* namespace acamera::compare */
