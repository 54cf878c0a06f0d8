/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a restart, a stall or a change of tuning must not change
 */

#include <csignal>
#include <random>
#include <set>
#include <thread>

#include "support/soak.h"

#include "log.h"
#include "simulated.h"

namespace acamera::test {

namespace {

using namespace std::chrono_literals;

enum class Upset : uint8_t {
	Kill,
	Retune,
	Stall,
	StopAndStart,
};

std::string nameOf(Upset upset)
{
	return std::array{ "Kill", "Retune", "Stall", "StopAndStart" }.at(static_cast<std::size_t>(upset));
}

/* A stall is noticed after this long, and a silence outlasts it. */
const Environment kQuickStalls{ { "ACAMERA_FRAME_TIMEOUT_MS", "500" } };

std::string silenceAt(unsigned int frame)
{
	return "{frame: " + std::to_string(frame) + ", fault: silence, count: 21},";
}

/* A client whose camera acamera-ctl can reach. */
class Application
{
public:
	Application()
	{
		setenv("ACAMERA_CTL", (folder_.path() / "sockets").c_str(), 1);
		client_.emplace();
		configure();
	}

	void configure() { client_->configure(formats::XRGB8888, { 640, 480 }); }
	std::vector<Shot> run(const Script &script) { return client_->run(script); }
	const ControlInfoMap &controls() { return client_->camera().controls(); }

	/* A stall comes from the scene. The key that is set has no bearing on the controls or the loops. */
	void cause(Upset upset)
	{
		if (upset == Upset::Kill) {
			ASSERT_EQ(kill(findWorker().value(), SIGKILL), 0);
		} else if (upset == Upset::Retune) {
			const Outcome outcome =
				runProgram({ "acamera-ctl", "set", "Cnr.strength", ++edits_ % 2 ? "0.1" : "0" });
			ASSERT_EQ(outcome.status, 0) << outcome.errors;
		}
	}

	/* The pause before a restart passes in real time, whatever the simulator's clock. */
	static void waitForIpa()
	{
		for (unsigned int tries = 0; runProgram({ "acamera-ctl", "get", "Agc.target" }).status; tries++) {
			ASSERT_LT(tries, 500U) << "no IPA has started";
			std::this_thread::sleep_for(20ms);
		}
	}

	/* That it happened, and that a change of tuning needed no new process. */
	void expectUpsets(Upset upset, unsigned int count, pid_t firstWorker) const
	{
		EXPECT_EQ(log_.count("has failed"), upset == Upset::Kill ? count : 0);
		EXPECT_EQ(findWorker() == firstWorker, upset != Upset::Kill);
		if (upset == Upset::Stall) {
			EXPECT_GE(log_.count("has sent no frame"), count);
		}
	}

private:
	const Log log_;
	const TemporaryFolder folder_;
	std::optional<Client> client_;
	unsigned int edits_ = 0;
};

/* The controls are given, the loops come to rest, and then comes the upset. */
class State : public testing::TestWithParam<Upset>
{
protected:
	static constexpr unsigned int kUpsetAt = 50;
	static constexpr unsigned int kFramesAfter = 24;

	static std::string scene(const std::string &keys)
	{
		return "{chart: colorchecker, " + keys + ", events: [" +
		       (GetParam() == Upset::Stall ? silenceAt(kUpsetAt + 4) : "") + "]}";
	}

	/* Returns the shots from just before the upset on. */
	static std::vector<Shot> run(const std::map<unsigned int, Script::Setter> &controlsByRequest)
	{
		Application application;
		const pid_t worker = findWorker().value();
		const bool restart = GetParam() == Upset::StopAndStart;

		const auto eachRequest = [&](unsigned int request, ControlList &controls) {
			if (controlsByRequest.contains(request))
				controlsByRequest.at(request)(controls);
			if (request == kUpsetAt)
				application.cause(GetParam());
			if (request == kUpsetAt + 8)
				Application::waitForIpa();
		};

		std::vector<Shot> shots = application.run(
			{ .frames = kUpsetAt + (restart ? 0 : kFramesAfter), .eachRequest = eachRequest });
		if (restart)
			std::ranges::copy(application.run({ .frames = kFramesAfter }), std::back_inserter(shots));

		/* On a busy machine a silence may outlast the restart too, and the requests then fail. */
		if (GetParam() == Upset::Stall)
			std::erase_if(shots, [](const Shot &shot) { return shot.status == FrameMetadata::FrameError; });

		application.expectUpsets(GetParam(), 1, worker);
		return { shots.begin() + kUpsetAt - 6, shots.end() };
	}

