/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-still against the simulator's truth
 */

#include <algorithm>
#include <sstream>

#include "base/colour_difference.h"
#include "imageio/colorchecker.h"
#include "still/program.h"

namespace acamera::test {

namespace {

using Line = rig::Truth::Frame;
using testing::HasSubstr;

constexpr double kFrameNs = 1e9 / 30;
constexpr double kLineUs = 45;

std::vector<Line> parseLines(const std::string &text)
{
	std::vector<Line> lines;
	std::istringstream stream(text);

	for (std::string line; std::getline(stream, line);) {
		config::Document document;
		if (base::ErrorLog log; config::Document::parse(line, "output", document, log))
			throw base::Error(log);

		lines.push_back({ std::move(document.root) });
	}

	return lines;
}

/* The mean CIEDE2000 over the chart, at the brightness of its middle grey. */
double chartError(const Photograph &photograph)
{
	constexpr unsigned int kMiddleGrey = 21;

	const auto seen = [&](unsigned int patch) {
		const unsigned int row = patch / imageio::kChartColumns;
		return pixelAt(photograph, (patch % imageio::kChartColumns + 0.5) / imageio::kChartColumns,
			       (row + 0.5) / imageio::kChartRows);
	};
	const double scale = imageio::chartColour(kMiddleGrey)[1] / base::srgbToLinear(seen(kMiddleGrey)[1] / 255.0F);

	double sum = 0.0;
	for (unsigned int patch = 0; patch < imageio::kChartPatches; patch++) {
		base::LinearSrgb colour;
		std::ranges::transform(seen(patch), colour.begin(),
				       [&](uint8_t code) { return scale * base::srgbToLinear(code / 255.0F); });
		sum += base::deltaE2000(base::toLab(colour), base::toLab(imageio::chartColour(patch)));
	}

	return sum / imageio::kChartPatches;
}

class Camera : public Program
{
protected:
	rig::Outcome simulate(const std::string &simulator, const std::string &arguments)
	{
		folder_.write("scene.yaml", scene_);

		return shell(input_ + "acamera-sim --clock fast --scene scene.yaml --truth truth.jsonl --sensor " +
			     sensor_ + " " + simulator + " -- acamera-still --json " + arguments);
	}

	void shoot(const std::string &simulator, const std::string &arguments)
	{
		const rig::Outcome outcome = simulate(simulator + (hasLens_ ? "" : " --no-lens"), arguments);
		if (outcome.status)
			throw std::runtime_error(outcome.errors);

		errors_ = outcome.errors;
		reports_ = parseLines(outcome.output);
		truth_ = parseLines(rig::readAll(at("truth.jsonl")));
	}

	const Line &truthAt(double timestampNs) const
	{
		return *std::ranges::min_element(
			truth_, {}, [&](const Line &line) { return std::abs(line["timestamp_ns"] - timestampNs); });
	}

	/* What really acted on a frame of one of the pictures. */
	const Line &truthOf(std::size_t picture, std::size_t frame = 0) const
	{
		return truthAt(Line{ reports_.at(picture).node.find("frames")->children.at(frame) }["timestamp_ns"]);
	}

	const Line &meteredFrame() const { return truthAt(reports_.at(0)["trigger_ns"]); }

