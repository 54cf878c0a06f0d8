/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Freezing the algorithms, and bypassing blocks
 */

#include "ipa/overrides.h"

namespace libcamera::ipa::acamera {

Settings frozen(Settings settings)
{
	settings.exposure.manualTime = settings.exposure.manualGain = true;
	settings.colour.automatic = false;

	return settings;
}

void bypass(const Overrides &overrides, Plan &plan)
{
	if (overrides.bypasses("black-level"))
		plan.levels.black = {};
	if (overrides.bypasses("digital-gain"))
		plan.exposure.exposure.ispGain = 1.0;
	if (overrides.bypasses("shading"))
		plan.settings.picture.shading = plan.exposure.shadingCorrected = false;
	if (overrides.bypasses("matrix"))
		plan.matrix = colourMatrix({ .saturation = 1.0 }, {}, plan.whiteBalance.kelvin, 1.0);
	if (overrides.bypasses("iridix"))
		plan.tone = {};

	if (overrides.bypasses("white-balance")) {
		plan.levels.registers = {};
		plan.sensorBalance = {};
	}
}

void bypass(const Overrides &overrides, c55::IspSettings &isp)
{
	c55::ExtensionSettings &blocks = isp.extension;

	blocks.defect.enabled &= !overrides.bypasses("defect");
	blocks.sinter.enabled &= !overrides.bypasses("sinter");
	blocks.temper.enabled &= !overrides.bypasses("temper");
	blocks.cnr.enabled &= !overrides.bypasses("cnr");

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++) {
		isp.gamma[pipe].enabled &= !overrides.bypasses("gamma");
		blocks.sharpen[pipe].enabled &= !overrides.bypasses("sharpen");
	}
}

} /* namespace libcamera::ipa::acamera */
