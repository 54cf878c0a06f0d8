/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Reading recordings, and comparing them with a replay
 */

#include <random>
#include <sstream>

#include <libcamera/control_ids.h>

#include <gmock/gmock.h>
#include <gtest/gtest.h>

#include "base/error.h"
#include "ctl/comparison.h"
#include "ctl/recording_reader.h"

#include "recording_fuzzer.h"

namespace acamera::ctl {

namespace {

using namespace libcamera;
using testing::ElementsAre;
using testing::HasSubstr;
using testing::IsEmpty;

ipc::FramePrepared someFrame()
{
	ipc::FramePrepared frame;
	frame.id = 7;
	frame.sensor.gainCode = 10;
	frame.params = "abc";
	frame.metadata.set(controls::ExposureTime, 1000);
	frame.metadata.set(controls::Lux, 400.0F);

	return frame;
}

std::vector<std::string> differences(const ipc::FramePrepared &recorded, const ipc::FramePrepared &replayed)
{
	return compareAnswers(pack(recorded), controls::controls, pack(replayed));
}

std::string refusal(const std::string &bytes)
{
	std::istringstream stream(bytes);

	try {
		for (RecordingReader reader(stream, "a.rec"); reader.next();) {
		}
	} catch (const base::Error &error) {
		return error.what();
	}

	return {};
}

TEST(Recording, ControlsAreMatchedByNameWhateverTheirIds)
{
	/* Another libcamera has swapped two controls, and has one that this lacks. */
	const ipc::RecordingInfo info{ "9.9",
				       "v9.9.9",
				       { { controls::CONTRAST, "Brightness" },
					 { controls::BRIGHTNESS, "Contrast" },
					 { controls::LUX, "Unheard" } } };
	ipc::FramePrepared recorded;
	recorded.metadata.set(controls::CONTRAST, 0.25F);
	recorded.metadata.set(controls::BRIGHTNESS, 1.5F);
	recorded.metadata.set(controls::LUX, 3.0F);

	std::istringstream stream(ipc::recordingHeader() + pack(info).framed() +
				  pack(ipc::PrepareFrame{ 0, recorded.metadata }).framed());
	RecordingReader reader(stream, "a.rec");
	EXPECT_EQ(reader.info().libcameraVersion, "v9.9.9");

	ipc::FramePrepared replayed;
	replayed.metadata = ipc::unpack<ipc::PrepareFrame>(reader.next().value()).value().controls;

	EXPECT_EQ(replayed.metadata.size(), 2U);
	EXPECT_EQ(replayed.metadata.get(controls::Brightness), 0.25F);
	EXPECT_EQ(replayed.metadata.get(controls::Contrast), 1.5F);
	EXPECT_THAT(compareAnswers(pack(recorded), reader.controlIds(), pack(replayed)), IsEmpty());
}

TEST(Recording, ADifferenceIsNamedByFrameFieldAndControl)
{
	ipc::FramePrepared replayed = someFrame();
	replayed.sensor.gainCode = 12;
	replayed.params = "abd";
	replayed.metadata.clear();
	replayed.metadata.set(controls::Lux, 400.01F);

	EXPECT_THAT(differences(someFrame(), replayed),
		    ElementsAre("frame 7: byte 2 of params was 99, and is now 100",
				"frame 7: metadata ExposureTime was 1000, and is now absent",
				HasSubstr("frame 7: metadata Lux was 400.0"),
				"frame 7: sensor.gainCode was 10, and is now 12"));
}

TEST(Recording, WhatWasNotRecordedIsNotCompared)
{
	ipc::FramePrepared replayed = someFrame();
	replayed.metadata.set(controls::AfState, 1);
	replayed.snapshot = "private";
	EXPECT_THAT(differences(someFrame(), replayed), IsEmpty());

	struct Earlier {
		auto fields() { return std::tie(id, sensor); }

		uint32_t id = 7;
		ipc::SensorSettings sensor = someFrame().sensor;
	};

	ipc::WireWriter writer;
	writer.put(Earlier());
	const ipc::Message earlier{ ipc::MessageKind::FramePrepared, writer.bytes };

	replayed.focusCode = 300;
	EXPECT_THAT(compareAnswers(earlier, controls::controls, pack(replayed)), IsEmpty());
	replayed.sensor.blueCode = 1;
	EXPECT_THAT(compareAnswers(earlier, controls::controls, pack(replayed)), ElementsAre(HasSubstr("blueCode")));
}

TEST(Recording, EachRefusalGivesItsCause)
{
	const std::string header = ipc::recordingHeader();
	const std::string noControls = header + pack(ipc::RecordingInfo{}).framed();

	EXPECT_EQ(refusal(test::recordingSeed()), "");
	EXPECT_EQ(refusal(""), "a.rec: not a recording");
	EXPECT_EQ(refusal("acamera recording x\n"), "a.rec: not a recording");
	EXPECT_THAT(refusal("acamera recording 10\n"), HasSubstr("of a later version, in format 10"));
	EXPECT_THAT(refusal(header + pack(ipc::Init{}).framed()), HasSubstr("does not name its controls"));
	EXPECT_THAT(refusal(header + "\xff\xff\xff\xff\x01"), HasSubstr("too long"));
	EXPECT_THAT(refusal(noControls + pack(ipc::PrepareFrame{ 0, someFrame().metadata }).framed()),
		    HasSubstr("a list of controls is malformed"));
}

TEST(Recording, DamageGivesMessagesOrAnErrorThatNamesTheFile)
{
	const std::string sound = test::recordingSeed();
	std::mt19937 random(1);
	unsigned int refused = 0;

	for (unsigned int round = 0; round < 2000; round++) {
		std::string bytes = sound;
		for (unsigned int left = 1 + random() % 3; left; left--)
			bytes[random() % bytes.size()] = static_cast<char>(random() >> random() % 32);

		LLVMFuzzerTestOneInput(reinterpret_cast<const uint8_t *>(bytes.data()), bytes.size());
		refused += !refusal(bytes).empty();
	}

	EXPECT_THAT(refused, testing::AllOf(testing::Gt(100U), testing::Lt(1900U)));
}

} /* namespace */

} /* namespace acamera::ctl */
