/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-sim as a program, with clients that we did not write
 */

#include <algorithm>
#include <cmath>
#include <csignal>
#include <filesystem>
#include <sys/wait.h>

#include <gmock/gmock.h>

#include "support/paths.h"
#include "support/scratch_folder.h"
#include "truth_values.h"

namespace acamera::sim {

namespace {

using testing::HasSubstr;
using testing::Not;

/* libcamera's own handler and IPA, in place of ours. */
const std::string kPeer = "env -u LD_PRELOAD -u LIBCAMERA_IPA_MODULE_PATH -u LIBCAMERA_IPA_PROXY_PATH "
			  "-u LIBCAMERA_IPA_CONFIG_PATH LIBCAMERA_PIPELINES_MATCH_LIST=mali-c55 ";
const std::string kGrey = "--scene '" + acamera::test::sourcePath("test/sim/grey.yaml") + "' ";
const std::string kQuick = kGrey + "--sensor ideal ";

class Program : public testing::Test
{
protected:
	/* Runs in a scratch folder, and leaves both output streams in output_. */
	int run(const std::string &arguments, const std::string &prefix = "")
	{
		const std::string command = "cd '" + folder_.path().string() + "' && " + prefix + "'" +
					    acamera::test::buildPath("utils/sim/acamera-sim") + "' " + arguments +
					    " >output 2>&1";
		const int status = system(command.c_str());
		output_ = folder_.read("output");
		return WIFEXITED(status) ? WEXITSTATUS(status) : -1;
	}

	void expectRefusal(const std::string &arguments, int status, const std::string &message)
	{
		EXPECT_EQ(run(arguments + " -- echo started"), status) << arguments;
		EXPECT_THAT(output_, HasSubstr(message));
		EXPECT_EQ(std::count(output_.begin(), output_.end(), '\n'), 1) << output_;
	}

	/* Returns the blue, green and red at the last frame's 99th percentile, once exposure has settled. */
	std::array<double, 3> convergePeer(const std::string &options, const std::string &size)
	{
		EXPECT_EQ(run(kGrey + options +
				      " --clock fast --truth truth -- sh -c 'cam -c1 -C45 -Flast#.bin -s "
				      "pixelformat=RGB888," +
				      size + " && mv last*44.bin last; rm last*.bin'",
			      kPeer),
			  0)
			<< output_;

		const auto times = truthValues(folder_.read("truth"), "exposure_us");
		const auto gains = truthValues(folder_.read("truth"), "analogue_gain");
		auto exposure = [&](int frame) { return std::stod(times.at(frame)) * std::stod(gains.at(frame)); };
		EXPECT_NEAR(exposure(44) / exposure(38), 1.0, 0.05);
		EXPECT_GT(std::abs(exposure(44) / exposure(0) - 1), 0.1);

		const std::string picture = folder_.read("last");
		std::array<double, 3> highlights{};
		for (std::size_t colour = 0; colour < highlights.size(); colour++) {
			std::vector<uint8_t> samples;
			for (std::size_t i = colour; i < picture.size(); i += 3)
				samples.push_back(picture[i]);

			std::sort(samples.begin(), samples.end());
			highlights[colour] = samples.at(samples.size() * 99 / 100);
		}
		return highlights;
	}