	/* The simulator's record of every frame from the first shot on, those that no request got included. */
	static void expectNoStep(const std::vector<Shot> &shots)
	{
		const Truth truth = Truth::load();
		const Truth::Frame *before = truth.at(shots.front().timestampNs);
		const Truth::Frame *last = truth.at(shots.back().timestampNs);
		ASSERT_TRUE(before && last && last - before >= kFramesAfter);

		for (const Truth::Frame &frame : std::span(before, last + 1)) {
			SCOPED_TRACE("frame " + std::to_string(frame["frame"]));
			ASSERT_NEAR(frame["lens_dioptres"], (*before)["lens_dioptres"], 0.02);
			if (!frame["processed"])
				continue;

			ASSERT_NEAR(frame.exposureUs() / before->exposureUs(), 1.0, 0.02);
			for (const unsigned int colour : { 0, 1 })
				ASSERT_NEAR(frame.list("colour_gains").at(colour),
					    before->list("colour_gains").at(colour), 0.01);
		}
	}
};

template<typename T, typename Value> Script::Setter setting(const Control<T> &control, Value value)
{
	return [&control, value](ControlList &controls) { controls.set(control, value); };
}

using ControlState = State;

TEST_P(ControlState, APauseThatAChangeOfModeHasEndedStaysEnded)
{
	SIMULATE(.scene = scene("distance: 0.5"));

	const std::vector<Shot> shots = run({ { 2, setting(controls::AfPause, controls::AfPauseImmediate) },
					      { 4, setting(controls::AfMode, controls::AfModeManual) },
					      { 6, setting(controls::AfMode, controls::AfModeContinuous) } });

	for (const Shot &shot : shots) {
		EXPECT_EQ(shot[controls::AfPauseState], controls::AfPauseStateRunning) << shot.request;
		EXPECT_EQ(shot[controls::AfState], controls::AfStateFocused) << shot.request;
	}
	expectNoStep(shots);
}

TEST_P(ControlState, AValueThatWasIgnoredDoesNotDisplaceTheOneBefore)
{
	SIMULATE(.scene = scene("lux: 700"));

	const std::vector<Shot> shots =
		run({ { 3, setting(controls::ExposureValue, -1.5F) }, { 9, setting(controls::ExposureValue, NAN) } });

	for (const Shot &shot : shots)
		EXPECT_EQ(shot[controls::ExposureValue], -1.5F) << shot.request;
	expectNoStep(shots);
}

TEST_P(ControlState, AHeldWhiteStaysOutsideTheRangeOfALaterMode)
{
	SIMULATE(.scene = scene("illuminant: 2800"));

	const std::vector<Shot> shots = run({ { 20, setting(controls::AwbEnable, false) },
					      { 24, setting(controls::AwbMode, controls::AwbCloudy) } });

	for (const Shot &shot : shots)
		EXPECT_NEAR(shot[controls::ColourTemperature], 2800, 200) << shot.request;
	expectNoStep(shots);
}

INSTANTIATE_TEST_SUITE_P(State, ControlState, testing::Values(Upset::Kill, Upset::Retune),
			 [](const auto &each) { return nameOf(each.param); });

using FocusState = State;

TEST_P(FocusState, PausedFocusStaysPausedAndStill)
{
	SIMULATE(.scene = scene("distance: 0.4"), .environment = kQuickStalls);

	const std::vector<Shot> shots = run({ { 40, setting(controls::AfPause, controls::AfPauseImmediate) } });

	for (const Shot &shot : shots) {
		EXPECT_EQ(shot[controls::AfPauseState], controls::AfPauseStatePaused) << shot.request;
		EXPECT_EQ(shot[controls::AfState], controls::AfStateFocused) << shot.request;
	}
	expectNoStep(shots);
}

TEST_P(FocusState, AutoFocusStaysFocusedAndStill)
{
	SIMULATE(.scene = scene("distance: 0.4"), .environment = kQuickStalls);

	const std::vector<Shot> shots = run({ { 0, setting(controls::AfMode, controls::AfModeAuto) },
					      { 4, setting(controls::AfTrigger, controls::AfTriggerStart) } });

	for (const Shot &shot : shots)
		EXPECT_EQ(shot[controls::AfState], controls::AfStateFocused) << shot.request;
	EXPECT_NEAR(shots.back()[controls::LensPosition], 2.5, 0.2);
	expectNoStep(shots);
}

INSTANTIATE_TEST_SUITE_P(State, FocusState, testing::Values(Upset::Kill, Upset::Stall, Upset::StopAndStart),
			 [](const auto &each) { return nameOf(each.param); });

/* Manual values that no loop is likely to arrive at, so that they can be told from values that are only held. */
constexpr std::array kTimesUs{ 1500, 2500, 3500 };
constexpr std::array kGains{ 3.25F, 5.5F };
constexpr std::array kRedGains{ 2.25F, 2.75F };
constexpr std::array kDioptres{ 5.5F, 7.5F };

/* Modes and the values that depend on them come most often, in any order, and some values are not valid. */
void addRandomControl(ControlList &list, std::mt19937 &random)
{
	const auto pick = [&](const auto &choices) { return choices[random() % choices.size()]; };
	const auto below = [&](unsigned int count) { return static_cast<int32_t>(random() % count); };
	const auto number = [&] { return pick(std::array{ 0.25F, 0.5F, 0.75F, 1.0F, NAN }); };

	const std::vector<std::function<void()>> choices{
		[&] { list.set(controls::AeEnable, below(3) == 0); },
		[&] { list.set(controls::ExposureTimeMode, below(3)); },
		[&] { list.set(controls::AnalogueGainMode, below(3)); },
		[&] { list.set(controls::ExposureTime, pick(kTimesUs)); },
		[&] { list.set(controls::AnalogueGain, below(4) ? pick(kGains) : NAN); },
		[&] { list.set(controls::ExposureValue, -number()); },
		[&] { list.set(controls::AeMeteringMode, below(5)); },
		[&] { list.set(controls::AeConstraintMode, below(5)); },
		[&] { list.set(controls::AeFlickerMode, below(3)); },
		[&] { list.set(controls::AwbEnable, below(3) == 0); },
		[&] { list.set(controls::AwbMode, below(9)); },
		[&] {
			list.set(controls::ColourGains, { pick(kRedGains), below(4) ? 1.5F : NAN });
		},
		[&] { list.set(controls::AfMode, below(4)); },
		[&] { list.set(controls::AfMode, below(2) * controls::AfModeContinuous); },
		[&] { list.set(controls::AfPause, below(2) * controls::AfPauseResume); },
		[&] { list.set(controls::AfTrigger, below(2)); },
		[&] { list.set(controls::AfRange, below(4)); },
		[&] { list.set(controls::LensPosition, below(4) ? pick(kDioptres) : NAN); },
		[&] {
			list.set(*pick(std::array{ &controls::Brightness, &controls::Contrast, &controls::Saturation }),
				 number());
		},
		[&] { list.set(controls::WdrMode, below(6)); },
		[&] { list.set(controls::draft::NoiseReductionMode, below(6)); },
		[&] {
			list.set(controls::FrameDurationLimits,
				 { int64_t{ 33333 }, int64_t{ 33333 + 1000 * below(4) } });
		},
		[&] { list.set(controls::ScalerCrop, Rectangle(40 * below(4), 60, 800, 600)); },
	};

	pick(choices)();
}

/* The metadata that repeats a control. A value that a loop sets, or that is held, depends on the frames before it. */
std::map<std::string, std::string> controlsInForce(const Shot &shot, const ControlInfoMap &offered)
{
	std::map<std::string, std::string> inForce;

	const auto noteIfManual = [&](const std::string &name, bool manual, double value, const auto &manualValues) {
		for (const double given : manualValues) {
			if (manual && std::abs(value / given - 1) < 0.015)
				inForce[name] = std::to_string(given);
		}
	};

	for (const auto &[id, value] : shot.metadata) {
		const bool fromLoop = id == controls::EXPOSURE_TIME || id == controls::ANALOGUE_GAIN ||
				      id == controls::DIGITAL_GAIN || id == controls::COLOUR_GAINS ||
				      id == controls::COLOUR_TEMPERATURE || id == controls::COLOUR_CORRECTION_MATRIX ||
				      id == controls::LENS_POSITION;

		if ((offered.count(id) && !fromLoop) || id == controls::AF_PAUSE_STATE)
			inForce[controls::controls.at(id)->name()] = value.toString();
	}

	noteIfManual("ExposureTime", shot[controls::ExposureTimeMode], shot[controls::ExposureTime], kTimesUs);
	noteIfManual("AnalogueGain", shot[controls::AnalogueGainMode], shot[controls::AnalogueGain], kGains);
	noteIfManual("ColourGains", !shot[controls::AwbEnable], shot[controls::ColourGains][0], kRedGains);
	noteIfManual("LensPosition", shot[controls::AfMode] == controls::AfModeManual, shot[controls::LensPosition],
		     kDioptres);

	return inForce;
}

using AnyControls = testing::TestWithParam<std::tuple<Upset, unsigned int>>;

/* Each round is a burst of random controls with the upset somewhere in it, and then a rest before the comparison. */
TEST_P(AnyControls, AnUpsetLeavesTheSameInForceAsARunWithoutIt)
{
	constexpr unsigned int kRounds = 3;
	constexpr unsigned int kBurst = 20;
	constexpr unsigned int kRound = kBurst + 14;

	const Upset upset = std::get<0>(GetParam());
	std::mt19937 random(std::get<1>(GetParam()) * 10 + static_cast<unsigned int>(upset));

	std::vector<ControlList> requests(kRounds * kRound, ControlList(controls::controls));
	std::set<unsigned int> upsetAt;
	std::string silences;

	for (unsigned int first = 0; first < requests.size(); first += kRound) {
		for (unsigned int count = 0; count < 3 * kBurst; count++)
			addRandomControl(requests[first + random() % kBurst], random);

		upsetAt.insert(first + kBurst / 2 + random() % (kBurst / 2));
		silences += upset == Upset::Stall ? silenceAt(*upsetAt.rbegin() + first / kRound * 22) : "";
	}

	SIMULATE(.scene = "{chart: colorchecker, events: [" + silences + "]}", .environment = kQuickStalls);

	Application application;
	const pid_t worker = findWorker().value();

	const auto runAll = [&](bool withUpsets) {
		const auto eachRequest = [&](unsigned int request, ControlList &controls) {
			controls.merge(requests[request]);
			if (withUpsets && upsetAt.contains(request))
				application.cause(upset);
			if (withUpsets && request % kRound == kBurst + 5)
				Application::waitForIpa();
		};

		return application.run({ .frames = kRounds * kRound, .eachRequest = eachRequest });
	};

	const std::vector<Shot> upsetRun = runAll(true);
	application.expectUpsets(upset, kRounds, worker);

	application.configure();
	const std::vector<Shot> calmRun = runAll(false);

	for (unsigned int last = kRound - 1; last < requests.size(); last += kRound) {
		const auto expected = controlsInForce(calmRun.at(last), application.controls());

		ASSERT_GE(expected.size(), 20U);
		EXPECT_THAT(controlsInForce(upsetRun.at(last), application.controls()), testing::IsSupersetOf(expected))
			<< "at request " << last;
	}
}

INSTANTIATE_TEST_SUITE_P(State, AnyControls,
			 testing::Combine(testing::Values(Upset::Kill, Upset::Retune, Upset::Stall),
					  testing::Values(1, 2)),
			 [](const auto &each) {
				 return nameOf(std::get<0>(each.param)) + std::to_string(std::get<1>(each.param));
			 });

} /* namespace */

} /* namespace acamera::test */
