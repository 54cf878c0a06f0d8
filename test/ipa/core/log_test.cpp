/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the algorithms say of why they acted
 */

#include <map>
#include <string>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "ipa/core/common/log.h"

#include "camera_model.h"

namespace acamera::test {

namespace {

using testing::HasSubstr;

core::LogCategory logQuiet("Quiet");

class Lines : public core::LogSink
{
public:
	Lines() { core::setLogSink(this); }
	~Lines() override { core::setLogSink(nullptr); }

	bool enabled(const char *category) override { return std::string_view(category).starts_with("Acamera"); }
	void write(const char *category, const char *, unsigned int, const std::string &text) override
	{
		byCategory[category] += text + "\n";
	}

	std::map<std::string, std::string> byCategory;
};

TEST(Log, EachAlgorithmSaysWhyItActed)
{
	Stream::Setup setup;
	setup.tuning.shading.radial = { { { { 1, 2 }, { 1, 2 }, { 1, 2 } } } };

	Lines lines;
	Stream stream(setup);
	stream.scene = { .radiance = 70, .dioptres = 4, .flickerHertz = 100 };
	stream.run(50);

	EXPECT_THAT(lines.byCategory["AcameraAgc"], HasSubstr("cold start, so at once"));
	EXPECT_THAT(lines.byCategory["AcameraAwb"], HasSubstr("taken, since the view is new"));
	EXPECT_THAT(lines.byCategory["AcameraAf"], HasSubstr("Focused at "));
	EXPECT_THAT(lines.byCategory["AcameraFlicker"], HasSubstr("100 Hz"));

	for (const std::string name : { "Ccm", "Controller", "Denoise", "Gamma", "Latency", "Lsc", "Sharpen", "Tone" })
		EXPECT_NE(lines.byCategory["Acamera" + name], "") << name;
}

TEST(Log, ACategoryThatIsOffEvaluatesNothing)
{
	const Lines lines;
	int evaluated = 0;

	CORE_LOG(logQuiet) << ++evaluated;
	EXPECT_EQ(evaluated, 0);
	EXPECT_TRUE(lines.byCategory.empty());
}

} /* namespace */

} /* namespace acamera::test */
