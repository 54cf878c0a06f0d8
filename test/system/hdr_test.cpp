/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Long and short exposures by turns
 */

#include "simulated.h"

namespace acamera::test {

namespace {

std::string harshScene(const std::string &events = "")
{
	return "{image: room.pfm, events: [" + events + "]}";
}

/* A speckled room, with a window 40 times as bright over a tenth of it. */
std::map<std::string, std::string> room()
{
	std::string file = "Pf\n160 90\n-1\n";
	for (unsigned int y = 0; y < 90; y++) {
		for (unsigned int x = 0; x < 160; x++) {
			const float level = (x >= 72 && x < 88 ? 40.0F : 1.0F) * ((x / 2 + y / 2) % 2 ? 1.0F : 0.6F);
			file.append(reinterpret_cast<const char *>(&level), sizeof(level));
		}
	}

	return { { "room.pfm", file } };
}

void unmerged(ControlList &controls)
{
	controls.set(controls::HdrMode, controls::HdrModeMultiExposureUnmerged);
}

bool isShort(const Shot &shot)
{
	return shot[controls::HdrChannel] == controls::HdrChannelShort;
}

/* Of the last two frames: long, then short. */
std::pair<const Shot &, const Shot &> lastPair(std::span<const Shot> shots)
{
	const bool endsShort = isShort(shots.back());
	return { shots[shots.size() - 1 - endsShort], shots[shots.size() - 2 + endsShort] };
}

double ratio(std::span<const Shot> shots)
{
	return lastPair(shots).first.exposureUs() / lastPair(shots).second.exposureUs();
}

class Hdr : public testing::TestWithParam<std::tuple<std::string, std::string, std::string>>
{
};

TEST_P(Hdr, EachChannelIsMeteredForItself)
{
	const auto &[sensor, driver, topology] = GetParam();
	SIMULATE(.sensor = sensor, .scene = harshScene("{frame: 44, lux: 1600}"),
		 .options = { "--driver", driver, "--topology", topology }, .files = room());

	const std::vector<Shot> shots = stream({ .frames = 76, .atStart = fixedFocus(unmerged), .views = true });
	expectTrueMetadata(shots);

	for (std::size_t i = 14; i < shots.size(); i++) {
		EXPECT_NE(isShort(shots[i]), isShort(shots[i - 1])) << i;
		EXPECT_EQ(isShort(shots[i]), shots[i].exposureUs() < shots[i - 1].exposureUs()) << i;
	}

	for (const std::size_t count : { 36, 76 }) {
		const auto [longer, shorter] = lastPair(std::span(shots).first(count));

		EXPECT_THAT(longer.views[0].mean({ 0.15, 0.3, 0.2, 0.3 }).luminance(),
			    testing::AllOf(testing::Gt(0.06), testing::Lt(0.3)));
		EXPECT_THAT(shorter.views[0].mean({ 0.47, 0.4, 0.06, 0.2 }).luminance(),
			    testing::AllOf(testing::Gt(0.45), testing::Lt(0.85)));
		EXPECT_EQ(longer[controls::FrameDuration], shorter[controls::FrameDuration]);
		EXPECT_EQ(shorter[controls::AeState], controls::AeStateConverged);
		EXPECT_LT(longer.views[0].mean({ 0.15, 0.3, 0.2, 0.3 }).degreesFromGrey(), 2.0);
	}
}

INSTANTIATE_TEST_SUITE_P(Kernels, Hdr,
			 testing::Values(std::tuple("ideal", "linux-6.19", "inline"),
					 std::tuple("imx219", "linux-7.3", "memory"),
					 std::tuple("imx415", "extended", "inline")));

TEST(HdrRatio, ItFollowsTheContrastAndGivesWayInTheDark)
{
	SIMULATE(.scene = harshScene("{frame: 30, chart: grey}, {frame: 90, image: room.pfm, lux: 3}"),
		 .files = room());

	const std::vector<Shot> shots = stream({ .frames = 112, .atStart = fixedFocus(unmerged) });

	EXPECT_GT(ratio(std::span(shots).first(26)), 3.0);
	EXPECT_NEAR(ratio(std::span(shots).first(86)), 1.0, 0.1);
	EXPECT_TRUE(std::ranges::none_of(std::span(shots).last(6), isShort));
}

TEST(HdrRatio, TheTuningLimitsIt)
{
	SIMULATE(.scene = harshScene(),
		 .tuning = "{version: 1, extends: ideal.yaml, algorithms: [{Agc: {hdr: {max_ratio: 2}}}]}",
		 .files = room());

	EXPECT_NEAR(ratio(stream({ .frames = 24, .atStart = fixedFocus(unmerged) })), 2.0, 0.02);
}

TEST(HdrMode, ItComesAndGoesMidStreamAndTagsSurviveALostFrame)
{
	SIMULATE(.scene = harshScene("{frame: 30, fault: drop}"), .files = room());

	const std::vector<Shot> shots = stream(
		{ .frames = 56,
		  .atStart = fixedFocus(),
		  .eachRequest = [](unsigned int request, ControlList &controls) {
			  if (request == 16 || request == 40)
				  controls.set(controls::HdrMode, request == 16 ? controls::HdrModeMultiExposureUnmerged
										: controls::HdrModeOff);
		  } });
	const auto [longer, shorter] = lastPair(std::span(shots).first(40));
	const double between = std::sqrt(longer.exposureUs() * shorter.exposureUs());

	for (const Shot &shot : shots) {
		const bool on = shot.request >= 16 && shot.request < 40;

		ASSERT_EQ(shot.metadata.contains(controls::HDR_CHANNEL), on) << shot.request;
		EXPECT_TRUE(!on || isShort(shot) == (shot.exposureUs() < between)) << shot.request;
	}

	EXPECT_NEAR(shots.back().exposureUs() / shots[15].exposureUs(), 1.0, 0.1);
}

TEST(HdrMode, FocusStillWorks)
{
	SIMULATE(.scene = "{image: room.pfm, distance: 0.3}", .files = room());

	const Shot last = stream({ .frames = 80, .atStart = unmerged }).back();

	EXPECT_EQ(last[controls::AfState], controls::AfStateFocused);
	EXPECT_NEAR(last[controls::LensPosition], 1 / 0.3, 0.25);
}

} /* namespace */

} /* namespace acamera::test */
