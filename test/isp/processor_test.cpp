/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP against its oracle, and against values worked out from the hardware's description
 */

#include "isp/processor.h"

#include <cmath>
#include <filesystem>
#include <numeric>
#include <random>

#include <gtest/gtest.h>

#include "isp/simd.h"

#include <hwy/targets.h>

#include "picture/picture.h"
#include "picture/srgb.h"

#include "reference.h"

namespace acamera::isp {

namespace {

using enum OutputFormat;
using abi::Q4_8;
using reference::Colours;
using reference::Image;

/* With no slack after the last row, so that a sanitizer sees any overrun. */
struct Frame {
	template<typename Function>
	Frame(Size size, unsigned int bitDepth, BayerOrder order, Function sample)
	{
		const Image image(size, sample);
		samples.assign(image.samples.begin(), image.samples.end());
		view = { samples.data(), size.width, size, bitDepth, order };
	}

	std::vector<uint16_t> samples;
	RawView view;
};

Frame flatFrame(std::array<int, 3> rgb, Size size = { 60, 30 }, BayerOrder order = BayerOrder::RGGB)
{
	return { size, 12, order, [&](int x, int y) { return rgb[reference::colourAt(order, x, y)]; } };
}

class Capture
{
public:
	Capture(OutputFormat format, Rectangle crop, Size size)
	{
		const bool planar = format == GREY || format == NV12M || format == NV21M;
		const bool wide = format == XBGR32 || format == ARGB2101010 || format == Y210;

		pixelBytes_ = planar ? 1 : (wide ? 4 : 2 + (format == BGR24));
		const std::size_t stride = pixelBytes_ * size.width;
		planes[0].resize(stride * size.height);
		if (format == NV12M || format == NV21M)
			planes[1].resize(stride * (size.height / 2));

		output = { format, crop, size, format >= YUYV && format != Bayer16, { { { planes[0].data(), stride }, { planes[1].data(), stride } } } };
	}

	Capture(OutputFormat format, Size size)
		: Capture(format, { 0, 0, size.width, size.height }, size)
	{
	}

	uint32_t word(int x, int y) const
	{
		uint32_t value = 0;
		for (int i = 0; i < pixelBytes_; i++)
			value |= uint32_t{ planes[0][(y * output.size.width + x) * pixelBytes_ + i] } << (8 * i);
		return value;
	}

	/* Red, green and blue, or Y, Cb and Cr, as a code and its number of bits. */
	std::pair<int, int> component(int c, int x, int y) const
	{
		const auto field = [&](int column, int shift, int bits) {
			return std::pair<int, int>(word(column, y) >> shift & ((1 << bits) - 1), bits);
		};
		const int shared = c ? x / 2 * 2 + c - 1 : x;

		switch (output.format) {
		case ARGB2101010:
			return field(x, 20 - 10 * c, 10);
		case RGB565:
			return field(x, c == 1 ? 5 : (c ? 0 : 11), c == 1 ? 6 : 5);
		case YUYV:
		case UYVY:
			return field(shared, (c == 0) == (output.format == YUYV) ? 0 : 8, 8);
		case Y210:
			return field(shared, c ? 22 : 6, 10);
		case GREY:
		case NV12M:
		case NV21M:
			if (c == 0)
				return field(x, 0, 8);
			return { planes[1][y / 2 * output.size.width + (shared ^ (output.format == NV21M))], 8 };
		default:
			return field(x, 16 - 8 * c, 8);
		}
	}

	std::array<int, 3> pixel(int x, int y) const
	{
		return { component(0, x, y).first, component(1, x, y).first, component(2, x, y).first };
	}

