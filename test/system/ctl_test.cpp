/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * acamera-ctl on a running camera, and recordings
 */

#include <atomic>
#include <csignal>
#include <thread>

#include "log.h"
#include "simulated.h"
#include "support/paths.h"
#include "support/soak.h"

namespace acamera::test {

namespace {

using testing::HasSubstr;

Outcome ctl(std::vector<std::string> words)
{
	words.insert(words.begin(), "acamera-ctl");
	return runProgram(words);
}

std::string told(const std::vector<std::string> &words)
{
	const Outcome outcome = ctl(words);
	EXPECT_EQ(outcome.status, 0) << words[0] << ": " << outcome.errors;

	return outcome.output;
}

void expectRefusal(const std::vector<std::string> &words, const std::string &cause)
{
	const Outcome outcome = ctl(words);

	EXPECT_NE(outcome.status, 0) << cause;
	EXPECT_THAT(outcome.errors, HasSubstr(cause));
}

/* The last of so many lines. */
Truth::Frame report(const std::string &subject, unsigned int frames)
{
	const std::string lines = told({ subject, "-n", std::to_string(frames) });
	EXPECT_EQ(std::ranges::count(lines, '\n'), frames);

	config::Document document;
	base::ErrorLog log;
	EXPECT_EQ(config::Document::parse(lines.substr(lines.rfind('{')), subject, document, log), 0) << log.message();

	return { document.root };
}

double exposureAfter(unsigned int frames)
{
	const Truth::Frame status = report("status", frames);
	return status["exposure_us"] * status["analogue_gain"] * status["isp_gain"];
}

class Ctl : public testing::Test
{
protected:
	void SetUp() override { setenv("ACAMERA_CTL", at("sockets").c_str(), 1); }
	void TearDown() override { unsetenv("ACAMERA_CTL"); }
	std::string at(const std::string &name) const { return folder_.path() / name; }

	/* No request may fail meanwhile. */
	void whileStreaming(const std::function<void()> &user)
	{
		struct Finished : std::exception {
		};

		Client client;
		client.configure(formats::XRGB8888, kSmall);

		std::atomic<bool> finished = false;
		std::jthread thread;
		const auto eachShot = [&](const Shot &shot, const Request &) {
			EXPECT_FALSE(shot.cancelled || shot.status == FrameMetadata::FrameError);
			if (finished)
				throw Finished();
			if (shot.request == 10)
				thread = std::jthread([&] {
					EXPECT_NO_THROW(user());
					finished = true;
				});
		};

		EXPECT_THROW(client.run({ .frames = 100000,
					  .atStart = fixedFocus(),
					  .eachShot = eachShot,
					  .keepShots = false }),
			     Finished);
	}

