/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * What passes between the handler and the IPA
 */

#pragma once

/*
 * Statistics and parameters travel as copies, not in shared buffers. The IPA then holds no
 * device memory, and cannot alter a buffer after the handler has looked at it.
 *
 * Recordings hold these messages. So a field may be added at the end of a structure, and
 * a kind of message with a new number, but nothing may be moved or taken out.
 */

#include <algorithm>
#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <tuple>
#include <vector>

#include <libcamera/controls.h>
#include <libcamera/geometry.h>

#include "c55/extension.h"

namespace libcamera::ipa::acamera {

/** The longest snapshot that the handler accepts. One travels with every frame, so it should be far shorter. */
inline constexpr std::size_t kMaxSnapshotBytes = 64 << 10;

/** The numbers are part of the recording format. */
enum class MessageKind : uint8_t {
	/* To the IPA. */
	Init = 1,
	FileContents = 2,
	Configure = 3,
	Start = 4,
	PrepareFrame = 5,
	Statistics = 6,
	FillMetadata = 7,
	Overrides = 8,
	Query = 9,
	Retune = 10,

	/* From it, each in answer to one of those, and in their order. */
	FileWanted = 64,
	Ready = 65,
	Configured = 66,
	FramePrepared = 67,
	MetadataFilled = 68,
	Answer = 69,
	Retuned = 70,

	/* From acamera-ctl to the handler, which sends Answers. */
	Command = 128,

	/* The first message of a recording. */
	RecordingInfo = 129,
};

/** One of the sensor driver's controls that only a sensor file can give a meaning. */
struct SensorControl {
	auto fields() { return std::tie(id, name); }

	uint32_t id = 0;
	std::string name;
};

/** What the ISP, the sensor and the lens offer. It is fixed for the life of a camera. */
struct Hardware {
	auto fields()
	{
		return std::tie(driverLevel, fitted, extensionBlocks, firstExtensionType, maxTestPatternCode, hasLens,
				minFocusCode, maxFocusCode, hasBalanceGains, privateControls);
	}

	/* The members of a c55::Driver. */
	uint8_t driverLevel = 0;
	uint32_t fitted = 0;
	uint32_t extensionBlocks = 0;
	uint16_t firstExtensionType = UINT16_MAX;

	int32_t maxTestPatternCode = 0; /* 0 if the sensor has none. */
	bool hasLens = false;
	int32_t minFocusCode = 0;
	int32_t maxFocusCode = 0;
	bool hasBalanceGains = false;
	std::vector<SensorControl> privateControls;
};

inline ::acamera::c55::Driver driverOf(const Hardware &hardware)
{
	::acamera::c55::Driver driver(static_cast<::acamera::c55::DriverLevel>(hardware.driverLevel), hardware.fitted);
	driver.blocks = hardware.extensionBlocks;
	driver.firstType = hardware.firstExtensionType;

	return driver;
}

/** When the sensor acts on what is written to it. */
struct SensorTiming {
	auto fields()
	{
		return std::tie(exposureDelay, gainDelay, blankingDelay, badFirstFrames, lineTimeError,
				conversionGainControl, conversionGainDelay, temperatureControl, balanceInSensor,
				balanceDelay);
	}

	/* A value written during frame N first acts on frame N + delay. */
	uint32_t exposureDelay = 0;
	uint32_t gainDelay = 0;
	uint32_t blankingDelay = 0;
	/* These hold no picture, and are given to no request. */
	uint32_t badFirstFrames = 0;
	/* The true line time over the driver's, less 1. */
	double lineTimeError = 0.0;

	/* Each control is one of Hardware::privateControls, or 0. */
	uint32_t conversionGainControl = 0;
	uint32_t conversionGainDelay = 0;
	uint32_t temperatureControl = 0;
	bool balanceInSensor = false;
	uint32_t balanceDelay = 0;
};

/** The geometry and the limits of one mode of the sensor, in the driver's units. */
struct SensorMode {
	auto fields()
	{
		return std::tie(size, activeArea, analogCrop, ispWidth, hflip, vflip, pixelRate, lineLength, minVblank,
				maxVblank, minExposureLines, exposureMarginLines, minGainCode, maxGainCode,
				unityDigitalGainCode, maxDigitalGainCode);
	}

	Size size;
	Size activeArea;
	Rectangle analogCrop;
	/* More than size.width when rows reach the ISP with padding on the right. */
	uint32_t ispWidth = 0;
	bool hflip = false;
	bool vflip = false;

