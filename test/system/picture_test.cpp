/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Denoising, sharpening, shading, YUV, effects and test patterns in closed loop
 */

#include "libcamera/internal/mapped_framebuffer.h"

#include "support/window_scene.h"

#include "simulated.h"

namespace acamera::test {

namespace {

/* Of each request: the green codes along the middle row. */
std::vector<std::vector<double>> middleRows(Script script)
{
	Client client;
	client.configure();

	std::vector<std::vector<double>> rows;
	script.eachShot = [&](const Shot &, const Request &request) {
		const StreamConfiguration &config = client.config().at(0);
		const MappedFrameBuffer memory(request.buffers().begin()->second, MappedFrameBuffer::MapFlag::Read);

		std::vector<double> &row = rows.emplace_back();
		for (unsigned int x = 0; x < config.size.width; x++)
			row.push_back(memory.planes()[0][config.size.height * 3 / 8 * config.stride + 4 * x + 1]);
	};
	client.run(script);

	return rows;
}

double roughness(const std::vector<double> &row)
{
	double squares = 0.0;
	for (std::size_t x = 2; x < row.size(); x++)
		squares += std::pow(row[x] - row[x - 2], 2);

	return std::sqrt(squares / row.size());
}

std::string tuningWith(const std::string &base, const std::string &section)
{
	return "{version: 1, extends: " + base + ".yaml, algorithms: [{" + section + "}]}";
}

TEST(NoiseReduction, EachModeRemovesMoreAndOffActsOnItsOwnFrame)
{
	using namespace controls::draft;
	SIMULATE(.sensor = "imx415", .scene = "{chart: grey, lux: 25}");

	const std::map<unsigned int, int32_t> modes{ { 35, NoiseReductionModeOff },
						     { 37, NoiseReductionModeMinimal },
						     { 39, NoiseReductionModeFast },
						     { 41, NoiseReductionModeOff },
						     { 43, NoiseReductionModeHighQuality } };
	const auto eachRequest = [&](unsigned int request, ControlList &controls) {
		if (modes.contains(request))
			controls.set(NoiseReductionMode, modes.at(request));
	};
	const auto rows = middleRows({ .frames = 44, .eachRequest = eachRequest });

	EXPECT_LT(roughness(rows[37]), 0.8 * roughness(rows[35]));
	EXPECT_LT(roughness(rows[34]), 0.4 * roughness(rows[37]));

	/* On their first frames, since later both leave less than the output can show. */
	EXPECT_LT(roughness(rows[43]), roughness(rows[39]));
}

TEST(NoiseReduction, TemperDoesNotHoldBackASmallStepOfExposure)
{
	SIMULATE(.sensor = "imx415", .scene = "{chart: grey, lux: 30}");

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(controls::ExposureValue, request < 40 ? 0.0F : 0.1F);
	};
	const std::vector<Shot> shots = stream({ .frames = 42, .eachRequest = eachRequest, .views = true });

	EXPECT_NEAR(std::log2(shots[40].views[0].mean().luminance() / shots[39].views[0].mean().luminance()), 0.1,
		    0.025);
}

TEST(Sharpness, SteepensEdgesOnItsOwnFrame)
{
	SIMULATE();

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(controls::Sharpness, request < 11 ? 1.0F : (request - 11) * 4.0F);
	};
	const auto rows = middleRows({ .frames = 13, .atStart = fixedFocus(), .eachRequest = eachRequest });

	EXPECT_GT(roughness(rows[10]), 1.03 * roughness(rows[11]));
	EXPECT_GT(roughness(rows[12]), 1.1 * roughness(rows[10]));
}

TEST(Shading, CanBeSwitchedOffForOneFrame)
{
	SIMULATE(.sensor = "imx415", .scene = "chart: grey");

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(controls::LensShadingCorrectionEnable, request != 12);
	};
	const std::vector<Shot> shots = stream({ .frames = 14, .eachRequest = eachRequest, .views = true });
	const auto corner = [&](unsigned int request) {
		return shots[request].views[0].mean({ 0, 0, 0.05, 0.05 }).g /
		       shots[request].views[0].mean({ 0.45, 0.45, 0.1, 0.1 }).g;
	};

	EXPECT_NEAR(corner(11), 1, 0.03);
	EXPECT_LT(corner(12), 0.75);
	EXPECT_NEAR(corner(13), 1, 0.03);
	EXPECT_FALSE(shots[12][controls::LensShadingCorrectionEnable]);
}

TEST(Shading, RadialGainsAreFoldedIntoTheMesh)
{
	SIMULATE(.scene = "chart: grey",
		 .tuning = tuningWith(
			 "ideal", "Lsc: {radial: {red: [1, 2], green: [1, 2], blue: [1, 2], centre: [0.25, 0.5]}}"));

	const View view = stream({ .frames = 12, .views = true }).back().views[0];

	/* Half the width is 0.87 of half the diagonal. */
	EXPECT_NEAR(view.mean({ 0.74, 0.48, 0.02, 0.04 }).g / view.mean({ 0.24, 0.48, 0.02, 0.04 }).g, 1.76, 0.04);
}

