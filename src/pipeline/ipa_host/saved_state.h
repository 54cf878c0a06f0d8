/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What a new IPA needs to go on where the last one was
 */

#pragma once

#include "ipc/wire.h"
#include "pipeline/ipa_host/common.h"

namespace libcamera::acamera {

/**
 * \brief The IPA's last snapshot, and what the application has asked for since
 *
 * It knows the meaning of neither. A new IPA is given the snapshot, and then the same calls in the same order.
 */
class SavedState
{
public:
	/** At 30 frames a second, this many requests outlast the longest pause between two restarts. */
	static constexpr std::size_t kMaxControlLists = 1024;

	/** The application has configured the camera, which discards the controls before it. */
	void configure(const ipc::Configure &setup);
	/**
	 * \brief Keeps the controls of a request that no snapshot covers
	 *
	 * When there are too many, the oldest list goes that has a later value for each of its controls. The last value
	 * of a control is therefore never lost.
	 */
	void addControls(const ControlList &controls);
	/** The snapshot covers every call so far. */
	void setSnapshot(const std::string &snapshot);

	/** The present configuration, if there has been one. */
	const std::optional<ipc::Configure> &setup() const { return setup_; }
	/** The Configure and Start messages that bring a new IPA to this state. */
	std::vector<ipc::Message> resumeMessages() const;

	/**
	 * \brief Notes that an IPA which resumed from this state has crashed, hung or sent nonsense
	 * \param[in] frames How many frames it had prepared
	 *
	 * The state may be the cause, so after repeated failures less and less of it is passed on.
	 *
	 * \return Whether there was any state to suspect, so that another attempt may fare better
	 */
	bool resumedIpaFailed(unsigned int frames);
	/** An IPA has run well for long enough to clear the state of suspicion. */
	void clearFailures() { failures_ = 0; }

private:
	std::optional<ipc::Configure> setup_;
	std::vector<ControlList> controls_;

	std::string snapshot_;
	/* The configuration under which the snapshot was written, if there has been another since. */
	std::optional<ipc::Configure> earlierSetup_;

	unsigned int failures_ = 0;
};

} /* namespace libcamera::acamera */
