/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Smoothing along one axis, where there is only noise
 */

#pragma once

#include "softisp/stage.h"

namespace acamera::softisp {

/*
 * Detail is a sample less the weighted mean of it and its two neighbours. Where the
 * detail of both lines, over 3x3 samples, is no more than noise would give, it is
 * all removed. Where it is more, only noise's share is, as in a Wiener filter. So an
 * edge is smoothed along its length and not across.
 */
class Smoothing : public Stage<2>
{
public:
	struct Pass {
		/* How far a row reads above and below itself. */
		int reach() const { return rows + 1; }

		/* The neighbours' distance: one of these is 0, and `samples` is at most 2. */
		int samples;
		int rows;
		float noise; /* The variance of the detail that is taken for noise. */
		float strength;
	};

	/* `weights` holds one over the variance of each sample; without it the variance is 1. */
	Smoothing(LinePool &pool, Stage<2> &input, Stage<2> *weights, const Pass &pass, unsigned int depth);

private:
	void extract(int y, const Stage<3>::Row &out);
	void compute(int y, const Row &out) override;

	Stage<2> &input_;
	Stage<2> *weights_;
	Pass pass_;
	Step<3> detail_;
	float *pooled_;
};

/* Passes in a row. The input must be as deep as inputDepth() says. */
class SmoothingChain
{
public:
	using Passes = std::vector<Smoothing::Pass>;

	static int reach(const Passes &passes);
	static unsigned int inputDepth(const Passes &passes) { return passes.empty() ? 1 : 2 * passes[0].reach() + 1; }

	SmoothingChain(LinePool &pool, Stage<2> &input, Stage<2> *weights, const Passes &passes, unsigned int depth);

	Stage<2> &output() { return stages_.empty() ? input_ : *stages_.back(); }

private:
	Stage<2> &input_;
	std::vector<std::unique_ptr<Smoothing>> stages_;
};

} /* namespace acamera::softisp */