	uint64_t pixelRate = 0;
	uint32_t lineLength = 0;
	int32_t minVblank = 0;
	int32_t maxVblank = 0;
	int32_t minExposureLines = 0;
	int32_t exposureMarginLines = 0;
	int32_t minGainCode = 0;
	int32_t maxGainCode = 0;
	/* Both 0 if the sensor has no digital gain. */
	int32_t unityDigitalGainCode = 0;
	int32_t maxDigitalGainCode = 0;
};

/** The values of the sensor's V4L2 controls for one frame. */
struct SensorSettings {
	auto fields()
	{
		return std::tie(exposureLines, gainCode, digitalGainCode, vblankLines, testPatternCode,
				conversionGainCode, redCode, blueCode);
	}
	bool operator==(const SensorSettings &) const = default;

	int32_t exposureLines = 0;
	int32_t gainCode = 0;
	int32_t digitalGainCode = 0;
	int32_t vblankLines = 0;
	int32_t testPatternCode = 0;
	int32_t conversionGainCode = 0;
	int32_t redCode = 0;
	int32_t blueCode = 0;
};

/** A code that was written to the focus motor. */
struct LensMove {
	auto fields() { return std::tie(timeNs, code); }

	int64_t timeNs = 0;
	int32_t code = 0;
};

/** What really acted on one frame. */
struct FrameRecord {
	auto fields()
	{
		return std::tie(sequence, timestampNs, sensor, contextId, lensMoves, hasTemperature, temperatureCode);
	}

	uint32_t sequence = 0; /* Sensor frames since the start, lost ones included. */
	int64_t timestampNs = 0;
	SensorSettings sensor;
	uint32_t contextId = 0; /* The FramePrepared whose parameters the ISP used. */
	/* The last few before the frame's readout, oldest first. The lens may still have been on its way. */
	std::vector<LensMove> lensMoves;
	bool hasTemperature = false;
	int32_t temperatureCode = 0; /* The latest reading. */
};

/** The saved state of recordings in format 1. A snapshot has taken its place, and only replay still sends it. */
struct Format1State {
	auto fields()
	{
		return std::tie(valid, timeSeconds, analogueGain, digitalGain, drcGain, red, blue, dioptres, focusState,
				focusPeak, focusFloor, hdrRatioStops, firstConvergenceSeconds);
	}

	bool valid = false;
	double timeSeconds = 0.0;
	double analogueGain = 1.0;
	double digitalGain = 1.0;
	double drcGain = 1.0;
	/* The light's colour. */
	double red = 1.0;
	double blue = 1.0;
	double dioptres = 0.0;
	uint8_t focusState = 0; /* An AfState. */
	double focusPeak = 0.0;
	double focusFloor = 0.0;
	double hdrRatioStops = 0.0;
	double firstConvergenceSeconds = -1.0; /* Negative if there has been none. */
};

/** Holds the place of a structure that is no longer sent. */
struct Unused {
	auto fields() { return std::tie(); }
};

/** A key's path, such as Agc.target, and its value as YAML. */
struct TuningEdit {
	auto fields() { return std::tie(key, value); }

	std::string key;
	std::string value;
};

/** The first message. The IPA asks for the sensor file, the tuning and its plug-ins, and then answers Ready. */
struct Init {
	static constexpr MessageKind kKind = MessageKind::Init;
	auto fields() { return std::tie(model, hardware, mode, knownTiming, edits, plugins); }

	std::string model;
	Hardware hardware;
	SensorMode mode;
	SensorTiming knownTiming;
	std::vector<TuningEdit> edits{};
	bool plugins = true;
};

/** Allowed only while an Init or a Retune is unanswered. The next message to the IPA is the FileContents. */
struct FileWanted {
	static constexpr MessageKind kKind = MessageKind::FileWanted;
	auto fields() { return std::tie(kind, name); }

	uint8_t kind = 0; /* A config::FileSource::Kind. */
	std::string name;
};

/** With neither a path nor an error, there is no such file. */
struct FileContents {
	static constexpr MessageKind kKind = MessageKind::FileContents;
	auto fields() { return std::tie(path, bytes, error); }

	std::string path;
	std::string bytes;
	std::string error;
};

/** The answer to Init. */
struct Ready {
	static constexpr MessageKind kKind = MessageKind::Ready;
	auto fields() { return std::tie(error, timing, controls, pluginErrors); }

	std::string error; /* Empty on success. */
	SensorTiming timing{};
	ControlInfoMap controls{};
	std::string pluginErrors{}; /* It runs all the same. */
};

/** Selects a sensor mode, and returns every control to its default. The algorithms keep their state. */
struct Configure {
	static constexpr MessageKind kKind = MessageKind::Configure;
	auto fields() { return std::tie(mode, yuvFr, yuvDs); }

	SensorMode mode;
	/* The c55::YuvStandard that each pipe's output is announced as. */
	uint8_t yuvFr = 0;
	uint8_t yuvDs = 0;
};

/** The answer to Configure: the controls' ranges in that mode. */
struct Configured {
	static constexpr MessageKind kKind = MessageKind::Configured;
	auto fields() { return std::tie(controls); }

