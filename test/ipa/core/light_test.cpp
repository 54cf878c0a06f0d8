/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The estimate of the light, apart from any camera
 */

#include <random>

#include <gtest/gtest.h>

#include "ipa/core/awb/illuminant_estimator.h"
#include "ipa/core/awb/view_change.h"

#include "camera_model.h"

namespace acamera::test {

namespace {

using namespace core;

constexpr unsigned int kSide = 15;

IlluminantTuning calibrated()
{
	return testTuning().awb.estimator;
}

/* Shaded surfaces of three zones each. Every fifth is grey. */
std::vector<ZoneColour> room(Chroma light, unsigned int seed = 1, unsigned int zones = kSide * kSide)
{
	std::mt19937 random(seed);
	const auto tint = [&] { return std::exp((random() % 1000 - 500.0) / 1200); };

	std::vector<ZoneColour> colours;
	Chroma surface;
	for (unsigned int i = 0; i < zones; i++) {
		if (i % 3 == 0)
			surface = i % 5 ? Chroma{ light.red * tint(), light.blue * tint() } : light;
		colours.push_back({ surface, 1.0, tint() });
	}

	return colours;
}

std::vector<ZoneColour> halves(Chroma first, Chroma second)
{
	std::vector<ZoneColour> zones(kSide * kSide, { first, 1.0 });
	std::fill(zones.begin(), zones.begin() + zones.size() / 2, ZoneColour{ second, 1.0 });

	return zones;
}

TEST(IlluminantEstimator, FindsLightsAlongTheLocusOnAnyGrid)
{
	const IlluminantTuning tuning = calibrated();
	const IlluminantEstimator estimator(tuning);

	double total = 0.0;
	for (unsigned int seed = 0; seed < 20; seed++) {
		const Chroma light = usualWhite(2400 + 350 * seed, (seed % 3 - 1.0) * 0.02);
		const unsigned int side = seed % 2 ? kSide : 33;

		total += distance(estimator.estimate(room(light, seed, side * side), side).white, light);
	}

	EXPECT_LT(total / 20, 0.03);
}

TEST(IlluminantEstimator, AnExtraLightIsBelievedOffTheLocus)
{
	const Chroma tube = usualWhite(4000, 0.25);
	IlluminantTuning tuning = calibrated();
	const double without = distance(IlluminantEstimator(tuning).estimate(room(tube), kSide).white, tube);

	tuning.prior.extraLights = { { tube } };
	EXPECT_LT(distance(IlluminantEstimator(tuning).estimate(room(tube), kSide).white, tube), 0.03);
	EXPECT_GT(without, 0.1);
}

TEST(IlluminantEstimator, TheMeshDecidesBetweenTwoGreysAndNamesTheTemperature)
{
	const Chroma warm = usualWhite(3000);
	const Chroma cool = usualWhite(6000);

	for (const bool likesWarm : { false, true }) {
		IlluminantTuning tuning = calibrated();
		tuning.prior.mesh = { { cool.red, warm.red },
				      { 0, 1 },
				      { 1.0 - likesWarm, 1.0 * likesWarm, 1.0 - likesWarm, 1.0 * likesWarm },
				      { 7000, 2000, 7000, 2000 } };

		const IlluminantEstimator estimator(tuning);
		const Chroma found = estimator.estimate(halves(warm, cool), kSide).white;

		EXPECT_LT(distance(found, likesWarm ? warm : cool), 0.06);
		EXPECT_NEAR(estimator.kelvinOf(found), likesWarm ? 2000 : 7000, 400);
	}
}

TEST(IlluminantEstimator, BrightLightIsTakenForDaylightAndDeepBlueForSky)
{
	IlluminantTuning tuning = calibrated();
	const IlluminantEstimator estimator(tuning);
	const auto kelvin = [&](const std::vector<ZoneColour> &zones, double lux) {
		return estimator.kelvinOf(estimator.estimate(zones, kSide, AwbMode::Auto, lux).white);
	};

	const std::vector<ZoneColour> twoLights = halves(usualWhite(2700), usualWhite(7500));
	EXPECT_GT(kelvin(twoLights, 30000), kelvin(twoLights, 100) + 100);

	const std::vector<ZoneColour> landscape = halves(usualWhite(5500), usualWhite(11000));
	EXPECT_LT(kelvin(landscape, 30000), kelvin(landscape, 100) - 100);
}

TEST(IlluminantEstimator, TheLeanActsOnlyOnMixedLight)
{
	const auto found = [](double lean, const std::vector<ZoneColour> &zones) {
		IlluminantTuning tuning = calibrated();
		tuning.mixedLightLean = lean;
		return IlluminantEstimator(tuning).estimate(zones, kSide).white;
	};

	const std::vector<ZoneColour> twoLights = halves(usualWhite(2700), usualWhite(7500));
	EXPECT_GT(found(1, twoLights).red, 1.1 * found(-1, twoLights).red);

	const std::vector<ZoneColour> oneLight = halves(usualWhite(4000), usualWhite(4000));
	EXPECT_EQ(found(1, oneLight), found(-1, oneLight));
}

TEST(ViewChange, TellsALampFromAnObject)
{
	const std::vector<ZoneColour> before = room(usualWhite(5000));
	const std::vector<ZoneColour> relit = room(usualWhite(3000));
	EXPECT_EQ(compareViews(before, before), ViewChange::None);
	EXPECT_EQ(compareViews(before, relit), ViewChange::Unknown);

	std::vector<ZoneColour> now = before;
	std::fill_n(now.begin(), 160, ZoneColour{ usualWhite(3000), 1.0 });
	EXPECT_EQ(compareViews(before, now), ViewChange::Subject);

	std::copy_n(relit.begin(), 160, now.begin());
	EXPECT_EQ(compareViews(before, now), ViewChange::Unknown);
}

} /* namespace */

} /* namespace acamera::test */