	TemporaryFolder folder_;
};

TEST_F(Ctl, ItIsOffUnlessAskedForAndThenPrivate)
{
	SIMULATE();

	using std::filesystem::perms;
	{
		const Client client;
		const std::string name = told({ "list" });

		EXPECT_EQ(std::filesystem::status(at("sockets")).permissions(), perms::owner_all);
		EXPECT_EQ(std::filesystem::status(at("sockets/" + name.substr(0, name.find('\n')))).permissions(),
			  perms::owner_read | perms::owner_write);
	}
	EXPECT_TRUE(std::filesystem::is_empty(at("sockets")));

	unsetenv("ACAMERA_CTL");
	setenv("XDG_RUNTIME_DIR", folder_.path().c_str(), 1);
	const Client client;
	expectRefusal({ "status" }, "start its application with ACAMERA_CTL=1");
}

TEST_F(Ctl, ValuesAreSetSavedAndLoaded)
{
	SIMULATE(.scene = "chart: grey");

	whileStreaming([&] {
		const double before = exposureAfter(10);

		told({ "set", "Agc.target", "0.09" });
		EXPECT_THAT(told({ "get", "Agc.target" }), HasSubstr("0.09"));
		const double after = exposureAfter(25);
		EXPECT_LT(after, 0.7 * before);

		told({ "save", at("saved.yaml") });
		EXPECT_EQ(runProgram({ "acamera-tune", "check", at("saved.yaml") }).status, 0);

		told({ "load", sourcePath("tuning/ideal.yaml") });
		EXPECT_NEAR(exposureAfter(25) / before, 1.0, 0.06);
		told({ "load", at("saved.yaml") });
		EXPECT_NEAR(exposureAfter(25) / after, 1.0, 0.06);
	});
}

TEST_F(Ctl, ChangesOutliveTheIpaAndTheirFileAndReplay)
{
	SIMULATE(.scene = "chart: grey");

	std::filesystem::create_directory(at("recordings"));
	setenv("ACAMERA_RECORD", at("recordings").c_str(), 1);

	whileStreaming([&] {
		const pid_t worker = findWorker().value();
		const double before = exposureAfter(5);

		told({ "load",
		       folder_.write("dark.yaml",
				     "{version: 1, extends: ideal.yaml, algorithms: [{Agc: {target: 0.09}}]}") });
		expectRefusal({ "set", "Agc.target", "7" }, "target");
		told({ "set", "Ccm.saturation", "0.625" });
		const double after = exposureAfter(25);
		EXPECT_LT(after, 0.7 * before);

		std::filesystem::remove(at("dark.yaml"));
		ASSERT_EQ(findWorker(), worker);
		ASSERT_EQ(kill(worker, SIGKILL), 0);

		EXPECT_NEAR(exposureAfter(5) / after, 1.0, 0.02);
		EXPECT_NE(findWorker(), worker);
		EXPECT_THAT(told({ "get", "Ccm.saturation" }), HasSubstr("0.625"));
	});

	told({ "replay", std::filesystem::directory_iterator(at("recordings"))->path() });
}

TEST_F(Ctl, APluginComesAndGoesWithANewIpaAndSurvivesOtherChanges)
{
	SIMULATE(.scene = "{chart: grey, illuminant: 4000}");

	whileStreaming([&] {
		const std::string tuning =
			"{version: 1, extends: ideal.yaml, algorithms: [{Plugins: {awb: {library: " + testPlugin() +
			"}}}]}";

		told({ "load", folder_.write("plugin.yaml", tuning) });
		EXPECT_NEAR(report("status", 8)["red_gain"], 1.5, 0.01);

		const std::optional<pid_t> worker = findWorker();
		told({ "set", "Agc.target", "0.1" });
		EXPECT_NEAR(report("status", 8)["red_gain"], 1.5, 0.01);
		EXPECT_EQ(findWorker(), worker);

		told({ "load", sourcePath("tuning/ideal.yaml") });
		EXPECT_LT(report("status", 40)["red_gain"], 1.2);
	});
}

TEST_F(Ctl, ABadValueOrFileChangesNothing)
{
	SIMULATE(.scene = "chart: grey");

	whileStreaming([&] {
		const double before = exposureAfter(10);
		const std::string tuning = told({ "get" });

		expectRefusal({ "set", "Agc.target", "7" }, "target");
		expectRefusal({ "set", "Agc.target", "0.05", "Agc.sped", "1" }, "speed");
		expectRefusal({ "set", "Agc.target", "[" }, "Agc.target");
		expectRefusal({ "set", "Plugins.awb", "{library: absent.so}" }, "no such library");
		expectRefusal({ "get", "Nothing" }, "no such key");
		expectRefusal({ "load", at("absent.yaml") }, "absent.yaml");
		expectRefusal({ "load", folder_.write("bad.yaml", "version: 1\nalgorithms: 3\n") }, "bad.yaml:2");
		expectRefusal({ "save", at("absent/saved.yaml") }, "absent/saved.yaml");
		expectRefusal({ "bypass", "everything" }, "everything");

		EXPECT_EQ(told({ "get" }), tuning);
		EXPECT_EQ(exposureAfter(5), before);
	});
}

TEST_F(Ctl, FreezingHoldsAndBypassingActs)
{
	SIMULATE(.scene = "{chart: grey, illuminant: 4000}");

	whileStreaming([&] {
		const double before = exposureAfter(10);

		told({ "freeze" });
		told({ "set", "Agc.target", "0.05" });
		EXPECT_NEAR(exposureAfter(15) / before, 1.0, 0.01);
		told({ "resume" });
		EXPECT_LT(exposureAfter(15), 0.5 * before);

		told({ "bypass", "white-balance", "shading" });
		EXPECT_EQ(report("status", 8)["blue_gain"], 1.0);
		EXPECT_THAT(Truth::load().frames().back().list("colour_gains"), testing::Each(1.0));
		told({ "restore", "white-balance" });
		EXPECT_GT(report("status", 8)["blue_gain"], 1.3);
	});
}

TEST_F(Ctl, StatisticsAreInPhysicalUnits)
{
	SIMULATE(.scene = "{chart: grey, illuminant: 4000}");

	whileStreaming([&] {
		const Truth::Frame status = report("status", 12);
		const Truth::Frame statistics = report("stats", 2);
		const std::size_t centre = statistics["columns"] * statistics["rows"] / 2;

		EXPECT_NEAR(statistics.list("red").at(centre) * status["red_gain"], 1.0, 0.03);
		EXPECT_NEAR(statistics.list("luma_mean").at(centre), status["mean_luma"] / 255, 0.02);
		EXPECT_LT(statistics.list("luma_variance").at(centre), 0.005);
	});
}

TEST_F(Ctl, ARecordingThatBeginsMidStreamReplaysIdentically)
{
	SIMULATE(.scene = "{chart: colorchecker, events: [{frame: 12, ramp: 300, lux: 40, illuminant: 3000}]}");

	whileStreaming([&] { told({ "record", at("a.rec"), "-n", "30" }); });

	const Outcome outcome = ctl({ "replay", at("a.rec"), "--print", "status" });
	EXPECT_EQ(outcome.status, 0) << outcome.errors;
	EXPECT_THAT(outcome.errors, testing::AllOf(HasSubstr("settings of 30 frames"), HasSubstr("identical")));
	EXPECT_GE(std::ranges::count(outcome.output, '\n'), 20);
}

TEST(Recording, ALimitOnTheFilesSizeEndsItAndNotTheStream)
{
	const TemporaryFolder folder;
	const Outcome outcome = Simulation{ .environment = { { "ACAMERA_RECORD", folder.path() } } }.run(
		{ "sh", "-c", "ulimit -f 200 && cam -c1 -C20 -s width=640,height=480" });

	EXPECT_EQ(outcome.status, 0) << outcome.errors;
	EXPECT_THAT(outcome.errors, HasSubstr("File too large; the recording ends here"));
	told({ "replay", std::filesystem::directory_iterator(folder.path())->path() });
}

TEST(Recording, AWholeRunReplaysAndDamageShows)
{
	const TemporaryFolder folder;
	const Simulation simulation{ .sensor = "imx219",
				     .scene = "{chart: colorchecker, events: [{frame: 12, lux: 60, fault: drop}, "
					      "{frame: 20, fault: kill_ipa}]}",
				     .environment = { { "ACAMERA_RECORD", folder.path() } } };
	ASSERT_EQ(simulation.run({ "cam", "-c1", "-C30", "-s", "width=640,height=480" }).status, 0);

	const std::string file = std::filesystem::directory_iterator(folder.path())->path();
	EXPECT_THAT(ctl({ "replay", file }).errors, HasSubstr("identical"));

	/* The tuning travels in the recording. */
	const std::string whole = readAll(file);
	std::string retuned = whole;
	for (std::size_t at = whole.find("matrix: [1"); at != std::string::npos; at = whole.find("matrix: [1", at + 1))
		retuned.replace(at, 12, "matrix: [1.2");

	expectRefusal({ "replay", folder.write("retuned.rec", retuned) }, "metadata ColourCorrectionMatrix was");
	expectRefusal({ "replay", folder.write("text.rec", "some words") }, "text.rec: not a recording");
	expectRefusal({ "replay", folder.write("empty.rec", whole.substr(0, 40)) }, "holds no frame");
	EXPECT_THAT(ctl({ "replay", folder.write("cut.rec", whole.substr(0, whole.size() - 3)) }).errors,
		    HasSubstr("ends in the middle"));
}

} /* namespace */

} /* namespace acamera::test */
