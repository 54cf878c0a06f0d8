/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A tone curve into Iridix's registers
 */

#pragma once

#include <optional>
#include <vector>

#include "c55/extension.h"
#include "ipa/algorithms/sensor.h"
#include "ipa/algorithms/tone_curve.h"

namespace libcamera::ipa::acamera {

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

class Iridix
{
public:
	explicit Iridix(const IridixTuning &tuning);

	void configure(const Geometry &geometry);
	void fillParams(const ToneCurve &curve, c55::ExtensionSettings &isp);

private:
	void tabulate(const ToneCurve &shape);

	const IridixTuning &tuning_;
	c55::Iridix block_;
	std::optional<ToneCurve> tabulated_;
};

} /* namespace libcamera::ipa::acamera */
