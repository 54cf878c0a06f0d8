/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Plain versions of the extension's blocks
 */

#pragma once

#include "reference.h"

namespace acamera::softisp::reference {

double clipRaw(double value);
double clipRgb(double value);

template<typename Function> Colours eachColour(Size size, Function sample)
{
	Colours colours;
	for (int c = 0; c < 3; c++)
		colours[c] = Image(size, [&](int x, int y) { return sample(c, x, y); });
	return colours;
}

Image correctDefects(const Image &in, const c55::ExtensionSettings &settings);
/* Empty history is that of a first frame. It is replaced, and its frames tell Sinter what is left to do. */
Image temper(const Image &in, const c55::ExtensionSettings &settings, History &history);
Image sinter(const Image &in, const c55::ExtensionSettings &settings, const History &history);
/* `surveyed` is what the local means are taken from. */
Image iridix(const Image &in, const Image &surveyed, const c55::Iridix &settings);

Colours sharpenDemosaic(const Colours &in, const c55::DemosaicSharpen &settings);
Colours denoiseChroma(const Colours &in, const c55::Cnr &settings);
Colours sharpen(const Colours &in, const c55::Sharpen &settings);

} /* namespace acamera::softisp::reference */
