/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Run the algorithms in order, and remember what each frame was given
 */

#include "ipa/controller.h"

#include <algorithm>
#include <cmath>

#include "ipa/overrides.h"

namespace libcamera::ipa::acamera {

namespace {

/* More than can be between being planned and being described. */
constexpr std::size_t kPlansKept = 32;

/* A scene that cannot be metered in this many frames is shown as it is. */
constexpr std::size_t kMaxStartupPlans = 16;

/* Zones exposed this near to the goal are as good as they will get. */
constexpr double kRightExposureStops = 1.0;
/* Focus needs more, since it compares frames. */
constexpr double kSettledExposureStops = 0.3;

constexpr double kRestingLensVariance = 0.01;
constexpr double kSamePlaceDioptres = 0.25;

/* Only such a lift is worth holding through a focus scan. After a cold start it may still be a guess. */
bool liftIsSteady(const std::deque<Plan> &plans)
{
	constexpr std::ptrdiff_t kPlans = 6;
	constexpr double kTolerance = 0.03;

	const auto steady = [&](const Plan &plan) {
		return !plan.startup && std::abs(plan.exposure.lift / plans.back().exposure.lift - 1) < kTolerance;
	};

	return std::ssize(plans) >= kPlans && std::all_of(plans.end() - kPlans, plans.end(), steady);
}

/* A test pattern is to come out as the sensor made it. */
void passUntouched(Plan &plan, const BlackLevelTuning &tuning, double sensorBlackLevel)
{
	plan.exposure.exposure.ispGain = 1.0;
	plan.sensorBalance = {};
	plan.levels = RawLevels(tuning, sensorBlackLevel, plan.exposure.exposure.analogueGain, {});
	plan.matrix = colourMatrix({ .saturation = 1.0 }, {}, plan.whiteBalance.kelvin, 1.0);
	plan.tone = {};
	plan.settings.tone = {};
	plan.settings.picture = { 0.0, NoiseReduction::Off, false, plan.settings.picture.testPattern };
}

} /* namespace */

Controller::Controller(Tuning tuning, Platform platform, const SensorMode &mode)
	: tuning_(std::move(tuning)), platform_(std::move(platform)),
	  sensor_(mode, platform_.sensor.gain, platform_.sensor.traits),
	  agc_(tuning_.agc, tuning_.lux, platform_.driver.has(MALI_C55_EXT_FIVE_BIN)), awb_(tuning_.awb),
	  shading_(tuning_.shading, tuning_.awb.finder.prior.curve()),
	  tone_(tuning_.tone, tuning_.agc.metering.target, platform_.hasIridix()), iridix_(tuning_.iridix),
	  gamma_(tuning_.gamma)
{
	if (platform_.lens)
		af_.emplace(tuning_.af, *platform_.lens);

	configure(mode, {});
}

void Controller::configure(const SensorMode &mode, std::array<c55::YuvStandard, c55::kPipes> yuv)
{
	sensor_ = Sensor(mode, platform_.sensor.gain, platform_.sensor.traits);
	yuv_ = yuv;

	shading_.configure(sensor_.geometry());
	agc_.configure(sensor_, [&](const c55::ZoneWeights &zones) { return shading_.meanGain(zones); });
	iridix_.configure(sensor_.geometry());

	Size focusSize(c55::kFocusWindowWidth, c55::kFocusWindowHeight);
	if (platform_.driver.has(MALI_C55_EXT_AF))
		focusSize = { sensor_.geometry().ispWidth, sensor_.geometry().size.height };
	focusConfig_.roi_x[1] = focusSize.width - 1;
	focusConfig_.roi_y[1] = focusSize.height - 1;

	const FocusWindow window(sensor_.geometry(), focusSize);
	flicker_.configure(sensor_, focusSize);
	awb_.configure(sensor_.geometry(), window);
	meritMeter_.configure(sensor_.geometry(), window, tuning_.af.weights);
	if (af_)
		af_->configure(sensor_.geometry(), window);

	settings_ = defaultSettings();
}

Settings Controller::defaultSettings() const
{
	Settings settings;
	settings.exposure.frameLimits = agc_.defaultFrameLimits();
	settings.exposure.flicker = tuning_.agc.flickerMode;
	settings.exposure.flickerPeriod = tuning_.agc.flickerPeriod;
	settings.tone.wdr = platform_.hasColourBlocks() ? tuning_.tone.mode : WdrMode::Off;
	settings.tone.maxBrightShare = tuning_.tone.maxBrightShare;

	return settings;
}

void Controller::start()
{
	plans_.clear();
	sighting_.reset();
	agc_.start();
	flicker_.start();
	zoneAge_.start();
	if (af_)
		af_->start();
}

Handover Controller::handOver() const
{
	const Plan &plan = plans_.back();
	const Exposure &exposure = plan.exposure.main;
	const FocusRest focus = af_ && !steering_.focus ? af_->rest() : steering_.focus.value_or(FocusRest());

	return { !coldStart_,
		 exposure.time.count(),
		 exposure.analogueGain,
		 exposure.digitalGain(),
		 plan.exposure.lift,
		 plan.whiteBalance.light.red,
		 plan.whiteBalance.light.blue,
		 focus.dioptres,
		 static_cast<uint8_t>(focus.state),
		 focus.peak,
		 focus.floorRate,
		 plan.exposure.ratioStops,
		 agc_.firstConvergence().value_or(Seconds(-1)).count() };
}

void Controller::takeOver(const Handover &handover)
{
	const auto within = [](double value, double least, double most) {
		return value > least ? std::min(value, most) : least;
	};

	const Exposure exposure{ Seconds(within(handover.timeSeconds, 1e-6, 1e3)),
				 within(handover.analogueGain, 1, 1e4), 1.0, within(handover.digitalGain, 1, 1e3) };
	agc_.hold(exposure);
	agc_.steer(exposure.total() / std::exp2(settings_.exposure.compensationStops), within(handover.lift, 1, 64));
	agc_.resume(within(handover.hdrRatioStops, 0, 6),
		    handover.firstConvergenceSeconds >= 0 ? std::optional(Seconds(handover.firstConvergenceSeconds))
							  : std::nullopt);
	awb_.steer({ within(handover.red, 0.02, 20), within(handover.blue, 0.02, 20) });

	if (af_)
		af_->resume({ within(handover.dioptres, -5, 100), static_cast<AfState>(handover.focusState & 3),
			      within(handover.focusPeak, 0, 1e6), within(handover.focusFloor, 0, 1e9) });

	gain_ = exposure.gain();
	coldStart_ = false;
}

const Plan &Controller::findPlan(uint32_t id) const
{
	static const Plan kNone;

	const auto found = std::find_if(plans_.begin(), plans_.end(), [&](const Plan &p) { return p.id == id; });
	if (found != plans_.end())
		return *found;

	return plans_.empty() ? kNone : plans_.front();
}

/* The sensor's part may be of another plan than the ISP's, after a late write or a lost frame. */
Frame Controller::frameOf(const FrameRecord &record) const
{
	const Plan &plan = findPlan(record.contextId);

	Frame frame{ record.sequence, std::chrono::nanoseconds(record.timestampNs), sensor_.decode(record.sensor),
		     plan.levels.gains() * sensor_.decodeBalance(record.sensor) };
	frame.exposure.ispGain = plan.exposure.exposure.ispGain;

	if (tuning_.awb.tap == c55::AwbTap::AfterMatrix && platform_.hasColourBlocks())
		std::transform(plan.matrix.coefficients.begin(), plan.matrix.coefficients.end(),
			       frame.matrixBeforeAwbTap.emplace().begin(), [](c55::SignedQ4_8 c) { return c.value(); });

	return frame;
}

/* `row` is a share of the frame's height. */
LensPlace Controller::lensDuring(const FrameRecord &record, double row) const
{
	std::vector<Lens::Move> moves;
	moves.reserve(record.lensMoves.size());
	for (const LensMove &move : record.lensMoves)
		moves.push_back({ std::chrono::nanoseconds(move.timeNs - record.timestampNs), move.code });

	const Seconds readOut = row * sensor_.geometry().size.height * sensor_.lineTime();

	return af_->lens().during(moves, readOut - sensor_.decode(record.sensor).time, readOut);
}

bool Controller::process(const c55::Statistics &statistics, const FrameRecord &last, const FrameRecord &beforeLast)
{
	/* The zones may be a frame older, and then of a bad frame or of none. */
	const unsigned int firstGoodFrame = platform_.sensor.badFirstFrames;
	const bool hasZones = beforeLast.sequence >= firstGoodFrame && beforeLast.sequence != last.sequence;

	if (plans_.empty() || last.sequence < firstGoodFrame ||
	    !plausible(statistics, awb_.zonePixels() * c55::kZones, hasZones))
		return false;

	/* A test pattern says nothing of the scene, so all is held until it has passed. */
	for (const FrameRecord *record : { &last, &beforeLast }) {
		if (record->sensor.testPatternCode || findPlan(record->contextId).testPatternCode)
			return false;
	}

	const Frame frame = frameOf(last);
	const ExposurePlan &exposurePlan = findPlan(last.contextId).exposure;
	agc_.process(statistics, frame, exposurePlan, coldStart_,
		     findPlan(last.contextId).focus.scan && liftIsSteady(plans_));

	/* Levels must not make up for what AE is about to correct. */
	if (tuning_.gamma.autoLevel && !overrides_.frozen && exposurePlan.channel != HdrChannel::Short &&
	    agc_.status(frame, exposurePlan).state != AeState::Searching)
		gamma_.process(statistics.iridixHistogram);
	if (!hasZones)
		return false;

	const ZoneOrigin origin = zoneAge_.process(statistics, frame, frameOf(beforeLast));
	const FrameRecord &likely = origin.likely.sequence == last.sequence ? last : beforeLast;
	const FrameRecord &possible = origin.possible.sequence == last.sequence ? last : beforeLast;

	/* Short frames are too dark to judge colour or focus by. */
	for (const FrameRecord *record : { &likely, &possible }) {
		const ExposurePlan &its = findPlan(record->contextId).exposure;
		if (its.ratioStops > kRightExposureStops &&
		    its.channelOf(frameOf(*record).exposure) == HdrChannel::Short)
			return false;
	}

	processZones(statistics, origin, likely, possible);

	const auto dioptres = [&](const FrameRecord &record) { return af_ ? lensDuring(record, 0.5).dioptres : 0.0; };
	sighting_ = { statistics,	 frame,		origin.likely, dioptres(last), dioptres(likely),
		      awb_.zonePixels(), agc_.fiveBin() };

	return true;
}

void Controller::processZones(const c55::Statistics &statistics, const ZoneOrigin &origin, const FrameRecord &likely,
			      const FrameRecord &possible)
{
	const double stopsOff = std::max(agc_.stopsFromRest(origin.likely, findPlan(likely.contextId).exposure),
					 agc_.stopsFromRest(origin.possible, findPlan(possible.contextId).exposure));

	const FocusPlan &focus = findPlan(likely.contextId).focus;
	LensPlace place;

	if (af_) {
		const LensPlace a = lensDuring(likely, af_->meteredRow());
		const LensPlace b = &likely == &possible ? a : lensDuring(possible, af_->meteredRow());

		place = { (a.dioptres + b.dioptres) / 2,
			  (a.variance + b.variance) / 2 + std::pow((a.dioptres - b.dioptres) / 2, 2) };

		/* With half of the frames left out, each position must be held for two. */
		const bool everyFrame = &likely == &possible && settings_.exposure.hdr == HdrMode::Off;
		const bool settled = stopsOff < kSettledExposureStops;
		const Clipping clipping{ agc_.level(), agc_.scene() && agc_.scene()->clippedShare() > 0,
					 findPlan(likely.contextId).exposure.compensationStops };

		af_->process(statistics.focus, { focus, place, everyFrame, origin.likely.exposure.gain(), settled,
						 std::abs(a.dioptres - b.dioptres) > kSamePlaceDioptres, clipping });
	}

	const bool scanning =
		focus.scan || findPlan(possible.contextId).focus.scan || place.variance > kRestingLensVariance;
	awb_.process(statistics, { origin, agc_.lux(), stopsOff < kRightExposureStops, scanning, place.dioptres });
	contrast_ = meritMeter_.measure(statistics.focus, 1.0).contrast;

	if (settings_.exposure.flicker == FlickerMode::Auto && settings_.exposure.hdr == HdrMode::Off)
		flicker_.process(statistics.focus, origin, agc_.resting() && !coldStart_);
}

/* Until this ends the algorithms jump straight to their answers, and frames are marked. */
bool Controller::stillStarting()
{
	const bool exposed = settings_.exposure.manual() || agc_.confident();
	const bool balanced = !settings_.colour.automatic || awb_.started();

	if ((exposed && balanced) || plans_.size() >= kMaxStartupPlans)
		coldStart_ = false;

	return coldStart_;
}

/* Long and short frames are for the application to merge, and get no curve of ours. */
ToneSettings Controller::toneSettings() const
{
	ToneSettings tone = settings_.tone;
	if (settings_.exposure.hdr != HdrMode::Off)
		tone.wdr = WdrMode::Off;

	return tone;
}

ExposurePlan Controller::planExposure(const ExposureSettings &settings, const WhiteBalance &whiteBalance)
{
	AgcInputs inputs;
	inputs.gains = RawLevels(tuning_.blackLevel, platform_.sensor.blackLevel, 1.0, whiteBalance.gains).gains();
	inputs.sceneColour = awb_.sceneColour();
	inputs.kelvin = whiteBalance.kelvin;
	inputs.shadingCorrected = settings_.picture.shading;
	inputs.guard = tone_.guard(toneSettings());

	if (settings.flicker == FlickerMode::Manual) {
		inputs.flickerPeriod = settings.flickerPeriod;
	} else if (settings.flicker == FlickerMode::Auto) {
		inputs.flickerPeriod = flicker_.period();
		inputs.shortenTime = !settings.manualTime && !settings.manualGain && settings.hdr == HdrMode::Off &&
				     flicker_.nextFrameProbes();
	}

	if (overrides_.bypasses("white-balance"))
		inputs.gains = {};

	if (steering_.exposure) {
		inputs.guard = {};
		agc_.followWhiteBalance(inputs);
		agc_.steer(*steering_.exposure, 1.0);
	}

	return agc_.plan(settings, inputs);
}

FocusPlan Controller::planFocus(const Plan &plan)
{
	if (overrides_.frozen && settings_.focus.mode != AfMode::Manual && !plans_.empty())
		return { plans_.back().focus.code, plans_.back().focus.state, plans_.back().focus.pause };

	if (steering_.focus && settings_.focus.mode != AfMode::Manual) {
		settings_.focus.trigger.reset();
		af_->resume({ steering_.focus->dioptres });
		af_->start();
		return { af_->lens().code(steering_.focus->dioptres), steering_.focus->state };
	}

	const double stopsOff =
		agc_.stopsFromRest({ .exposure = plan.exposure.exposure, .gains = plan.gains() }, plan.exposure);
	return af_->plan(settings_.focus, !plan.startup && stopsOff < kSettledExposureStops);
}

const Plan &Controller::plan(uint32_t id, c55::IspSettings &isp)
{
	Plan plan;
	plan.id = id;
	plan.settings = settings_;
	plan.settings.tone = toneSettings();
	plan.testPatternCode =
		settings_.picture.testPattern ? platform_.sensor.testPatterns.at(settings_.picture.testPattern) : 0;
	plan.startup = !plan.testPatternCode && stillStarting();

	const Settings settings = overrides_.frozen ? frozen(settings_) : settings_;
	if (steering_.white)
		awb_.steer(*steering_.white);

	plan.whiteBalance = awb_.plan(settings.colour, gain_);
	plan.exposure = planExposure(settings.exposure, plan.whiteBalance);

	/* Colour follows the long frames' gain, so that the two channels match. */
	const Exposure &exposure = plan.exposure.main;
	plan.tone = tone_.plan(plan.settings.tone, agc_.scene(), exposure.total(), plan.exposure.lift,
			       plans_.empty() || plans_.back().startup);
	if (overrides_.frozen && !plans_.empty() && plans_.back().settings.tone == plan.settings.tone)
		plan.tone = plans_.back().tone;

	const Chroma &gains = plan.whiteBalance.gains;
	plan.sensorBalance = sensor_.floorBalance(gains);
	plan.levels = RawLevels(tuning_.blackLevel, platform_.sensor.blackLevel, plan.exposure.exposure.analogueGain,
				{ gains.red / plan.sensorBalance.red, gains.blue / plan.sensorBalance.blue });
	plan.matrix = colourMatrix(tuning_.colour, settings_.colour, plan.whiteBalance.kelvin, exposure.gain());
	if (af_)
		plan.focus = planFocus(plan);
	gain_ = exposure.gain();

	if (plan.testPatternCode)
		passUntouched(plan, tuning_.blackLevel, platform_.sensor.blackLevel);

	bypass(overrides_, plan);
	fillParams(plan, isp);
	bypass(overrides_, isp);

	if (plans_.size() == kPlansKept)
		plans_.pop_front();

	return plans_.emplace_back(plan);
}

void Controller::fillExtension(const Plan &plan, c55::ExtensionSettings &isp)
{
	const Exposure &exposure = plan.exposure.exposure;
	const PictureSettings &picture = plan.settings.picture;
	const double gain = exposure.gain() * plan.tone.lift;
	const double black = *std::min_element(plan.levels.black.begin(), plan.levels.black.end());

	isp.focus = focusConfig_;
	isp.focus.black_level = static_cast<uint32_t>(black) << (c55::kRawBits - 16);

	const double step = plans_.empty() ? 0.0 : std::log(exposure.total() / plans_.back().exposure.exposure.total());
	fillDenoising(
		tuning_.denoise, sensor_.geometry(),
		{ picture.noiseReduction, exposure, plan.tone.lift, black, step, tuning_.demosaic.falseColour(gain) },
		isp);
	isp.defect.enabled &= !plan.testPatternCode;

	iridix_.fillParams(plan.tone.curve, isp);
	fillSharpening(tuning_.demosaic, tuning_.sharpen, picture.sharpness, gain, isp);

	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++)
		isp.yuv[pipe] = c55::yuvConversion(yuv_[pipe]);
}

