/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The simulated sensor, the IPA and the ISP in one process
 */

#pragma once

#include <memory>
#include <string>
#include <vector>

#include "ipa/c55/adaptor.h"
#include "softisp/processor.h"
#include "support/simulation.h"
#include "world/imager.h"

namespace acamera::bench {

/* For measurements that need the same frame with and without noise. The lens is always in focus. */
class Studio
{
public:
	struct Setup {
		std::string sensor = "imx415";
		unsigned int leastWidth = 1920; /* The smallest mode that is this wide is used. */
		std::string scene;
		std::filesystem::path tuning{}; /* Empty for the sensor's own. */
		double gain = 1.0;
		bool noisy = true;
	};

	/* The scene is lit so that `gain` at 30 ms exposes it well. The light is D65, and white balance is set for it.
	 */
	explicit Studio(const Setup &setup);

	core::Settings &controls() { return controller_->settings(); }
	/* What the IPA would send for the next frame, on the extended driver. */
	c55::IspSettings plan();
	/* Valid until the next. */
	softisp::RawView expose(unsigned int frame);

private:
	rig::TemporaryFolder folder_;
	sim::SensorModel model_;
	sim::SensorRegisters registers_;
	std::unique_ptr<sim::Imager> imager_;
	std::unique_ptr<core::Controller> controller_;
	std::optional<c55::Adaptor> adaptor_;
	uint32_t plans_ = 0;
};

/* Ten bits a colour, as the ISP wrote them. */
struct Print {
	explicit Print(softisp::Size printSize);

	softisp::Output output();
	double at(std::size_t pixel, unsigned int colour) const
	{
		return (words[pixel] >> (20 - 10 * colour) & 1023) / 1023.0;
	}
	void save(const std::filesystem::path &png) const;

	softisp::Size size;
	std::vector<uint32_t> words;
};

/* Of the pixels in `area`, or of all. */
double psnr(const Print &a, const Print &b, softisp::Rectangle area = {});

/* A photograph that is installed, or else the chart: the text of a scene file. */
std::string usualSubject();

} /* namespace acamera::bench */
