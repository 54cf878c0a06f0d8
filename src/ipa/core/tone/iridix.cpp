/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tuning of local tone mapping
 */

#include "ipa/core/tone/iridix.h"

namespace acamera::core {

void IridixTuning::defineSchema(config::Schema &schema)
{
	schema.flag({ "local", "Whether the curve is applied locally. If not, one curve serves the whole picture." },
		    local);
	schema.number({ "local_contrast", "The share of fine contrast that the curve leaves alone." }, localContrast,
		      { 0, 1 });
	schema.integer({ "spatial_variance", "The size of the detail whose contrast is kept. Adding 4 doubles it." },
		       spatialVariance, { 0, 15 });
	schema.integer({ "intensity_variance",
			 "The amplitude of the detail whose contrast is kept. High values cause halos." },
		       intensityVariance, { 0, 10 });
	schema.numbers({ "levels", "Black and white, between which the curve runs." }, levels, { 0, 1 }, 2);
	schema.numbers(
		{ "region",
		  "The left, top, width and height of the area that the curve acts on, as fractions of the picture." },
		region, { 0, 1 }, 4);
	schema.number(
		{ "outside_strength", "A fixed strength outside `region`, or -1 for the same strength as inside." },
		outsideStrength, { -1, 1 });

	schema.require(levels.size() == 2 && levels[0] < levels[1], "levels", "expected black first");
}

} /* namespace acamera::core */
