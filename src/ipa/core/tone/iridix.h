/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The tuning of local tone mapping
 */

#pragma once

#include <vector>

#include "config/schema.h"

namespace acamera::core {

/** \brief How an ISP with local tone mapping is to apply Tone's curve */
struct IridixTuning {
	void defineSchema(config::Schema &schema);

	bool local = true;
	double localContrast = 0.78;
	int spatialVariance = 8;
	int intensityVariance = 5;
	std::vector<double> levels{ 0.0, 1.0 };
	std::vector<double> region{ 0, 0, 1, 1 };
	double outsideStrength = -1;
};

} /* namespace acamera::core */
