/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The controller's recipe for each frame
 */

#include "ipa/core/controller.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "ipa/core/common/log.h"

namespace acamera::core {

namespace {

LogCategory logController("AcameraController");

/* A scene that cannot be metered in this many frames is shown as it is. */
constexpr unsigned int kMaxStartupFrames = 16;

/* Zones exposed this near to the goal are as good as they will get. */
constexpr double kRightExposureStops = 1.0;
/* Focus needs more, since it compares frames. */
constexpr double kSettledExposureStops = 0.3;

constexpr double kRestingLensVariance = 0.01;
constexpr double kSamePositionDioptres = 0.25;

/* So wide that a wrong guess at how silicon counts cannot make sound statistics fail. */
constexpr double kMaxCountedShare = 16;

bool plausible(const Statistics &statistics, bool withZones)
{
	const auto overfull = [](const ColourZone &zone) { return zone.share > kMaxCountedShare; };

	return std::ranges::any_of(statistics.histogram, std::identity()) &&
	       !(withZones && std::ranges::any_of(statistics.colour, overfull));
}

/* How much the gains and the tone curve together amplify the noise in the shadows. */
double shadowGain(const FrameContext &frame)
{
	return frame.agc.exposure.gain() * frame.tone.drcGain;
}

} /* namespace */

const FrameContext &Controller::prepare(uint32_t id)
{
	FrameContext frame = beginFrame(id);

	frame.awb = prepareAwb();
	frame.agc = prepareAgc(frame);
	frame.tone = prepareTone(frame);

	/* Colour follows the long frames' gain, so that the two HDR channels match. */
	gain_ = frame.agc.main.gain();
	frame.sensorBalance = sensor().floorBalance(frame.awb.gains);
	frame.levels = prepareLevels(frame);
	frame.matrix = ccm_.prepare(settings_.colour, frame.awb.kelvin, gain_);
	frame.lsc = lsc_.prepare(frame.awb.light, frame.awb.kelvin, gain_);
	frame.af = prepareAf(frame);

	/* What follows suits itself to what the ISP will really do. */
	applyBypass(frame);
	frame.gamma = prepareGamma(frame);
	frame.denoise = prepareDenoise(frame);
	frame.sharpen = sharpen_.prepare(frame.settings.picture.sharpness, shadowGain(frame));

	return history_.add(std::move(frame));
}

std::optional<StatisticsOrigin> Controller::process(const Statistics &statistics, const FrameRecord &last,
						    const FrameRecord &beforeLast)
{
	/* The zones may be a frame older, and then of a bad frame or of none. */
	const unsigned int firstGoodFrame = platform_.sensor.badFirstFrames;
	const bool hasZones = beforeLast.sequence >= firstGoodFrame && beforeLast.sequence != last.sequence;

	/* A test pattern says nothing of the scene, so all is held until it has passed. */
	if (!history_.latest() || last.sequence < firstGoodFrame || showsTestPattern(last) ||
	    showsTestPattern(beforeLast))
		return std::nullopt;

	if (!plausible(statistics, hasZones)) {
		CORE_LOG(logController) << "Frame " << last.sequence << ": its statistics count no pixels, or too many";
		return std::nullopt;
	}

	const Frame frame = frameOf(last);
	processHistograms(statistics, frame, history_.find(last.contextId));
	if (!hasZones)
		return std::nullopt;

	const ZoneOrigin origin = latency_.process(statistics, frame, frameOf(beforeLast));
	const FrameRecord &likely = origin.likely.sequence == last.sequence ? last : beforeLast;
	const FrameRecord &possible = origin.possible.sequence == last.sequence ? last : beforeLast;

	/* Short frames are too dark to estimate colour or focus from. */
	if (isShortFrame(likely) || isShortFrame(possible))
		return std::nullopt;

	processZones(statistics, origin, likely, possible);

	return StatisticsOrigin{ frame, origin.likely, lensDuring(last, 0.5).dioptres,
				 lensDuring(likely, 0.5).dioptres };
}

void Controller::queueRequest()
{
	if (af_)
		af_->queueRequest(settings_.focus);
}

FrameContext Controller::beginFrame(uint32_t id)
{
	const int32_t pattern = settings_.picture.testPattern;

	FrameContext frame;
	frame.id = id;
	frame.settings = settings_;
	frame.bypass = aids_.bypass;
	frame.testPatternCode = pattern ? platform_.sensor.testPatterns.at(pattern) : 0;
	frame.startup = !frame.testPatternCode && stillStarting();
	frame.matrixBeforeAwbTap = tuning_.awb.tap == AwbTap::AfterMatrix && platform_.isp.hasColourBlocks;

	/* Long and short frames are for the application to merge, and get no curve of ours. */
	if (settings_.exposure.hdr != HdrMode::Off)
		frame.settings.tone.wdr = WdrMode::Off;

	return frame;
}

/* Until this ends the algorithms jump straight to their answers. Only frames of the scene count towards it. */
bool Controller::stillStarting()
{
	const bool exposed = settings_.exposure.manual() || agc_.confident();
	const bool balanced = !settings_.colour.automatic || awb_.started();

	if (coldStart_ && ((exposed && balanced) || startupFrames_++ >= kMaxStartupFrames)) {
		CORE_LOG(logController) << "The cold start is over" << (exposed ? "" : ", though AE is unsure")
					<< (balanced ? "" : ", though AWB is unsure");
		coldStart_ = false;
	}

	return coldStart_;
}

AwbResult Controller::prepareAwb()
{
	ColourSettings settings = settings_.colour;
	settings.automatic &= !aids_.frozen;

	if (override_.white)
		awb_.setLight(*override_.white);

	return awb_.prepare(settings, gain_);
}

AgcResult Controller::prepareAgc(const FrameContext &frame)
{
	ExposureSettings settings = settings_.exposure;
	settings.manualTime |= aids_.frozen;
	settings.manualGain |= aids_.frozen;

	AgcInputs inputs{
		.gains = frame.bypass.whiteBalance ? ChannelGains() : blackLevel_.prepare(1.0, frame.awb.gains).gains(),
		.sceneColour = awb_.sceneColour(),
		.kelvin = frame.awb.kelvin,
		.shadingGain =
			settings_.picture.shading ? shadingGains_[static_cast<std::size_t>(settings.metering)] : 1.0,
		.highlights = tone_.highlightConstraint(frame.settings.tone),
	};

	if (settings.flicker == FlickerMode::Manual) {
		inputs.flickerPeriod = settings.flickerPeriod;
	} else if (settings.flicker == FlickerMode::Auto) {
		const bool mayProbe = !settings.manualTime && !settings.manualGain && settings.hdr == HdrMode::Off &&
				      !frame.testPatternCode;
		inputs.flickerPeriod = flicker_.period();
		inputs.shortenTime = mayProbe && flicker_.prepare();
	}

	if (override_.exposure) {
		inputs.highlights = {};
		agc_.followWhiteBalance(inputs);
		agc_.setExposure(*override_.exposure, 1.0);
	}

	return agc_.prepare(settings, inputs);
}

ToneResult Controller::prepareTone(const FrameContext &frame)
{
	const FrameContext *previous = history_.latest();
	const bool held = aids_.frozen && previous && previous->settings.tone == frame.settings.tone;
	const ToneInputs inputs{
		.scene = held ? nullptr : agc_.scene(),
		.exposure = frame.agc.main.total(),
		.drcGain = frame.agc.drcGain,
		.coldStart = previous ? previous->startup : !resumed_,
	};
	const ToneResult result = tone_.prepare(frame.settings.tone, inputs);

	/* A frozen curve still shows a change of its controls or of its tuning. */
	const bool retuned = std::exchange(retuned_, false);

	return held && !retuned ? previous->tone : result;
}

RawLevels Controller::prepareLevels(const FrameContext &frame) const
{
	const Chroma &gains = frame.awb.gains;

	return blackLevel_.prepare(frame.agc.exposure.analogueGain,
				   { gains.red / frame.sensorBalance.red, gains.blue / frame.sensorBalance.blue });
}

AfResult Controller::prepareAf(const FrameContext &frame)
{
	if (!af_)
		return {};

	const bool automatic = settings_.focus.mode != AfMode::Manual;
	if (const FrameContext *previous = history_.latest(); automatic && aids_.frozen && previous)
		return { previous->af.code, previous->af.state, previous->af.pause };

	if (automatic && override_.focus) {
		settings_.focus.trigger.reset();
		af_->resume(*override_.focus);
		return { af_->lens().code(override_.focus->dioptres), override_.focus->state };
	}

	const double stopsOff =
		agc_.stopsFromRest({ .exposure = frame.agc.exposure, .gains = frame.gains() }, frame.agc);

	return af_->prepare(settings_.focus, { .exposureSettled = !frame.startup && stopsOff < kSettledExposureStops,
					       .blind = frame.testPatternCode != 0 });
}

void Controller::applyBypass(FrameContext &frame) const
{
	Bypass &bypass = frame.bypass;

	/* A test pattern is to come out as the sensor made it. */
	if (frame.testPatternCode) {
		bypass.digitalGain = bypass.matrix = bypass.toneCurve = bypass.defect = true;
		frame.sensorBalance = {};
		frame.levels = blackLevel_.prepare(frame.agc.exposure.analogueGain, {});
		frame.settings.tone = {};
		frame.settings.picture = { .sharpness = 0.0,
					   .noiseReduction = NoiseReduction::Off,
					   .shading = false,
					   .testPattern = settings_.picture.testPattern };
	}

	if (bypass.blackLevel)
		frame.levels.black = {};
	if (bypass.digitalGain)
		frame.agc.exposure.ispGain = 1.0;
	if (bypass.matrix)
		frame.matrix = kIdentityMatrix;
	if (bypass.toneCurve)
		frame.tone = {};

	if (bypass.whiteBalance) {
		frame.levels.multipliers = {};
		frame.sensorBalance = {};
	}

	if (bypass.shading) {
		frame.settings.picture.shading = false;
		frame.agc.shadingGain = 1.0;
	}
	if (!frame.settings.picture.shading)
		frame.lsc.strength = 0.0;
}

GammaResult Controller::prepareGamma(const FrameContext &frame)
{
	const ToneResult folded = platform_.isp.hasToneMapping ? ToneResult() : frame.tone;
	const bool negative = tuning_.colour.mode == ColourMode::Negative && !frame.testPatternCode;

	return gamma_.prepare({ frame.settings.tone, folded.curve, folded.drcGain, negative }, frame.agc.main.total());
}

DenoiseResult Controller::prepareDenoise(const FrameContext &frame) const
{
	const FrameContext *previous = history_.latest();
	const Exposure &exposure = frame.agc.exposure;

	return denoise_.prepare({
		.mode = frame.settings.picture.noiseReduction,
		.exposure = exposure,
		.drcGain = frame.tone.drcGain,
		.black = std::ranges::min(frame.levels.black),
		.exposureStep = previous ? std::log(exposure.total() / previous->agc.exposure.total()) : 0.0,
		.minChromaDeviation = tuning_.demosaic.falseColour(shadowGain(frame)),
	});
}

void Controller::processHistograms(const Statistics &statistics, const Frame &frame, const FrameContext &context)
{
	agc_.process(statistics, { .frame = frame,
				   .result = context.agc,
				   .coldStart = coldStart_,
				   .defocused = context.af.scan && history_.drcGainIsSteady() });

	/* Levels must not make up for what AE is about to correct. */
	if (tuning_.gamma.autoLevel && !aids_.frozen && context.agc.channel != HdrChannel::Short &&
	    agc_.status(frame, context.agc).state != AeState::Searching)
		gamma_.process(statistics);
}

void Controller::processZones(const Statistics &statistics, const ZoneOrigin &origin, const FrameRecord &likely,
			      const FrameRecord &possible)
{
	const FrameContext &context = history_.find(likely.contextId);
	const FrameContext &other = history_.find(possible.contextId);
	const double stopsOff = std::max(agc_.stopsFromRest(origin.likely, context.agc),
					 agc_.stopsFromRest(origin.possible, other.agc));

	const LensPosition lens =
		processAf(statistics, likely, possible,
			  {
				  .result = context.af,
				  .gain = origin.likely.exposure.gain(),
				  .exposureSettled = stopsOff < kSettledExposureStops,
				  .clipping = { agc_.level(), agc_.scene() && agc_.scene()->clippedShare() > 0,
						context.agc.compensationStops },
			  });

	awb_.process(statistics,
		     {
			     .origin = origin,
			     .lux = agc_.lux(),
			     .wellExposed = stopsOff < kRightExposureStops,
			     .scanning = context.af.scan || other.af.scan || lens.variance > kRestingLensVariance,
			     .dioptres = lens.dioptres,
		     });

	contrast_ = meritMeter_.measure(statistics.focus, 1.0).contrast;

	if (settings_.exposure.flicker == FlickerMode::Auto && settings_.exposure.hdr == HdrMode::Off)
		flicker_.process(statistics, origin, agc_.resting() && !coldStart_);
}

/* Adds to `inputs` where the lens was, and returns that. */
LensPosition Controller::processAf(const Statistics &statistics, const FrameRecord &likely, const FrameRecord &possible,
				   AfFrame inputs)
{
	if (!af_)
		return {};

	const LensPosition a = lensDuring(likely, af_->meteredRow());
	const LensPosition b = &likely == &possible ? a : lensDuring(possible, af_->meteredRow());

	inputs.position = { (a.dioptres + b.dioptres) / 2,
			    (a.variance + b.variance) / 2 + std::pow((a.dioptres - b.dioptres) / 2, 2) };
	inputs.positionAmbiguous = std::abs(a.dioptres - b.dioptres) > kSamePositionDioptres;
	/* With half of the frames left out, each position must be held for two. */
	inputs.originKnown = &likely == &possible && settings_.exposure.hdr == HdrMode::Off;
	af_->process(statistics, inputs);

	return inputs.position;
}

Frame Controller::frameOf(const FrameRecord &record) const
{
	const FrameContext &context = history_.find(record.contextId);

	Frame frame{ record.sequence, record.timestamp, sensor().decode(record.sensor),
		     context.levels.gains() * sensor().decodeBalance(record.sensor) };
	frame.exposure.ispGain = context.agc.exposure.ispGain;
	if (context.matrixBeforeAwbTap)
		frame.matrixBeforeAwbTap = context.matrix;

	return frame;
}

/* `row` is a share of the frame's height. */
LensPosition Controller::lensDuring(const FrameRecord &record, double row) const
{
	if (!af_)
		return {};

	std::vector<Lens::Move> moves;
	moves.reserve(record.lensMoves.size());
	for (const FrameRecord::LensMove &move : record.lensMoves)
		moves.push_back({ move.time - record.timestamp, move.code });

	const Seconds readOut = row * sensor().geometry().size.height * sensor().lineTime();

	return af_->lens().during(moves, readOut - sensor().decode(record.sensor).time, readOut);
}

bool Controller::showsTestPattern(const FrameRecord &record) const
{
	return record.sensor.testPatternCode || history_.find(record.contextId).testPatternCode;
}

bool Controller::isShortFrame(const FrameRecord &record) const
{
	const AgcResult &result = history_.find(record.contextId).agc;

	return result.ratioStops > kRightExposureStops &&
	       result.channelOf(frameOf(record).exposure) == HdrChannel::Short;
}

FrameReport Controller::report(const FrameRecord &record) const
{
	const FrameContext &context = history_.find(record.contextId);
	const Frame frame = frameOf(record);

	FrameReport report{
		.context = context,
		.frame = frame,
		.exposure = agc_.status(frame, context.agc),
		.flickerDetected = context.agc.limits.time ? flicker_.period() : context.agc.limits.flickerPeriod,
		.lensDioptres = lensDuring(record, 0.5).dioptres,
		.contrast = contrast_,
	};

	for (const auto &[mode, code] : platform_.sensor.testPatterns) {
		if (code == record.sensor.testPatternCode)
			report.testPattern = mode;
	}

	if (const auto &scale = platform_.sensor.traits.temperature; scale && record.temperatureCode)
		report.celsius = scale->celsiusAtZero + scale->celsiusPerCode * *record.temperatureCode;

	if (context.startup && report.exposure.state == AeState::Converged)
		report.exposure.state = AeState::Searching;

	return report;
}

} /* namespace acamera::core */
