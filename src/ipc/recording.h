/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The format of a recording
 */

#pragma once

#include <string_view>

#include "ipc/wire.h"

/*
 * A recording is a line of text that gives the format, and then framed messages. From format 2 on, the first message
 * is a RecordingInfo.
 */

namespace libcamera::ipa::acamera {

inline constexpr std::string_view kRecordingMagic = "acamera recording ";
inline constexpr unsigned int kRecordingFormat = 2;

/** A control's id is its position in libcamera's list, and changes between versions. Its name does not. */
struct ControlName {
	auto fields() { return std::tie(id, name); }

	uint32_t id = 0;
	std::string name;
};

/** What wrote a recording, and what the control ids in its other messages stand for. */
struct RecordingInfo {
	static constexpr MessageKind kKind = MessageKind::RecordingInfo;
	auto fields() { return std::tie(acameraVersion, libcameraVersion, controls); }

	std::string acameraVersion;
	std::string libcameraVersion;
	std::vector<ControlName> controls;
};

/** The first line of a recording in the present format. */
std::string recordingHeader();

/** The versions and the control ids of the calling process. */
RecordingInfo recordingInfo();

/** Questions from acamera-ctl change nothing, and are left out. */
bool isRecorded(const Message &message);

} /* namespace libcamera::ipa::acamera */
