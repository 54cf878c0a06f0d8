/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The README's table: what each handler offers on each kernel
 */

#include "simulated.h"

namespace acamera::test {

namespace {

enum class Level {
	Linux619,
	Linux73,
	Extended,
};

Simulation simulationOf(Level level, bool peer)
{
	const char *drivers[] = { "linux-6.19", "linux-7.3", "extended" };

	/* With a second pipe that it does not use, the peer gets no frame on 6.19. */
	return { .sensor = "imx415",
		 .options = { "--driver", drivers[static_cast<int>(level)], "--no-downscale" },
		 .peer = peer };
}

/* The first level on which acamera has each of the controls that the peer lacks. */
const std::pair<const ControlId *, Level> kAdded[] = {
	{ &controls::AeMeteringMode, Level::Linux619 },
	{ &controls::ExposureValue, Level::Linux619 },
	{ &controls::AeFlickerMode, Level::Linux619 },
	{ &controls::AwbMode, Level::Linux619 },
	{ &controls::ColourGains, Level::Linux619 },
	{ &controls::AfMode, Level::Linux619 },
	{ &controls::LensPosition, Level::Linux619 },
	{ &controls::HdrMode, Level::Linux619 },
	{ &controls::ColourCorrectionMatrix, Level::Linux73 },
	{ &controls::Saturation, Level::Linux73 },
	{ &controls::Gamma, Level::Linux73 },
	{ &controls::WdrMode, Level::Linux73 },
	{ &controls::Sharpness, Level::Extended },
	{ &controls::draft::NoiseReductionMode, Level::Extended },
};

const ControlId *const kCommon[] = { &controls::AeEnable, &controls::ExposureTime, &controls::AnalogueGain,
				     &controls::ScalerCrop };

using Features = testing::TestWithParam<std::tuple<Level, bool>>;

TEST_P(Features, AreThoseOfTheTable)
{
	const Level level = std::get<Level>(GetParam());
	const bool peer = std::get<bool>(GetParam());
	SIMULATE(simulationOf(level, peer));

	Client client;
	client.configure(formats::RGB888, { 640, 480 });
	client.run({ .frames = 8 });

	const ControlInfoMap &offered = client.camera().controls();
	for (const ControlId *control : kCommon)
		EXPECT_TRUE(offered.count(control)) << control->name();
	for (const auto &[control, since] : kAdded)
		EXPECT_EQ(offered.count(control) != 0, !peer && level >= since) << control->name();

	const Truth truth = Truth::load();
	EXPECT_EQ(truth.frames().at(6).list("colour_matrix").size(), !peer && level >= Level::Linux73 ? 9U : 0U);
}

INSTANTIATE_TEST_SUITE_P(OursAndThePeers, Features,
			 testing::Combine(testing::Values(Level::Linux619, Level::Linux73, Level::Extended),
					  testing::Bool()));

} /* namespace */

} /* namespace acamera::test */