	std::array<std::vector<uint8_t>, 2> planes;
	Output output;

private:
	int pixelBytes_;
};

abi::Statistics run(const Frame &frame, const abi::IspSettings &settings, const Outputs &outputs = {},
		    unsigned int threads = 1)
{
	abi::Statistics statistics;
	Processor(threads).process(frame.view, settings, outputs, statistics);
	return statistics;
}

std::array<int, 3> develop(const Frame &frame, const abi::IspSettings &settings, OutputFormat format = ARGB2101010)
{
	const Capture capture(format, frame.view.size);
	run(frame, settings, { capture.output });
	return capture.pixel(10, 10);
}

/* Seeded frames and settings that reach every control, clipping at both ends. */
class Trial
{
public:
	explicit Trial(unsigned int seed)
		: random_(seed + 1)
	{
		settings.digitalGain = abi::Q5_8(1 + pick(4) / 8.0);
		settings.digitalGainOffset = 4096 * pick(16);
		settings.blackLevel.enabled = pick(4);
		for (unsigned int i = 0; i < 4; i++) {
			settings.blackLevel.offsets[i] = 256 * pick(256);
			settings.whiteBalance.gains[i] = Q4_8::fromBits(180 + pick(200));
			settings.meteringGains.gains[i] = Q4_8::fromBits(128 + 16 * pick(16));
		}

		chooseMesh();
		chooseColour();
		chooseHistogram(settings.aeHistogram, settings.aeWeights);
		chooseHistogram(settings.iridixHistogram, settings.iridixWeights);
		chooseAwb();
	}

	unsigned int pick(unsigned int count) { return random_() % count; }

	Frame frame(Size size)
	{
		const unsigned int bitDepth = 8 + 2 * pick(5);
		const auto order = static_cast<BayerOrder>(pick(4));

		return { size, bitDepth, order, [&](int x, int y) {
				const double wave = std::sin(x * 0.07 + reference::colourAt(order, x, y) * 0.3) * std::cos(y * 0.11);
				const double level = wave * wave * ((x + 2 * y) / 23 % 3 ? 0.5 : 1.1) + pick(64) / 2048.0;
				return std::min(level, 1.0) * ((1 << bitDepth) - 1);
			} };
	}

	abi::IspSettings settings;

private:
	void chooseMesh()
	{
		constexpr abi::MeshBank kBanks[] = { abi::MeshBank::Lights0And1, abi::MeshBank::Lights1And2,
						     abi::MeshBank::Lights0And2 };
		abi::MeshTables &mesh = settings.mesh;

		mesh.enabled = pick(4);
		mesh.show = !pick(12);
		mesh.scale = pick(8);
		mesh.columns = 16 << pick(2);
		mesh.rows = 16 << pick(2);
		settings.meshSelection.strength = abi::Q4_12::fromBits(2048 + pick(2049));

		for (unsigned int c = 0; c < 3; c++) {
			mesh.pageOfColour[c] = pick(3);
			settings.meshSelection.banks[c] = kBanks[pick(3)];
			settings.meshSelection.blend[c] = pick(256);
			for (abi::MeshTables::Table &table : mesh.pages[c])
				std::ranges::generate(table, [&] { return (100 + pick(100)) >> mesh.scale % 4; });
		}
	}

	abi::RgbLevels levels()
	{
		abi::RgbLevels result;
		for (unsigned int c = pick(2) * 3; c < 3; c++) {
			result.gains[c] = Q4_8::fromBits(200 + pick(120));
			result.offsets[c] = pick(100);
		}
		return result;
	}

	void chooseColour()
	{
		settings.colourMatrix.enabled = pick(4);
		settings.colourMatrix.levels = levels();
		for (unsigned int i = 0; i < 9; i++)
			settings.colourMatrix.coefficients[i] = abi::SignedQ4_8((i % 4 ? -0.3 : 1.2) + pick(100) / 256.0);

		for (abi::Gamma &gamma : settings.gamma) {
			const double knee = 1 + pick(3);
			gamma.enabled = pick(4);
			gamma.levels = levels();
			for (unsigned int i = 0; i < abi::kGammaNodes; i++)
				gamma.curve[i] = 4095 * knee * i / (128 + (knee - 1) * i);
		}
	}

	void chooseHistogram(abi::HistogramConfig &config, abi::ZoneWeights &weights)
	{
		constexpr int kPlaneModes[] = { 0, 1, 4, 5, 6, 7 };

		config.enabled = pick(8);
		config.skipX = pick(6);
		config.skipY = pick(2) * pick(7);
		config.offsetX = pick(2);
		config.offsetY = pick(2);
		config.scaleBottom = pick(5);
		config.scaleTop = pick(5);
		config.planes = static_cast<abi::HistogramPlanes>(kPlaneModes[pick(6)]);
		config.tap = static_cast<abi::HistogramTap>(pick(3));

		weights.columns = 1 + pick(15);
		weights.rows = 1 + pick(15);
		std::ranges::generate(weights.weights, [&] { return pick(16); });
	}

