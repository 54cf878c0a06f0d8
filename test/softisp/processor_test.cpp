/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP against its oracle, and against values worked out from the hardware's description
 */

#include "softisp/processor.h"

#include <cmath>
#include <filesystem>
#include <numeric>
#include <random>

#include <gtest/gtest.h>

#include "base/simd.h"

#include <hwy/targets.h>

#include "base/srgb.h"
#include "imageio/picture.h"

#include "fixture.h"

namespace acamera::softisp {

namespace {

void expectPicture(const Capture &capture, const Colours &expected)
{
	/* A sample on a rounding boundary ahead of gamma moves by the curve's slope. */
	constexpr double kSlack = 8.0;
	const Output &output = capture.output;

	for (int c = 0; c < (output.format == GREY ? 1 : 3); c++)
		EXPECT_LE(worstError(capture, c, expected[c]), kSlack)
			<< "component " << c << " of format " << static_cast<int>(output.format);
}

/* Single precision puts the odd sample on the other side of a bin's edge or a limit. */
void expectHistogram(const c55::Histogram &actual, const c55::Histogram &expected)
{
	double moved = 0.0;
	for (unsigned int bin = 0; bin < c55::kHistogramBins; bin++)
		moved += std::abs(static_cast<double>(actual[bin]) - expected[bin]);

	EXPECT_LE(moved, 0.005 * std::accumulate(expected.begin(), expected.end(), 0.0));
}

void expectStatistics(const c55::Statistics &actual, const c55::Statistics &expected)
{
	EXPECT_EQ(actual.aeHistogram, expected.aeHistogram);
	expectHistogram(actual.iridixHistogram, expected.iridixHistogram);
	int movedPixels = 0;

	for (unsigned int zone = 0; zone < c55::kZones; zone++) {
		for (unsigned int bin = 0; bin < 5; bin++)
			ASSERT_NEAR(actual.fiveBin[zone].shares[bin], expected.fiveBin[zone].shares[bin], 1) << zone;

		const c55::FocusZone &focus = expected.focus[zone];
		ASSERT_NEAR(actual.focus[zone].intensity, focus.intensity, focus.intensity * 1e-5) << zone;
		ASSERT_NEAR(actual.focus[zone].edges, focus.edges, focus.edges * 1e-4) << zone;

		const c55::AwbZone &awb = expected.awb[zone];
		movedPixels += std::abs(static_cast<int>(actual.awb[zone].pixels - awb.pixels));
		if (actual.awb[zone].pixels == awb.pixels) {
			ASSERT_NEAR(actual.awb[zone].redRatio.bits(), awb.redRatio.bits(), 1) << zone;
			ASSERT_NEAR(actual.awb[zone].blueRatio.bits(), awb.blueRatio.bits(), 1) << zone;
		}
	}
	EXPECT_LE(movedPixels, 4);
}

std::vector<uint8_t> encoded(const c55::Statistics &statistics)
{
	std::array<uint8_t, c55::kStatisticsBufferSize> buffer{};
	c55::encodeStatistics(statistics, buffer);
	return { buffer.begin(), buffer.end() };
}

TEST(Isp, MatchesTheOracleOnEveryInstructionSet)
{
	constexpr Size kSizes[] = {
		{ 144, 80 }, { 131, 77 }, { 270, 38 }, { 2, 2 }, { 5, 3 }, { 1950, 8 }, { 10, 1090 }
	};
	const std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();

	/* One processor throughout, so that anything stale from the last frame shows. */
	Processor processor(2);

	for (unsigned int seed = 0; seed < 50; seed++) {
		Trial trial(seed);
		const Size size = kSizes[seed % std::size(kSizes)];
		const Frame frame = trial.frame(size);
		const reference::Taps taps(frame.view, trial.settings);
		const c55::Statistics expected = reference::statistics(taps, trial.settings);

		for (int64_t target : targets) {
			SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << hwy::TargetName(target));
			hwy::SetSupportedTargetsForTest(target);

			const Capture whole(static_cast<OutputFormat>(seed % 10), size);
			const Capture part = randomCapture(trial, static_cast<OutputFormat>(trial.pick(10)), size);
			c55::Statistics statistics;
			processor.process(frame.view, trial.settings, { whole.output, part.output }, statistics);

			expectPicture(whole, reference::pipe(taps.corrected, trial.settings, 0, whole.output));
			expectPicture(part, reference::pipe(taps.corrected, trial.settings, 1, part.output));
			expectStatistics(statistics, expected);
		}
	}
	hwy::SetSupportedTargetsForTest(0);
}

TEST(Isp, AnImpossibleFrameIsRefused)
{
	const Frame frame = flatFrame({ 100, 100, 100 });
	Processor processor(1);
	c55::Statistics statistics;
	EXPECT_EQ(processor.process(frame.view, {}, {}, statistics), 0);

	RawView narrow = frame.view;
	narrow.samplesPerRow--;
	EXPECT_EQ(processor.process(narrow, {}, {}, statistics), -EINVAL);
	EXPECT_EQ(processor.processRgb({ frame.view, frame.view, narrow }, {}, {}, statistics), -EINVAL);
}

TEST(Isp, ResultsDependOnNeitherThreadsNorOutputs)
{
	for (unsigned int seed = 0; seed < 10; seed++) {
		Trial trial(seed);
		const Frame frame = trial.frame({ 201, 151 });
		const Capture first = randomCapture(trial, static_cast<OutputFormat>(seed), frame.view.size);
		const auto statistics = encoded(run(frame, trial.settings, { first.output }));

		EXPECT_EQ(encoded(run(frame, trial.settings)), statistics);
		for (unsigned int threads : { 0, 2, 7 }) {
			const Capture again(first.output.format, first.output.crop, first.output.size);
			EXPECT_EQ(encoded(run(frame, trial.settings, { again.output }, threads)), statistics);
			EXPECT_EQ(again.planes, first.planes);
		}
	}
}

TEST(Isp, LaysFormatsOutAsV4l2Does)
{
	/* The default matrix gives Y 1731, Cb 1603 and Cr 2635.5 in twelve bits. */
	const Frame frame = flatFrame({ 0xc00, 0x700, 0x440 });
	const std::pair<OutputFormat, std::vector<uint8_t>> cases[] = {
		{ XBGR32, { 0x44, 0x70, 0xc0, 0xff } },
		{ ARGB2101010, { 0x10, 0x01, 0x07, 0xf0 } },
		{ RGB565, { 0x88, 0xc3 } },
		{ BGR24, { 0x44, 0x70, 0xc0, 0x44 } },
		{ YUYV, { 108, 100, 108, 165 } },
		{ UYVY, { 100, 108, 165, 108 } },
		{ Y210, { 0x40, 0x6c, 0x40, 0x64, 0x40, 0x6c, 0xc0, 0xa4 } },
		{ Bayer16, { 0x00, 0xc0, 0x00, 0x70 } },
	};

	for (const auto &[format, bytes] : cases) {
		const Capture capture(format, frame.view.size);
		run(frame, {}, { capture.output });
		EXPECT_TRUE(std::equal(bytes.begin(), bytes.end(), capture.planes[0].begin()))
			<< static_cast<int>(format);
	}
}

TEST(Isp, LumaHasLimitedScaleAndNoOffset)
{
	EXPECT_EQ(develop(flatFrame({ 0, 0, 0 }), {}, NV12M), (std::array{ 0, 128, 128 }));
	EXPECT_EQ(develop(flatFrame({ 4095, 4095, 4095 }), {}, NV12M), (std::array{ 220, 127, 128 }));
}

TEST(Isp, ClipsAfterEachGain)
{
	c55::IspSettings settings;
	settings.digitalGain = c55::Q5_8(2.0);
	settings.digitalGainOffset = 256 << 8;
	settings.blackLevel = { true, { 256 << 8, 256 << 8, 256 << 8, 256 << 8 } };
	settings.whiteBalance.gains[0] = Q4_8(0.5);

	/* Red clips at 4096, loses its black level and is halved. Blue is below black. */
	for (int order = 0; order < 4; order++)
		EXPECT_EQ(develop(flatFrame({ 3000, 756, 100 }, { 60, 30 }, static_cast<BayerOrder>(order)), settings),
			  (std::array{ 1920 / 4, 1000 / 4, 0 }));
}

TEST(Isp, BypassIgnoresSettingsAndCrop)
{
	Trial trial(1);
	const Frame frame = trial.frame({ 75, 21 });
	const Capture capture(Bayer16, { 4, 4, 8, 8 }, frame.view.size);
	run(frame, trial.settings, { capture.output }, 2);

	for (unsigned int i = 0; i < frame.samples.size(); i++)
		ASSERT_EQ(capture.word(i % 75, i / 75), uint32_t{ frame.samples[i] } << (16 - frame.view.bitDepth));
}

TEST(Isp, FullColourInputSkipsRawStages)
{
	const Size size{ 61, 30 };
	const auto ramp = [&](int start) { return Frame(size, 8, {}, [=](int x, int) { return start + x; }); };
	const Frame red = ramp(195), green = ramp(100), blue = ramp(0);
	const Capture capture(XBGR32, size);

	c55::IspSettings settings;
	settings.digitalGain = c55::Q5_8(2.0);
	settings.aeHistogram.enabled = settings.awb.enabled = true;
	c55::Statistics statistics;
	Processor(2).processRgb({ red.view, green.view, blue.view }, settings, { capture.output }, statistics);

	for (int x = 0; x < 61; x++)
		EXPECT_EQ(capture.pixel(x, 29), (std::array{ 195 + x, 100 + x, x }));
	EXPECT_EQ(statistics.aeHistogram, c55::Histogram{});
	EXPECT_EQ(statistics.awb[1].pixels, 8U);
}

TEST(Isp, SeparateHistogramsGoByPositionAndFrameStitchFollowsDigitalGain)
{
	c55::IspSettings settings;
	settings.digitalGain = c55::Q5_8(2.0);
	settings.blackLevel = { true, { 4096, 4096, 4096, 4096 } };
	settings.aeHistogram = { .enabled = true,
				 .skipX = 1,
				 .planes = c55::HistogramPlanes::Separate,
				 .tap = c55::HistogramTap::FrameStitch };

	c55::Histogram expected{};
	expected[10] = expected[256 + 20] = expected[512 + 20] = expected[768 + 30] = 15 * 60 * 30 / 12;
	EXPECT_EQ(run(flatFrame({ 240, 160, 80 }, { 60, 30 }, BayerOrder::BGGR), settings).aeHistogram, expected);
}

TEST(Isp, AwbRatiosIncludeWhiteBalance)
{
	const Frame frame = flatFrame({ 500, 2000, 1500 });
	c55::IspSettings settings;
	settings.whiteBalance.gains[0] = Q4_8(2.0);
	settings.awb.enabled = true;

	c55::AwbZone zone = run(frame, settings).awb.back();
	EXPECT_EQ(std::tuple(zone.redRatio.value(), zone.blueRatio.value(), zone.pixels), std::tuple(2.0f, 1.5f, 8U));

	settings.awb.ratios = c55::AwbRatios::OverGreen;
	zone = run(frame, settings).awb.back();
	EXPECT_EQ(std::tuple(zone.redRatio.value(), zone.blueRatio.value(), zone.pixels), std::tuple(0.5f, 0.75f, 8U));
}

TEST(Isp, SurvivesRegisterValuesThatMeanNothing)
{
	Trial trial(3);
	c55::IspSettings &settings = trial.settings;
	settings.mesh.enabled = settings.awb.enabled = settings.aeHistogram.enabled = true;
	settings.mesh.columns = settings.mesh.scale = settings.mesh.pageOfColour[0] = 255;
	settings.aeHistogram.skipX = settings.aeHistogram.skipY = settings.aeHistogram.scaleTop = 255;
	settings.mesh.rows = settings.awb.rows = settings.aeWeights.columns = 0;
	settings.iridixWeights.columns = settings.iridixWeights.rows = 255;

	const Capture outside(XBGR32, { 500, 0, 40, 40 }, { 40, 40 }),
		overlapping(NV12M, { 50, 50, 40, 40 }, { 40, 40 });
	const c55::Statistics statistics =
		run(trial.frame({ 64, 64 }), settings, { outside.output, overlapping.output });

	EXPECT_EQ(statistics.aeHistogram, c55::Histogram{});
	EXPECT_EQ(statistics.awb[0].pixels, 0U);
	EXPECT_EQ(outside.word(0, 0), 0U);
	EXPECT_NE(overlapping.planes[1].back(), 0);
}

TEST(Isp, ScalerRemovesDetailThatWouldAlias)
{
	/* The swing left of stripes with this period, in output pixels, after scaling by a quarter. */
	const auto contrast = [](double period) {
		const Frame stripes({ 400, 16 }, 12, {},
				    [&](int x, int) { return 2048 + 1600 * std::sin(x * M_PI / 2 / period); });
		const Capture capture(ARGB2101010, { 0, 0, 400, 16 }, { 100, 4 });
		c55::Statistics statistics;
		Processor(1).processRgb({ stripes.view, stripes.view, stripes.view }, {}, { capture.output },
					statistics);

		int peak = 0;
		for (int x = 4; x < 96; x++)
			peak = std::max(peak, std::abs(capture.pixel(x, 2)[1] - 512));
		return peak / 400.0;
	};

	EXPECT_GT(contrast(7.3), 0.9);
	EXPECT_LT(contrast(1.2), 0.03);
}

TEST(Isp, DemosaicBeatsBilinearByFourDecibels)
{
	const std::filesystem::path file = "/usr/share/libjxl-testdata/jxl/flower/flower.png";
	if (!std::filesystem::exists(file))
		GTEST_SKIP() << "libjxl-testdata is not installed";

	const imageio::Picture photograph = imageio::read(file);

	/* The middle of the picture, to keep the test quick. */
	const Size size{ 756, 504 };
	const auto truth = [&](int c, int x, int y) { return photograph.row(y + size.height)[x + size.width][c]; };
	const Frame frame(size, 12, {},
			  [&](int x, int y) { return std::round(4095 * truth(reference::colourAt({}, x, y), x, y)); });

	const Capture capture(ARGB2101010, size);
	run(frame, {}, { capture.output });
	const Colours bilinear = reference::bilinearDemosaic(
		Image(size, [&](int x, int y) { return frame.samples[y * size.width + x]; }), {});

	/* Both results are cut to ten bits, and compared in sRGB. */
	const auto squaredError = [&](auto code) {
		double sum = 0.0;
		for (unsigned int i = 0; i < 3 * size.width * size.height; i++) {
			const int c = i % 3, x = i / 3 % size.width, y = i / 3 / size.width;
			sum += std::pow(base::linearToSrgb((4 * code(c, x, y) + 1.5f) / 4095) -
						base::linearToSrgb(truth(c, x, y)),
					2);
		}
		return sum;
	};
	const double ours = squaredError([&](int c, int x, int y) { return capture.component(c, x, y).first; });
	const double theirs = squaredError([&](int c, int x, int y) { return std::lround(bilinear[c](x, y)) / 4; });

	RecordProperty("gain_db", std::to_string(10 * std::log10(theirs / ours)));
	EXPECT_GT(10 * std::log10(theirs / ours), 4.0);
}

} /* namespace */

} /* namespace acamera::softisp */
