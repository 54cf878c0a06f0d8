/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Outside algorithms
 */

#pragma once

#include <array>

#include <acamera/plugin.h>

#include "config/file_search.h"
#include "ipa/statistics_summary.h"

namespace libcamera::ipa::acamera {

/** \brief The outside algorithms that the tuning names, whose results override the built-in ones */
class Plugins
{
public:
	/* One that cannot be loaded is logged, and left to the built-in algorithm. */
	Plugins(const core::Controller &controller, const std::string &model, ::acamera::config::FileSource &files);
	~Plugins();

	const std::string &loadErrors() const { return loadErrors_; }

	/* After the controller has taken in a buffer of statistics. */
	void process(const Measurement &measurement, core::Controller &controller);
	/* With the settings that the next frame will be prepared by. */
	void noteControls(const core::Settings &settings);

private:
	struct Slot {
		const acamera_plugin *plugin = nullptr;
		void *state = nullptr;
		std::string name;
		std::optional<acamera_result> result;
	};

	static void retire(Slot &slot);

	std::array<Slot, 3> slots_; /* By acamera_algorithm. */
	std::string loadErrors_;
	bool triggered_ = false;
};

} /* namespace libcamera::ipa::acamera */
