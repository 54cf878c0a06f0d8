/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The manual's example of an algorithm
 */

#include <fstream>
#include <sstream>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "support/paths.h"

#include "camera_model.h"
#include "flare.h"

namespace acamera::test {

namespace {

using namespace core;

std::string textOf(const std::string &file)
{
	std::ostringstream text;
	text << std::ifstream(sourcePath(file)).rdbuf();

	return text.str();
}

TEST(Example, FindsTheFlareWhateverTheExposureAndSurvivesARestart)
{
	const FlareTuning tuning;
	Flare flare(tuning);

	std::vector<double> radiances = spreadScene(18, 12);
	for (double &radiance : radiances)
		radiance += 4;

	for (unsigned int n = 0; n < 30; n++) {
		const Frame frame{ .exposure = { .time = Seconds(n % 2 ? 0.004 : 0.008) }, .gains = {} };
		Statistics statistics;
		statistics.histogram = histogramOf(radiances, frame.exposure.total());
		flare.process(statistics, frame);
	}

	Archive saved;
	flare.serialize(saved);
	const std::string snapshot = saved.release();

	Flare restarted(tuning);
	Archive archive(snapshot);
	restarted.serialize(archive);

	EXPECT_NEAR(restarted.prepare({ .time = Seconds(0.01) }), 0.04, 0.002);
}

TEST(Example, TheManualQuotesItAsItIs)
{
	const std::string manual = textOf("docs/algorithms.md");

	for (const std::string file : { "examples/algorithm/flare.h", "examples/algorithm/flare.cpp" }) {
		const std::string source = textOf(file);
		const std::size_t from = source.find("namespace acamera::core {\n\n");
		const std::size_t to = source.rfind("\n} /* namespace acamera::core */");

		ASSERT_LT(from, to) << file;
		const std::size_t body = source.find("\n\n", from) + 2;
		EXPECT_THAT(manual, testing::HasSubstr(source.substr(body, to - body))) << file;
	}
}

} /* namespace */

} /* namespace acamera::test */