TEST(Yuv, EachMatrixAndRangeThatIsAskedForGivesTheSameColours)
{
	SIMULATE();

	Client client;
	client.configure(formats::XRGB8888, kSmall);
	const Script script{ .frames = 16, .atStart = fixedFocus(), .views = true };
	const View rgb = client.run(script).back().views[0];

	for (const auto encoding : { ColorSpace::YcbcrEncoding::Rec601, ColorSpace::YcbcrEncoding::Rec709 }) {
		for (const auto range : { ColorSpace::Range::Full, ColorSpace::Range::Limited }) {
			const ColorSpace wanted(ColorSpace::Primaries::Rec709, ColorSpace::TransferFunction::Srgb,
						encoding, range);

			client.configure({ StreamRole::VideoRecording }, [&](CameraConfiguration &config) {
				config.at(0).size = kSmall;
				config.at(0).colorSpace = wanted;
			});
			ASSERT_EQ(client.config().at(0).colorSpace, wanted);

			const View yuv = client.run(script).back().views[0];
			for (unsigned int patch = 0; patch < kChartPatches; patch++)
				EXPECT_LT(yuv.mean(chartPatch(patch)).deltaE(rgb.mean(chartPatch(patch))), 1.5)
					<< wanted.toString() << patch;
		}
	}
}

using Effects = testing::TestWithParam<std::string>;

TEST_P(Effects, ChangeARedPatch)
{
	SIMULATE(.tuning = tuningWith("ideal", "Ccm: {mode: " + GetParam() + "}"));

	const Colour red =
		stream({ .frames = 12, .atStart = fixedFocus(), .views = true }).back().views[0].mean(chartPatch(14));
	const std::map<std::string, std::pair<double, double>> redOverGreen{ { "normal", { 10, 13 } },
									     { "black_and_white", { 0.99, 1.01 } },
									     { "negative", { 0.05, 0.3 } },
									     { "sepia", { 1.25, 1.5 } },
									     { "vivid", { 30, 1e9 } } };

	EXPECT_GT(red.r / (red.g + 1e-6), redOverGreen.at(GetParam()).first);
	EXPECT_LT(red.r / (red.g + 1e-6), redOverGreen.at(GetParam()).second);
}

INSTANTIATE_TEST_SUITE_P(Colour, Effects, testing::Values("normal", "black_and_white", "negative", "sepia", "vivid"));

using Patterns = testing::TestWithParam<std::tuple<std::string, std::string>>;

TEST_P(Patterns, BarsComeOutPureAndLeaveTheAlgorithmsAsTheyWere)
{
	using namespace controls::draft;
	SIMULATE(.sensor = std::get<0>(GetParam()), .scene = "{chart: colorchecker, illuminant: 3200}",
		 .options = { "--topology", std::get<1>(GetParam()) });

	const auto eachRequest = [](unsigned int request, ControlList &controls) {
		controls.set(TestPatternMode,
			     request >= 20 && request < 30 ? TestPatternModeColorBars : TestPatternModeOff);
	};
	const std::vector<Shot> shots =
		stream({ .frames = 36, .atStart = fixedFocus(), .eachRequest = eachRequest, .views = true });

	for (const unsigned int request : { 20, 29 }) {
		EXPECT_EQ(shots[request][TestPatternMode], TestPatternModeColorBars);
		EXPECT_LT(shots[request].views[0].mean({ 0.15, 0, 0.07, 1 }).deltaE({ 1, 1, 0 }), 1);
		EXPECT_LT(shots[request].views[0].mean({ 0.78, 0, 0.07, 1 }).deltaE({ 0, 0, 1 }), 1);
	}

	for (const unsigned int request : { 30, 35 })
		EXPECT_LT(shots[request].views[0].mean().deltaE(shots[19].views[0].mean()), 1);
	expectTrueMetadata(shots);
}

INSTANTIATE_TEST_SUITE_P(Sensor, Patterns,
			 testing::Values(std::tuple{ "imx415", "inline" }, std::tuple{ "imx219", "memory" }));

using Silicon = testing::TestWithParam<std::string>;

TEST_P(Silicon, WhatIsNotFittedIsDoneWithout)
{
	SIMULATE(WindowScene::with({ .sensor = "imx415", .options = { "--unfitted", GetParam() } }, "lux: 150"));

	Client client;
	client.configure(formats::XRGB8888, kSmall);
	EXPECT_EQ(client.camera().controls().count(controls::draft::NOISE_REDUCTION_MODE),
		  GetParam().find("cnr") == std::string::npos);

	const Shot on = client.run({ .frames = 20, .views = true }).back();
	const Shot off =
		client.run({ .frames = 20,
			     .atStart =
				     [](ControlList &controls) { controls.set(controls::WdrMode, controls::WdrOff); },
			     .views = true })
			.back();

	EXPECT_LT(on.exposureUs(), 0.5 * off.exposureUs());
	EXPECT_GT(on.views[0].mean(WindowScene::kCupboard).g, 0.95 * off.views[0].mean(WindowScene::kCupboard).g);
}

INSTANTIATE_TEST_SUITE_P(Fitted, Silicon,
			 testing::Values("iridix-local,sinter", "iridix-global,temper",
					 "iridix-local,iridix-global,sinter,sinter-lite,temper,cnr"));

TEST(StockDriver, OffersNoControlThatItCannotHonour)
{
	SIMULATE(.options = { "--driver", "linux-7.3" });

	Client client;
	for (const ControlId *id :
	     std::initializer_list<const ControlId *>{ &controls::Sharpness, &controls::draft::NoiseReductionMode,
						       &controls::LensShadingCorrectionEnable })
		EXPECT_FALSE(client.camera().controls().count(id)) << id->name();
}

} /* namespace */

} /* namespace acamera::test */
