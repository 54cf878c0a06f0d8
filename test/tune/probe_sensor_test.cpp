/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Tests of acamera-tune probe-sensor
 */

#include "tune/tool.h"

namespace acamera::test {

namespace {

using testing::AllOf;
using testing::ContainsRegex;
using testing::HasSubstr;

using ProbeSensor = Tool;

const std::string kScene = "{chart: colorchecker, illuminant: 4000}";

TEST_F(ProbeSensor, ATrueHelperIsConfirmed)
{
	const rig::Outcome outcome = rig::Simulation{ .scene = kScene }.run({ "acamera-tune", "probe-sensor" });

	EXPECT_EQ(outcome.status, 0) << outcome.output << outcome.errors;
	EXPECT_THAT(outcome.output, AllOf(ContainsRegex("gain delay +1\n"), ContainsRegex("black level +256,"),
					  HasSubstr("of the helper's law")));
}

TEST_F(ProbeSensor, WrongDelaysGainLawAndBlackAreCaughtAndCorrected)
{
	rig::Simulation simulation{
		.scene = kScene,
		.options = { "--topology", "memory", "--delays", "3,2,1", "--junk-frames", "2" },
		.sensorFile = "{version: 1, gain: {law: linear, coefficients: [1, 32, 0, 288]}, black_level: 3200}"
	};

	const rig::Outcome outcome = simulation.run({ "acamera-tune", "probe-sensor", "-o", at("fixed.yaml") });
	EXPECT_EQ(outcome.status, 1);
	EXPECT_THAT(outcome.errors, HasSubstr("disagree on 6 points"));

	for (const char *line : { "exposure delay +3; DIS", "gain delay +2; DIS", "blanking delay +1; DIS",
				  "bad first frames +2; DIS", "black level +256,[^\n]*DIS", "analogue gain [^\n]*DIS" })
		EXPECT_THAT(outcome.output, ContainsRegex(line));

	simulation.sensorFile = rig::readAll(at("fixed.yaml"));
	const rig::Outcome again = simulation.run({ "acamera-tune", "probe-sensor" });
	EXPECT_EQ(again.status, 0) << again.output << again.errors;
}

TEST_F(ProbeSensor, ItStopsAtTheFirstStepThatFails)
{
	const rig::Outcome dark = rig::Simulation{ .scene = "{chart: grey, lux: 0}" }.run(
		{ "acamera-tune", "probe-sensor", "-o", at("out.yaml") });
	EXPECT_EQ(dark.status, 1);
	EXPECT_THAT(dark.errors, HasSubstr("hardly changes with exposure"));
	EXPECT_FALSE(std::filesystem::exists(at("out.yaml")));

	EXPECT_THAT(rig::Simulation{}.run({ "acamera-tune", "probe-sensor", "-c", "2" }).errors,
		    HasSubstr("has no sensor"));
}

} /* namespace */

} /* namespace acamera::test */
