/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests that run as an application of the virtual camera
 */

#include "simulated.h"

#include <cstdlib>

namespace acamera::test {

namespace {

/* What the simulator was told, since a camera that lost its lens would not say that it should have one. */
constexpr const char *kLensVariable = "ACAMERA_TEST_LENS";

bool hasLens()
{
	const char *value = std::getenv(kLensVariable);
	return !value || std::string_view(value) != "no";
}

} /* namespace */

void repeatInside(const Simulation &simulation)
{
	const testing::TestInfo &test = *testing::UnitTest::GetInstance()->current_test_info();
	const std::string name = std::string(test.test_suite_name()) + "." + test.name();
	const bool noLens = std::ranges::count(simulation.options, "--no-lens");
	const std::string lens = std::string(kLensVariable) + (noLens ? "=no" : "=yes");

	/* The copy must not take itself for one shard of many, and skip its only test. */
	const Outcome outcome =
		simulation.run({ "env", "-u", "GTEST_TOTAL_SHARDS", "-u", "GTEST_SHARD_INDEX", lens,
				 std::filesystem::read_symlink("/proc/self/exe"), "--gtest_filter=" + name });

	/* An IPA that a sanitizer stops is replaced, so only the log shows it. */
	const bool reported = outcome.errors.find("Sanitizer") != std::string::npos;

	EXPECT_TRUE(outcome.status == 0 && !reported && outcome.output.find("[  PASSED  ] 1 test") != std::string::npos)
		<< "status " << outcome.status << '\n'
		<< outcome.output << outcome.errors;
}

std::vector<Shot> stream(const Script &script)
{
	Client client;
	client.configure(formats::XRGB8888, kSmall);

	return client.run(script);
}

Simulation withDelays(const std::string &topology, unsigned int exposure, unsigned int gain)
{
	const std::string e = std::to_string(exposure);
	const std::string g = std::to_string(gain);

	return { .options = { "--topology", topology, "--delays", e + "," + g + "," + e },
		 .sensorFile = "{version: 1, gain: {law: linear}, delays: {exposure: " + e + ", gain: " + g +
			       ", blanking: " + e + "}}" };
}

std::string testPlugin()
{
	return std::filesystem::read_symlink("/proc/self/exe").replace_filename("test_plugin.so");
}

void expectTrueMetadata(const std::vector<Shot> &shots)
{
	const Truth truth = Truth::load();
	ASSERT_FALSE(shots.empty());

	for (const Shot &shot : shots) {
		SCOPED_TRACE("request " + std::to_string(shot.request));

		const Truth::Frame *found = truth.at(shot[controls::SensorTimestamp]);
		ASSERT_TRUE(found);
		const Truth::Frame &frame = *found;

		ASSERT_EQ(shot.timestampNs, static_cast<uint64_t>(shot[controls::SensorTimestamp]));
		ASSERT_NEAR(shot[controls::ExposureTime], frame["exposure_us"], 0.6);
		ASSERT_NEAR(shot[controls::AnalogueGain], frame["analogue_gain"], 1e-3);
		ASSERT_NEAR(shot[controls::DigitalGain], frame["digital_gain"], 1e-3);
		ASSERT_NEAR(shot[controls::FrameDuration], frame["frame_duration_us"], 0.6);

		const std::vector<double> gains = frame.list("colour_gains");
		ASSERT_NEAR(shot[controls::ColourGains][0], gains.at(0), 1e-3);
		ASSERT_NEAR(shot[controls::ColourGains][1], gains.at(1), 1e-3);

		ASSERT_EQ(shot.metadata.contains(controls::LENS_POSITION), hasLens());
		if (hasLens()) {
			ASSERT_NEAR(shot[controls::LensPosition], frame["lens_dioptres"], 0.02);
		}

		/* Linux 6.19 has no colour matrix. */
		const std::vector<double> matrix = frame.list("colour_matrix");
		ASSERT_EQ(shot.metadata.contains(controls::COLOUR_CORRECTION_MATRIX), !matrix.empty());
		for (std::size_t i = 0; i < matrix.size(); i++)
			ASSERT_NEAR(shot[controls::ColourCorrectionMatrix][i], matrix[i], 1e-3);
	}
}

Script::Setter fixedFocus(const Script::Setter &more)
{
	return [more](ControlList &controls) {
		controls.set(controls::AfMode, controls::AfModeManual);
		if (more)
			more(controls);
	};
}

void setManualExposure(ControlList &controls, int32_t timeUs, float gain)
{
	controls.set(controls::AeEnable, false);
	controls.set(controls::ExposureTime, timeUs);
	controls.set(controls::AnalogueGain, gain);
}

} /* namespace acamera::test */
