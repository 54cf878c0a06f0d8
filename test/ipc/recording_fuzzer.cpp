/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The libFuzzer target for recordings, and so for every message
 */

#include "recording_fuzzer.h"

#include <cstdlib>
#include <fstream>
#include <sstream>

#include <libcamera/control_ids.h>

#include "base/error.h"
#include "ctl/comparison.h"
#include "ctl/recording_reader.h"

using namespace acamera::ctl;
using namespace libcamera;

std::string acamera::test::recordingSeed()
{
	const ipc::RecordingInfo info{ "1",
				       "2",
				       { { controls::LUX, "Lux" }, { controls::COLOUR_GAINS, "ColourGains" } } };
	const ControlInfoMap ranges({ { &controls::Lux, ControlInfo(0.0F, 9.0F, 1.0F) } }, controls::controls);

	ipc::FramePrepared frame;
	frame.params = "params";
	frame.metadata.set(controls::Lux, 5.0F);
	frame.metadata.set(controls::ColourGains, { 1.5F, 2.0F });

	std::string bytes = ipc::recordingHeader();
	for (const ipc::Message &message :
	     { pack(info), pack(ipc::Init{}), pack(ipc::Configured{ ranges }), pack(ipc::Start{ { frame.metadata } }),
	       pack(ipc::PrepareFrame{ 0, frame.metadata }), pack(frame), pack(ipc::Statistics{}),
	       pack(ipc::MetadataFilled{ 0, false, frame.metadata }), pack(ipc::Retuned{}) })
		bytes += message.framed();

	return bytes;
}

int LLVMFuzzerInitialize(int *, char ***)
{
	if (const char *file = std::getenv("ACAMERA_FUZZ_SEED"))
		std::ofstream(file) << acamera::test::recordingSeed();

	return 0;
}

/* Anything but a result, or an error that names the file, is a finding. */
int LLVMFuzzerTestOneInput(const uint8_t *data, std::size_t size)
{
	std::istringstream stream(std::string(reinterpret_cast<const char *>(data), size));
	std::optional<ipc::Message> previous;

	try {
		RecordingReader recording(stream, "input");

		while (std::optional<ipc::Message> message = recording.next()) {
			ipc::unpack<ipc::Init>(*message);
			ipc::unpack<ipc::Ready>(*message);
			ipc::unpack<ipc::Statistics>(*message);

			compareAnswers(*message, recording.controlIds(), *message);
			if (previous)
				compareAnswers(*message, recording.controlIds(), { message->kind, previous->payload });

			previous = std::move(message);
		}
	} catch (const acamera::base::Error &error) {
		if (!std::string_view(error.what()).starts_with("input:"))
			std::abort();
	}

	return 0;
}
