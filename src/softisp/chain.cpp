/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The stages in their order
 */

#include "softisp/chain.h"

#include "softisp/bilinear.h"
#include "softisp/cnr.h"
#include "softisp/defect.h"
#include "softisp/demosaic.h"
#include "softisp/iridix.h"
#include "softisp/sinter.h"

namespace acamera::softisp {

namespace {

/* Enough for any raw stage's window, and for a meter that is a row out of step with it. */
constexpr unsigned int kRawDepth = 6;
constexpr unsigned int kWindowDepth = 3;

} /* namespace */

Meters::Meters(const c55::IspSettings &settings, Size size)
	: ae(settings.aeHistogram, settings.aeWeights, size),
	  iridix(settings.iridixHistogram, settings.iridixWeights, size), fiveBin(settings.extension.fiveBin),
	  focus(settings.extension.focus), awb(settings.awb)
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

c55::Statistics Meters::result() const
{
	return { ae.result(), iridix.result(), fiveBin.result(), awb.result(), focus.result() };
}

template<typename T, typename... Arguments> T &Chain::add(Arguments &&...arguments)
{
	const auto part = std::make_shared<T>(pool_, std::forward<Arguments>(arguments)...);
	parts_.push_back(part);

	return *part;
}

/* On the stage that was added last, reading `reach` rows beyond its own. */
void Chain::addDuty(std::function<void(int y)> perform, int reach)
{
	duties_.push_back({ -reach, std::move(perform) });
}

void Chain::reachFurther(int rows)
{
	for (Duty &duty : duties_)
		duty.lead += rows;
}

BayerStage &Chain::addDenoising(BayerStage &gained)
{
	const c55::ExtensionSettings &extension = settings_.extension;
	const auto addFocus = [&](BayerStage &tap) {
		auto &levels = add<Step<2>>(frame_.size, columnsBefore(frame_.size.width), kWindowDepth,
					    meters_.focus.aboveBlack(tap));
		addDuty([this, &levels](int y) { meters_.focus.addRow(levels, y); }, 1);
	};
	BayerStage *last = &gained;

	if (extension.focus.after_digital_gain)
		addFocus(*last);

	if (extension.defect.enabled) {
		last = &add<DefectCorrection>(*last, settings_, kRawDepth);
		reachFurther(DefectCorrection::kReach);
	}

	if (!extension.focus.after_digital_gain)
		addFocus(*last);

	if (frame_.history) {
		last = temper_ = &add<Temper>(*last, extension, *frame_.history, 2 * kRawDepth);
		reachFurther(Temper::kReach);
		addDuty([this](int y) { temper_->row(y); });
	}

	if (const int reach = extension.sinter.enabled ? SmoothingChain::reach(Sinter::passes(extension.sinter)) : 0) {
		last = &add<Sinter>(*last, temper_, extension, 1).output();
		reachFurther(reach);
	}

	return *last;
}

/* The taps ahead of the denoisers have stages of their own, since reading the frame again costs less than keeping it.
 */
void Chain::addMetering(BayerStage &denoised)
{
	const RawView &raw = *frame_.raw;
	const c55::FiveBinConfig &fiveBin = settings_.extension.fiveBin;

	const std::array<BayerStage *, 3> taps{
		&add<Balance>(denoised, raw.order, settings_.blackLevel,
			      fiveBin.after_shading ? frame_.shading : nullptr, settings_.meteringGains, 1),
		&add<DigitalGain>(raw, settings_.digitalGain, settings_.digitalGainOffset, 1),
		&add<DigitalGain>(raw, c55::Q5_8::one(), 0, 1),
	};

	addDuty([this, taps](int y) {
		meters_.fiveBin.addRow(*taps[std::min<unsigned int>(settings_.extension.fiveBin.tap, 2)], y);
		meters_.ae.addRow(*taps[static_cast<unsigned int>(settings_.aeHistogram.tap)], y);
	});
}

BayerStage &Chain::addToneMapping(BayerStage &denoised)
{
	const c55::ExtensionSettings &extension = settings_.extension;
	BayerStage *last = &add<Balance>(denoised, frame_.raw->order, settings_.blackLevel, frame_.shading,
					 settings_.whiteBalance, kWindowDepth);

	if (extension.iridixGain.enabled && extension.iridixGain.gain != c55::Q4_8::kOne)
		last = &add<IridixGain>(*last, extension.iridixGain, kWindowDepth);

	if (frame_.iridix) {
		last = &add<Iridix>(*last, extension.iridix, *frame_.iridix, kWindowDepth);
		reachFurther(Iridix::kReach);
	}

	addDuty([this, last](int y) { meters_.iridix.addRow(*last, y); });
	return *last;
}

RgbStage &Chain::addRawStages(unsigned int depth)
{
	const RawView &raw = *frame_.raw;

	BayerStage &denoised =
		addDenoising(add<DigitalGain>(raw, settings_.digitalGain, settings_.digitalGainOffset, kRawDepth));
	addMetering(denoised);
	BayerStage &mosaic = addToneMapping(denoised);

	const bool sharpened = DemosaicSharpen::acts(settings_.extension.demosaic);
	const unsigned int demosaicDepth = sharpened ? kWindowDepth : depth;
	RgbStage *last = nullptr;

	if (frame_.demosaic == DemosaicMethod::Bilinear) {
		last = &add<BilinearDemosaic>(mosaic, raw.order, demosaicDepth);
		reachFurther(BilinearDemosaic::kReach);
	} else {
		const std::shared_ptr<RgbStage> demosaic = makeDemosaic(pool_, mosaic, raw.order, demosaicDepth);
		parts_.push_back(demosaic);
		last = demosaic.get();
		reachFurther(kDemosaicReach);
	}

	if (!sharpened)
		return *last;

	reachFurther(1);
	return add<DemosaicSharpen>(*last, settings_.extension.demosaic, depth);
}

Chain::Chain(LinePool &pool, const FrameContext &frame)
	: pool_(pool), frame_(frame), settings_(*frame.settings), meters_(*frame.settings, frame.size)
{
	unsigned int pipeDepth = 1;
	for (const PipeSetup *pipe : frame.pipes)
		pipeDepth = std::max(pipeDepth, pipe->inputDepth());

	const bool corrected = settings_.colourMatrix.enabled;
	const bool cleaned = settings_.extension.cnr.enabled;
	const auto addAwb = [&](c55::AwbTap tap, RgbStage *stage) {
		if (settings_.awb.tap == tap)
			addDuty([this, stage](int y) { meters_.awb.addRow(*stage, y); });
	};

	const unsigned int cameraDepth = corrected || cleaned ? 2 : pipeDepth;
	RgbStage *last = frame.raw ? &addRawStages(cameraDepth) : &add<RgbInput>(*frame.rgb, cameraDepth);
	addAwb(c55::AwbTap::BeforeMatrix, last);

	if (corrected)
		last = &add<ColourCorrection>(*last, settings_.colourMatrix, cleaned ? 2 : pipeDepth);

	/* It takes its rows two at a time, so one duty sees to it that it is offered each as it comes. */
	if (cleaned) {
		Cnr &cnr = add<Cnr>(*last, settings_.extension.cnr, pipeDepth);
		addDuty([&cnr](int y) { cnr.take(y); });
		reachFurther(Cnr::kReach);
		last = &cnr;
	}
	addAwb(c55::AwbTap::AfterMatrix, last);

	for (const PipeSetup *pipe : frame.pipes)
		pipes_.push_back(&add<OutputPipe>(*last, *pipe));
}

void Chain::processStrip(int begin, int end)
{
	if (temper_)
		temper_->own(begin, end);

	int lead = 0;
	for (Duty &duty : duties_) {
		duty.next = begin;
		lead = std::max(lead, duty.lead);
	}

	for (int y = begin - lead; y < end; y++) {
		for (Duty &duty : duties_) {
			for (; duty.next < end && (duty.next <= y + duty.lead || y + 1 == end); duty.next++)
				duty.perform(duty.next);
		}

		if (y < begin)
			continue;

		for (OutputPipe *pipe : pipes_)
			pipe->inputReached(y);
		for (const Output *bypass : frame_.bypasses)
			writeBayer16(*frame_.raw, *bypass, y);
	}
}

} /* namespace acamera::softisp */
