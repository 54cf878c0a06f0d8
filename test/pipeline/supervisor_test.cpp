/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the handler accepts from an IPA, and gives to one
 */

#include <random>

#include <libcamera/control_ids.h>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "c55/params_writer.h"
#include "ipc/wire.h"
#include "pipeline/ipa_host/checks.h"
#include "pipeline/ipa_host/control_history.h"
#include "pipeline/ipa_host/file_broker.h"

#include "support/scratch_folder.h"

namespace libcamera::acamera {

namespace {

using testing::HasSubstr;

const ipc::Hardware kHardware{ .hasLens = true, .maxFocusCode = 1023, .privateControls = {} };

ipc::SensorMode sensorMode()
{
	ipc::SensorMode mode;
	mode.size = { 1280, 720 };
	mode.minVblank = 30;
	mode.maxVblank = 5000;
	mode.maxGainCode = 100;

	return mode;
}

ipc::FramePrepared soundPlan()
{
	std::vector<uint8_t> params(c55::paramsBufferSize(driverOf(kHardware).level));
	c55::IspSettings before, after;
	after.digitalGain = c55::Q5_8(2.0);
	params.resize(c55::writeParams(after, &before, driverOf(kHardware), params));

	ipc::FramePrepared plan{ 7,	{ .exposureLines = 500, .gainCode = 10, .vblankLines = 30 },
				 200,	{ params.begin(), params.end() },
				 false, ControlList(controls::controls),
				 {} };
	plan.metadata.set(controls::ExposureTime, 1000);
	plan.metadata.set(controls::ColourGains, { 1.5F, 2.0F });

	return plan;
}

TEST(Checks, EachValueOutOfRangeIsNamed)
{
	const auto faultOf = [](const auto &spoil) {
		ipc::FramePrepared plan = soundPlan();
		spoil(plan);
		return checkPlan(plan, kHardware, sensorMode());
	};

	EXPECT_EQ(faultOf([](auto &) {}), "");
	EXPECT_THAT(faultOf([](auto &plan) { plan.sensor.exposureLines = 751; }), HasSubstr("exposure of 751"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.sensor.gainCode = -1; }), HasSubstr("gain code"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.sensor.vblankLines = 5001; }), HasSubstr("blanking"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.focusCode = 1024; }), HasSubstr("lens"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.params.pop_back(); }), HasSubstr("parameter blocks"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.params.resize(1 << 20); }), HasSubstr("parameter blocks"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.params.at(8) = 99; }), HasSubstr("parameter blocks"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.metadata.set(controls::Lux, NAN); }), HasSubstr("Lux"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.metadata.set(controls::LUX, ControlValue(3)); }), HasSubstr("Lux"));
	EXPECT_THAT(faultOf([](auto &plan) { plan.metadata.set(controls::SensorTimestamp, 1); }),
		    HasSubstr("SensorTimestamp"));
}

TEST(Wire, DamagedPlansAreRefusedOrSafeToRead)
{
	const ipc::Message sound = pack(soundPlan());
	EXPECT_EQ(pack(ipc::unpack<ipc::FramePrepared>(sound).value()).payload, sound.payload);

	std::mt19937 random(1);
	unsigned int accepted = 0;

	for (unsigned int round = 0; round < 20000; round++) {
		ipc::Message message = sound;
		for (unsigned int left = 1 + random() % 3; left; left--)
			message.payload[random() % message.payload.size()] =
				static_cast<char>(random() >> random() % 32);
		if (round % 8 == 0)
			message.payload.resize(random() % message.payload.size());

		const std::optional<ipc::FramePrepared> plan = ipc::unpack<ipc::FramePrepared>(message);
		if (!plan || !checkPlan(*plan, kHardware, sensorMode()).empty())
			continue;

		/* libcamera asserts that a value has the shape of its control. */
		accepted++;
		if (const auto gains = plan->metadata.get(controls::ColourGains)) {
			EXPECT_TRUE(std::isfinite((*gains)[1]));
		}
		EXPECT_LE(plan->sensor.exposureLines, 720 + plan->sensor.vblankLines);
	}

	EXPECT_THAT(accepted, testing::AllOf(testing::Gt(1000U), testing::Lt(15000U)));
}

TEST(Wire, AStructureMayHaveGrown)
{
	struct Later {
		auto fields() { return std::tie(text, failed, added); }

		std::string text = "words";
		bool failed = true;
		double added = 1.0;
	};

	ipc::WireWriter writer;
	writer.put(Later());
	EXPECT_EQ(ipc::unpack<ipc::Answer>({ ipc::MessageKind::Answer, writer.bytes }).value().text, "words");

	Later later;
	const ipc::Message earlier = pack(ipc::Answer{ "other", false });
	ipc::WireReader(earlier.payload).get(later);
	EXPECT_EQ(later.fields(), std::tuple("other", false, 1.0));
}

TEST(ControlHistory, ItKeepsModesAheadOfTheirValuesAndStaysSmall)
{
	ControlHistory history;

	for (int32_t time = 1; time <= 100; time++) {
		ControlList request(controls::controls);
		request.set(controls::ExposureTimeMode, controls::ExposureTimeModeManual);
		request.set(controls::AfTrigger, controls::AfTriggerStart);
		if (time < 100)
			request.set(controls::ExposureTime, time);
		history.add(request);
	}

	ASSERT_EQ(history.lists().size(), 2U);
	EXPECT_TRUE(history.lists()[0].contains(controls::EXPOSURE_TIME_MODE));
	EXPECT_EQ(history.lists()[1].get(controls::ExposureTime), 99);
	EXPECT_EQ(history.lists()[1].size(), 1U);
}

TEST(FileBroker, ItServesOnlyWhatTheTuningNames)
{
	using Kind = ::acamera::config::FileSource::Kind;

	const ::acamera::test::ScratchFolder folder;
	folder.write("base.yaml", "version: 1");
	folder.write("other.yaml", "version: 1");
	folder.write("diary.txt", "private");

	FileBroker broker(folder.write("tuning.yaml", "extends: base.yaml # diary.txt"), "ideal");
	const auto serve = [&](Kind kind, const std::string &name) {
		return broker.serve({ static_cast<uint8_t>(kind), name }, {}).bytes;
	};

	EXPECT_THAT(serve(Kind::Tuning, folder.path() / "diary.txt"), HasSubstr("extends"));
	EXPECT_EQ(serve(Kind::Base, "other.yaml"), "");
	EXPECT_EQ(serve(Kind::Base, "diary.txt"), "");
	EXPECT_EQ(serve(Kind::Library, "diary.txt"), "");
	EXPECT_EQ(serve(Kind::Base, "base.yaml"), "version: 1");
}

} /* namespace */

} /* namespace libcamera::acamera */