void Controller::fillParams(const Plan &plan, c55::IspSettings &isp)
{
	agc_.fillParams(plan.exposure, isp);
	awb_.fillParams(isp);
	plan.levels.fillParams(isp);
	isp.colourMatrix = plan.matrix;

	/* The strength, and not the switch, spares sending the tables again. */
	shading_.fillParams(plan.whiteBalance.light, plan.whiteBalance.kelvin, plan.exposure.main.gain(), isp);
	if (!plan.settings.picture.shading)
		isp.meshSelection.strength = {};

	Gamma::Inputs curve{
		plan.settings.tone, {}, 1.0, tuning_.colour.mode == ColourMode::Negative && !plan.testPatternCode
	};
	if (!platform_.hasIridix()) {
		curve.toneCurve = plan.tone.curve;
		curve.lift = plan.tone.lift;
	}
	for (unsigned int pipe = 0; pipe < c55::kPipes; pipe++)
		curve.needsPedestal[pipe] = c55::isLimited(yuv_[pipe]) && !platform_.driver.has(MALI_C55_EXT_CSC_FR);
	gamma_.fillParams(curve, plan.exposure.main.total(), isp);

	if (platform_.driver.blocks)
		fillExtension(plan, isp.extension);
}

FrameReport Controller::describe(const FrameRecord &record) const
{
	FrameReport report;
	report.frame = frameOf(record);
	report.plan = findPlan(record.contextId);
	report.exposure = agc_.status(report.frame, report.plan.exposure);
	report.flickerDetected =
		report.plan.exposure.limits.time ? flicker_.period() : report.plan.exposure.limits.flickerPeriod;

	for (const auto &[mode, code] : platform_.sensor.testPatterns) {
		if (code == record.sensor.testPatternCode)
			report.testPattern = mode;
	}

	if (const auto &scale = platform_.sensor.traits.temperature; scale && record.hasTemperature)
		report.celsius = scale->celsiusAtZero + scale->celsiusPerCode * record.temperatureCode;

	report.contrast = contrast_;
	if (af_)
		report.lensDioptres = lensDuring(record, 0.5).dioptres;

	if (report.plan.startup && report.exposure.state == AeState::Converged)
		report.exposure.state = AeState::Searching;

	return report;
}

} /* namespace libcamera::ipa::acamera */
