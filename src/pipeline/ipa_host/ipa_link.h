/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What the handler sees of the algorithms
 */

#pragma once

#include <libcamera/base/signal.h>

#include "pipeline/ipa_host/common.h"

namespace libcamera::acamera {

/**
 * \brief One camera's algorithms
 *
 * All that comes out of it has been checked. It is used on the handler's thread, and only init() and configure() wait
 * for an answer.
 */
class IpaLink
{
public:
	/** How configure() waits for the ranges of the controls, which libcamera needs before the call returns. */
	enum class Wait : uint8_t {
		/**
		 * Run the thread's event loop meanwhile, so that other cameras go on. This is only for a call that came
		 * from another thread, because libcamera's loop cannot be entered from one of its own notifiers.
		 */
		ServeEvents,
		/** Hold the thread. */
		Block,
	};

	virtual ~IpaLink() = default;

	/**
	 * \brief Loads the tuning, and waits for the sensor's timing and the controls
	 * \return 0, or a negative error code
	 */
	virtual int init(const ipc::Init &camera, ipc::Ready *ready) = 0;
	/**
	 * \brief Selects a sensor mode, returns the controls to their defaults, and waits for their ranges
	 * \return 0, or a negative error code
	 */
	virtual int configure(const ipc::Configure &setup, Wait wait, ControlInfoMap *controls) = 0;
	/**
	 * \brief Begins a stream, with the controls that the application gave to Camera::start()
	 * \return 0, or a negative error code. An IPA that cannot be started shows later, as gaveUp.
	 */
	virtual int start(const ControlList &controls) = 0;
	/** Ends the stream. No signal is emitted after it. */
	virtual void stop() {}

	/** Asks for framePrepared, which may be emitted before it returns. Only one frame is asked for at a time. */
	virtual void prepareFrame(uint32_t id, const ControlList &controls) = 0;
	virtual void processStatistics([[maybe_unused]] const ipc::Statistics &statistics) {}
	/** Asks for metadataFilled, which may be emitted before it returns. */
	virtual void fillMetadata(const ipc::FillMetadata &request) = 0;

	/** An application has the camera from the first of these calls until the second. */
	virtual void acquire() {}
	virtual void release() {}

	Signal<const ipc::FramePrepared &> framePrepared;
	Signal<const ipc::MetadataFilled &> metadataFilled;
	/** The frame that was asked for will never be prepared. */
	Signal<> gaveUp;
};

} /* namespace libcamera::acamera */