	test::ScratchFolder folder_;
	std::string output_;
};

TEST_F(Program, ReturnsTheCommandsStatus)
{
	EXPECT_EQ(run(kQuick + "-- sh -c 'exit 7'"), 7);
	EXPECT_EQ(run(kQuick + "-- sh -c 'kill -KILL $$'"), 128 + SIGKILL);
	EXPECT_EQ(run(kQuick + "-- ./output"), 126);
	EXPECT_EQ(run(kQuick + "-- ./missing"), 127);
	EXPECT_THAT(output_, HasSubstr("./missing: No such file"));
}

TEST_F(Program, PassesOnArgumentsSignalsAndOtherPreloads)
{
	EXPECT_EQ(run(kQuick + "-- echo --help -- '[a,b]' ''"), 0);
	EXPECT_EQ(output_, "--help -- [a,b] \n");
	EXPECT_EQ(run("echo started"), 2);
	EXPECT_THAT(output_, HasSubstr("after \"--\""));

	EXPECT_EQ(run(kQuick + "-- sh -c 'kill -TERM $PPID; exec sleep 30'"), 128 + SIGTERM);
	EXPECT_EQ(run(kQuick + "-- printenv LD_PRELOAD", "ASAN_OPTIONS=verify_asan_link_order=0 LD_PRELOAD=libm.so.6 "),
		  0);
	EXPECT_THAT(output_, testing::EndsWith("preload.so:libm.so.6\n"));
}

TEST_F(Program, LeavesNothingBehind)
{
	ASSERT_EQ(run(kQuick + "-- sh -c 'printf %s $ACAMERA_SIM_ROOT; test -d $ACAMERA_SIM_ROOT'"), 0);
	EXPECT_THAT(output_, HasSubstr("/acamera-sim-"));
	EXPECT_FALSE(std::filesystem::exists(output_));
}

TEST_F(Program, BadInputGetsOneLineAndTheCommandNeverStarts)
{
	folder_.write("typo.yaml", "chart: grey\nluxx: 3\n");
	folder_.write("cut.png", "\x89PNG\r\n\x1a\n");

	expectRefusal("--scene missing.yaml", 1, "missing.yaml");
	expectRefusal("--scene typo.yaml", 1, "luxx");
	expectRefusal("--scene cut.png", 1, "cut.png");
	expectRefusal(kQuick + "--truth nowhere/truth", 1, "nowhere/truth: No such file");
	expectRefusal("--sensor imx999", 2, "imx999");
	expectRefusal("--delays 2,2", 2, "three numbers");
	expectRefusal("--drop 3,-1", 2, "-1 is not a whole number");
	expectRefusal("--clok fast", 2, "--clok");
}

TEST_F(Program, MediaCtlShowsTheRealDriversGraph)
{
	ASSERT_EQ(run(kQuick + "-- media-ctl -p"), 0) << output_;

	/* The ids are those that the real driver gives. */
	for (const char *text : {
		     "model           ARM Mali-C55 ISP\n",
		     "entity 1: mali-c55 tpg (1 pad, 1 link",
		     "entity 3: mali-c55 isp (5 pads, 7 links",
		     "entity 9: mali-c55 resizer fr (3 pads, 3 links",
		     "entity 13: mali-c55 resizer ds (2 pads, 2 links",
		     "entity 16: mali-c55 fr (",
		     "entity 20: mali-c55 ds (",
		     "entity 24: mali-c55 3a params (",
		     "entity 28: mali-c55 3a stats (",
		     "device node name /dev/video3\n",
		     "<- \"mali-c55 tpg\":0 []\n",
		     "-> \"mali-c55 resizer fr\":2 [ENABLED,IMMUTABLE]\n",
		     "-> \"mali-c55 3a stats\":0 [ENABLED]\n",
		     "<- \"ideal 1-001a\":0 [ENABLED,IMMUTABLE]\n",
		     "subtype Lens",
	     })
		EXPECT_THAT(output_, HasSubstr(text));

	ASSERT_EQ(run(kQuick + "--no-downscale --no-lens --sensor-name xyz1 --sensor ideal -- media-ctl -p"), 0);
	EXPECT_THAT(output_, Not(HasSubstr("mali-c55 ds")));
	EXPECT_THAT(output_, Not(HasSubstr("Lens")));
	EXPECT_THAT(output_, HasSubstr("<- \"xyz1 2-001a\":0 []\n"));
}

/* On a blank card the peer exposes until the brightest 2 % reach half of full scale. */
TEST_F(Program, ThePeerConvergesInline)
{
	const auto [blue, green, red] = convergePeer("--sensor imx415", "width=640,height=480");

	/* It meters before the black level, 50 of 1024, is taken off. */
	EXPECT_NEAR(green, 128 - 12.5, 15);
	EXPECT_NEAR(red / green, 1.0, 0.1);
	EXPECT_NEAR(blue / green, 1.0, 0.1);
}

/* It ignores the CRU's padding, so this is a mode with none. It has no white balance for this sensor. */
TEST_F(Program, ThePeerConvergesThroughMemory)
{
	EXPECT_NEAR(convergePeer("--sensor imx219 --topology memory", "width=1920,height=1080")[1], 128, 15);
}

TEST_F(Program, TheFastClockRepeatsARunWithAnIsolatedIpa)
{
	auto exposures = [&] {
		EXPECT_EQ(run(kGrey + "--sensor imx219 --clock fast --truth truth -- cam -c1 -C15 -s "
				      "width=640,height=480",
			      kPeer + "LIBCAMERA_IPA_FORCE_ISOLATION=1 "),
			  0)
			<< output_;
		return truthValues(folder_.read("truth"), "exposure_us");
	};

	const std::vector<std::string> first = exposures();
	EXPECT_EQ(first, exposures());
	EXPECT_NE(first.at(0), first.at(14));
}

TEST_F(Program, TheRealClockStreamsToo)
{
	ASSERT_EQ(run(kGrey + "--sensor imx219 -- cam -c1 -C5 -s width=640,height=480", kPeer), 0) << output_;
	EXPECT_THAT(output_, HasSubstr("seq: 000004"));
}

} /* namespace */

} /* namespace acamera::sim */
