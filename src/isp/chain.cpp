/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The ISP's blocks, connected in the hardware's order
 */

#include "isp/chain.h"

#include "isp/demosaic.h"

namespace acamera::isp {

Meters::Meters(const abi::IspSettings &settings, Size size)
	: ae(settings.aeHistogram, settings.aeWeights, size),
	  iridix(settings.iridixHistogram, settings.iridixWeights, size), awb(settings.awb)
{
}

void Meters::merge(const Meters &other)
{
	ae.merge(other.ae);
	iridix.merge(other.iridix);
	fiveBin.merge(other.fiveBin);
	focus.merge(other.focus);
	awb.merge(other.awb);
}

abi::Statistics Meters::result() const
{
	return { ae.result(), iridix.result(), fiveBin.result(), awb.result(), focus.result() };
}

struct Chain::RawStages {
	RawStages(LinePool &pool, const RawView &raw, const abi::IspSettings &settings, const ShadingMap *shading)
		: untouched(pool, raw, abi::Q5_8::one(), 0, 1),
		  gained(pool, raw, settings.digitalGain, settings.digitalGainOffset, 3),
		  metering(pool, gained, raw.order, settings.blackLevel, nullptr, settings.meteringGains, 1),
		  balanced(pool, gained, raw.order, settings.blackLevel, shading, settings.whiteBalance, 1)
	{
	}

	BayerStage &tap(abi::HistogramTap which)
	{
		if (which == abi::HistogramTap::TestPattern)
			return untouched;
		if (which == abi::HistogramTap::FrameStitch)
			return gained;
		return metering;
	}

	DigitalGain untouched;
	DigitalGain gained;
	Balance metering;
	Balance balanced;
};

Chain::Chain(LinePool &pool, const FramePlan &plan)
	: plan_(plan), meters_(*plan.settings, plan.size)
{
	const abi::IspSettings &settings = *plan.settings;

	unsigned int pipeDepth = 1;
	for (const PipePlan *pipe : plan.pipes)
		pipeDepth = std::max(pipeDepth, pipe->inputDepth());

	const unsigned int cameraDepth = settings.colourMatrix.enabled ? 1 : pipeDepth;
	if (plan.raw) {
		raw_ = std::make_unique<RawStages>(pool, *plan.raw, settings, plan.shading);
		cameraRgb_ = makeDemosaic(pool, raw_->balanced, plan.raw->order, cameraDepth);
	} else {
		cameraRgb_ = std::make_unique<RgbInput>(pool, *plan.rgb, cameraDepth);
	}

	if (settings.colourMatrix.enabled)
		correction_.emplace(pool, *cameraRgb_, settings.colourMatrix, pipeDepth);

	RgbStage &corrected = correction_ ? *correction_ : *cameraRgb_;
	awbTap_ = settings.awb.tap == abi::AwbTap::AfterMatrix ? &corrected : cameraRgb_.get();

	for (const PipePlan *pipe : plan.pipes)
		pipes_.emplace_back(pool, corrected, *pipe);
}

Chain::~Chain() = default;

void Chain::processStrip(int begin, int end)
{
	int rawRow = begin;

	for (int y = begin; y < end; y++) {
		/* Raw rows are metered as the demosaic first needs them, so that each is computed once. */
		for (; raw_ && rawRow < std::min(y + kDemosaicReach + 1, end); rawRow++)
			meterRawRow(rawRow);

		for (OutputPipe &pipe : pipes_)
			pipe.inputReached(y);

		meters_.awb.addRow(*awbTap_, y);

		for (const Output *bypass : plan_.bypasses)
			writeBayer16(*plan_.raw, *bypass, y);
	}
}

void Chain::meterRawRow(int y)
{
	meters_.focus.addRow(raw_->gained, y);
	meters_.fiveBin.addRow(raw_->metering, y);
	meters_.ae.addRow(raw_->tap(plan_.settings->aeHistogram.tap), y);
	meters_.iridix.addRow(raw_->balanced, y);
}

} /* namespace acamera::isp */
