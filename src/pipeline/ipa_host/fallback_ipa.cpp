/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Stand in for an IPA that is late or gone
 */

#include "pipeline/ipa_host/fallback_ipa.h"

#include <libcamera/control_ids.h>

#include "c55/params_writer.h"

namespace libcamera::acamera {

namespace {

/* More than can be between being prepared and getting their metadata. */
constexpr std::size_t kFramesKept = 32;

std::string noParams()
{
	const c55::IspSettings settings;
	const c55::Driver driver;

	std::vector<uint8_t> bytes(c55::paramsBufferSize(driver.level));
	bytes.resize(c55::writeParams(settings, &settings, driver, bytes));

	return { bytes.begin(), bytes.end() };
}

bool dependsOnSensor(unsigned int id)
{
	return id == controls::EXPOSURE_TIME || id == controls::ANALOGUE_GAIN || id == controls::DIGITAL_GAIN ||
	       id == controls::FRAME_DURATION || id == controls::COLOUR_GAINS || id == controls::HDR_CHANNEL ||
	       id == controls::draft::TEST_PATTERN_MODE;
}

} /* namespace */

void FallbackIpa::remember(const ipc::FramePrepared &frame)
{
	static const std::string kNoParams = noParams();

	frames_[frame.id] = { .id = frame.id,
			      .sensor = frame.sensor,
			      .focusCode = frame.focusCode,
			      .params = kNoParams,
			      .startup = frame.startup,
			      .metadata = frame.metadata };
	if (frames_.size() > kFramesKept)
		frames_.erase(frames_.begin());
}

std::optional<ipc::FramePrepared> FallbackIpa::repeat(uint32_t id)
{
	if (frames_.empty())
		return std::nullopt;

	/* Frames of a cold start are hidden, and this one would never end. */
	ipc::FramePrepared prepared = frames_.rbegin()->second;
	prepared.id = id;
	prepared.startup = false;

	remember(prepared);
	return prepared;
}

bool FallbackIpa::knows(const ipc::FrameRecord &frame) const
{
	const auto prepared = frames_.find(frame.contextId);

	return prepared != frames_.end() && prepared->second.sensor == frame.sensor;
}

ipc::MetadataFilled FallbackIpa::fillMetadata(const ipc::FillMetadata &request) const
{
	ipc::MetadataFilled filled{ request.requestSequence, false, ControlList(controls::controls) };

	const auto prepared = frames_.find(request.frame.contextId);
	if (prepared == frames_.end())
		return filled;

	/* The lens is where it was sent only if it has had time to get there. */
	const std::vector<ipc::LensMove> &moves = request.frame.lensMoves;
	const bool lensAtRest = moves.size() == 1 && moves.front().code == prepared->second.focusCode;

	filled.startup = prepared->second.startup;
	for (const auto &[id, value] : prepared->second.metadata) {
		if ((knows(request.frame) || !dependsOnSensor(id)) && (lensAtRest || id != controls::LENS_POSITION))
			filled.metadata.set(id, value);
	}

	return filled;
}

} /* namespace libcamera::acamera */
