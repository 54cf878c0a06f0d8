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

/* More than can be between being planned and being described. */
constexpr std::size_t kPlansKept = 32;

std::string noParams()
{
	const c55::IspSettings settings;
	const c55::Driver driver;

	std::vector<uint8_t> bytes(c55::paramsBufferSize(driver.level));
	bytes.resize(c55::writeParams(settings, &settings, driver, bytes));

	return { bytes.begin(), bytes.end() };
}

bool restsOnTheSensor(unsigned int id)
{
	return id == controls::EXPOSURE_TIME || id == controls::ANALOGUE_GAIN || id == controls::DIGITAL_GAIN ||
	       id == controls::FRAME_DURATION || id == controls::COLOUR_GAINS || id == controls::HDR_CHANNEL ||
	       id == controls::draft::TEST_PATTERN_MODE;
}

} /* namespace */

void FallbackIpa::remember(const ipc::FramePrepared &plan)
{
	static const std::string kNoParams = noParams();

	plans_[plan.id] = { plan.id, plan.sensor, plan.focusCode, kNoParams, plan.startup, plan.metadata, {} };
	if (plans_.size() > kPlansKept)
		plans_.erase(plans_.begin());
}

std::optional<ipc::FramePrepared> FallbackIpa::repeat(uint32_t id)
{
	if (plans_.empty())
		return std::nullopt;

	/* Frames of a cold start are hidden, and this one would never end. */
	ipc::FramePrepared plan = plans_.rbegin()->second;
	plan.id = id;
	plan.startup = false;

	remember(plan);
	return plan;
}

bool FallbackIpa::knows(const ipc::FrameRecord &frame) const
{
	const auto plan = plans_.find(frame.contextId);

	return plan != plans_.end() && plan->second.sensor == frame.sensor;
}

ipc::MetadataFilled FallbackIpa::describe(const ipc::FillMetadata &request) const
{
	ipc::MetadataFilled described{ request.requestSequence, false, ControlList(controls::controls) };

	const auto plan = plans_.find(request.frame.contextId);
	if (plan == plans_.end())
		return described;

	/* The lens is where the plan put it only if it has had time to get there. */
	const std::vector<ipc::LensMove> &moves = request.frame.lensMoves;
	const bool lensAtRest = moves.size() == 1 && moves.front().code == plan->second.focusCode;

	described.startup = plan->second.startup;
	for (const auto &[id, value] : plan->second.metadata) {
		if ((knows(request.frame) || !restsOnTheSensor(id)) && (lensAtRest || id != controls::LENS_POSITION))
			described.metadata.set(id, value);
	}

	return described;
}

} /* namespace libcamera::acamera */
