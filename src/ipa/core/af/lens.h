/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The focus motor
 */

#pragma once

#include <algorithm>
#include <cstdint>
#include <span>

#include "ipa/core/common/frame.h"

namespace acamera::core {

struct FocusCodes {
	int32_t min = 0;
	int32_t max = 0;
};

struct DioptreRange {
	void defineSchema(config::Schema &schema);
	double clamp(double dioptres) const { return std::clamp(dioptres, far, near); }

	double far = 0.0;
	double near = 10.0;
};

struct LensTuning {
	void defineSchema(config::Schema &schema);

	config::Curve map = 0.0; /* Codes against dioptres; with one point, not calibrated. */
	DioptreRange limits{ 0.0, 100.0 };
	double defaultDioptres = 1.0;
	double resonanceHz = 60.0;
	double damping = 0.7;
};

/** \brief Converts between dioptres and a motor's codes, and models its motion */
class Lens
{
public:
	struct Move {
		Seconds time;
		int32_t code;
	};

	Lens(const LensTuning &tuning, FocusCodes codes);

	bool calibrated() const { return tuning_->map.points.size() > 1; }
	/* As far as it may be driven. */
	const DioptreRange &limits() const { return limits_; }
	double defaultPosition() const;
	int32_t code(double dioptres) const;
	double dioptres(int32_t code) const;
	FocusCodes codes() const { return codes_; }

	/* Where it is between two times, having rested at the first of `moves` and then made the others. */
	LensPosition during(std::span<const Move> moves, Seconds from, Seconds to) const;

private:
	double stepResponse(Seconds elapsed) const;

	const LensTuning *tuning_;
	FocusCodes codes_;
	config::Curve toCode_ = 0.0;
	config::Curve toDioptres_ = 0.0;
	DioptreRange limits_;
};

} /* namespace acamera::core */