	std::string sensor_ = "ideal";
	std::string scene_ = "chart: colorchecker\n";
	/* With no lens there is no focus to wait for, which halves the cost. */
	bool hasLens_ = false;
	std::string input_;
	std::string errors_;
	std::vector<Line> reports_;
	std::vector<Line> truth_;
};

TEST_F(Camera, ANormalStillIsPromptFocusedAndHasTrueExif)
{
	scene_ += "distance: 0.4\nlux: 30";
	hasLens_ = true;
	shoot("", "-o a.jpg --delay 50 --preview preview.jpg");

	const Line &frame = truthOf(0);
	EXPECT_GT(frame["timestamp_ns"], reports_[0]["trigger_ns"]);
	EXPECT_LT(frame["image_timestamp_ns"], reports_[0]["trigger_ns"] + 3e3 * frame["frame_duration_us"]);
	EXPECT_NEAR(frame["lens_dioptres"], 2.5, 0.15);

	const Photograph still = load("a.jpg");
	EXPECT_EQ(still.size, (base::Size{ 1280, 720 }));
	EXPECT_EQ(still.exif.model, "ideal");
	EXPECT_NEAR(still.exif.exposureSeconds.value_or(0) * 1e6, frame["exposure_us"], 1);
	EXPECT_NEAR(still.exif.iso.value_or(0), 100 * frame["analogue_gain"] * frame["digital_gain"], 1);
	EXPECT_LT(chartError(still), 2);

	EXPECT_EQ(load("preview.jpg").size.height, 480);
	EXPECT_LT(chartError(load("preview.jpg")), 2);
}

TEST_F(Camera, ColoursAreRightOnStockDriversWithOnePipeOrTwo)
{
	scene_ += "illuminant: 4000";

	shoot("--driver linux-7.3 --no-downscale", "-o a.png --preview a-preview.png");
	shoot("--driver linux-6.19 --rotation 180 --topology memory", "-o b.png");

	for (const char *name : { "a.png", "a-preview.png", "b.png" })
		EXPECT_LT(chartError(load(name)), 3) << name;
}

TEST_F(Camera, StillsComeFromTheIspWhereTheKernelHasNoRawRoute)
{
	shoot("--driver linux-7.3 --streams-api off", "-o a.png");
	shoot("--driver linux-6.19 --streams-api off", "-o b.png");

	for (const char *name : { "a.png", "b.png" })
		EXPECT_LT(chartError(load(name)), 3) << name;
}

TEST_F(Camera, BracketFactorsActOnTheMeteredTimeAndStretchTheFrame)
{
	const double factors[] = { 0.125, 8, 0.5, 1, 2, 0.25, 4, 1.5 };

	scene_ += "lux: 30";
	shoot("", "-o a.jpg --mode bracket --factors 0.125,8,0.5,1,2,0.25,4,1.5");
	ASSERT_EQ(reports_.size(), 8);
	ASSERT_GT(meteredFrame()["analogue_gain"], 1.5);

	for (std::size_t i = 0; i < 8; i++) {
		EXPECT_NEAR(truthOf(i)["exposure_us"], factors[i] * meteredFrame()["exposure_us"], kLineUs / 2);
		EXPECT_EQ(truthOf(i)["analogue_gain"], meteredFrame()["analogue_gain"]);
		EXPECT_EQ(truthOf(i)["digital_gain"], meteredFrame()["digital_gain"]);
		EXPECT_EQ(truthOf(i)["frame"], truthOf(0)["frame"] + i);
		EXPECT_NEAR(load("a-" + std::to_string(i + 1) + ".jpg").exif.exposureSeconds.value_or(0) * 1e6,
			    truthOf(i)["exposure_us"], 1);
	}

	const auto grey = [&](const char *name) {
		return base::srgbToLinear(pixelAt(load(name), 0.58, 0.88)[1] / 255.0F);
	};
	EXPECT_NEAR(grey("a-5.jpg") / grey("a-3.jpg"), 4, 0.2);
}

TEST_F(Camera, EachBracketFrameHasItsOwnTimeGainAndSharpening)
{
	const double times[] = { 10000, 5000, 2500 };
	const double gains[] = { 1, 2, 4 };

	for (const char *driver : { "extended", "linux-7.3" }) {
		shoot(std::string("--driver ") + driver,
		      "-o a.png --timeout 0 --mode bracket --times 10000,5000,2500 --gains 1,2,4 --sharpness 0,6,0");

		for (std::size_t i = 0; i < 3; i++) {
			EXPECT_NEAR(truthOf(i)["exposure_us"], times[i], kLineUs / 2);
			EXPECT_EQ(truthOf(i)["analogue_gain"], gains[i]);
			EXPECT_EQ(truthOf(i)["digital_gain"], 1);
		}

		EXPECT_GT(roughness(load("a-2.png")),
			  1.05 * std::max(roughness(load("a-1.png")), roughness(load("a-3.png"))))
			<< driver;
	}
}

TEST_F(Camera, EachBracketFrameHasItsOwnDenoising)
{
	sensor_ = "imx219";
	scene_ = "chart: grey\nlux: 30\n";

	for (const char *driver : { "extended", "linux-7.3" }) {
		shoot(std::string("--driver ") + driver, "-o a.png --size 640x480 --timeout 0 --mode bracket --times "
							 "10000 --gains 8 --denoising best,off,best");

		EXPECT_GT(roughness(load("a-2.png")),
			  1.3 * std::max(roughness(load("a-1.png")), roughness(load("a-3.png"))))
			<< driver;
	}
}

TEST_F(Camera, TheZeroLagPictureIsOfTheFrameThatTheRollbackNames)
{
	/* The card's left edge is at 10 pixels times the frame's number. */
	scene_ += "card: {colour: [0.8, 0, 0], rect: [0, 0, 0.02, 0.02]}\n"
		  "events: [{frame: 0, ramp: 128, card: {colour: [0.8, 0, 0], rect: [1, 0, 0.02, 0.02]}}]";
	shoot("", "-o a.png --mode zsl --ring 6 --rollback 120 --delay 10 --dng");

	const double moment = reports_.at(0)["trigger_ns"] - 120e6;
	const Line &named =
		*std::ranges::find_if(truth_, [&](const Line &line) { return line["timestamp_ns"] >= moment; });
	EXPECT_EQ(truthOf(0)["frame"], named["frame"]);

	const Photograph still = load("a.png");
	const imageio::Rgb8 *row = still.row(4);
	EXPECT_NEAR(std::find_if(row, row + still.size.width, [](imageio::Rgb8 pixel) { return pixel[0] > 128; }) - row,
		    10 * named["frame"], 2);
	EXPECT_LT(chartError(still), 2);

	const imageio::Mosaic raw = loadRaw("a.dng");
	EXPECT_EQ(raw.whiteLevel, 4095 << 4);
	EXPECT_EQ(raw.blackLevel, (imageio::Rgb{ 4096, 4096, 4096 }));
	EXPECT_NEAR(raw.exif.exposureSeconds.value_or(0) * 1e6, named["exposure_us"], 1);

	succeed("develop a.dng --keep-exposure -o again.png");
	EXPECT_LT(difference(load("again.png"), still), 1);
}

TEST_F(Camera, AKeyStartsABurstAndASecondOneIsRefused)
{
	input_ = "printf '\\n\\n' | ";
	shoot("", "-o a.jpg --mode burst --count 3 --interval 100 --trigger key --shots 0");

	EXPECT_THAT(errors_, HasSubstr("trigger refused"));
	ASSERT_EQ(reports_.size(), 3);
	for (std::size_t i = 1; i < 3; i++)
		EXPECT_NEAR(truthOf(i)["timestamp_ns"] - truthOf(0)["timestamp_ns"], i * 100e6, kFrameNs / 2);
}

TEST_F(Camera, HdrKeepsAHighlightThatTheMeteredFrameLoses)
{
	shoot("", "-o a.jpg --mode hdr --times 4000,16000,64000 --gains 1 --timeout 0");

	for (std::size_t i = 0; i < 3; i++)
		EXPECT_NEAR(truthOf(0, i)["exposure_us"], 4000 << 2 * i, kLineUs / 2);

	/* At 16 ms the chart's white is beyond the sensor's range. */
	const Photograph fused = load("a.jpg");
	EXPECT_LT(pixelAt(fused, 0.08, 0.88)[1], 250);
	EXPECT_GT(pixelAt(fused, 0.92, 0.88)[1], 40);
}

TEST_F(Camera, NightMergesConsecutiveFramesAndKeepsEachRawOne)
{
	shoot("--no-downscale", "-o a.jpg --mode night --dng --size 640x360");

	EXPECT_EQ(truthOf(0, 3)["frame"], truthOf(0, 0)["frame"] + 3);
	EXPECT_EQ(load("a.jpg").size, (base::Size{ 640, 360 }));
	EXPECT_LT(chartError(load("a.jpg")), 2);
	EXPECT_EQ(loadRaw("a-4.dng").size, (base::Size{ 1280, 720 }));
}

TEST_F(Camera, CamerasOnOneIspTakeTurns)
{
	shoot("--sensor ideal", "-o a.jpg --camera 1,2 --timeout 0");

	ASSERT_EQ(reports_.size(), 3);
	EXPECT_NEAR(reports_[2]["skew_ns"], truthOf(1)["timestamp_ns"] - truthOf(0)["timestamp_ns"], 1e4);
	EXPECT_TRUE(reports_[2]["in_turn"]);
	EXPECT_EQ(load("a-cam1.jpg").size, load("a-cam2.jpg").size);
}

TEST_F(Camera, AFailureIsReported)
{
	for (const auto &[arguments, words] : { std::pair{ "-o a.jpg --camera 9", "there is no camera 9" },
						{ "-o /dev/full --timeout 0", "/dev/full: No space left" },
						{ "-o a.jpg --trigger key", "the input ended after 0 of 1" } }) {
		const rig::Outcome outcome = simulate("--no-lens", arguments);

		EXPECT_EQ(outcome.status, 1);
		EXPECT_THAT(outcome.errors, HasSubstr(words));
		EXPECT_FALSE(std::filesystem::exists(at("a.jpg")));
	}
}

} /* namespace */

} /* namespace acamera::test */
