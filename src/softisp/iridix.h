/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Local tone mapping
 */

#pragma once

#include "softisp/iridix_tables.h"

namespace acamera::softisp {

/* The plain gain ahead of it. */
class IridixGain : public BayerStage
{
public:
	IridixGain(LinePool &pool, BayerStage &input, const c55::IridixGain &settings, unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	const c55::IridixGain &settings_;
};

class Iridix : public BayerStage
{
public:
	static constexpr int kReach = 1;

	Iridix(LinePool &pool, BayerStage &input, const c55::Iridix &settings, const IridixTables &tables,
	       unsigned int depth);

private:
	void compute(int y, const Row &out) override;

	BayerStage &input_;
	const c55::Iridix &settings_;
	const IridixTables &tables_;
	Row squares_;
	Row vertical_; /* The mean of the samples above and below. */
};

} /* namespace acamera::softisp */
