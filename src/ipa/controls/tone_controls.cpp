/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The controls of wide dynamic range
 */

#include <libcamera/control_ids.h>

#include "ipa/controls/control_table.h"

namespace libcamera::ipa::acamera {

void addToneControls(const Controller &controller, ControlEntries &entries)
{
	if (!controller.platform().isp.hasColourBlocks)
		return;

	const Settings defaults = controller.defaultSettings();

	entries.push_back(
		enumControl(controls::WdrMode, WdrMode::Equalisation, &Settings::tone, &ToneSettings::wdr, defaults));
	entries.back().given = &GivenSettings::wdr;
	entries.push_back(numberControl(controls::WdrStrength, 0, 2, &Settings::tone, &ToneSettings::wdrStrength));

	/* A share and not a percentage, as libcamera's other pipelines take it. */
	entries.push_back(
		numberControl(controls::WdrMaxBrightPixels, 0, 1, &Settings::tone, &ToneSettings::maxBrightShare));
	entries.back().range = ControlInfo(0.0F, 1.0F, static_cast<float>(defaults.tone.maxBrightShare));
	entries.back().given = &GivenSettings::maxBrightShare;
}

} /* namespace libcamera::ipa::acamera */
