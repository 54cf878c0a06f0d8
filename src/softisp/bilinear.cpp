/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The plainest demosaic
 */

#include "softisp/bilinear.h"

#include "base/simd.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "softisp/bilinear.cpp"
#include <hwy/foreach_target.h>

#include "softisp/simd-inl.h"

HWY_BEFORE_NAMESPACE();

namespace acamera::softisp::HWY_NAMESPACE {

namespace {

/* As in demosaic.cpp, `Phase` is the parity of the red or blue columns, and `out` starts with their colour. */
template<int Phase> HWY_INLINE void interpolate(std::array<BayerRow, 3> rows, int count, RgbRow out)
{
	const auto storeSites = [](FloatVector chromaSite, FloatVector greenSite, float *to) HWY_ATTR {
		hn::StoreInterleaved2(hn::Min(Phase ? greenSite : chromaSite, splat(kRgbWhite)),
				      hn::Min(Phase ? chromaSite : greenSite, splat(kRgbWhite)), Floats(), to);
	};

	for (int i = 0; i < count; i += kLanes) {
		const auto vertical = [&](int parity, int at) HWY_ATTR {
			return load(rows[0][parity] + at) + load(rows[2][parity] + at);
		};
		const float *chroma = rows[1][Phase] + i, *green = rows[1][1 - Phase] + i;

		storeSites(load(chroma), (load(chroma - Phase) + load(chroma - Phase + 1)) * splat(0.5f),
			   out[0] + 2 * i);
		storeSites((load(green + Phase - 1) + load(green + Phase) + vertical(Phase, i)) * splat(0.25f),
			   load(green), out[1] + 2 * i);
		storeSites((vertical(1 - Phase, i + Phase - 1) + vertical(1 - Phase, i + Phase)) * splat(0.25f),
			   vertical(1 - Phase, i) * splat(0.5f), out[2] + 2 * i);
	}
}

void interpolateRow(std::array<BayerRow, 3> rows, int phase, int count, RgbRow out)
{
	if (phase)
		interpolate<1>(rows, count, out);
	else
		interpolate<0>(rows, count, out);
}

} /* namespace */

} /* namespace acamera::softisp::HWY_NAMESPACE */

HWY_AFTER_NAMESPACE();

#if HWY_ONCE

namespace acamera::softisp {

HWY_EXPORT(interpolateRow);

BilinearDemosaic::BilinearDemosaic(LinePool &pool, BayerStage &mosaic, BayerOrder order, unsigned int depth)
	: RgbStage(pool, mosaic.size(), mosaic.size().width, depth), mosaic_(mosaic), order_(order)
{
}

void BilinearDemosaic::compute(int y, const Row &out)
{
	const auto rows = mosaic_.window<3>(y);
	for (const BayerRow &row : rows) {
		for (int parity : { 0, 1 })
			extendLine(row[parity], parity, size().width);
	}

	const unsigned int first = bayerChannel(order_, 0, y);
	const bool hasRed = first < 2;

	HWY_DYNAMIC_DISPATCH(interpolateRow)
	(rows, (first & 1) ^ !hasRed, columnsBefore(size().width), hasRed ? out : Row{ out[2], out[1], out[0] });
}

} /* namespace acamera::softisp */

#endif
