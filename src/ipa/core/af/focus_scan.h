/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * One search for the sharpest position
 */

#pragma once

#include <deque>
#include <optional>

#include "ipa/core/af/focus_curve.h"
#include "ipa/core/af/lens.h"

namespace acamera::core {

struct ScanTuning {
	void defineSchema(config::Schema &schema);

	double step = 1.0;
	double fastStep = 1.5;
	double fineStep = 0.5;
	int framesAfterMove = 0;
	double minContrast = 2e-5;
	double exitShare = 0.85;
};

/** \brief Gives the lens positions of one scan, and takes their samples some frames later */
class FocusScan
{
public:
	struct Request {
		DioptreRange range;
		DioptreRange limits;
		double from = 0.0;
		bool fast = false;
		/* A peak this high ends the sweep early. */
		std::optional<double> goodEnough;
	};

	struct Step {
		double dioptres;
		bool fine;
	};

	struct Result {
		bool found = false;
		CurvePoint peak{};
	};

	FocusScan(const ScanTuning &tuning, const Request &request);

	/* Each position is held for `frames`, and for as many more as the tuning says. */
	Step next(unsigned int frames);
	void add(const FocusCurve::Sample &sample, double pixels);

	const FocusCurve &curve() const { return curve_; }
	const std::optional<Result> &result() const { return result_; }

private:
	std::optional<CurvePoint> clearPeak() const;
	bool passed(const CurvePoint &peak) const;
	double nextFine();
	void conclude(const CurvePoint &peak);

	const ScanTuning &tuning_;
	Request request_;

	std::deque<double> sweep_;
	Step step_{};
	unsigned int framesLeft_ = 0;
	unsigned int fineSteps_ = 0;
	unsigned int framesAfterSweep_ = 0;
	bool rising_ = true;
	double centre_;

	FocusCurve curve_;
	std::optional<Result> result_;
};

} /* namespace acamera::core */
