/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Scene files and their errors
 */

#include "base/error.h"
#include "world/scene.h"

#include <gmock/gmock.h>

#include "base/srgb.h"
#include "imageio/writer.h"

#include "rig.h"

namespace acamera::sim {

namespace {

using testing::HasSubstr;
using testing::StartsWith;

constexpr base::Size kArea{ 240, 160 };

class Scenes : public testing::Test
{
protected:
	Scene load(std::string_view text) { return Scene::load(folder_.write("scene.yaml", text), kArea); }

	std::string png(const char *name, base::Size size, const std::vector<uint8_t> &rgb)
	{
		imageio::writePng(folder_.path() / name, size, rgb);
		return folder_.path() / name;
	}

	test::ScratchFolder folder_;
};

TEST_F(Scenes, APlainPictureGetsD65And400Lux)
{
	const SceneState state = Scene::load(png("a.png", { 1, 1 }, { 9, 9, 9 }), kArea).at(0);

	EXPECT_TRUE(state.backdrop);
	EXPECT_EQ(state.lux, 400);
	EXPECT_EQ(state.illuminant, Illuminant::named("D65"));
	EXPECT_EQ(state.dioptres, 1);
	EXPECT_EQ(state.flickerHz, 0);
}

TEST_F(Scenes, ThePicturesMeanActsAsAGreyCard)
{
	const double card = Rig(miniature("ideal"), "chart: grey").shoot().mean();

	for (const std::vector<uint8_t> &rgb :
	     { std::vector<uint8_t>{ 9, 9, 9, 2, 3, 4 }, std::vector<uint8_t>{ 255, 128, 0, 200, 255, 255 } }) {
		const Shot shot = Rig(miniature("ideal"), "image: " + png("a.png", { 2, 1 }, rgb)).shoot();
		EXPECT_NEAR(base::luminance(shot.mean({}, Shot::kRed), shot.mean(), shot.mean({}, Shot::kBlue)) / card,
			    1, 0.005);
	}

	EXPECT_EQ(Rig(miniature("ideal"), "image: " + png("a.png", { 1, 1 }, { 0, 0, 0 })).shoot().mean(), 0);
}

TEST_F(Scenes, APictureOfTheSensorsSizeMapsPixelToPixel)
{
	std::vector<uint8_t> rgb(3 * kArea.width * kArea.height, 100);
	std::fill_n(&rgb[3 * (7 * kArea.width + 5)], 3, 0);
	const Shot shot = Rig(miniature("ideal"), "image: " + png("a.png", kArea, rgb)).shoot();

	EXPECT_EQ(shot.at(5, 7), shot.black);
	EXPECT_EQ(std::count(shot.codes.begin(), shot.codes.end(), shot.codes[0]) + 1u, shot.codes.size());
}

TEST_F(Scenes, CameraSpaceIsUsedAsItIs)
{
	const std::string scene = "space: camera\nilluminant: A\nimage: " + png("a.png", { 1, 1 }, { 50, 200, 150 });

	for (std::string_view name : sensorNames()) {
		Rig rig(miniature(name), scene + "\nlux: 1500");
		const Shot shot = rig.shoot();
		const Window axis = Window::around(rig.model.lens.axisX, rig.model.lens.axisY, 0.1);

		EXPECT_NEAR(shot.overGreen(Shot::kRed, axis), 0.25, 0.01) << name;
		EXPECT_NEAR(shot.overGreen(Shot::kBlue, axis), 0.75, 0.015) << name;
	}
}

TEST_F(Scenes, ARawFrameKeepsItsColoursAboveItsBlackLevel)
{
	const std::string raw = folder_.write("a_2x2_8bit_RGGB.raw", "\x20\x50\x50\x30");
	const Shot shot = Rig(miniature("ideal"), "black_level: 16\nimage: " + raw).shoot();

	EXPECT_NEAR(shot.overGreen(Shot::kRed), 0.25, 0.005);
	EXPECT_NEAR(shot.overGreen(Shot::kBlue), 0.5, 0.005);
}

TEST_F(Scenes, EventsChangeEveryKeyInOrderOfFrame)
{
	png("beside.png", { 1, 1 }, { 9, 9, 9 });
	const Scene scene = load("chart: grey\n"
				 "events:\n"
				 "- {frame: 9, chart: grey, space: srgb, card: none}\n"
				 "- {frame: 5, image: beside.png, space: camera, lux: 7, illuminant: 3000K,\n"
				 "   distance: infinity, flicker: 120, flicker_depth: 1,\n"
				 "   card: {colour: [0, 1, 0], rect: [0, 0, 1, 1]}}\n");

	const SceneState before = scene.at(4);
	EXPECT_EQ(before.lux, 400);
	EXPECT_FALSE(before.card || before.backdrop->sensorColours());

	const SceneState during = scene.at(5);
	EXPECT_TRUE(during.card && during.backdrop->sensorColours());
	EXPECT_EQ(during.lux, 7);
	EXPECT_EQ(during.illuminant.kelvin, 3000);
	EXPECT_EQ(during.dioptres, 0);
	EXPECT_EQ(during.flickerHz, 120);
	EXPECT_EQ(during.flickerDepth, 1);

	const SceneState after = scene.at(1000000);
	EXPECT_EQ(after.backdrop, before.backdrop);
	EXPECT_FALSE(after.card);
	EXPECT_EQ(after.lux, 7);
}

TEST_F(Scenes, RampsAreEvenInStopsMiredsAndDioptres)
{
	const Scene scene =
		load("{chart: grey, lux: 100, illuminant: 2000, flicker_depth: 0, events: [\n"
		     "  {frame: 10, ramp: 20, lux: 1600, illuminant: 6000, distance: 0.2, flicker_depth: 1},\n"
		     "  {frame: 25, ramp: 10, lux: 200}]}");

	EXPECT_EQ(scene.at(10).lux, 100);
	EXPECT_NEAR(scene.at(20).lux, 400, 1e-6);
	EXPECT_NEAR(scene.at(20).illuminant.kelvin, 3000, 1e-6);
	EXPECT_NEAR(scene.at(20).dioptres, 3, 1e-6);
	EXPECT_NEAR(scene.at(20).flickerDepth, 0.5, 1e-6);
	EXPECT_EQ(scene.at(30).illuminant.kelvin, 6000);

	/* The second ramp sets out from the 800 lux that the first had reached. */
	EXPECT_NEAR(scene.at(30).lux, 400, 1e-6);
	EXPECT_EQ(scene.at(35).lux, 200);
}

TEST_F(Scenes, ACardSlidesOverTheFrame)
{
	Rig rig(miniature("ideal"), "chart: grey\n"
				    "card: {colour: [0, 0.18, 0], rect: [-0.7, 0, 0.7, 1]}\n"
				    "events:\n"
				    "- {frame: 0, ramp: 7, card: {colour: [0, 0.18, 0], rect: [0, 0, 0.7, 1]}}\n");

	for (int frame = 0; frame < 10; frame++)
		EXPECT_NEAR(rig.shoot().overGreen(Shot::kRed), 1 - 0.1 * std::min(frame, 7), 0.005) << frame;
}

TEST_F(Scenes, ErrorsNameTheFileAndTheCause)
{
	folder_.write("cut.png", "\x89PNG\r\n");
	folder_.write("a_2x2_8bit_RGGB.raw", "abcd");

	const std::pair<const char *, const char *> cases[] = {
		{ "", "empty" },
		{ "hello", "neither a picture nor a scene" },
		{ "lux: 5", "needs an image or a chart" },
		{ "chart: grey\nimage: cut.png", "not both" },
		{ "image: absent.png", "absent.png: No such file" },
		{ "image: cut.png", "cut.png: the file is truncated" },
		{ "image: scene.yaml", "not a picture" },
		{ "chart: colourchecker", "did you mean 'colorchecker'?" },
		{ "chart: grey\nLux: 5", ":2: Lux: unknown key; did you mean 'lux'?" },
		{ "chart: grey\nlux: -1", ":2: lux: '-1' is outside" },
		{ "chart: grey\nlux: .nan", "lux: expected a number" },
		{ "chart: grey\ndistance:", "distance: expected a number, found nothing" },
		{ "chart: grey\ndistance: 0", "distance: '0' is outside" },
		{ "chart: grey\nilluminant: D75", "or A, D50, D65, F2 or F11, found 'D75'" },
		{ "chart: grey\nblack_level: 5", "black_level: only a DNG" },
		{ "image: a_2x2_8bit_RGGB.raw\nblack_level: 300", "below the white level of 255" },
		{ "chart: grey\ncard: red", "card: expected none" },
		{ "chart: grey\ncard: {colour: [1, 1, 1], rect: [0, 0, 0, 1]}", "card.rect: the width" },
		{ "chart: grey\nevents: [{lux: 5}]", "events[0].frame: missing" },
		{ "chart: grey\nevents: [{frame: 900, image: absent.png}]", "events[0].image: " },
		{ "chart: grey\nevents: [{frame: 1, ramp: 5, flicker: 100}]", "events[0].ramp: only lux" },
		{ "chart: grey\nevents: [{frame: 1, ramp: 5, card: none}]", "a card at both ends" },
		{ "chart: grey\nevents: [{frame: 1, lux", "truncated" },
	};

	for (const auto &[text, cause] : cases) {
		const std::filesystem::path file = folder_.write("scene.yaml", text);
		const auto namesFileAndCause = AllOf(StartsWith(file.string() + ":"), HasSubstr(cause));

		EXPECT_THAT([&] { Scene::load(file, kArea); }, testing::ThrowsMessage<base::Error>(namesFileAndCause))
			<< text;
	}
}

TEST_F(Scenes, TheDemoFallsBackToAChart)
{
	const SceneState state = Scene::demo(folder_.path() / "absent.png", kArea).at(0);

	EXPECT_TRUE(state.backdrop);
}

} /* namespace */

} /* namespace acamera::sim */
