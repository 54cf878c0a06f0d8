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
#include "pipeline/ipa_host/ipa_config.h"
#include "pipeline/ipa_host/saved_state.h"

#include "common/temporary_folder.h"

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

ipc::FramePrepared soundFrame()
{
	std::vector<uint8_t> params(c55::paramsBufferSize(driverOf(kHardware).level));
	c55::IspSettings before, after;
	after.digitalGain = c55::Q5_8(2.0);
	params.resize(c55::writeParams(after, &before, driverOf(kHardware), params));

	ipc::FramePrepared frame{ .id = 7,
				  .sensor = { .exposureLines = 500, .gainCode = 10, .vblankLines = 30 },
				  .focusCode = 200,
				  .params = { params.begin(), params.end() },
				  .metadata = ControlList(controls::controls) };
	frame.metadata.set(controls::ExposureTime, 1000);
	frame.metadata.set(controls::ColourGains, { 1.5F, 2.0F });

	return frame;
}

TEST(Checks, EachValueOutOfRangeIsNamed)
{
	const auto faultOf = [](const auto &spoil) {
		ipc::FramePrepared frame = soundFrame();
		spoil(frame);

		base::ErrorLog log;
		return checkFrame(frame, kHardware, sensorMode(), log) ? log.message() : "";
	};

	EXPECT_EQ(faultOf([](auto &) {}), "");
	EXPECT_THAT(faultOf([](auto &frame) { frame.sensor.exposureLines = 751; }), HasSubstr("exposure of 751"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.sensor.gainCode = -1; }), HasSubstr("gain code"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.sensor.vblankLines = 5001; }), HasSubstr("blanking"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.focusCode = 1024; }), HasSubstr("lens"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.params.pop_back(); }), HasSubstr("parameter blocks"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.params.resize(1 << 20); }), HasSubstr("parameter blocks"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.params.at(8) = 99; }), HasSubstr("parameter blocks"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.metadata.set(controls::Lux, NAN); }), HasSubstr("Lux"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.metadata.set(controls::LUX, ControlValue(3)); }), HasSubstr("Lux"));
	EXPECT_THAT(faultOf([](auto &frame) { frame.metadata.set(controls::SensorTimestamp, 1); }),
		    HasSubstr("SensorTimestamp"));
}

TEST(Wire, DamagedFramesAreRefusedOrSafeToRead)
{
	const ipc::Message sound = pack(soundFrame());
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

		const std::optional<ipc::FramePrepared> frame = ipc::unpack<ipc::FramePrepared>(message);
		if (base::ErrorLog log; !frame || checkFrame(*frame, kHardware, sensorMode(), log))
			continue;

		/* libcamera asserts that a value has the shape of its control. */
		accepted++;
		if (const auto gains = frame->metadata.get(controls::ColourGains)) {
			EXPECT_TRUE(std::isfinite((*gains)[1]));
		}
		EXPECT_LE(frame->sensor.exposureLines, 720 + frame->sensor.vblankLines);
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

TEST(SavedState, ItIsBoundedAndKeepsTheOrderAndTheLastValueOfEachControl)
{
	SavedState state;
	state.configure({});

	for (int32_t request = 0; request < 3000; request++) {
		ControlList list(controls::controls);
		list.set(request == 1 ? controls::AfMode : controls::ExposureTime, request);
		state.addControls(list);
	}

	const std::vector<ControlList> lists = ipc::unpack<ipc::Start>(state.resumeMessages().at(1)).value().controls;
	ASSERT_EQ(lists.size(), SavedState::kMaxControlLists);
	EXPECT_EQ(lists[0].get(controls::AfMode), 1);
	for (std::size_t i = 1; i < lists.size(); i++)
		ASSERT_EQ(lists[i].get(controls::ExposureTime), static_cast<int32_t>(3000 - lists.size() + i));
}

TEST(IpaConfig, EditsThatAreOverwrittenDoNotPileUp)
{
	IpaConfig config{ {}, {}, {}, FileBroker("tuning.yaml", "ideal") };
	base::ErrorLog log;

	const auto editsAfter = [&](const std::vector<ipc::TuningEdit> &edits) {
		for (const ipc::TuningEdit &edit : edits)
			EXPECT_EQ(config.addEdit(edit, log), 0);

		std::string text;
		for (const ipc::TuningEdit &edit : config.init.edits)
			text += edit.key + "=" + edit.value + " ";
		return text;
	};

	for (unsigned int round = 0; round < 3000; round++)
		ASSERT_EQ(editsAfter({ { "A.b", "1" }, { "A.bc", "2" } }), "A.b=1 A.bc=2 ");

	EXPECT_EQ(editsAfter({ { "A.b[0].c", "3" }, { "A.b", "4" } }), "A.bc=2 A.b=4 ");
	EXPECT_EQ(editsAfter({ { "A", "{}" } }), "A={} ");

	/* Each removal moves another item to that index. */
	EXPECT_EQ(editsAfter({ { "L[1]", "5" }, { "L[0]", "null" }, { "L[0]", "~" }, { "L[1]", "6" } }),
		  "A={} L[1]=5 L[0]=null L[0]=~ L[1]=6 ");
}

TEST(FileBroker, ItServesOnlyWhatTheTuningNames)
{
	using Kind = ::acamera::config::FileSource::Kind;

	const ::acamera::tools::TemporaryFolder folder;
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
