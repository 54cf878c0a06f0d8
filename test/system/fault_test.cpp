/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Streams that meet a fault
 */

#include <thread>

#include "support/soak.h"

#include "log.h"
#include "simulated.h"

namespace acamera::test {

namespace {

using namespace std::chrono_literals;
using testing::HasSubstr;

bool good(const Shot &shot)
{
	return !shot.cancelled && shot.status != FrameMetadata::FrameError;
}

struct Harm {
	friend void PrintTo(const Harm &harm, std::ostream *out) { *out << harm.fault; }

	std::string name;
	std::string fault;
	std::string message;
};

using HarmAndTopology = std::tuple<Harm, std::string>;

std::string nameOf(const testing::TestParamInfo<HarmAndTopology> &each)
{
	return std::get<0>(each.param).name + "_" + std::get<1>(each.param);
}

/* The light falls by two stops as the fault strikes. */
class Harmed : public testing::TestWithParam<HarmAndTopology>
{
protected:
	static constexpr unsigned int kFaultFrame = 26;

	static const Harm &harm() { return std::get<0>(GetParam()); }
	static std::string scene()
	{
		return "{chart: colorchecker, events: [{frame: " + std::to_string(kFaultFrame) +
		       ", lux: 100, fault: " + harm().fault + "}]}";
	}
	static std::vector<std::string> options() { return { "--topology", std::get<1>(GetParam()) }; }
};

using HarmedIpa = Harmed;

TEST_P(HarmedIpa, FramesGoOnAndASuccessorHasTheControls)
{
	SIMULATE(.scene = scene(), .options = options());

	const Log log;
	const std::vector<Shot> shots = stream({ .frames = 70,
						 .atStart = fixedFocus([](ControlList &controls) {
							 controls.set(controls::AwbEnable, false);
							 controls.set(controls::ColourGains, { 1.75F, 1.25F });
						 }),
						 .eachRequest = [](unsigned int request, ControlList &controls) {
							 if (request == 8)
								 controls.set(controls::ExposureValue, -1.0F);
							 if (request == 10)
								 controls.set(controls::LensPosition, 2.0F);
						 } });

	EXPECT_THAT(log.text(), HasSubstr(harm().message));
	EXPECT_EQ(log.count("has failed"), 1U);
	ASSERT_TRUE(std::ranges::all_of(shots, good));

	const Truth truth = Truth::load();
	const auto frameOf = [&](const Shot &shot) { return *truth.at(shot.timestampNs); };
	const double before = frameOf(shots[20]).exposureUs();

	for (const Shot &shot : std::span(shots).subspan(20)) {
		const Truth::Frame frame = frameOf(shot);

		EXPECT_NEAR(frame.list("colour_gains").at(0), 1.75, 0.01) << shot.request;
		EXPECT_NEAR(frame["lens_dioptres"], 2.0, 0.03) << shot.request;
		EXPECT_GT(frame.exposureUs(), 0.95 * before) << shot.request;
		if (frame["frame"] > kFaultFrame + 30) {
			EXPECT_NEAR(frame.exposureUs() / before, 4.0, 0.3) << shot.request;
			EXPECT_TRUE(shot.metadata.contains(controls::EXPOSURE_TIME)) << shot.request;
		}
		if (const auto time = shot.metadata.get(controls::ExposureTime)) {
			EXPECT_NEAR(*time, frame["exposure_us"], 0.6) << shot.request;
		}
	}
}

INSTANTIATE_TEST_SUITE_P(Faults, HarmedIpa,
			 testing::Combine(testing::Values(Harm{ "Killed", "kill_ipa", "signal 9" },
							  Harm{ "Hung", "stop_ipa", "did not answer" },
							  Harm{ "Rubbish", "ipa_rubbish", "it sent" }),
					  testing::Values("inline", "memory")),
			 nameOf);

using HarmedDevice = Harmed;

TEST_P(HarmedDevice, TheStreamRecovers)
{
	SIMULATE(.scene = scene(), .options = options());

	const Log log;
	const std::vector<Shot> shots =
		stream({ .frames = 56, .atStart = fixedFocus([](ControlList &controls) {
					       controls.set(controls::AeFlickerMode, controls::FlickerOff);
				       }) });
	const double before = shots[20].exposureUs();

	EXPECT_THAT(log.text(), HasSubstr(harm().message));
	EXPECT_NEAR(shots.back().exposureUs() / before, 4.0, 0.3);
	EXPECT_TRUE(std::ranges::none_of(shots, &Shot::cancelled));
	EXPECT_TRUE(std::ranges::is_sorted(shots, {}, &Shot::sequence));

	/* On a busy machine a silence may outlast the restart too, and the requests then fail as they should. */
	if (harm().name != "Queueing" && log.count("has sent no frame") < 2) {
		EXPECT_EQ(std::ranges::count(shots, FrameMetadata::FrameError, &Shot::status),
			  harm().name == "ErrorBuffers" ? 2 : 0);
	}

	std::vector<Shot> goodShots;
	std::ranges::copy_if(std::span(shots).subspan(20), std::back_inserter(goodShots), good);
	ASSERT_GE(goodShots.size(), 32U);
	expectTrueMetadata(goodShots);

	for (std::size_t i = 1; i < goodShots.size(); i++) {
		EXPECT_GT(goodShots[i].sequence, goodShots[i - 1].sequence);
		EXPECT_THAT(goodShots[i].exposureUs() / before, testing::AllOf(testing::Gt(0.95), testing::Lt(4.4)))
			<< i;
		EXPECT_NEAR(goodShots[i][controls::ColourGains][0], goodShots[0][controls::ColourGains][0], 0.03) << i;
	}
}

INSTANTIATE_TEST_SUITE_P(
	Faults, HarmedDevice,
	testing::Combine(testing::Values(Harm{ "Drops", "drop, count: 4", "" },
					 Harm{ "ErrorBuffers", "error_buffer, count: 2", "" },
					 Harm{ "CorruptStatistics", "corrupt_statistics, count: 6", "" },
					 Harm{ "ZeroStatistics", "zero_statistics, count: 6", "" },
					 Harm{ "Queueing", "ioctl, ioctl: QBUF, count: 6", "Input/output error" },
					 Harm{ "Dequeueing", "ioctl, ioctl: DQBUF, count: 2", "Input/output error" },
					 Harm{ "SensorWrite", "ioctl, ioctl: S_EXT_CTRLS, count: 2",
					       "Input/output error" },
					 Harm{ "Silence", "silence, count: 75", "has sent no frame" }),
			 testing::Values("inline", "memory")),
	nameOf);

TEST(Faults, RepeatedCrashesBackOff)
{
	std::string events;
	for (unsigned int frame = 10; frame < 70; frame += 2)
		events += "{frame: " + std::to_string(frame) + ", fault: kill_ipa},";
	SIMULATE(.scene = "{chart: grey, events: [" + events + "]}", .options = { "--clock", "real" });

	const Log log;
	const auto began = std::chrono::steady_clock::now();
	EXPECT_TRUE(std::ranges::all_of(stream({ .frames = 70 }), good));
	const auto elapsed = std::chrono::steady_clock::now() - began;

	EXPECT_THAT(log.text(),
		    testing::AllOf(HasSubstr("starts now"), HasSubstr("in 200 ms"), HasSubstr("in 400 ms")));

	/* The pauses before the last failure were 0, 100 ms, 200 ms and so on, and all must fit in the run. */
	EXPECT_LT(0.1 * (std::exp2(log.count("has failed") - 2.0) - 1), std::chrono::duration<double>(elapsed).count());
}

TEST(Faults, ASensorThatStaysSilentFailsItsRequests)
{
	SIMULATE(.scene = "{chart: grey, events: [{frame: 12, fault: silence, count: 100000}]}");

	const Log log;
	const std::vector<Shot> shots = stream({ .frames = 13 });

	EXPECT_TRUE(good(shots[8]));
	EXPECT_FALSE(good(shots.back()));
	EXPECT_TRUE(std::ranges::is_sorted(shots, {}, &Shot::timestampNs));
	EXPECT_THAT(log.text(), HasSubstr("ideal has sent no frame"));
}

TEST(Faults, NeitherALongExposureNorAPauseIsASilence)
{
	SIMULATE(.sensor = "imx415", .scene = "{chart: grey, lux: 1}",
		 .options = { "--clock", "real", "--junk-frames", "0" },
		 .sensorFile = "{version: 1, bad_first_frames: 0}");

	const Log log;
	const std::vector<Shot> shots =
		stream({ .frames = 14, .eachRequest = [](unsigned int request, ControlList &controls) {
				if (request == 12)
					std::this_thread::sleep_for(3s);
				controls.set(controls::FrameDurationLimits, { int64_t{ 33333 }, int64_t{ 6000000 } });
				setManualExposure(controls, request == 2 ? 5000000 : 20000, 1);
			} });

	EXPECT_TRUE(std::ranges::all_of(shots, good));
	EXPECT_TRUE(
		std::ranges::any_of(shots, [](const Shot &shot) { return shot[controls::ExposureTime] > 4990000; }));
	EXPECT_EQ(log.count("ERROR"), 0U);
}

class Topology : public testing::TestWithParam<std::string>
{
};

TEST_P(Topology, AnUnpluggedCameraReturnsEveryRequest)
{
	SIMULATE(.scene = "{chart: grey, events: [{frame: 12, fault: unplug}]}",
		 .options = { "--topology", GetParam() });

	const Log log;
	Client client;
	client.configure(formats::XRGB8888, kSmall);
	const std::vector<Shot> shots = client.run({ .frames = 40 });

	EXPECT_TRUE(good(shots[6]));
	EXPECT_TRUE(shots.back().cancelled);
	EXPECT_THAT(log.text(), HasSubstr("The ISP has gone"));
	EXPECT_LT(client.camera().start(), 0);

	for (unsigned int waits = 0; waits < 1000 && !client.manager().cameras().empty(); waits++)
		std::this_thread::sleep_for(20ms);
	EXPECT_TRUE(client.manager().cameras().empty());
}

TEST_P(Topology, AStartThatFailsHalfWayLeaksNothing)
{
	/* Each round fails at a later call. */
	SIMULATE(.scene = "{chart: grey, events: [{frame: 0, fault: ioctl, ioctl: STREAMON}, {frame: 0, fault: ioctl, "
			  "ioctl: STREAMON, skip: 6},"
			  " {frame: 0, fault: ioctl, ioctl: STREAMON, skip: 8}, {frame: 0, fault: ioctl, ioctl: "
			  "REQBUFS, skip: 2},"
			  " {frame: 0, fault: ioctl, ioctl: EXPBUF, skip: 9}, {frame: 0, fault: ioctl, ioctl: REQBUFS, "
			  "skip: 15}]}",
		 .options = { "--topology", GetParam() });

	const Log log;
	Client client;
	client.configure(formats::XRGB8888, kSmall, 4);

	unsigned int refusals = 0;
	bool recovered = false;
	std::vector<double> descriptors;

	for (unsigned int round = 0; round < 8; round++) {
		try {
			recovered = good(client.run({ .frames = 8 }).back());
		} catch (const std::runtime_error &error) {
			EXPECT_THAT(error.what(), HasSubstr("start() failed"));
			refusals++;
		}
		descriptors.push_back(Usage::now().descriptors);
	}

	EXPECT_TRUE(recovered);
	EXPECT_THAT(refusals, testing::AllOf(testing::Ge(1U), testing::Le(3U)));
	EXPECT_GE(log.count("Cannot start streaming"), 2U);
	EXPECT_THAT(descriptors, testing::Each(descriptors.back()));
}

INSTANTIATE_TEST_SUITE_P(Faults, Topology, testing::Values("inline", "memory"),
			 [](const auto &each) { return each.param; });

void expectFlat(const SoakResult &result)
{
	/* An IPA that is being replaced holds three. */
	EXPECT_LE(result.late.descriptors, result.early.descriptors + 3);
	EXPECT_LT(result.late.heapKilobytes - result.early.heapKilobytes, 64);
}

TEST(Soak, RandomControlsAndFaults)
{
	if (!insideSimulation())
		return repeatInside(soakSimulation(1000, 40, 2));

	const SoakResult result = soakFrames(1000, 2);
	EXPECT_GT(result.good, 970U);
	expectFlat(result);
}

TEST(Soak, ConfigureStartAndStop)
{
	if (!insideSimulation())
		return repeatInside(soakSimulation(200, 30, 3));

	const SoakResult result = soakCycles(60, 3);
	EXPECT_GT(result.cancelled, 0U);
	expectFlat(result);
}

} /* namespace */

} /* namespace acamera::test */
