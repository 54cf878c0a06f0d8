/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What only the real drivers can show. test/kernel/run runs this, beside the system tests.
 */

#include <fstream>
#include <regex>
#include <thread>

#include "system/simulated.h"

namespace acamera::test {

namespace {

using testing::HasSubstr;

const std::filesystem::path kIspPower = "/sys/devices/platform/40000000.isp/power";

std::size_t count(const std::string &text, const std::string &pattern)
{
	const std::regex expression(pattern);
	return std::distance(std::sregex_iterator(text.begin(), text.end(), expression), {});
}

void expectAllGood(const std::vector<Shot> &shots)
{
	for (const Shot &shot : shots)
		ASSERT_THAT(shot.status, testing::AnyOf(FrameMetadata::FrameSuccess, FrameMetadata::FrameStartup))
			<< shot.request;

	expectTrueMetadata(shots);
}

using Graphs = testing::TestWithParam<std::string>;

TEST_P(Graphs, AreMadeByTheKernelsOwnDrivers)
{
	const Outcome outcome = Simulation{ .options = { "--topology", GetParam() } }.run(
		{ "sh", "-c", "uname -r; readlink /sys/bus/platform/devices/*/driver | sed 's|.*/||'" });

	EXPECT_THAT(outcome.output, testing::AllOf(testing::StartsWith("7.3"), HasSubstr("\nmali-c55\n")))
		<< outcome.errors;
	EXPECT_EQ(count(outcome.output, "rzv2h-ivc|rzg2l-cru|rzg2l-csi2"), GetParam() == "memory" ? 3U : 0U);
}

TEST_P(Graphs, PassComplianceOnAKernelAsItShips)
{
	const Simulation simulation{ .options = { "--topology", GetParam(), "--driver", "linux-7.3", "--streams-api",
						  "off" } };
	const Outcome outcome = simulation.run({ "lc-compliance", "--camera", "/base/sensor" });

	EXPECT_EQ(outcome.status, 0) << outcome.output << outcome.errors;
	EXPECT_GE(count(outcome.output, R"(\[       OK \])"), 60U);

	/* It may skip raw streams, and cases with fewer requests than buffers. */
	const std::size_t withRaw = count(outcome.output, R"(SKIPPED \] \S*Raw\S* \(\d+ ms\))");
	EXPECT_EQ(count(outcome.output, ": Skipped"), withRaw + count(outcome.output, "Camera needs 4 requests"))
		<< outcome.output;
}

TEST_P(Graphs, GiveNoRawStreamWithoutTheStreamsApi)
{
	SIMULATE(.options = { "--topology", GetParam(), "--streams-api", "off" });

	Client client;
	EXPECT_FALSE(client.camera().generateConfiguration({ StreamRole::Raw }));

	client.configure(formats::SRGGB16, kSmall);
	EXPECT_EQ(client.config().at(0).pixelFormat, formats::NV12);
	expectAllGood(client.run({ .frames = 6 }));
}

TEST_P(Graphs, StreamAgainAfterTheIspWasSuspended)
{
	SIMULATE(.options = { "--topology", GetParam() });

	Client client;
	client.configure(formats::XRGB8888, kSmall);
	expectAllGood(client.run({ .frames = 6 }));

	/* The guest's clock leaps over this. */
	std::this_thread::sleep_for(std::chrono::seconds(5));
	ASSERT_EQ(readAll(kIspPower / "runtime_status"), "suspended\n");
	expectAllGood(client.run({ .frames = 6 }));
}

TEST_P(Graphs, RecoverFromAStartBeforeTheFirstSuspend)
{
	SIMULATE(.options = { "--topology", GetParam(), "--driver", "linux-7.3", "--keep-awake" });

	Client client;
	client.configure(formats::XRGB8888, kSmall);

	/* By then the stream alone keeps the ISP awake, as it would just after boot. */
	const std::jthread release([] {
		std::this_thread::sleep_for(std::chrono::seconds(1));
		std::ofstream(kIspPower / "control") << "auto";
	});

	expectAllGood(client.run({ .frames = 6 }));
}

TEST(PatternGenerator, ItsBlankFirstFrameIsNotDelivered)
{
	SIMULATE();

	Client client(1);
	client.configure(formats::XRGB8888, { 640, 480 });
	const std::vector<Shot> shots = client.run({ .frames = 4, .views = true });

	EXPECT_GT(shots[0].views[0].mean().luminance(), 0.2);
	EXPECT_EQ(shots[0].views[0].mean().luminance(), shots[3].views[0].mean().luminance());
}

/* Every register that the driver wrote, and every statistic that it read, has a part in these bytes. */
TEST_P(Graphs, GiveTheSamePicturesAsTheSimulator)
{
	constexpr std::size_t kFrames = 20;
	constexpr std::size_t kStreams = 2;

	const std::vector<std::string> capture{ "sh", "-ec",
						"cd \"$(mktemp -d)\"; trap 'rm -r \"$PWD\"' EXIT; cam -c1 -C" +
							std::to_string(kFrames) +
							" --file=#.bin -s pixelformat=XRGB8888,width=854,height=480 -s "
							"pixelformat=YUYV,width=640,height=480 >&2; sha256sum *" };

	/* A call takes the guest microseconds, and a lens on its way would show them. */
	for (const std::string driver : { "linux-7.3", "extended" }) {
		Simulation simulation{ .sensor = "imx219",
				       .scene = "{chart: colorchecker, illuminant: 3500, lux: 150}",
				       .options = { "--topology", GetParam(), "--driver", driver, "--no-lens" } };
		const Outcome real = simulation.run(capture);
		ASSERT_EQ(real.status, 0) << real.errors;
		ASSERT_EQ(count(real.output, "\\.bin\n"), kFrames * kStreams);

		simulation.alwaysSimulated = true;
		EXPECT_EQ(real.output, simulation.run(capture).output) << driver;
	}
}

INSTANTIATE_TEST_SUITE_P(Both, Graphs, testing::Values("inline", "memory"),
			 [](const auto &each) { return each.param; });

} /* namespace */

} /* namespace acamera::test */
