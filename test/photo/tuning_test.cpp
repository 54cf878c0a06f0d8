/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Settings for stills by ISO
 */

#include "config/photo_tuning.h"

#include <gmock/gmock.h>

#include "config/schema_reader.h"

#include "support/scratch_folder.h"

namespace acamera::photo {

namespace {

/* Returns the error. */
std::string read(Tuning &tuning, const std::string &text)
{
	const test::ScratchFolder folder;
	const auto define = [&](config::Schema &schema) { tuning.defineSchema(schema); };
	base::ErrorLog log;

	return config::readFile(folder.write("stills.yaml", text), define, log) ? log.message() : "";
}

TEST(StillsTuning, InterpolatesInStopsAndHoldsBeyondTheEnds)
{
	Tuning tuning;
	ASSERT_EQ(read(tuning, "night: {luma_high: [100, 1, 1600, 3], edges: crop}\nhdr: {chroma_gain: 1.2}"), "");

	EXPECT_DOUBLE_EQ(tuning.at(50).night.spatial.lumaHigh, 1);
	EXPECT_DOUBLE_EQ(tuning.at(400).night.spatial.lumaHigh, 2);
	EXPECT_DOUBLE_EQ(tuning.at(25600).night.spatial.lumaHigh, 3);
	EXPECT_DOUBLE_EQ(tuning.at(400).hdr.chromaGain, 1.2);
	EXPECT_DOUBLE_EQ(tuning.at(400).denoise.lumaHigh, DenoiseSettings{}.lumaHigh);
	EXPECT_EQ(tuning.at(400).night.edges, Edges::Crop);
}

TEST(StillsTuning, TakesTenLevelsAndNoMore)
{
	std::string levels = "100, 1";
	for (int level = 2; level <= 10; level++)
		levels += ", " + std::to_string(100 * level) + ", 1";

	Tuning tuning;
	EXPECT_EQ(read(tuning, "enhance: {gain: [" + levels + "]}"), "");
	EXPECT_THAT(read(tuning, "enhance: {gain: [" + levels + ", 2000, 1]}"),
		    testing::HasSubstr("at most 10 ISO levels"));
}

} /* namespace */

} /* namespace acamera::photo */