	ControlInfoMap controls;
};

/**
 * \brief Begins a stream, or lets a new IPA join one. It has no answer.
 *
 * The IPA first restores the snapshot, if there is one, and then applies the controls.
 */
struct Start {
	static constexpr MessageKind kKind = MessageKind::Start;
	auto fields() { return std::tie(controls, format1State, snapshot, onlyControlsOfSnapshot); }

	std::vector<ControlList> controls; /* To be applied in order. */
	Format1State format1State{};
	/* From an earlier IPA's FramePrepared, perhaps under another tuning. One that is not valid is ignored. */
	std::string snapshot{};
	/* The algorithms start cold, because IPAs that resumed from their state have failed. */
	bool onlyControlsOfSnapshot = false;
};

/** Asks for the settings of one frame, with the controls of the request that will get it. */
struct PrepareFrame {
	static constexpr MessageKind kKind = MessageKind::PrepareFrame;
	auto fields() { return std::tie(id, controls); }

	uint32_t id = 0;
	ControlList controls;
};

/** All that should act on one frame. The handler decides which frame that will be. */
struct FramePrepared {
	static constexpr MessageKind kKind = MessageKind::FramePrepared;
	auto fields() { return std::tie(id, sensor, focusCode, params, startup, metadata, format1State, snapshot); }

	uint32_t id = 0;
	SensorSettings sensor;
	int32_t focusCode = 0;
	/* Holds only what differs from the one before, so none may be skipped. */
	std::string params;
	/* The algorithms have not yet settled after a cold start. */
	bool startup = false;

	/* For when this IPA is gone by the time of the frame. */
	ControlList metadata;
	Unused format1State{};
	/* The controls in force and the algorithms' state, after this frame's controls. Only an IPA can read it. */
	std::string snapshot{};
};

/** A copy of the driver's statistics buffer. It has no answer. */
struct Statistics {
	static constexpr MessageKind kKind = MessageKind::Statistics;
	auto fields() { return std::tie(bytes, last, beforeLast); }

	std::string bytes;
	/* The histograms are of `last`. The zones are of it or of `beforeLast`. */
	FrameRecord last;
	FrameRecord beforeLast;
};

/** Asks for the metadata of a frame that has started. */
struct FillMetadata {
	static constexpr MessageKind kKind = MessageKind::FillMetadata;
	auto fields() { return std::tie(requestSequence, frame); }

	uint32_t requestSequence = 0;
	FrameRecord frame;
};

/** The answer to FillMetadata. */
struct MetadataFilled {
	static constexpr MessageKind kKind = MessageKind::MetadataFilled;
	auto fields() { return std::tie(requestSequence, startup, metadata); }

	uint32_t requestSequence = 0;
	bool startup = false;
	ControlList metadata;
};

/** What acamera-ctl has frozen or bypassed. It has no answer. */
struct Overrides {
	static constexpr MessageKind kKind = MessageKind::Overrides;
	static constexpr std::array kBlocks{ "black-level", "digital-gain", "white-balance", "shading",
					     "matrix",	    "gamma",	    "iridix",	     "defect",
					     "sinter",	    "temper",	    "cnr",	     "sharpen" };

	auto fields() { return std::tie(frozen, bypassed); }
	bool bypasses(const std::string &block) const { return std::ranges::count(bypassed, block); }

	bool frozen = false;
	std::vector<std::string> bypassed; /* Of kBlocks. */
};

/**
 * \brief Changes the tuning of the running IPA
 *
 * The IPA asks for the tuning file and its bases as it does after Init, applies the edits, and answers Retuned. The
 * controls in force and the algorithms' state carry over. It may not ask for a library.
 */
struct Retune {
	static constexpr MessageKind kKind = MessageKind::Retune;
	auto fields() { return std::tie(edits); }

	std::vector<TuningEdit> edits; /* All since the file was loaded, as in Init. */
};

/** The answer to Retune. With an error or with needsRestart, nothing has changed. */
struct Retuned {
	static constexpr MessageKind kKind = MessageKind::Retuned;
	auto fields() { return std::tie(error, needsRestart); }

	std::string error{};
	/* The tuning is valid, but names other plug-ins, and only a new IPA may load libraries. */
	bool needsRestart = false;
};

/** A question from acamera-ctl, which changes nothing. */
struct Query {
	static constexpr MessageKind kKind = MessageKind::Query;
	auto fields() { return std::tie(subject, argument); }

	std::string subject; /* get, save, status or stats. */
	std::string argument;
};

/** The answer to a Query or a Command. */
struct Answer {
	static constexpr MessageKind kKind = MessageKind::Answer;
	auto fields() { return std::tie(text, failed); }

	std::string text;
	bool failed = false;
};

/** The words of acamera-ctl's command line. */
struct Command {
	static constexpr MessageKind kKind = MessageKind::Command;
	auto fields() { return std::tie(words); }

	std::vector<std::string> words;
};

} /* namespace libcamera::ipa::acamera */
