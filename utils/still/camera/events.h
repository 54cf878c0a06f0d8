/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Waiting for frames, keys and signals
 */

#pragma once

#include "still/camera/config.h"

namespace acamera::still {

Time bootClock();

/** It must be made before any thread, since they inherit its signal mask. */
class Events
{
public:
	struct News {
		unsigned int triggers = 0; /* Lines of input, or SIGUSR1. */
		bool inputEnded = false; /* Or a line was "q". */
		bool interrupted = false;
	};

	/** Standard input is read only if keys are the trigger. */
	explicit Events(TriggerSource trigger);
	~Events();
	Events(const Events &) = delete;
	Events &operator=(const Events &) = delete;

	/** From any thread: ends the wait that is under way, or the next. */
	void wake() const;
	News wait(std::chrono::milliseconds longest);

private:
	void readKeys(News &news);

	int signals_;
	int wakeUps_;
	int keys_;
	bool atLineStart_ = true;
};

} /* namespace acamera::still */
