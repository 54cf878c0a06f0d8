/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * A voice-coil motor: a mass on a damped spring
 */

#pragma once

#include <chrono>
#include <cstdint>
#include <deque>

#include "world/sensor_model.h"

namespace acamera::sim {

/* Where the lens was focused during an exposure. */
struct FocusSpread {
	double meanSquareDefocus(double subjectDioptres) const
	{
		const double offset = meanDioptres - subjectDioptres;
		return offset * offset + variance;
	}

	double meanDioptres = 0;
	double variance = 0;
};

class FocusMotor
{
public:
	using Time = std::chrono::duration<double>;

	FocusMotor(const LensModel &lens, const CodeRange &codes);

	void move(int32_t code, Time when);
	FocusSpread during(Time from, Time to) const;

private:
	struct State {
		double dioptres;
		double dioptresPerSecond;
	};

	struct Move {
		Time when;
		State start;
		double targetDioptres;
	};

	double dioptresOf(int32_t code) const;
	Time timeToRest() const;
	State stateAt(Time when) const;

	LensModel lens_;
	CodeRange codes_;
	std::deque<Move> moves_;
};

} /* namespace acamera::sim */
