/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * Runs the algorithms in order
 */

#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "ipa/core/agc/flicker.h"
#include "ipa/core/common/statistics_latency.h"
#include "ipa/core/frame_context.h"
#include "ipa/core/tuning.h"
#include "sensor_helper.h"

namespace acamera::core {

/** \brief What stays the same for as long as the camera exists */
struct Platform {
	IspInfo isp;
	sensors::SensorHelper sensor{};
	std::optional<FocusCodes> lens{};
};

/** \brief What outside algorithms have decided, in place of the built-in ones */
struct Override {
	std::optional<Seconds> exposure;
	std::optional<Chroma> white;
	std::optional<FocusOutcome> focus;
};

/** \brief What someone who is tuning has asked for */
struct TuningAids {
	bool frozen = false; /**< Every algorithm holds its result */
	Bypass bypass;
};

/** \brief The frames that one set of statistics was found to be of */
struct StatisticsOrigin {
	Frame histogramFrame;
	Frame zoneFrame;
	double histogramDioptres = 0.0;
	double zoneDioptres = 0.0;
};

/** \brief The little that was handed to a new IPA before there were snapshots. Old recordings hold it. */
struct CoarseState {
	Exposure exposure;
	double drcGain = 1.0;
	Chroma light;
	FocusOutcome focus;
	double hdrRatioStops = 0.0;
	std::optional<Seconds> firstConvergence;
};

/**
 * \brief Runs the algorithms in order, and passes each what it needs of the others
 *
 * After configure() and start(), each frame is prepared ahead of its exposure, and its statistics
 * are processed when they come. The same calls always give the same results.
 */
class Controller
{
public:
	enum class Restore : uint8_t {
		Everything,
		OnlySettings,
	};

	Controller(Tuning tuning, Platform platform, const SensorMode &mode);
	Controller(const Controller &) = delete;
	Controller &operator=(const Controller &) = delete;

	/** \brief Change to a mode. The settings go back to their defaults; what is known of the scene stays. */
	void configure(const SensorMode &mode);
	/** \brief Change the tuning, at any time. The algorithms go on from where they are. */
	void retune(Tuning tuning);
	/** \brief Begin a stream */
	void start();

	/** \brief The controls in force. A change acts on the next frame to be prepared. */
	Settings &settings() { return settings_; }
	/** \brief Let the settings of a request that gets no frame of its own act before those of the next */
	void queueRequest();
	/** \brief Decide the next frame. The result is valid until the next call. */
	const FrameContext &prepare(uint32_t id);
	/**
	 * \brief Take in the statistics of frame \a last, whose zones may be of \a beforeLast instead
	 * \return Which frames they are of, if the zones were of use
	 */
	std::optional<StatisticsOrigin> process(const Statistics &statistics, const FrameRecord &last,
						const FrameRecord &beforeLast);
	FrameReport report(const FrameRecord &record) const;

	/** \brief The settings and the algorithms' state, as a few kilobytes. Nothing changes. */
	std::string snapshot();
	/**
	 * \brief Go on from a snapshot, after start(). It may be of another tuning, or damaged.
	 * \return 0, or -EINVAL, in which case the settings and the state are as they were
	 */
	[[nodiscard]] int restore(std::string_view snapshot, Restore scope = Restore::Everything);
	/** \brief Go on from \a state, after start(). Its values may be nonsense. */
	void resume(const CoarseState &state);

	void setOverride(const Override &decided);
	void setTuningAids(const TuningAids &aids) { aids_ = aids; }

	const Tuning &tuning() const { return tuning_; }
	const Platform &platform() const { return platform_; }
	const Sensor &sensor() const { return configuration_.sensor; }
	Settings defaultSettings() const;
	const Agc &agc() const { return agc_; }
	const Awb &awb() const { return awb_; }
	const Lsc &lsc() const { return lsc_; }
	const Lens *lens() const { return af_ ? &af_->lens() : nullptr; }

private:
	/*
	 * Each algorithm gets those of configure(), retune(), start() and serialize() that it has.
	 * Snapshots hold their states in this order. So an algorithm that is new, or that gains a serialize(),
	 * goes in a call of each() after that of af_.
	 */
	template<typename Visit> void forEachAlgorithm(const Visit &visit)
	{
		const auto each = [&](auto &...algorithms) { (visit(algorithms), ...); };

		each(agc_, awb_, flicker_, latency_, tone_, gamma_, lsc_, blackLevel_, ccm_, denoise_, sharpen_);
		if (af_)
			each(*af_);
	}

	void deriveFromTuning();
	void fitSettingsToTuning();
	void serialize(Archive &archive, Restore scope);

	FrameContext beginFrame(uint32_t id);
	bool stillStarting();
	AwbResult prepareAwb();
	AgcResult prepareAgc(const FrameContext &frame);
	ToneResult prepareTone(const FrameContext &frame);
	RawLevels prepareLevels(const FrameContext &frame) const;
	AfResult prepareAf(const FrameContext &frame);
	void applyBypass(FrameContext &frame) const;
	GammaResult prepareGamma(const FrameContext &frame);
	DenoiseResult prepareDenoise(const FrameContext &frame) const;

	Frame frameOf(const FrameRecord &record) const;
	LensPosition lensDuring(const FrameRecord &record, double row) const;
	bool showsTestPattern(const FrameRecord &record) const;
	bool isShortFrame(const FrameRecord &record) const;
	void processHistograms(const Statistics &statistics, const Frame &frame, const FrameContext &context);
	void processZones(const Statistics &statistics, const ZoneOrigin &origin, const FrameRecord &likely,
			  const FrameRecord &possible);
	LensPosition processAf(const Statistics &statistics, const FrameRecord &likely, const FrameRecord &possible,
			       AfFrame inputs);

	Tuning tuning_;
	Platform platform_;
	Configuration configuration_;

	Agc agc_{ tuning_.agc, tuning_.lux };
	Awb awb_{ tuning_.awb };
	FlickerDetector flicker_;
	StatisticsLatency latency_;
	Tone tone_{ tuning_.tone, tuning_.agc.metering };
	Gamma gamma_{ tuning_.gamma };
	Lsc lsc_{ tuning_.shading, tuning_.awb.estimator.prior };
	BlackLevel blackLevel_{ tuning_.blackLevel, platform_.sensor.blackLevel };
	Ccm ccm_{ tuning_.colour };
	Denoise denoise_{ tuning_.denoise };
	Sharpen sharpen_{ tuning_.demosaic, tuning_.sharpen };
	std::optional<Af> af_;

	FocusMeter meritMeter_;
	std::array<double, 4> shadingGains_{}; /* By MeteringMode. */

	Settings settings_;
	TuningAids aids_;
	Override override_;
	FrameHistory history_;
	double contrast_ = 0.0;
	double gain_ = 1.0; /* Of the last frame to be prepared. */
	bool coldStart_ = true;
	bool resumed_ = false; /* This stream goes on from a snapshot. */
	bool retuned_ = false; /* Since the last frame was prepared. */
	unsigned int startupFrames_ = 0;
};

} /* namespace acamera::core */
