/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Local tone mapping
 */

#pragma once

#include "isp/iridix_plan.h"

namespace acamera::isp {

/* The plain gain ahead of it. */
class IridixGain : public BayerStage
{
public:
	IridixGain(LinePool &pool, BayerStage &input, const abi::IridixGain &settings, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	const abi::IridixGain &settings_;
};

class Iridix : public BayerStage
{
public:
	static constexpr int kReach = 1;

	Iridix(LinePool &pool, BayerStage &input, const abi::Iridix &settings, const IridixPlan &plan, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	const abi::Iridix &settings_;
	const IridixPlan &plan_;
	Row squares_;
	Row vertical_; /* The mean of the samples above and below. */
};

} /* namespace acamera::isp */
