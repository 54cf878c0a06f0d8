/* SPDX-License-Identifier: LGPL-2.1-or-later */
/*
 * Copyright (C) 2026, The acamera authors
 *
 * The format of a recording
 */

#include "ipc/recording.h"

#include <libcamera/camera_manager.h>
#include <libcamera/control_ids.h>

namespace libcamera::ipa::acamera {

std::string recordingHeader()
{
	return std::string(kRecordingMagic) + std::to_string(kRecordingFormat) + "\n";
}

RecordingInfo recordingInfo()
{
	RecordingInfo info{ ACAMERA_VERSION, CameraManager::version(), {} };

	for (const auto &[id, control] : controls::controls)
		info.controls.push_back({ id, control->name() });
	std::ranges::sort(info.controls, {}, &ControlName::id);

	return info;
}

bool isRecorded(const Message &message)
{
	return message.kind != MessageKind::Query && message.kind != MessageKind::Answer;
}

} /* namespace libcamera::ipa::acamera */