	void chooseAwb()
	{
		abi::AwbConfig &awb = settings.awb;

		awb.enabled = pick(8);
		awb.tap = static_cast<abi::AwbTap>(pick(2));
		awb.ratios = static_cast<abi::AwbRatios>(pick(2));
		awb.columns = 1 + pick(15);
		awb.rows = 1 + pick(15);
		if (!pick(4))
			return;

		awb.blackLevel = pick(50);
		awb.whiteLevel = 700 + pick(324);
		for (Q4_8 *limit : { &awb.crMin, &awb.cbMin })
			*limit = Q4_8::fromBits(64 + pick(64));
		for (Q4_8 *limit : { &awb.crLow, &awb.cbLow, &awb.crHigh, &awb.cbHigh })
			*limit = Q4_8::fromBits(128 + pick(256));
		for (Q4_8 *limit : { &awb.crMax, &awb.cbMax })
			*limit = Q4_8::fromBits(384 + pick(128));
	}

	std::minstd_rand random_;
};

void expectPicture(const Capture &capture, const Colours &expected)
{
	/* A sample on a rounding boundary ahead of gamma moves by the curve's slope. */
	constexpr double kSlack = 5.0;
	const Output &output = capture.output;
	const bool yuv = output.convertToYuv, halfHeight = output.format == NV12M || output.format == NV21M;

	for (int c = 0; c < (output.format == GREY ? 1 : 3); c++) {
		const Image &image = expected[c];
		const int right = yuv && c, down = halfHeight && c;
		double worst = 0.0;

		for (int y = 0; y < (image.height & ~down); y++) {
			for (int x = 0; x < (image.width & ~right); x++) {
				const double wanted = (image(x & ~right, y & ~down) + image(x | right, y & ~down) +
						       image(x & ~right, y | down) + image(x | right, y | down)) /
						      4;
				const auto [code, bits] = capture.component(c, x, y);
				const double step = 4096 >> bits;

				worst = std::max(worst, std::abs((code + (yuv ? 0.0 : 0.5)) * step - wanted) - step / 2);
			}
		}
		EXPECT_LE(worst, kSlack) << "component " << c << " of format " << static_cast<int>(output.format);
	}
}

/* Single precision puts the odd sample on the other side of a bin's edge or a limit. */
void expectHistogram(const abi::Histogram &actual, const abi::Histogram &expected)
{
	double moved = 0.0;
	for (unsigned int bin = 0; bin < abi::kHistogramBins; bin++)
		moved += std::abs(static_cast<double>(actual[bin]) - expected[bin]);

	EXPECT_LE(moved, 0.005 * std::accumulate(expected.begin(), expected.end(), 0.0));
}

void expectStatistics(const abi::Statistics &actual, const abi::Statistics &expected)
{
	EXPECT_EQ(actual.aeHistogram, expected.aeHistogram);
	expectHistogram(actual.iridixHistogram, expected.iridixHistogram);
	int movedPixels = 0;

	for (unsigned int zone = 0; zone < abi::kZones; zone++) {
		for (unsigned int bin = 0; bin < 5; bin++)
			ASSERT_NEAR(actual.fiveBin[zone].shares[bin], expected.fiveBin[zone].shares[bin], 1) << zone;

		const abi::FocusZone &focus = expected.focus[zone];
		ASSERT_NEAR(actual.focus[zone].intensity, focus.intensity, focus.intensity * 1e-5) << zone;
		ASSERT_NEAR(actual.focus[zone].edges, focus.edges, focus.edges * 1e-5) << zone;

		const abi::AwbZone &awb = expected.awb[zone];
		movedPixels += std::abs(static_cast<int>(actual.awb[zone].pixels - awb.pixels));
		if (actual.awb[zone].pixels == awb.pixels) {
			ASSERT_NEAR(actual.awb[zone].redRatio.bits(), awb.redRatio.bits(), 1) << zone;
			ASSERT_NEAR(actual.awb[zone].blueRatio.bits(), awb.blueRatio.bits(), 1) << zone;
		}
	}
	EXPECT_LE(movedPixels, 4);
}

std::vector<uint8_t> encoded(const abi::Statistics &statistics)
{
	std::array<uint8_t, abi::kStatisticsBufferSize> buffer{};
	abi::encodeStatistics(statistics, buffer);
	return { buffer.begin(), buffer.end() };
}

Capture randomCapture(Trial &trial, OutputFormat format, Size frame)
{
	Rectangle crop{ trial.pick(frame.width / 3 + 1), trial.pick(frame.height / 3 + 1) };
	crop.width = frame.width - crop.x - trial.pick(frame.width / 3 + 1);
	crop.height = frame.height - crop.y - trial.pick(frame.height / 3 + 1);

	const auto shrink = [&](unsigned int length) { return std::max(length * 8 / (8 + trial.pick(2) * trial.pick(57)), 1U); };
	return { format, crop, { shrink(crop.width), shrink(crop.height) } };
}

TEST(Isp, MatchesTheOracleOnEveryInstructionSet)
{
	constexpr Size kSizes[] = { { 144, 80 }, { 131, 77 }, { 270, 38 }, { 2, 2 }, { 5, 3 }, { 1950, 8 }, { 10, 1090 } };
	const std::vector<int64_t> targets = hwy::SupportedAndGeneratedTargets();

	/* One processor throughout, so that anything stale from the last frame shows. */
	Processor processor(2);

	for (unsigned int seed = 0; seed < 50; seed++) {
		Trial trial(seed);
		const Size size = kSizes[seed % std::size(kSizes)];
		const Frame frame = trial.frame(size);
		const reference::Taps taps(frame.view, trial.settings);
		const abi::Statistics expected = reference::statistics(taps, trial.settings);

		for (int64_t target : targets) {
			SCOPED_TRACE(testing::Message() << "seed " << seed << ", " << hwy::TargetName(target));
			hwy::SetSupportedTargetsForTest(target);

			const Capture whole(static_cast<OutputFormat>(seed % 10), size);
			const Capture part = randomCapture(trial, static_cast<OutputFormat>(trial.pick(10)), size);
			abi::Statistics statistics;
			processor.process(frame.view, trial.settings, { whole.output, part.output }, statistics);

			expectPicture(whole, reference::pipe(taps.corrected, trial.settings.gamma[0], whole.output));
			expectPicture(part, reference::pipe(taps.corrected, trial.settings.gamma[1], part.output));
			expectStatistics(statistics, expected);
		}
	}
	hwy::SetSupportedTargetsForTest(0);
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
		EXPECT_TRUE(std::equal(bytes.begin(), bytes.end(), capture.planes[0].begin())) << static_cast<int>(format);
	}
}

TEST(Isp, LumaHasLimitedScaleAndNoOffset)
{
	EXPECT_EQ(develop(flatFrame({ 0, 0, 0 }), {}, NV12M), (std::array{ 0, 128, 128 }));
	EXPECT_EQ(develop(flatFrame({ 4095, 4095, 4095 }), {}, NV12M), (std::array{ 220, 127, 128 }));
}

TEST(Isp, ClipsAfterEachGain)
{
	abi::IspSettings settings;
	settings.digitalGain = abi::Q5_8(2.0);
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

	abi::IspSettings settings;
	settings.digitalGain = abi::Q5_8(2.0);
	settings.aeHistogram.enabled = settings.awb.enabled = true;
	abi::Statistics statistics;
	Processor(2).processRgb({ red.view, green.view, blue.view }, settings, { capture.output }, statistics);

	for (int x = 0; x < 61; x++)
		EXPECT_EQ(capture.pixel(x, 29), (std::array{ 195 + x, 100 + x, x }));
	EXPECT_EQ(statistics.aeHistogram, abi::Histogram{});
	EXPECT_EQ(statistics.awb[1].pixels, 8U);
}

TEST(Isp, SeparateHistogramsGoByPositionAndFrameStitchFollowsDigitalGain)
{
	abi::IspSettings settings;
	settings.digitalGain = abi::Q5_8(2.0);
	settings.blackLevel = { true, { 4096, 4096, 4096, 4096 } };
	settings.aeHistogram = { .enabled = true, .skipX = 1, .planes = abi::HistogramPlanes::Separate, .tap = abi::HistogramTap::FrameStitch };

	abi::Histogram expected{};
	expected[10] = expected[256 + 20] = expected[512 + 20] = expected[768 + 30] = 15 * 60 * 30 / 12;
	EXPECT_EQ(run(flatFrame({ 240, 160, 80 }, { 60, 30 }, BayerOrder::BGGR), settings).aeHistogram, expected);
}

TEST(Isp, AwbRatiosIncludeWhiteBalance)
{
	const Frame frame = flatFrame({ 500, 2000, 1500 });
	abi::IspSettings settings;
	settings.whiteBalance.gains[0] = Q4_8(2.0);
	settings.awb.enabled = true;

	abi::AwbZone zone = run(frame, settings).awb.back();
	EXPECT_EQ(std::tuple(zone.redRatio.value(), zone.blueRatio.value(), zone.pixels), std::tuple(2.0f, 1.5f, 8U));

	settings.awb.ratios = abi::AwbRatios::OverGreen;
	zone = run(frame, settings).awb.back();
	EXPECT_EQ(std::tuple(zone.redRatio.value(), zone.blueRatio.value(), zone.pixels), std::tuple(0.5f, 0.75f, 8U));
}

TEST(Isp, SurvivesRegisterValuesThatMeanNothing)
{
	Trial trial(3);
	abi::IspSettings &settings = trial.settings;
	settings.mesh.enabled = settings.awb.enabled = settings.aeHistogram.enabled = true;
	settings.mesh.columns = settings.mesh.scale = settings.mesh.pageOfColour[0] = 255;
	settings.aeHistogram.skipX = settings.aeHistogram.skipY = settings.aeHistogram.scaleTop = 255;
	settings.mesh.rows = settings.awb.rows = settings.aeWeights.columns = 0;
	settings.iridixWeights.columns = settings.iridixWeights.rows = 255;

	const Capture outside(XBGR32, { 500, 0, 40, 40 }, { 40, 40 }), overlapping(NV12M, { 50, 50, 40, 40 }, { 40, 40 });
	const abi::Statistics statistics = run(trial.frame({ 64, 64 }), settings, { outside.output, overlapping.output });

	EXPECT_EQ(statistics.aeHistogram, abi::Histogram{});
	EXPECT_EQ(statistics.awb[0].pixels, 0U);
	EXPECT_EQ(outside.word(0, 0), 0U);
	EXPECT_NE(overlapping.planes[1].back(), 0);
}

TEST(Isp, ScalerRemovesDetailThatWouldAlias)
{
	/* The swing left of stripes with this period, in output pixels, after scaling by a quarter. */
	const auto contrast = [](double period) {
		const Frame stripes({ 400, 16 }, 12, {}, [&](int x, int) { return 2048 + 1600 * std::sin(x * M_PI / 2 / period); });
		const Capture capture(ARGB2101010, { 0, 0, 400, 16 }, { 100, 4 });
		abi::Statistics statistics;
		Processor(1).processRgb({ stripes.view, stripes.view, stripes.view }, {}, { capture.output }, statistics);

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

	std::string error;
	const picture::Picture photograph = picture::read(file, {}, error).value_or(picture::Picture{});
	ASSERT_FALSE(photograph.pixels.empty()) << error;

	/* The middle of the picture, to keep the test quick. */
	const Size size{ 756, 504 };
	const auto truth = [&](int c, int x, int y) { return photograph.row(y + size.height)[x + size.width][c]; };
	const Frame frame(size, 12, {}, [&](int x, int y) { return std::round(4095 * truth(reference::colourAt({}, x, y), x, y)); });

	const Capture capture(ARGB2101010, size);
	run(frame, {}, { capture.output });
	const Colours bilinear = reference::bilinearDemosaic(
		Image(size, [&](int x, int y) { return frame.samples[y * size.width + x]; }), {});

	/* Both results are cut to ten bits, and compared in sRGB. */
	const auto squaredError = [&](auto code) {
		double sum = 0.0;
		for (unsigned int i = 0; i < 3 * size.width * size.height; i++) {
			const int c = i % 3, x = i / 3 % size.width, y = i / 3 / size.width;
			sum += std::pow(picture::linearToSrgb((4 * code(c, x, y) + 1.5f) / 4095) - picture::linearToSrgb(truth(c, x, y)), 2);
		}
		return sum;
	};
	const double ours = squaredError([&](int c, int x, int y) { return capture.component(c, x, y).first; });
	const double theirs = squaredError([&](int c, int x, int y) { return std::lround(bilinear[c](x, y)) / 4; });

	RecordProperty("gain_db", std::to_string(10 * std::log10(theirs / ours)));
	EXPECT_GT(10 * std::log10(theirs / ours), 4.0);
}

} /* namespace */

} /* namespace acamera::isp */
