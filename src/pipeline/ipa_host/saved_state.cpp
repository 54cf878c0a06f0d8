/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a new IPA needs to go on where the last one was
 */

#include "pipeline/ipa_host/saved_state.h"

#include <set>

namespace libcamera::acamera {

namespace {

/* One failure may be chance. The application's controls are given up last, since only it can set them again. */
constexpr unsigned int kFailuresToDropAlgorithms = 2;
constexpr unsigned int kFailuresToDropControls = 4;

/* A control acts within a few frames, so a later failure says nothing against it. */
constexpr unsigned int kFramesToClearControls = 16;

} /* namespace */

void SavedState::configure(const ipc::Configure &setup)
{
	if (!snapshot_.empty() && !earlierSetup_)
		earlierSetup_ = setup_;

	setup_ = setup;
	controls_.clear();
}

void SavedState::addControls(const ControlList &controls)
{
	if (controls.empty())
		return;

	controls_.push_back(controls);
	if (controls_.size() <= kMaxControlLists)
		return;

	/* There are far fewer controls than lists, so some list always has nothing that is not set again. */
	std::set<unsigned int> setLater;
	std::size_t oldest = 0;

	for (std::size_t i = controls_.size(); i-- > 0;) {
		const std::size_t before = setLater.size();
		for (const auto &[id, value] : controls_[i])
			setLater.insert(id);
		if (setLater.size() == before)
			oldest = i;
	}

	controls_.erase(controls_.begin() + oldest);
}

void SavedState::setSnapshot(const std::string &snapshot)
{
	snapshot_ = snapshot;
	earlierSetup_.reset();
	controls_.clear();
}

std::vector<ipc::Message> SavedState::resumeMessages() const
{
	if (!setup_)
		return {};

	ipc::Start resume{ .controls = {},
			   .snapshot = snapshot_,
			   .onlyControlsOfSnapshot = failures_ >= kFailuresToDropAlgorithms };

	if (earlierSetup_)
		return { pack(*earlierSetup_), pack(resume), pack(*setup_), pack(ipc::Start{ controls_ }) };

	resume.controls = controls_;
	return { pack(*setup_), pack(resume) };
}

bool SavedState::resumedIpaFailed(unsigned int frames)
{
	if (snapshot_.empty() && controls_.empty())
		return false;
	if (failures_ >= kFailuresToDropAlgorithms && frames >= kFramesToClearControls)
		return true;

	failures_++;

	if (failures_ == kFailuresToDropAlgorithms) {
		LOG(Acamera, Warning)
			<< "IPAs keep failing after they resume, so the next starts its algorithms afresh";
	} else if (failures_ >= kFailuresToDropControls) {
		LOG(Acamera, Error) << "IPAs keep failing after they resume, so the next has the default controls";
		snapshot_.clear();
		earlierSetup_.reset();
		controls_.clear();
	}

	return true;
}

} /* namespace libcamera::acamera */
