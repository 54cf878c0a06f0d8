/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The simulated sensor and the IPA in one process
 */

#pragma once

#include <memory>
#include <optional>
#include <string>

#include "ipa/c55/adaptor.h"
#include "softisp/image.h"
#include "support/simulation.h"
#include "world/imager.h"

namespace acamera::bench {

/**
 * \brief A simulated sensor and the IPA's controller, with no driver or handler between them
 *
 * It serves measurements that need the same frame with and without noise. The lens is always in focus.
 */
class OfflinePipeline
{
public:
	struct Setup {
		std::string sensor = "imx415";
		std::string scene; /**< The text of a scene file, with no lux */
		std::filesystem::path tuning{}; /**< Empty for the sensor's own */
		double gain = 1.0;
		bool noisy = true;
	};

	/** \brief Light the scene with D65 so that the gain exposes it well in 30 ms, and set white balance for it */
	explicit OfflinePipeline(const Setup &setup);

	core::Settings &controls() { return controller_->settings(); }
	/** \brief What the IPA would send for the next frame, on the extended driver */
	c55::IspSettings prepare();
	/** \brief A raw frame, which is valid until the next call */
	softisp::RawView expose(unsigned int frame);

private:
	rig::TemporaryFolder folder_;
	sim::SensorModel model_;
	sim::SensorRegisters registers_;
	std::unique_ptr<sim::Imager> imager_;
	std::unique_ptr<core::Controller> controller_;
	std::optional<c55::Adaptor> adaptor_;
	uint32_t nextFrame_ = 0;
};

} /* namespace acamera::bench */
